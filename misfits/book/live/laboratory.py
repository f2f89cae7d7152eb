"""What the laboratory starts from: the chapter's setting, and presets for the paper's experiments."""

from typing import Any

from ...paper.cells import Cell, scenario_for
from ...paper.experiments_a_to_j import FOCAL, HOMOGENEOUS, ONE_PERCENT, REWIRINGS
from ...paper.experiments_k_and_l import IGNITION_SEEDS, k_cell, l_cell
from ...paper.study import Study
from .figure import Figure, first_curve, obstacle, runnable
from .in_prose import DECISIVE

RUNS = 200
READINGS = {"published": "as the authors coded it", "described": "by the text's rules"}
SUGGESTIONS = {
    "rewiring": REWIRINGS[3:],
    "misfit_share": (0, 0.01, 0.02, 0.03, 0.05, 0.1),
    "threshold_mean": [percent / 100 for percent in range(60, 81, 2)],
    "seed_share": (0.001, 0.003, 0.006, 0.01, 0.02),
    "degree": (2, 4, 6, 8, 10),
    "initial_spread": (0, 0.1, 0.2, 0.3, 0.5, 1),
}
# Here the offset for three misfits in a hundred lifts all other firms' threshold above two thirds.
NEAR_A_STEP: Cell = ONE_PERCENT | {"threshold_mean": 0.65, "misfit_share": 0.0}
_NO_ENTRANTS: Cell = {"entrant_digital_prob": 0.0}
_MISFIT_SHARES = {"misfit_share": SUGGESTIONS["misfit_share"]}
# A title, the paper's experiment that has this cell if one does, the cell, and what is worth sweeping from there.
PRESETS: list[tuple[str, str, Cell, dict[str, Any]]] = [
    ("Copy the successful", "A", FOCAL, {"rule": ("hazard", "frequency", "success")}),
    ("Copy the crowd instead", "A", FOCAL | {"rule": "frequency"}, {}),
    ("A ring with few shortcuts", "B", {"rewiring": 0.05}, {"rewiring": REWIRINGS}),
    ("A network with hubs", "B", {"network": "scale_free", "rewiring": 0.0}, {"degree": (4, 6, 10)}),
    ("No misfits", "C", ONE_PERCENT | HOMOGENEOUS, {}),
    ("A few misfits", "C", ONE_PERCENT, _MISFIT_SHARES),
    ("Seeds on hubs", "D", {"seed_placement": "hub"}, {"seed_placement": ("clustered", "random", "bridge", "hub")}),
    ("Misfits on hubs and bridges", "E", {"misfit_placement": "hub_bridge"}, {}),
    ("Firms that may give up", "F", {"abandon_prob": 0.02}, {}),
    ("Two examples are needed", "G", FOCAL | {"min_digital": 2}, {"min_digital": (0, 2, 3)}),
    ("No digital entrants", "I", _NO_ENTRANTS, {"entrant_digital_prob": (0, 0.01)}),
    ("A smaller reward for going digital", "J", {"digital_mean": 0.45}, {"digital_mean": (0.3, 0.45, 0.75, 1.5)}),
    ("Twenty neighbours, one seed", "K", k_cell(20) | _NO_ENTRANTS, {}),
    ("Twenty neighbours, a cluster of seeds", "L-ignition", l_cell(20) | _NO_ENTRANTS, {"seed_share": IGNITION_SEEDS}),
    ("Thresholds just below two thirds", "", NEAR_A_STEP, _MISFIT_SHARES),
    ("Unequal firms with ten neighbours", "", ONE_PERCENT | DECISIVE, _MISFIT_SHARES),
]


def laboratory(book: Study, **fields: Any) -> Figure:
    scenario, caveat = runnable(book, fields)
    changes = None if caveat else book.changes
    presets = [_preset("The baseline", {} if caveat else fields, {}, changes)]
    presets += [
        _preset(f"{title} (Experiment {name[0]})" if name else title, cell, varied, changes)
        for title, name, cell, varied in PRESETS
    ]
    plain = {reading: dict(scenario_for({}, reading)) for reading in READINGS}
    differing = [name for name in plain["published"] if plain["published"][name] != plain["described"][name]]
    given = {
        "usual": {"scenario": dict(scenario), "seed": str(book.settings.seed), "runs": RUNS},
        "presets": [preset for preset in presets if preset],
        "reading": book.settings.reading,
        "readings": {
            reading: {"title": title, "fields": {name: plain[reading][name] for name in differing}}
            for reading, title in READINGS.items()
        },
        "suggestions": SUGGESTIONS,
    }
    alt = "A laboratory in which you set the model's assumptions, watch one run, and estimate the chance of a cascade."
    return Figure("laboratory", given, alt, {"The baseline": first_curve(book, scenario)}, caveat)


def _preset(title: str, cell: Cell, varied: dict[str, Any], changes: Cell | None) -> dict[str, Any] | None:
    """None if the chapter's changes leave no room for it, as twenty neighbours among ten firms."""
    try:
        scenarios = {reading: scenario_for(cell, reading, changes=changes) for reading in READINGS}
    except ValueError:
        return None
    if obstacle(*scenarios.values()):
        return None
    sweep = next(({"field": field, "values": values} for field, values in varied.items()), None)
    return {"title": title, "scenarios": {name: dict(each) for name, each in scenarios.items()}, "sweep": sweep}
