"""Doing what a command asks: run, write, and print."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from ..advice.comparison import compare_placements
from ..advice.ranking import MEASURES, measured
from ..engine.cluster import connect
from ..engine.idle_fields import warn_of_idle
from ..engine.simulation import simulate_many
from ..output.folders import held
from ..output.terminal import aligned, paragraph, printable
from ..reading.notes import parted
from ..results import Results, saving
from .options import Compare, Request, Run
from .plan import OUTPUTS, Plan, check_writable, plan_for, ready_to_run

ROWS_SHOWN = 60
KEY = (
    "Brackets hold 95% intervals. Final adoption and time to half are medians over all runs.\n"
    "Final adoption counts up to stop_at, where runs end (0.9 unless set)."
)
COMPARE_KEY = (
    "The model is fitted to no data: it shows which positions have leverage, and forecasts nothing.\n"
    "Mean adoption is the share of firms that are digital, averaged over all periods and runs."
)


def carry_out(request: Request) -> None:
    plan = plan_for(request)
    for line in parted(plan.source)[1]:  # the guesses came as a warning
        print(paragraph(line), flush=True)
    store = plan.out / "store"
    check_writable(plan.out)
    try:
        with connect(request.scheduler) as executor:
            options = plan.options | {"workers": request.workers, "executor": executor, "store": store}
            options["progress"] = False if request.quiet else None
            shown = _simulate(request, plan, options) if isinstance(request, Run) else _compare(request, plan, options)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"Finished runs are kept in {store}: give the same command again to resume.") from None
    written = held(plan.out, OUTPUTS if isinstance(request, Compare) else saving.FILES)
    print(f"\n{shown}\n{KEY}\n\nWrote to {printable(os.fspath(plan.out))}: {', '.join(written)}")


def _simulate(request: Run, plan: Plan, options: dict[str, Any]) -> str:
    scenarios, graph = ready_to_run(plan), plan.graph and plan.graph.unmarked()
    warn_of_idle(scenarios, plan.swept, graph)
    results = simulate_many(scenarios, graph=graph, curves=request.curves, details=request.details, **options)
    _with_source(results, plan).save(plan.out, overwrite=request.overwrite)
    return _table(results, plan.swept)


def _compare(request: Request, plan: Plan, options: dict[str, Any]) -> str:
    from ..advice.report import report_page

    assert isinstance(request, Compare)
    options |= {"search": request.search, "search_runs": request.search_runs}
    comparison = compare_placements(plan.scenarios[0], graph=plan.graph, **options)
    comparison = replace(comparison, results=_with_source(comparison.results, plan))
    comparison.save(plan.out, overwrite=request.overwrite, report=report_page(comparison))
    return f"{comparison}\n{COMPARE_KEY}"


def _with_source(results: Results, plan: Plan) -> Results:
    source = {"network_file": plan.file, "network_report": plan.source}
    return replace(results, metadata=results.metadata | source) if plan.source else results


def _table(results: Results, swept: list[str]) -> str:
    shown = results.where(scenario=list(range(ROWS_SHOWN)))
    cells, rows = shown.summary, measured(shown).to_dict("records")
    names = {name: name for name in swept} or {"firms": "Firms", "seeds": "Seeds", "misfits": "Misfits"}
    columns = {title: cells[name].map(_text) for name, title in (names | {"runs": "Runs"}).items()}
    columns |= {measure.title: [measure.with_interval(row) for row in rows] for measure in MEASURES}
    more = len(results.scenarios) - len(cells)
    return aligned(pd.DataFrame(columns)) + (f"\nand {more:,} more in summary.csv\n" if more else "\n")


def _text(value: Any) -> str:
    return "none" if pd.isna(value) else f"{value:.10g}" if isinstance(value, float) else str(value)
