"""An agent-based model of firms that go digital by copying the neighbours that outperform them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .comparison import Comparison as Comparison
    from .comparison import compare_placements as compare_placements
    from .intervals import network_interval as network_interval
    from .intervals import wilson as wilson
    from .model import MODEL_VERSION as MODEL_VERSION
    from .model.outcomes import CascadeDefinition as CascadeDefinition
    from .model.scenario import Scenario as Scenario
    from .reading import read_network as read_network
    from .results import Results as Results
    from .simulation import simulate as simulate
    from .simulation import simulate_many as simulate_many
    from .simulation import sweep as sweep
    from .tracing import Trace as Trace
    from .tracing import replay as replay
    from .tracing import trace as trace

# Names load on first use, so that the command's help need not wait for numba and pandas.
_HOMES = {
    "CascadeDefinition": "model.outcomes",
    "Comparison": "comparison",
    "MODEL_VERSION": "model",
    "Results": "results",
    "Scenario": "model.scenario",
    "Trace": "tracing",
    "compare_placements": "comparison",
    "network_interval": "intervals",
    "read_network": "reading",
    "replay": "tracing",
    "simulate": "simulation",
    "simulate_many": "simulation",
    "sweep": "simulation",
    "trace": "tracing",
    "wilson": "intervals",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'misfits' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
