"""The block-model experiment's two analyses, against plain counts, and the made-up industry."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import misfits
from misfits.paper.communities import bridge_lead, spanning
from misfits.paper.parameters import book_folder

BLOCKS = misfits.Scenario(network="block", firms=200, communities=4, seed_count=2, misfit_count=4)


@pytest.fixture(scope="module")
def results():
    grid = {"between_share": [0.05], "misfit_placement": ["bridge", "hub", "random"]}
    return misfits.sweep(BLOCKS, grid, 40, networks=4)


@pytest.mark.parametrize("over", ["hub", "random"])
def test_the_lead_is_a_paired_difference_over_networks(results, over):
    bridge, other = (
        results.where(misfit_placement=name).runs.groupby("network_id")["cascade"].mean() for name in ("bridge", over)
    )
    expected = [(bridge - other).mean(), *stats.ttest_rel(bridge, other).confidence_interval()]
    assert list(bridge_lead(results).set_index("over").loc[over, ["lead", "ci_low", "ci_high"]]) == pytest.approx(
        expected
    )


@pytest.mark.parametrize("placement", ["bridge", "hub"])
def test_spanning_counts_the_misfits_that_were_run(results, placement):
    spans = []
    for _, row in results.where(misfit_placement=placement).runs.head(4).iterrows():
        run = misfits.replay(row)
        spans += [any(other // 50 != firm // 50 for other in run.graph[firm]) for firm in np.flatnonzero(run.misfit[0])]
    assert spanning(results).set_index("misfit_placement").loc[placement, "spanning"] == pytest.approx(np.mean(spans))


def test_the_made_up_industry_is_what_its_page_says():
    folder = book_folder() / "data" / "industry"
    graph = misfits.read_network(folder / "ties.csv", nodes=folder / "firms.csv")
    drawn = misfits.trace(misfits.Scenario(network="block", firms=300, communities=6, between_share=0.05)).graph
    assert nx.utils.edges_equal(
        graph.edges, nx.relabel_nodes(drawn, pd.read_csv(folder / "firms.csv")["firm"].get).edges
    )
    cell = misfits.simulate(replications=1, graph=graph).cell()
    assert (cell["firms"], cell["seeds"], cell["misfits"]) == (300, 3, 9)
