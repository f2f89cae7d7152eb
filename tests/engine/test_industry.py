"""An Industry goes wherever a graph does. test_against_plain_model.py checks its runs firm by firm."""

import math
import pickle
from datetime import date
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from same_results import assert_same

import misfits
from misfits import Industry, Scenario

pytestmark = pytest.mark.filterwarnings("error")
SCENARIO = Scenario(periods=12, seed_count=3, misfit_count=4, threshold_mean=0.5)
CERTAIN = Scenario(periods=1, traditional_sd=0, digital_sd=0, misfit_share=0, stop_at=None)
PARTS = {"directed": True, "weight": "amount", "size": "revenue", "threshold": "caution"}


def supply():
    random, graph = np.random.default_rng(1), nx.relabel_nodes(nx.gnm_random_graph(40, 160, 1, True), "firm {}".format)
    for firm in graph.nodes.values():
        firm.update(revenue=random.lognormal(), caution=random.uniform(0.2, 0.8))
    for tie in graph.edges.values():
        tie["amount"] = random.lognormal()
    return graph


def digital_after(graph, scenario=CERTAIN, seeds=("seed",), **parts):
    run = misfits.trace(scenario.replace(seed_firms=seeds), graph=Industry(graph, **parts))
    return set(run.firms(1).query("digital").index) - set(seeds)


def test_a_firm_watches_those_that_it_points_to():
    graph = nx.DiGraph([("buyer", "seed"), ("seed", "supplier")])
    assert digital_after(graph, directed=True) == {"buyer"}
    assert digital_after(graph, directed=False) == {"buyer", "supplier"}


@pytest.mark.parametrize(
    ("to_seed", "to_rival", "adopts"),
    [([7], [3], True), ([6.999], [3], False), ([0.1, 0.6], [0.1, 0.2], True), ([1e-20], [0], True), ([0], [0], False)],
)
def test_weights_add_up_and_a_share_at_the_threshold_meets_it(to_seed, to_rival, adopts):
    graph = nx.MultiDiGraph(
        [("firm", "seed", {"w": w}) for w in to_seed] + [("firm", "rival", {"w": w}) for w in to_rival]
    )
    nx.set_node_attributes(graph, {"firm": 1, "seed": 1, "rival": 2}, "size")
    assert digital_after(graph, directed=True, weight="w", size="size") == ({"firm"} if adopts else set())


def test_a_firms_own_threshold_has_no_offset_and_misfits_keep_theirs():
    graph = supply()
    firms = misfits.trace(SCENARIO, graph=Industry(graph, **PARTS)).firms(0)
    own = pd.Series(nx.get_node_attributes(graph, "caution"))
    assert firms["threshold"].tolist() == own.mask(firms["misfit"], SCENARIO.misfit_threshold).tolist()
    with pytest.warns(UserWarning, match="the industry gives each firm its threshold"):
        misfits.sweep(SCENARIO, {"threshold_mean": [0.3, 0.6]}, 1, graph=Industry(graph, **PARTS))


def test_sizes_may_be_in_any_unit_and_the_largest_can_be_picked():
    graph, scenario = supply(), SCENARIO.replace(seed_placement="largest")
    revenue = pd.Series(nx.get_node_attributes(graph, "revenue"))
    nx.set_node_attributes(graph, dict(revenue * 2.0**70), "cents")
    run, in_cents = (
        misfits.trace(scenario, graph=Industry(graph, directed=True, size=s)) for s in ("revenue", "cents")
    )
    assert run.firms(0)["size"].tolist() == revenue.tolist()
    assert set(run.firms(0).query("seed").index) == set(revenue.nlargest(3).index)
    np.testing.assert_array_equal(run.digital, in_cents.digital)
    with pytest.raises(ValueError, match="all firms are the same size"):
        misfits.simulate(scenario, graph=Industry(graph, directed=True))


def test_a_bare_graph_means_what_it_meant_whatever_its_attributes():
    graph, plain = nx.karate_club_graph(), nx.Graph()
    nx.set_node_attributes(graph, dict(graph.degree), "size")
    plain.add_nodes_from(graph)
    plain.add_edges_from(graph.edges)
    expected = misfits.simulate(SCENARIO, 5, graph=plain)
    for given in (graph, Industry(graph)):
        assert_same(misfits.simulate(SCENARIO, 5, graph=given), expected)


def test_the_store_tells_industries_apart_and_a_sweep_gives_each_row_as_alone(tmp_path):
    graph, seen = supply(), set()
    for part in PARTS:
        industry = pickle.loads(pickle.dumps(Industry(graph, **PARTS | {part: False if part == "directed" else None})))
        swept = misfits.sweep(SCENARIO, {"misfit_threshold": [0.05, 0.4]}, 6, graph=industry, store=tmp_path)
        np.testing.assert_array_equal(swept.counts[:6], misfits.simulate(SCENARIO, 6, graph=industry).counts)
        seen.add(swept.counts.tobytes())
    assert len(seen) == len(PARTS)


