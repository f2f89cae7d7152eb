"""What a chapter starts with."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ..drawing.style import text_of
from ..engine.grids import Grid
from ..engine.tracing import Trace, replay, trace
from ..model.scenario import Scenario
from ..paper.changes import wording
from ..paper.edits import held_still
from ..paper.parameters import Settings
from ..paper.study import Study
from ..results import Results
from .display import say, show, show_table, warn
from .doubts import NOT_CHECKED, NOT_SO
from .injected import check_parameters, shorten_refusals
from .standalone import equip
from .wording import escaped, with_interval

# In the metadata of a sweep with a new axis: the scenarios that the page's own figures can compare.
_COMPARABLE = "comparable"
_RELEASED_CHAPTER: Any = object()


class Chapter(Study):
    """A study that checks the notebook's parameters and prints them on the page, and that checks the page's prose."""

    def __init__(self, mode: Any, seed: Any, reading: Any, changes: Any = _RELEASED_CHAPTER) -> None:
        released = changes is _RELEASED_CHAPTER
        if not released:
            shorten_refusals()
            check_parameters()
        super().__init__(Settings(mode=mode, seed=seed, reading=reading), changes=None if released else changes)
        self._noted: set[str] = set()
        os.environ["MISFITS_PROGRESS"] = "0"  # a bar would be printed in the book
        if self.changes:
            say(
                f"> **Warning: changed assumptions.** This page was run with {escaped(wording(self.changes))}. "
                "Its numbers, tables and figures follow these changes, except where an experiment sets the same thing "
                "itself, or where the page quotes the paper or our full run. Its fixed prose was written for the "
                "paper's assumptions, and a warning marks each conclusion that no longer holds. A number that differs "
                f"from the paper's is no failure to replicate.\n>\n> {self._made_with()}"
            )
        elif released:
            self.colophon()
        elif self.settings.reading != "published":
            say(
                "> **Note: another reading.** This page follows the rules in the paper's text, with the code's seeds. "
                "Its fixed prose was written for the model that the authors coded, which gives the paper's numbers."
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

    def check(self, words: str, condition: Callable[[], Any] | bool) -> None:
        """Show nothing while the condition holds, and otherwise a warning that quotes these words of the page.

        A condition that raises has not held.
        """
        try:
            # Under changes a condition may meet 0 / 0 or ∞ − ∞, and the page's warning says all that a reader needs.
            with np.errstate(all="ignore"):
                has_held = bool(condition() if callable(condition) else condition)
        except Exception:
            has_held = False
        if not has_held:
            warn(NOT_SO, f"The page says “{escaped(words)}”, but these runs do not bear that out.", words)

    @contextmanager
    def exhibits(self, *swept: Results) -> Iterator[Any]:
        """Give the part of some results that the page's figures and sentences can compare.

        If an edit or a change leaves them without the runs that they need, the page says so and goes on.
        """
        parts = [it.where(scenario=it.metadata[_COMPARABLE]) if _COMPARABLE in it.metadata else it for it in swept]
        try:
            with self._warnings_as_notes():
                yield parts[0] if len(parts) == 1 else parts
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"[:200]
            warn(
                NOT_CHECKED,
                "A figure or a number is left out, because it needs runs that these settings do not give. The prose "
                f"around it has not been checked, and may not hold. <small>({escaped(cause)})</small>",
                cause,
            )

    def sweep(
        self,
        scenario: Scenario,
        grid: Grid | Sequence[Grid],
        replications: int | None = None,
        *,
        experiment: str | None = None,
        **options: Any,
    ) -> Results:
        """`Study.sweep`, which also says so if the experiment was edited, and shows what a new axis does."""
        design = self._design(scenario, grid, experiment)
        results = self._sweep(design, replications, **options)
        if not (experiment and results.scenarios["experiment"].isna().any()):
            return results
        say(
            f"> **Note: this is no longer the book's Experiment {experiment}.** The figures below show your settings, "
            "and the paper's values only beside those that this cell has left as they were. The fixed prose was "
            "written for the usual settings, and a warning marks each conclusion that no longer holds."
        )
        comparable, held = held_still(design, self.settings.reading, self.changes)
        if not held:
            return results
        _show_whole(results, list(held))
        say(
            f"> **Note: a new axis.** This page's own figures do not know that {' and '.join(map(escaped, held))} can "
            f"vary, so all your settings are shown above. To compare like with like, what follows holds "
            f"{escaped(wording(held))}."
        )
        return replace(results, metadata=results.metadata | {_COMPARABLE: comparable})

    def simulate(self, *arguments: Any, **options: Any) -> Results:
        with self._warnings_as_notes():
            return super().simulate(*arguments, **options)

    @contextmanager
    def _warnings_as_notes(self) -> Iterator[None]:
        """What the package warns of belongs on the page as a sentence, and once."""
        usual = warnings.showwarning

        def note(message: Any, category: type[Warning], *where: Any) -> None:
            if not issubclass(category, UserWarning):
                usual(message, category, *where)
            elif str(message) not in self._noted:
                self._noted.add(str(message))
                say(f"> **Note.** {escaped(str(message))}")

        with warnings.catch_warnings():
            warnings.showwarning = note  # type: ignore[assignment]
            yield

    def trace(self, scenario: Scenario, **options: Any) -> Trace:
        """The scenario's first run under this chapter's seed."""
        return trace(scenario, seed=self.settings.seed, **options)

    @staticmethod
    def first_runs(results: Results, name: str = "label") -> dict[str, Trace]:
        """Run 0 of each cell, by the value of a label or field."""
        return {str(row[name]): replay(row) for _, row in results.runs[results.runs["run"] == 0].iterrows()}


def _show_whole(results: Results, new: list[str]) -> None:
    """A plot and a table that know nothing of the page, and name all that varies."""
    # Only rows that are still the experiment's own have its names, so those would tell the rest apart wrongly.
    names = [name for name in ("experiment", "part", "label") if results.scenarios[name].isna().any()]
    results = replace(results, scenarios=results.scenarios.drop(columns=names))
    cells, varied = results.summary, list(dict.fromkeys([*results.varied, *new]))
    with suppress(ValueError):  # too many panels to draw
        show(results.plot(), "The chance of a cascade in each of your settings.", alt="A plot of the table below.")
    table = cells[varied].map(text_of).assign(**{"Chance of a cascade": cells.apply(with_interval, axis=1)})
    show_table(table, "Brackets are 95% intervals.", folded="Your settings, as a table" * (len(table) > 20))
