"""From flags and files to scenarios, a network and a folder, all checked before any run starts."""

import itertools
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..advice.comparison import source_of
from ..engine import checks
from ..engine.graphs import LabelledNetwork
from ..engine.grids import points_of
from ..engine.industry import Industry
from ..engine.typed_fields import NAME_FIELDS, grid_of, overridden, settings_of
from ..model.outcomes import CascadeDefinition
from ..model.scenario import NETWORK_FIELDS, ROLES, Scenario
from ..output import folders
from ..output.files import path_of
from ..output.notices import warn
from ..results.saving import COMPARISON_FILES, FILES, REPORT
from .options import READING, Compare, Request, Sweep
from .scenario_file import OPTIONS, ScenarioFile, read_scenario

REPLICATIONS = 500
OUTPUTS = (*FILES, *COMPARISON_FILES, REPORT)


@dataclass(frozen=True)
class Job:
    scenarios: list[Scenario]
    swept: list[str]
    graph: LabelledNetwork | None
    source: dict[str, str]  # its file, and what reading it reported
    options: dict[str, Any]  # for `simulate_many` or `compare_placements`
    out: Path


def job_for(request: Request) -> Job:
    out = _folder_for(request)
    file = read_scenario(path_of(request.scenario)) if request.scenario else ScenarioFile()
    settings = settings_of(request.settings or ())
    fields, grid = overridden(file.fields, settings), _grid_for(request, file, settings)
    definition = CascadeDefinition(
        **{name: fields.pop(name) for name in CascadeDefinition.model_fields if name in fields}
    )
    flags = {name: value for name in OPTIONS if (value := getattr(request, name, None)) is not None}
    options = {"replications": REPLICATIONS, **file.options, **flags, "definition": definition}

    has_graph = request.graph is not None
    if has_graph and (replaced := [name for name in NETWORK_FIELDS if name in fields]):
        warn(f"--graph takes the place of {', '.join(replaced)}.")
        fields = {name: value for name, value in fields.items() if name not in replaced}
    if request.threshold is not None and "threshold_mean" in fields:
        warn("--threshold takes the place of threshold_mean.")
    if "networks" in file.options and "networks" not in flags and (has_graph or isinstance(request, Compare)):
        warn("The scenario file's networks is not used, because these runs are on one network.")
        del options["networks"]
    checks.check_options(workers=request.workers, **options)
    horizon = Scenario(**{name: fields[name] for name in fields.keys() & {"periods"} - grid.keys()})
    points = points_of(horizon, grid, has_graph, options["replications"], getattr(request, "curves", False))
    scenarios = [_scenario(overridden(fields, point.fields), has_graph) for point in points]
    return Job(scenarios, list(grid), *_network_for(request), options, out)


def check_writable(out: Path) -> None:
    """Better to learn now than after the work."""
    try:
        tempfile.TemporaryFile(dir=next(folder for folder in (out, *out.parents) if folder.exists())).close()
    except OSError as error:
        raise ValueError(f"Cannot write to {out}: {str(error.strerror).lower()}.") from None


def _folder_for(request: Request) -> Path:
    def held(folder: Path) -> list[str]:
        with folders.locked(folder), suppress(OSError):
            folders.settle(folder)
        return folders.held(folder, OUTPUTS)

    if request.out is None:
        name = f"misfits-{type(request).__name__.lower()}"
        numbered = (Path(name if number == 1 else f"{name}-{number}") for number in itertools.count(1))
        return next(folder for folder in numbered if request.overwrite or not held(folder))
    out = path_of(request.out)
    if out.exists() and not out.is_dir():
        raise ValueError(f"--out must be a folder, and {out} is a file.")
    if held(out) and not request.overwrite:
        raise ValueError(f"{out} already holds results ({held(out)[0]}): choose another --out, or pass --overwrite.")
    return out


def _grid_for(request: Request, file: ScenarioFile, settings: Mapping[str, Any]) -> dict[str, list[Any]]:
    if not isinstance(request, Sweep):
        if file.grid:
            warn("The scenario file's [sweep] is used only by `misfits sweep`.")
        return {}
    flagged = grid_of(request.grid or ())
    if both := flagged.keys() & settings.keys():
        raise ValueError(f"{min(both)} is given to both --set and --grid.")
    grid = {name: values for name, values in file.grid.items() if name not in settings} | flagged
    if not grid:
        raise ValueError("A sweep needs a grid: give --grid rewiring=0.2,0.4, or a --scenario with a [sweep] table.")
    if judging := grid.keys() & CascadeDefinition.model_fields.keys():
        raise ValueError(f"{min(judging)} judges runs and does not change them, so it can be set but not swept.")
    return grid


def _scenario(fields: dict[str, Any], has_graph: bool) -> Scenario:
    """A file's firms have text for names, even where it looks like a number. A drawn network's have numbers."""
    for name in fields.keys() & NAME_FIELDS:
        if all(type(firm) in (str, int) for firm in fields[name]):
            fields[name] = [
                int(firm) if firm.isdecimal() and not has_graph else firm for firm in map(str, fields[name])
            ]
    return Scenario(**fields)


def _network_for(request: Request) -> tuple[LabelledNetwork | None, dict[str, str]]:
    options = {name: value for name in READING if (value := getattr(request, name)) is not None}
    if request.graph is None:
        if stray := ["nodes"] * (request.nodes is not None) + list(options):
            raise ValueError(f"--{stray[0].replace('_', '-')} needs --graph, the file of ties.")
        return None, {}
    industry = Industry.read(request.graph, request.nodes, **options)
    return industry.unmarked(()), source_of(industry)  # a copy that lets go of the large networkx graph


def ready_to_run(job: Job) -> list[Scenario]:
    """The scenarios with the network's marks, and with one seed where the default is none. Says what it did."""
    marked = checks.with_marks(job.scenarios, job.graph)
    seeded = [checks.with_a_seed(scenario, job.graph) for scenario in marked]
    for role in ROLES:
        if getattr(marked[0], f"{role}_firms") != getattr(job.scenarios[0], f"{role}_firms"):
            print(f"The {role}s are those that the network marks.")
    for note in checks.unheeded_marks(marked[0], job.graph) + [checks.ONE_SEED] * (seeded != marked):
        print(note)
    return seeded
