"""What the browser's model is told by the package, so that it keeps no second copy. facts.d.ts gives the types."""

from typing import Any, Literal, get_args, get_origin

from ...engine.checks import MAX_SEED
from ...engine.simulation import DEFAULT_NETWORKS
from ...model import draws
from ...model.outcomes import CascadeDefinition
from ...model.scenario import LOWEST_TRUNCATED_RETURN, MAX_SIZE, NETWORK_FIELDS, Scenario
from ...model.structure import EXACT_BETWEENNESS_FIRMS
from ...results.intervals import Z_95

# With more firms the package samples its betweenness, which the browser does not.
LIMITS = {"firms": EXACT_BETWEENNESS_FIRMS, "ties": 500_000, "periods": 2000, "runs": 10_000}
_STREAMS = {
    "seed": "RUNS NETWORKS",
    "run": "SEEDS MISFITS THRESHOLDS RETURNS ENTRANT_DIGITAL ENTRANT_MISFIT HAZARDS ABANDONMENT ORDER SIZES",
}
# A field or a choice that is not here is shown by its name.
_LABELS = {
    "degree": "Neighbours",
    "between_share": "Ties between communities",
    "denominator": "Exposure is a share of",
    "min_digital": "Fewest digital examples",
    "min_better": "Fewest neighbours ahead",
    "benchmark": "Ahead means above",
    "warm_up": "Periods before the technology",
    "threshold_mean": "Mean threshold",
    "threshold_sd": "Spread of thresholds",
    "misfit_share": "Share of misfits",
    "misfit_threshold": "A misfit's threshold",
    "misfit_placement": "Misfits are placed",
    "misfit_count": "Number of misfits",
    "misfit_firms": "Chosen misfits",
    "seed_share": "Share of seeds",
    "seed_placement": "Seeds are placed",
    "seed_count": "Number of seeds",
    "seed_firms": "Chosen seeds",
    "traditional_mean": "Mean traditional return",
    "traditional_sd": "Spread of traditional returns",
    "digital_mean": "Mean digital return",
    "digital_sd": "Spread of digital returns",
    "abandon_prob": "Chance of giving up",
    "entrant_digital_prob": "Chance of a digital entrant",
    "stop_at": "Stop at a share of",
    "stall_periods": "Stop after idle periods",
    "initial_spread": "Spread of sizes",
    "initial_value": "Starting valuation",
    "exit_below": "A firm fails below",
    "performance": "Firms compare their",
}
_PLACES = {
    "random": "at random",
    "hub": "on hubs",
    "bridge": "on bridges",
    "hub_bridge": "on hubs and bridges",
    "clustered": "in one cluster",
    "largest": "on the largest firms",
    "named": "by hand",
}
_WORDS = {
    "network": {"small_world": "small world", "scale_free": "scale-free", "block": "communities"},
    "rule": {
        "success": "copy the successful",
        "frequency": "copy the crowd",
        "hazard": "adopt by chance",
        "count": "count successful examples",
    },
    "denominator": {"better": "neighbours ahead", "all": "all neighbours"},
    "benchmark": {
        "own": "the firm itself",
        "mean": "the neighbours' mean",
        "median": "their median",
        "p75": "their upper quartile",
    },
    "performance": {"value": "size", "growth": "growth"},
    "schedule": {"synchronous": "all at once", "asynchronous": "one by one"},
    "seed_placement": _PLACES,
    "misfit_placement": _PLACES,
}


def facts() -> dict[str, Any]:
    return {
        "fields": {name: _field(name) for name in Scenario.model_fields},
        "network_fields": NETWORK_FIELDS,
        "limits": LIMITS,
        "cascade": dict(CascadeDefinition()),
        "streams": {under: {name: getattr(draws, name) for name in names.split()} for under, names in _STREAMS.items()},
        "edges": draws.EDGES.tolist(),
        "heights": draws.HEIGHTS.tolist(),
        "lowest_truncated_return": LOWEST_TRUNCATED_RETURN,
        "max_size": MAX_SIZE,
        "default_networks": DEFAULT_NETWORKS,
        "largest_seed": str(MAX_SEED),
        "z_95": Z_95,
    }


def label_of(name: str) -> str:
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def words_for(name: str, value: Any) -> str:
    return _WORDS.get(name, {}).get(value, str(value))


def _field(name: str) -> dict[str, Any]:
    field = Scenario.model_fields[name]
    kinds, choices = get_args(field.annotation) or (field.annotation,), _choices(field.annotation)
    bounds = {key: getattr(rule, key) for rule in field.metadata for key in ("ge", "le") if hasattr(rule, key)}
    return {
        "kind": "choice" if choices else "firms" if not bounds else "whole" if int in kinds else "number",
        "default": field.default,
        "choices": choices,
        "words": {choice: words_for(name, choice) for choice in choices},
        "low": bounds.get("ge", 0),
        "high": bounds.get("le", 0),
        "optional": type(None) in kinds,
        "allowed": f"one of {', '.join(choices)}" if choices else Scenario.allowed(name),
        "about": field.description,
        "label": label_of(name),
    }


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in _choices(part)]
