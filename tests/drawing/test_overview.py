"""What a notebook shows of results, traces, scenarios and comparisons."""

from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import Scenario
from misfits.drawing.style import title_of

SMALL = Scenario(firms=60, periods=20, seed_share=0.05)
AWKWARD = "<b>A&B</b> $1 or $2"


def swept(**grid):
    return misfits.sweep(SMALL, grid, 4)


def test_one_scenario_shows_each_run_until_it_stops():
    results = misfits.simulate(SMALL, 12)
    figure, runs = results.plot(), results.runs
    cascades = runs["cascade"].sum()
    assert [trace.name for trace in figure.data] == [
        f"Cascade: {cascades} of 12 runs",
        f"No cascade: {12 - cascades} of 12 runs",
    ]
    for trace, chosen in zip(figure.data, (runs[runs["cascade"]], runs[~runs["cascade"]]), strict=True):
        ends = np.flatnonzero(np.isnan(trace.y)) - 1
        assert trace.x[ends].tolist() == chosen["periods_run"].tolist()
        assert trace.y[ends] == pytest.approx(chosen["final_adoption"].tolist(), abs=1e-4)


def test_without_curves_it_shows_the_probability():
    results = misfits.simulate(SMALL, 12, curves=False)
    assert list(results.plot().data[0].x) == results.summary["cascade_prob"].tolist()


def test_one_field_goes_along_the_axis_without_what_follows_from_it():
    results = swept(misfit_share=[0.2, 0, 0.1])
    [line], cells = results.plot().data, results.summary.sort_values("misfit_share")
    assert (list(line.x), list(line.y)) == ([0, 0.1, 0.2], cells["cascade_prob"].tolist())
    assert line.y + line.error_y.array == pytest.approx(cells["ci_high"].tolist())
    [line] = results.plot("final_adoption_median").data
    assert (list(line.y), line.error_y.array) == (cells["final_adoption_median"].tolist(), None)


def test_a_choice_and_a_field_that_may_be_none_get_dots():
    assert swept(stop_at=[0.9, None]).plot().layout.yaxis.ticktext == ("0.9", "none")


def test_a_second_field_gets_colours_or_a_map():
    results = swept(seed_placement=["hub", "random"], rewiring=[0, 0.5, 1])
    assert [trace.name for trace in results.plot().data] == ["hub", "random"]
    assert len(results.plot(by=["seed_placement", "rewiring"]).data) == 3
    results = swept(rewiring=np.linspace(0, 1, 7), misfit_share=np.linspace(0, 0.5, 6))
    [cells] = results.plot().data
    assert np.array(cells.z).T.ravel().tolist() == results.summary["cascade_prob"].tolist()


def test_further_fields_get_panels_in_which_a_group_keeps_its_colour():
    axes = {"rewiring": [0, 0.3, 0.6, 1], "seed_placement": ["hub", "random", "clustered"], "degree": [4]}
    figure = misfits.sweep(SMALL, [axes, axes | {"seed_placement": ["random"], "degree": [6]}], 2).plot()
    assert [title.text for title in figure.layout.annotations] == [f"{title_of('degree')} = {k}" for k in (4, 6)]
    assert len({(trace.name, trace.marker.color) for trace in figure.data}) == len(figure.data) - 1 == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [({"value": "t50"}, "t50_median"), ({"by": "rewire"}, "by must list"), ({"by": "degree"}, "tell the scenarios")],
)
def test_a_figure_that_cannot_be_drawn(options, message):
    with pytest.raises(ValueError, match=message):
        swept(rewiring=[0, 1], degree=[4, 6]).plot(**options)


def test_a_trace_plays_a_frame_a_period():
    run = misfits.trace(Scenario(seed_count=2, periods=6), graph=nx.disjoint_union_all([nx.cycle_graph(9)] * 2))
    assert [list(frame.data[0].marker.color) for frame in run.animate().frames] == run.digital.tolist()
    with pytest.raises(ValueError, match="period must be"):
        run.animate(7)
    with pytest.raises(ValueError, match="at most 5,000 firms"):
        misfits.trace(Scenario(firms=5001, periods=1)).animate()


def test_users_text_stays_text():
    scenario = Scenario(seed_firms=[AWKWARD], misfit_share=0, periods=3)
    comparison = misfits.compare_placements(scenario, 2, graph=nx.star_graph([AWKWARD, *"abcd"]))
    results = misfits.simulate_many([SMALL] * 2, 1, labels=[{AWKWARD: AWKWARD}, {AWKWARD: None}])
    for shown in (scenario, comparison, results):
        page = ElementTree.fromstring(shown._repr_html_())
        assert AWKWARD in "".join(page.itertext())
        assert page.find(".//td") is not None and "mathjax_ignore" in page.get("class")
    axis = results.plot().layout.yaxis
    assert not {"<", "$"} & set((axis.title.text + axis.ticktext[0]).replace("<br>", ""))


def test_the_table_of_results_has_what_varies_and_the_interval():
    results = swept(rewiring=np.linspace(0, 1, 11)[2:4])
    rows = [[cell.text for cell in row] for row in ElementTree.fromstring(results._repr_html_()).iter("tr")]
    assert [row[:2] for row in rows] == [["rewiring", "runs"], ["0.2", "4"], ["0.3", "4"]]
    assert rows[1][2].startswith("{cascade_prob:.2f} [{ci_low:.2f},".format(**results.summary.iloc[0]))