def test_saved_results_say_what_was_used_and_replay_refuses_another_industry(tmp_path):
    graph = supply()
    misfits.simulate(SCENARIO, 3, graph=Industry(graph, **PARTS)).save(tmp_path)
    results = misfits.Results.load(tmp_path)
    for row in (results.runs.iloc[2], pd.read_csv(tmp_path / "runs.csv").iloc[2]):
        assert row["industry"] == "directed, weight=amount, size=revenue, threshold=caution"
        run = misfits.replay(row, graph=Industry(supply(), **PARTS))
        assert run.digital.sum(axis=1).tolist() == results.counts[2, : len(run.digital)].tolist()
    others = [Industry(graph, directed=False), Industry(graph.reverse(), **PARTS), Industry(graph, directed=True)]
    graph.nodes["firm 7"]["revenue"] += 1
    for other in [*others, Industry(graph, **PARTS)]:
        with pytest.raises(ValueError, match=r"the run had an Industry \(directed, weight=amount"):
            misfits.replay(row, graph=other)
    bare = misfits.simulate(SCENARIO, 1, graph=others[0]).runs
    with pytest.raises(ValueError, match="the run had a bare graph"):
        misfits.replay(bare, graph=others[2])


@pytest.mark.parametrize("part", ["size", "threshold"])
@pytest.mark.parametrize(
    "value", [None, math.nan, pd.NA, -1, math.inf, 10**400, "0.5", True, 1j, Decimal("sNaN"), [0.5]], ids=type
)
def test_a_bad_value_is_an_error_that_names_the_first_firms_and_their_number(part, value):
    graph = supply()
    for number in range(5, 9):
        graph.nodes[f"firm {number}"][PARTS[part]] = value
    with pytest.raises(ValueError, match=rf"{part} .* for 4 of 40 it is not: 'firm 5' has .*'firm 7' has .*; \.\.\.$"):
        Industry(graph, **PARTS)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"weight": "w"}, "for 1 of 2 it is not: 'b' to 'c' has none"),
        ({"size": "n"}, "above 0.* 'a' has 0"),
        ({"threshold": "n"}, "from 0 to 1.* 'c' has 70"),
        ({"size": "N"}, "No firm has the attribute 'N'.* They have 'n'"),
        ({"size": {"a": 1}}, "must be the name of an attribute"),
        ({"directed": True}, "needs a networkx DiGraph"),
        ({"directed": "no"}, "True or False"),
    ],
)
def test_other_slips_are_named(parts, message):
    graph = nx.Graph([("a", "b", {"w": 1}), ("b", "c")])
    nx.set_node_attributes(graph, {"a": 0, "b": 1, "c": 70}, "n")
    with pytest.raises(ValueError, match=message):
        Industry(graph, **parts)


def test_the_least_size_and_a_zero_with_a_sign_are_what_they_seem():
    graph = nx.Graph([("firm", "seed"), ("firm", "rival")])
    nx.set_node_attributes(graph, {"firm": 1e-45, "seed": 1, "rival": 1e45}, "size")
    nx.set_node_attributes(graph, {"firm": round(-0.01, 1), "seed": 1, "rival": 1}, "caution")
    assert digital_after(graph, size="size", threshold="caution") == {"firm"}


@pytest.mark.parametrize("name", [lambda n: date(2020, 1, n + 1), lambda n: ("plant", np.int64(n))])
def test_a_run_replays_whatever_its_seeds_are_called(name):
    graph = nx.relabel_nodes(nx.path_graph(9), name)
    row = misfits.simulate(CERTAIN.replace(seed_firms=[name(4)]), 1, graph=graph).runs
    assert misfits.replay(row, graph=graph).digital[0].nonzero()[0].tolist() == [4]


def test_any_kind_of_real_number_will_do():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate([np.float32(0.5), Decimal(2), Fraction(1, 4), np.uint8(3)])), "n")
    assert misfits.trace(SCENARIO, graph=Industry(graph, size="n")).size.tolist() == [0.5, 2, 0.25, 3]


@pytest.mark.parametrize("name", [math.nan, np.float32("nan"), pd.NA, pd.NaT], ids=type)
@pytest.mark.parametrize("use", [Industry, lambda graph: misfits.simulate(SCENARIO, graph=graph)])
def test_a_missing_name_is_an_error(name, use):
    graph = nx.Graph([("a", "b")])
    graph.add_edge("b", name)
    with pytest.raises(ValueError, match=r"name is missing .* tied to 'b'"):
        use(graph)


def test_direction_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="its direction is ignored") as told:
        misfits.sweep(SCENARIO, {"misfit_threshold": [0, 0.3]}, 1, graph=supply())
        Industry(supply(), size="revenue")
    assert [warning.filename for warning in told] == [__file__] * 2
