"""Doing what a command asks: run, write, and print."""

import os
from typing import Any

import pandas as pd

from ..advice.comparison import compare_placements
from ..advice.ranking import MEASURES, measured
from ..advice.wording import with_flags
from ..engine.cluster import connect
from ..engine.idle_fields import warn_of_idle
from ..engine.simulation import simulate_many
from ..output.folders import held
from ..output.terminal import aligned, paragraph, printable
from ..reading.notes import parted
from ..results import Results, saving
from .job import OUTPUTS, Job, check_writable, job_for, ready_to_run
from .options import Compare, Request, Run

ROWS_SHOWN = 60
KEY = "Adoption counts up to stop_at, where runs end (0.9 unless set)."
RUN_KEY = "Brackets hold 95% intervals. Final adoption and time to half are medians over all runs."
COMPARE_KEY = "The model is fitted to no data: it shows which positions have leverage, and forecasts nothing."


def carry_out(request: Request) -> None:
    job = job_for(request)
    for line in parted(with_flags(job.source.get("network_report", "")))[1]:  # the guesses came as a warning
        print(paragraph(line), flush=True)
    store = job.out / "store"
    check_writable(job.out)
    try:
        with connect(request.scheduler) as executor:
            options = job.options | {"workers": request.workers, "executor": executor, "store": store}
            options["progress"] = False if request.quiet else None
            shown = _simulate(request, job, options) if isinstance(request, Run) else _compare(request, job, options)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"Finished runs are kept in {store}: give the same command again to resume.") from None
    written = held(job.out, OUTPUTS if isinstance(request, Compare) else saving.FILES)
    print(f"\n{shown}\n{KEY}\n\nWrote to {printable(os.fspath(job.out))}: {', '.join(written)}")


def _simulate(request: Run, job: Job, options: dict[str, Any]) -> str:
    scenarios, graph = ready_to_run(job), job.graph and job.graph.unmarked()
    warn_of_idle(scenarios, job.swept, graph)
    results = simulate_many(scenarios, graph=graph, curves=request.curves, details=request.details, **options)
    results.metadata.update(job.source)
    results.save(job.out, overwrite=request.overwrite)
    return f"{_table(results, job.swept)}\n{RUN_KEY}"


def _compare(request: Request, job: Job, options: dict[str, Any]) -> str:
    from ..advice.report import report_page

    assert isinstance(request, Compare)
    options |= {"search": request.search, "search_runs": request.search_runs}
    comparison = compare_placements(job.scenarios[0], graph=job.graph, **options)
    comparison.results.metadata.update(job.source)
    comparison.save(job.out, overwrite=request.overwrite, report=report_page(comparison))
    return f"{comparison}\n{COMPARE_KEY}"


def _table(results: Results, swept: list[str]) -> str:
    shown = results.where(scenario=list(range(ROWS_SHOWN)))
    cells, runs = shown.summary, shown.outcomes.groupby("scenario")
    rows = [measured(each, shown.definition, stop) for (_, each), stop in zip(runs, cells["stop_at"], strict=True)]
    names = {name: name for name in swept} or {"firms": "Firms", "seeds": "Seeds", "misfits": "Misfits"}
    columns = {title: cells[name].map(_text) for name, title in (names | {"runs": "Runs"}).items()}
    columns |= {measure.title: [measure.with_interval(row) for row in rows] for measure in MEASURES}
    more = len(results.scenarios) - len(cells)
    return aligned(pd.DataFrame(columns)) + (f"\nand {more:,} more in summary.csv\n" if more else "\n")


def _text(value: Any) -> str:
    return "none" if pd.isna(value) else f"{value:.10g}" if isinstance(value, float) else str(value)
