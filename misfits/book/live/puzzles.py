"""Three puzzles. Each has a network and luck of its own, whatever the chapter's, since it must have a solution."""

from dataclasses import dataclass

from ...model.scenario import Role, Scenario
from ...paper.study import Study
from .figure import Figure

_SMALL = Scenario(firms=48, periods=20, returns="truncated", stop_at=1.0, stall_periods=None)
_GROUPS = _SMALL.replace(network="block", communities=4, misfit_count=0, threshold_mean=0.6)


@dataclass(frozen=True)
class Puzzle:
    title: str
    task: str
    hint: str
    scenario: Scenario
    seed: int
    role: Role
    goal: float
    solution: tuple[int, ...]

    def placing(self, firms: tuple[int, ...]) -> Scenario:
        return self.scenario.replace(**{f"{self.role}_firms": firms})


PUZZLES = [
    Puzzle(
        "Three misfits",
        "One firm is digital, and the technology spreads easily within a close-knit group. Make three firms misfits, "
        "so that {goal} of all firms go digital within {periods} periods.",
        "One tie joins each group to the next. Which end of it has to be convinced by a single example?",
        _GROUPS.replace(firms=40, degree=8, between_share=3 / 160, seed_firms=[4], periods=30),
        seed=16,
        role="misfit",
        goal=0.8,
        solution=(11, 20, 37),
    ),
    Puzzle(
        "Four communities",
        "These firms form four communities with few ties between them, and none is a misfit. Choose two seeds, so that "
        "{goal} of all firms go digital within {periods} periods.",
        "Some ties between communities carry the technology. Do not spend a seed where it would come anyway.",
        _GROUPS.replace(between_share=0.08, periods=12),
        seed=2,
        role="seed",
        goal=0.8,
        solution=(33, 41),
    ),
    Puzzle(
        "A second opinion",
        "Here no firm moves until two of the neighbours that are ahead of it are digital. Choose two seeds, so that "
        "{goal} of all firms go digital within {periods} periods.",
        "Spreading the seeds out is now a mistake. They need neighbours in common, and so do their followers.",
        _SMALL.replace(degree=4, rewiring=0.1, misfit_count=0, threshold_mean=0.4, min_digital=2),
        seed=3,
        role="seed",
        goal=0.5,
        solution=(25, 28),
    ),
]


def puzzles(book: Study) -> Figure:
    given = [
        vars(puzzle)
        | {
            "task": puzzle.task.format(goal=f"at least {puzzle.goal:.0%}", periods=puzzle.scenario.periods),
            "scenario": dict(puzzle.scenario),
            "seed": str(puzzle.seed),
        }
        for puzzle in PUZZLES
    ]
    solved = {puzzle.title: book.simulate(puzzle.placing(puzzle.solution), 1, seed=puzzle.seed) for puzzle in PUZZLES}
    curves = {f"{title}, solved": results.curves.iloc[0].tolist() for title, results in solved.items()}
    alt = "Three puzzles in which you place seeds or misfits on a small network, to make the technology spread."
    return Figure("puzzles", {"puzzles": given}, alt, curves)
