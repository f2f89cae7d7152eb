"""Modules under the names that they had in earlier releases, so that programs and copied chapters keep working."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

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


class MovedModules(MetaPathFinder, Loader):
    """An old name gives the very module that has the new one."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
