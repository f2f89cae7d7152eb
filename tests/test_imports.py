"""Each floor of the package loads only what it needs, and simulating leaves nothing behind."""

import json

import grimp
import networkx as nx
import pytest
from fresh_python import output_of

import misfits

SCRIPT = """
    import importlib, json, pkgutil, sys

    import misfits.model

    for module in pkgutil.iter_modules(misfits.model.__path__, "misfits.model."):
        importlib.import_module(module.name)
    loaded = {"model": list(sys.modules)}
    misfits.simulate(replications=2, details=True, structure=True).summary
    misfits.sweep(misfits.Scenario(), {"rewiring": [0.1, 0.2]}, 2)._repr_html_()
    print(json.dumps(loaded | {"simulation": list(sys.modules)}))
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def loaded(folder):
    places = dict.fromkeys(["HOME", "TMPDIR", "XDG_CACHE_HOME"], str(folder))
    return json.loads(output_of(SCRIPT, folder, **places))


def test_the_model_loads_neither_pandas_nor_a_floor_above_it(loaded):
    assert "misfits.model.run" in loaded["model"]
    assert "pandas" not in loaded["model"]
    parts = {name.split(".")[1] for name in loaded["model"] if name.startswith("misfits.")}
    assert parts <= {"model", "output", "moved", "version"}


def test_simulating_loads_neither_plotly_nor_the_book(loaded):
    unwanted = {"plotly", "jupyter_book", "sphinx", "papermill", "nbval", "IPython", "misfits.book", "misfits.paper"}
    assert "misfits.engine.simulation" in loaded["simulation"]
    assert unwanted.isdisjoint(loaded["simulation"])


@pytest.mark.usefixtures("loaded")
def test_nothing_is_written_without_a_store(folder):
    assert [path.name for path in folder.iterdir()] == ["script.py"]


def test_no_import_leads_back_to_where_it_began():
    """import-linter compares siblings, and so misses a circle that passes through a folder's __init__."""
    imports = grimp.build_graph("misfits", cache_dir=None)
    graph = nx.DiGraph({name: imports.find_modules_directly_imported_by(name) for name in imports.modules})
    assert graph.has_edge("misfits.results.results", "misfits.results.saving")
    assert [circle for circle in nx.strongly_connected_components(graph) if len(circle) > 1] == []


def test_every_public_name_loads_and_no_other():
    assert all(getattr(misfits, name) is not None and name in dir(misfits) for name in misfits.__all__)
    with pytest.raises(AttributeError, match="simulat"):
        _ = misfits.simulat
