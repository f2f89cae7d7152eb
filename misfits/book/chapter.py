"""What a chapter starts with."""

import os
from typing import Any

from ..engine.tracing import Trace, replay, trace
from ..model.scenario import Scenario
from ..paper.parameters import Settings
from ..paper.study import Study
from ..results import Results
from .display import say


class Chapter(Study):
    """A study that checks the notebook's parameters and prints them on the page."""

    def __init__(self, mode: Any, seed: Any, reading: Any) -> None:
        super().__init__(Settings(mode=mode, seed=seed, reading=reading))
        os.environ["MISFITS_PROGRESS"] = "0"  # a bar would be printed in the book
        say(
            f":::{{div}} made-with\nMade in **{mode}** mode ({self.runs:,} runs a scenario unless stated), "
            f"under the **{reading}** reading, with random seed **{self.settings.seed}**.\n:::"
        )

    def trace(self, scenario: Scenario, **options: Any) -> Trace:
        """The scenario's first run under this chapter's seed."""
        return trace(scenario, seed=self.settings.seed, **options)

    @staticmethod
    def first_runs(results: Results, name: str = "label") -> dict[str, Trace]:
        """Run 0 of each cell, by the value of a label or field."""
        return {str(row[name]): replay(row) for _, row in results.runs[results.runs["run"] == 0].iterrows()}
