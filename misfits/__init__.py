"""An agent-based model of firms that go digital by copying the neighbours that outperform them."""

import gc
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .moved import MOVED, MovedModules
from .output.drawers import DRAWERS
from .version import __version__ as __version__

sys.meta_path.append(MovedModules())

if TYPE_CHECKING:
    from . import theory as theory
    from .advice.comparison import Comparison as Comparison
    from .advice.comparison import compare_placements as compare_placements
    from .engine.industry import Industry as Industry
    from .engine.simulation import simulate as simulate
    from .engine.simulation import simulate_many as simulate_many
    from .engine.simulation import sweep as sweep
    from .engine.tracing import Trace as Trace
    from .engine.tracing import replay as replay
    from .engine.tracing import trace as trace
    from .model import MODEL_VERSION as MODEL_VERSION
    from .model.outcomes import CascadeDefinition as CascadeDefinition
    from .model.scenario import Scenario as Scenario
    from .own_rules.asking import Firm as Firm
    from .own_rules.loading import load_rule as load_rule
    from .own_rules.rule import Rule as Rule
    from .reading import read_network as read_network
    from .results import Results as Results
    from .results.intervals import network_interval as network_interval
    from .results.intervals import wilson as wilson

# Names load on first use, so that the command's help need not wait for numba and pandas.
_HOMES = {
    "CascadeDefinition": "model.outcomes",
    "Comparison": "advice.comparison",
    "Firm": "own_rules.asking",
    "Industry": "engine.industry",
    "MODEL_VERSION": "model",
    "Results": "results",
    "Rule": "own_rules.rule",
    "Scenario": "model.scenario",
    "Trace": "engine.tracing",
    "compare_placements": "advice.comparison",
    "load_rule": "own_rules.loading",
    "network_interval": "results.intervals",
    "read_network": "reading",
    "replay": "engine.tracing",
    "simulate": "engine.simulation",
    "simulate_many": "engine.simulation",
    "sweep": "engine.simulation",
    "trace": "engine.tracing",
    "wilson": "results.intervals",
}
__all__ = list(_HOMES)


def _overview(*arguments: Any) -> Any:
    from .drawing.overview import overview
    from .drawing.showing import Figure

    return Figure(overview(*arguments))


def _animation(*arguments: Any) -> Any:
    from .drawing.animation import animation
    from .drawing.showing import Figure

    return Figure(animation(*arguments))


# plotly loads only once something is drawn.
DRAWERS.update(results=_overview, trace=_animation)


def __getattr__(name: str) -> Any:
    if name == "theory" or f"{__name__}.{name}" in MOVED:
        return import_module(f".{name}", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module 'misfits' has no attribute {name!r}")
    home = f"{__name__}.{_HOMES[name]}"
    # Imports make objects that last, and searching them again and again for garbage takes a fifth of the time.
    if pauses := home not in sys.modules and gc.isenabled():
        gc.disable()
    try:
        return getattr(import_module(home), name)
    finally:
        if pauses:
            gc.enable()


def __dir__() -> list[str]:
    return [*globals(), *_HOMES, "theory"]
