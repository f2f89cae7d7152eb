"""What a chapter starts with."""

import os
from typing import Any

from ..engine.tracing import Trace, replay, trace
from ..model.scenario import Scenario
from ..paper.changes import wording
from ..paper.parameters import Settings
from ..paper.study import Study
from ..results import Results
from .display import escaped, say
from .injected import check_parameters
from .standalone import equip

_RELEASED_CHAPTER: Any = object()


class Chapter(Study):
    """A study that checks the notebook's parameters and prints them on the page."""

    def __init__(self, mode: Any, seed: Any, reading: Any, changes: Any = _RELEASED_CHAPTER) -> None:
        released = changes is _RELEASED_CHAPTER
        if not released:
            check_parameters()
        super().__init__(Settings(mode=mode, seed=seed, reading=reading), changes=None if released else changes)
        os.environ["MISFITS_PROGRESS"] = "0"  # a bar would be printed in the book
        if self.changes:
            say(
                f"> **Warning: changed assumptions.** This page was run with {escaped(wording(self.changes))}. "
                "Its numbers, tables and figures follow these changes, except where an experiment sets the same thing "
                "itself, or where the page quotes the paper or our full run. Its fixed prose was written for the "
                "paper's assumptions, and may no longer be true. A number that differs from the paper's is therefore "
                f"no failure to replicate.\n>\n> {self._made_with()}"
            )
        elif released:
            self.colophon()
        elif self.settings.reading != "published":
            say(
                "> **Note: another reading.** This page runs the model as the paper's text describes it. Its fixed "
                "prose was written for the model that the authors coded, which gives the paper's numbers."
            )
        equip()

    def colophon(self) -> None:
        """The line at the foot of a page that says how it was made. Under changes, it has stood at the top."""
        if not self.changes:
            say(f'<div class="made-with">\n\n{self._made_with()}\n\n</div>')

    def _made_with(self) -> str:
        mode, seed, reading = self.settings.mode, self.settings.seed, self.settings.reading
        return (
            f"Made in **{mode}** mode ({self.runs:,} runs a scenario unless stated), "
            f"under the **{reading}** reading, with random seed **{seed}**."
        )

    def sweep(self, *design: Any, experiment: str | None = None, **options: Any) -> Results:
        """`Study.sweep`, which also says so if the page's experiment is no longer the one that the scorecard has."""
        results = super().sweep(*design, experiment=experiment, **options)
        if experiment and results.scenarios["experiment"].isna().any():
            say(
                f"> **Note: this is no longer the paper's Experiment {experiment}.** The figures below show your "
                "settings, and the paper's values only where they still apply. The fixed prose was written for the "
                "paper's settings, which the scorecard and the verdicts keep."
            )
        return results

    def trace(self, scenario: Scenario, **options: Any) -> Trace:
        """The scenario's first run under this chapter's seed."""
        return trace(scenario, seed=self.settings.seed, **options)

    @staticmethod
    def first_runs(results: Results, name: str = "label") -> dict[str, Trace]:
        """Run 0 of each cell, by the value of a label or field."""
        return {str(row[name]): replay(row) for _, row in results.runs[results.runs["run"] == 0].iterrows()}
