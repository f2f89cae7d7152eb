"""The one look of every figure."""

import plotly.graph_objects as go

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
)
COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW)
SYMBOLS = ("circle", "square", "triangle-up", "cross", "triangle-down", "x", "star")
# Greys that show on both the light and the dark theme.
GREY, FAINT = "#858585", "rgba(133,133,133,0.25)"
SCALE = "Cividis"
CONFIG = {"responsive": True, "showSendToCloud": False, "displaylogo": False}

TITLES = {
    "cascade_prob": "Chance of a cascade",
    "final_adoption": "Final adoption",
    "final_adoption_median": "Median final adoption",
    "t50_median": "Median periods to half",
    "transition_median": "Median periods from a tenth to half",
    "max_slope_median": "Median steepest rise",
    "rewiring": "Rewiring β",
    "misfit_share": "Share of misfits π",
    "seed_share": "Share of seeds",
    "threshold_mean": "Mean threshold θ̄",
    "degree": "Neighbours k",
    "degree_variance": "Variance in number of ties",
    "firms": "Firms N",
    "hazard_rate": "Hazard rate λ",
    "digital_mean": "Mean digital growth",
    "digital_sd": "Spread of digital growth",
    "min_digital": "Exemplars needed",
    "entrant_digital_prob": "Share of entrants digital",
    "path_length": "Mean path length",
    "initial_spread": "Spread of starting sizes",
    "performance": "Firms compare",
    "window": "Window W",
    "slope": "Steepest rise needed",
}
# Field values, and the labels under which the experiments are stored.
VALUES = {
    "hub_bridge": "hubs and bridges",
    "small_world": "small world",
    "scale_free": "scale-free",
    "p75": "upper quartile",
    "Focal": "Favourable setting",
    "Transition": "Baseline",
    "Transition cell": "Baseline",
    "Hazard": "Hazard rule",
    "Frequency": "Frequency rule",
    "Success": "Success rule",
    "Homogeneous": "Equal thresholds",
    "Lower mean": "All lowered",
    "Higher variance": "Widely spread",
    "Mixture": "Misfits",
    **{f"Mixture, {share}% misfits": f"{share}% misfits" for share in (1, 3, 5, 10)},
    **{f"L1 distance {distance}": f"Thresholds move by {distance}" for distance in (0.02, 0.05)},
    **{f"Low mass 0.0{share}": f"{share}% made very receptive" for share in (3, 5)},
    "Scale-free, m = 2": "Scale-free network",
    "All neighbours": "Share of all neighbours",
    "Count ≥ 1": "One exemplar, no threshold",
    "random seeds, random misfits": "Both at random",
    "random seeds, hub/bridge misfits": "Misfits well placed",
    "hub/bridge seeds, random misfits": "Seeds well placed",
    "hub/bridge seeds, hub/bridge misfits": "Both well placed",
}
for _least, _word in ((2, "two"), (3, "three")):
    VALUES |= {
        f"≥ {_least} digital": f"Needs {_word} exemplars",
        f"≥ {_least} better": f"Needs {_word} ahead",
        f"All neighbours, ≥ {_least}": f"Share of all, and {_word} exemplars",
        f"Count ≥ {_least}": f"{_word.capitalize()} exemplars, no threshold",
    }

_AXIS = {"gridcolor": FAINT, "linecolor": GREY, "zeroline": False, "automargin": True, "title": {"standoff": 8}}
TEMPLATE = go.layout.Template(
    layout={
        "font": {"family": "system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif", "size": 13, "color": "#333333"},
        "colorway": COLOURS,
        "paper_bgcolor": "white",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "legend": {"orientation": "h", "x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"},
        "margin": {"l": 10, "r": 15, "t": 35, "b": 10},
        "hovermode": "closest",
        "dragmode": False,  # so that a swipe scrolls the page; the toolbar still offers zooming
        "modebar": {"orientation": "v", "bgcolor": "rgba(0,0,0,0)", "color": GREY, "activecolor": BLUE},
    }
)


def blank(height: int = 380) -> go.Figure:
    return go.Figure(layout={"template": TEMPLATE, "height": height})


def title_of(column: str) -> str:
    return TITLES.get(column, column.replace("_", " ").capitalize())


def text_of(value: object) -> str:
    """A value as a reader should see it."""
    return f"{value:g}" if isinstance(value, float) else VALUES.get(str(value), str(value))


def translucent(colour: str, opacity: float = 0.25) -> str:
    return f"rgba({','.join(str(int(colour[start : start + 2], 16)) for start in (1, 3, 5))},{opacity})"
