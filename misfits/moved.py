"""Modules under the names that they had in earlier releases, so that programs and copied chapters keep working."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "misfits.book.build": "misfits.book.site.build",
    "misfits.book.claim_figures": "misfits.book.evidence_figures",
    "misfits.book.claim_pages": "misfits.book.verdict_pages",
    "misfits.book.claim_tables": "misfits.book.evidence_tables",
    "misfits.book.comparison_plots": "misfits.advice.comparison_plots",
    "misfits.book.extension": "misfits.book.site.extension",
    "misfits.book.figures": "misfits.book.paper_figures",
    "misfits.book.networks": "misfits.drawing.animation",
    "misfits.book.notebooks": "misfits.book.site.notebooks",
    "misfits.book.plots": "misfits.drawing.plot_kinds",
    "misfits.book.report": "misfits.advice.report",
    "misfits.book.style": "misfits.drawing.style",
    "misfits.book.tables": "misfits.book.summary_tables",
    "misfits.checks": "misfits.engine.checks",
    "misfits.chunks": "misfits.engine.chunks",
    "misfits.cli.fields": "misfits.engine.typed_fields",
    "misfits.cluster": "misfits.engine.cluster",
    "misfits.collection": "misfits.engine.collection",
    "misfits.comparison": "misfits.advice.comparison",
    "misfits.dispatch": "misfits.engine.dispatch",
    "misfits.files": "misfits.output.files",
    "misfits.graphs": "misfits.engine.graphs",
    "misfits.intervals": "misfits.results.intervals",
    "misfits.paper.claims.estimates": "misfits.paper.estimates",
    "misfits.paper.claims.experiments": "misfits.paper.experiments_on_claims",
    "misfits.paper.claims.findings": "misfits.book.released",
    "misfits.paper.dense": "misfits.paper.experiments_k_and_l",
    "misfits.paper.design": "misfits.paper.cells",
    "misfits.paper.settings": "misfits.paper.parameters",
    "misfits.paper.sparse": "misfits.paper.experiments_a_to_j",
    "misfits.ranking": "misfits.advice.ranking",
    "misfits.rows": "misfits.results.rows",
    "misfits.saving": "misfits.results.saving",
    "misfits.simulation": "misfits.engine.simulation",
    "misfits.store": "misfits.engine.store",
    "misfits.terminal": "misfits.output.terminal",
    "misfits.tracing": "misfits.engine.tracing",
}
# Modules of the book that were shared out among others, and where to look for their names, in order.
SPLIT = {
    "misfits.book.communities": "own_network",
    "misfits.book.degree_exhibits": "degree",
    "misfits.book.evidence_figures": "degree fair_comparisons readings size uncertainty",
    "misfits.book.evidence_sentences": "degree fair_comparisons size",
    "misfits.book.evidence_tables": "size degree fair_comparisons readings uncertainty",
    "misfits.book.examples": "model outcomes",
    "misfits.book.explorer": "",
    "misfits.book.gain_figures": "misfit_gain",
    "misfits.book.gain_sentences": "misfit_gain",
    "misfits.book.paper_figures": "definition equal_effort imitation neighbourhoods placement reach scope "
    "stricter_rules thresholds",
    "misfits.book.paper_tables": "design grids_g_to_j grids_k_and_l neighbourhoods regression robustness",
    "misfits.book.rule_exhibits": "own_rule",
    "misfits.book.score": "regression scorecard",
    "misfits.book.sensitivity_figures": "sensitivity",
    "misfits.book.summary_tables": "api outcomes scope",
    "misfits.book.sweep_rows": "",
    "misfits.book.verdict_pages": "verdicts",
}


def forwarding(old: str, homes: str, **renamed: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, which finds a name in these modules of the book: best in the one that defines it."""

    def find(name: str) -> Any:
        wanted = renamed.get(name, name)
        modules = [import_module(f"misfits.book.{home}") for home in homes.split() if not name.startswith("__")]
        found = {module.__name__: vars(module)[wanted] for module in modules if wanted in vars(module)}
        own = [thing for home, thing in found.items() if getattr(thing, "__module__", home) == home]
        if not found:
            raise AttributeError(f"module {old!r} has no attribute {name!r}")
        return [*own, *found.values()][0]

    return find


class MovedModules(MetaPathFinder, Loader):
    """An old name gives the very module that has the new one or, if it was split, one that looks in its parts."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED or name in SPLIT else None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__
        if old in MOVED:
            sys.modules[old] = import_module(MOVED[old])
        else:
            homes = "".join(f"exhibits.{chapter} " for chapter in SPLIT[old].split())
            vars(module)["__getattr__"] = forwarding(old, f"{homes} exhibits.shared rows wording released")
