"""A slip in Python gives the right result or a message, and what was right stays quiet."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import misfits
from misfits import Results, Scenario
from misfits.advice.report import write_report
from misfits.cli import main
from misfits.engine.idle_fields import effect_of
from misfits.output.files import write_table
from misfits.paper.parameters import book_folder, results_folder

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SMALL = Scenario(firms=100, periods=15, seed_share=0.05, threshold_mean=0.5, stall_periods=None)
KARATE, ON_GRAPH = nx.karate_club_graph(), Scenario(periods=15, seed_count=3, threshold_mean=0.5)
DEGREES = pd.Series(dict(KARATE.degree))


@pytest.mark.parametrize(
    ("fields", "grid", "message"),
    [
        ({"misfit_count": 3}, {"misfit_share": [0, 0.1]}, "misfit_share give the same runs: misfit_count takes its"),
        ({"seed_firms": [1]}, {"seed_count": [1, 2]}, "seed_firms takes its place"),
        ({"network": "scale_free"}, {"rewiring": [0, 1]}, "used only when network is small_world"),
        ({}, {"network": ["small_world", "random"], "rewiring": [0, 1]}, "rewiring .* in 2 of the 4 scenarios"),
        ({}, {"seed_share": [0.01, 0.012, 0.02]}, "in 2 of the 3 scenarios: they round to the same number of seeds"),
        ({"rule": "hazard"}, [{"degree": [4]}, {"threshold_mean": [0.1, 0.2]}], "hazard rule has no thresholds"),
    ],
    ids=str,
)
def test_a_sweep_says_where_a_field_makes_no_difference(fields, grid, message):
    with pytest.warns(UserWarning, match=message) as told:
        results = misfits.sweep(SMALL.replace(**fields), grid, 1)
    assert [warning.filename for warning in told] == [__file__]
    assert len(results.scenarios) > 1


def test_the_command_says_so_too(tmp_path, capsys):
    flags = ["--set", "network=random", "--grid", "rewiring=0,1", "--replications", "1", "--out", str(tmp_path)]
    assert main(["sweep", *flags]) == 0
    assert "Warning: Different values of rewiring give the same runs" in capsys.readouterr().err


def test_so_does_a_comparison():
    comparison = misfits.compare_placements(ON_GRAPH.replace(rule="hazard"), 1, graph=KARATE)
    assert "no difference where the misfits are" in comparison.notes[0]


def test_a_list_of_scenarios_and_a_repeated_value_are_taken_as_meant():
    misfits.simulate_many([SMALL.replace(network="random", rewiring=rewiring) for rewiring in (0, 1)], 1)
    assert len(misfits.sweep(SMALL, {"rewiring": [0.1, 0.1, 0.2]}, 1).scenarios) == 3


OTHER_VALUES = {
    **{"rewiring": 1, "communities": 2, "between_share": 0.8, "hazard_rate": 0.2, "denominator": "all"},
    **{"min_digital": 2, "min_better": 3, "benchmark": "p75", "threshold_mean": 0.9, "threshold_sd": 0.5},
    **{"misfit_share": 0.4, "misfit_threshold": 1, "misfit_placement": "hub", "misfit_count": 40, "seed_share": 0.3},
    **{"seed_placement": "hub", "seed_count": 30, "traditional_mean": 3, "traditional_sd": 5, "digital_mean": 0.01},
    **{"digital_sd": 9, "initial_value": 1.0, "exit_below": 9.9, "schedule": "asynchronous", "abandon_prob": 0.9},
    **{"entrant_digital_prob": 1, "stall_periods": 15, "returns": "lognormal", "performance": "growth"},
    **{"initial_spread": 2, "warm_up": 9},
}


@pytest.mark.parametrize(
    "fields",
    [
        {"network": "block"},
        {"network": "scale_free", "rule": "frequency", "misfit_count": 0},
        {"rule": "hazard", "seed_count": 9},
        {"rule": "count", "min_digital": 1, "seed_firms": [1, 2, 3]},
        {"returns": "lognormal", "misfit_share": 1},
        {"returns": "truncated", "exit_below": 0, "rule": "frequency"},
        {"exit_below": 0},
        {"traditional_sd": 0, "digital_sd": 0, "traditional_mean": 0.2},
    ],
    ids=str,
)
def test_a_field_that_is_called_idle_changes_no_run(fields):
    base = SMALL.replace(**fields)
    others = [base.replace(**{name: value}) for name, value in OTHER_VALUES.items()]
    alike = [other for other in others if other != base and effect_of(other, None) == effect_of(base, None)]
    counts = misfits.simulate_many([base, *alike], 5).counts.reshape(len(alike) + 1, -1)
    assert len(alike) > 1
    assert [other for other, runs in zip(alike, counts[1:], strict=True) if (runs != counts[0]).any()] == []


def test_numbers_about_firms_are_not_taken_for_their_names_in_silence():
    with pytest.warns(UserWarning, match=r"seed_firms takes the numbers .* Give its \.index") as told:
        Scenario(seed_firms=DEGREES.nlargest(3))
    assert told[0].filename == __file__
    with pytest.warns(UserWarning, match="misfit_firms takes the numbers"):
        assert SMALL.replace(misfit_firms=DEGREES.rename_axis("firm").nlargest(2)).misfit_firms == (17, 16)


def test_the_keys_of_a_dictionary_may_be_scenarios():
    assert len(misfits.simulate_many({SMALL: "any"}, 1).runs) == 1


@pytest.mark.parametrize("name", ["graph_id", "rule_id", "industry", "performance", "warm_up"])
def test_a_label_keeps_a_name_that_a_later_column_took(name, tmp_path):
    misfits.sweep(SMALL, {name: {"=a-b": {"seed_count": 3}}}, 1, graph=KARATE).save(tmp_path)
    results = misfits.Results.load(tmp_path)
    row = results.cell(**{name: "=a-b"}).to_dict() | {"run": 0, "network_id": 0}
    played = misfits.replay(row, graph=KARATE).digital.sum(axis=1)
    assert played.tolist() == results.counts[0, : len(played)].tolist()
    assert "'=a-b" in (tmp_path / "runs.csv").read_text("utf-8")


@pytest.mark.parametrize(("fields", "label"), [({}, "growth"), ({"performance": "growth"}, "high")])
def test_a_label_cannot_hide_or_pass_for_a_field(fields, label):
    with pytest.raises(ValueError, match="label cannot be called performance"):
        misfits.simulate(SMALL.replace(**fields), 1, labels=[{"performance": label}])


@pytest.mark.parametrize("mask", [DEGREES > 11, np.array([True, False]), [False, True]])
def test_a_mask_is_no_list_of_firms(mask):
    with pytest.raises(ValueError, match="not a mask"):
        Scenario(seed_firms=mask)


def test_whatever_plainly_holds_names_gives_them():
    table = DEGREES.rename_axis("firm_id").reset_index(name="ties").nlargest(3, "ties")
    for names in (DEGREES.nlargest(3).index, table["firm_id"], np.array([33, 0, 32]), {0, 32, 33}):
        assert set(Scenario(seed_firms=names).seed_firms) == {0, 32, 33}
    assert Scenario(seed_firms=pd.Series(["Acme", "Bolt"], [7, 3])).seed_firms == ("Acme", "Bolt")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Scenario(seed_firms={1: False, 2: True}), "must be a list"),
        (lambda: misfits.sweep(SMALL, {"degree": b"24"}), "must give degree a list"),
        (lambda: misfits.sweep(SMALL, {"rewiring": pd.DataFrame([[0.2, 0.4]])}), "must give rewiring a list"),
        (lambda: misfits.sweep(SMALL, {"rewiring": np.array(0.2)}), "must give rewiring a list"),
        (lambda: misfits.simulate_many({"a": SMALL}), "any names in labels"),
        (lambda: misfits.simulate_many({SMALL, Scenario()}, labels=[{"arm": 1}, {"arm": 2}]), "must be a list"),
        (lambda: misfits.simulate(SMALL, details="no"), "details must be True or False"),
        (lambda: misfits.simulate(SMALL, 1).save("unused", overwrite="False"), "overwrite must be True or False"),
        (lambda: misfits.simulate(SMALL, store=True), "store must be a path"),
    ],
)
def test_other_things_that_are_not_what_they_seem(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_set_is_swept_in_order():
    results = misfits.sweep(SMALL, {"seed_placement": {"random", "hub", "clustered"}}, 1)
    assert results.scenarios["seed_placement"].tolist() == ["clustered", "hub", "random"]


@pytest.fixture(scope="module")
def swept():
    return misfits.sweep(SMALL, {"rewiring": np.linspace(0, 1, 11), "seed_firms": [None, [4, 2]]}, 1)


@pytest.mark.parametrize("kind", [list, tuple, set, np.array, pd.Series, pd.Index, iter, np.float32])
def test_where_takes_any_list_and_allows_for_rounding(swept, kind):
    found = swept.where(rewiring=kind([0.3, 0.7]), seed_firms=None)
    assert found.scenarios["scenario"].tolist() == [6, 14]


def test_cell_finds_rounded_numbers_and_named_firms(swept):
    assert swept.cell(rewiring=0.3, seed_firms=[2, 4])["scenario"] == 7
    assert len(swept.where(rewiring=0.3, seed_firms=[[2, 4], None]).scenarios) == 2
    assert swept.cell(rewiring=0.3, seed_firms="[4, 2]")["scenario"] == 7
    assert len(swept.where(scenario=range(5), seed_count=np.nan).scenarios) == 5
    close = misfits.simulate_many([SMALL.replace(rewiring=value) for value in (0.3, 0.1 * 3)], 1)
    assert close.cell(rewiring=0.3)["scenario"] == 0


def test_where_says_what_there_is(swept):
    for value in (0.301, "0.3"):
        with pytest.raises(ValueError, match=r"The values of rewiring are 0.0, 0.1, "):
            swept.where(rewiring=value)
    with pytest.raises(ValueError, match="not a mask"):
        swept.where(rewiring=swept.summary["rewiring"] > 0.5)


def test_replay_takes_a_row_in_any_form(swept):
    for row in (swept.runs.iloc[[7]], swept.runs.iloc[7].to_dict(), list(swept.runs.itertuples())[7]):
        assert misfits.replay(row).outcomes["final_adoption"] == swept.runs["final_adoption"][7]
    for row, message in ((swept.runs, "has 22 rows"), (swept.runs.head(0), "has 0 rows"), (7, "takes a row")):
        with pytest.raises(ValueError, match=message):
            misfits.replay(row)


def reordered(graph):
    other = nx.empty_graph(list(graph)[::-1])
    other.add_edges_from(graph.edges)
    return other


def test_replay_knows_its_graph():
    row, rewired = misfits.simulate(ON_GRAPH, 1, graph=KARATE).runs.iloc[0], nx.gnm_random_graph(34, 78, seed=1)
    for graph, message in ((rewired, "its ties differ"), (reordered(KARATE), "in another order")):
        with pytest.raises(ValueError, match=message):
            misfits.replay(row, graph=graph)
        with pytest.warns(UserWarning, match="not the graph that the run was made on"):
            misfits.replay(row.drop("graph_id"), graph=graph)
    for graph in (KARATE, nx.relabel_nodes(KARATE, "firm {}".format)):
        assert misfits.replay(row, graph=graph).outcomes["t50"] == row["t50"]
    ring = nx.cycle_graph(20)
    with pytest.raises(ValueError, match="in another order"):
        misfits.replay(misfits.simulate(ON_GRAPH, 1, graph=ring).runs, graph=reordered(ring))


def test_runs_saved_in_format_1_replay():
    results = Results.load(Path(__file__).parents[1] / "advice" / "comparison_format_1")
    graph = nx.path_graph(["007", "Acme, Inc.", "Bolt", "NA", "Müller"])
    played = [misfits.replay(row, graph=graph).curve.iloc[-1] for _, row in results.runs.iterrows()]
    assert played == results.runs["final_adoption"].tolist()


@pytest.mark.parametrize(
    "convert",
    [
        nx.to_pandas_edgelist,
        nx.to_pandas_adjacency,
        nx.to_scipy_sparse_array,
        nx.to_numpy_array,
        nx.to_dict_of_lists,
        lambda graph: list(graph.edges),
        lambda graph: np.array(graph.edges),
        lambda graph: pytest.importorskip("igraph").Graph(list(graph.edges)),
        lambda graph: pytest.importorskip("igraph").Graph.TupleList(graph.edges),
    ],
)
def test_the_advice_on_another_kind_of_graph_gives_the_graph(convert):
    with pytest.raises(ValueError, match="must be a networkx graph") as error:
        misfits.simulate(graph=(thing := convert(KARATE)))
    names = dict.fromkeys(["graph", "table", "matrix", "neighbours", "pairs"], thing)
    names |= {"networkx": nx, "first": "source", "second": "target"}
    assert nx.utils.edges_equal(eval(re.search("`(.*?)`", str(error.value))[1], names).edges(), KARATE.edges())


def test_every_path_may_start_at_home(tmp_path, monkeypatch):
    home = tmp_path / "home"
    for name, value in {"HOME": home, "USERPROFILE": home, "MISFITS_RESULTS": "~/r", "MISFITS_BOOK": "~/book"}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.chdir(tmp_path)
    write_table("~/ties.csv", nx.to_pandas_edgelist(KARATE)[["source", "target"]])
    write_table("~/firms.csv", pd.DataFrame({"id": list(KARATE)}))
    (home / "scenario.toml").write_text("seed_count = 2")
    (home / "book" / "data").mkdir(parents=True)
    (home / "book" / "data" / "published.csv").touch()
    assert (results_folder(), book_folder()) == (home / "r", home / "book")
    graph = misfits.read_network("~/ties.csv", "~/firms.csv")
    comparison = misfits.compare_placements(ON_GRAPH.replace(misfit_share=0), 1, graph=graph, store="~/store")
    comparison.save("~/saved")
    Results.load("~/saved").save(Path("~/again"))
    write_report(comparison, "~/page.html")
    assert main(["run", "--graph=~/ties.csv", "--scenario=~/scenario.toml", "--out=~/out", "--replications=1"]) == 0
    assert {"store", "saved", "again", "page.html", "out"} < {path.name for path in home.iterdir()}
    assert list(tmp_path.iterdir()) == [home]
