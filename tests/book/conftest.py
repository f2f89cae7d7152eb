import re
import warnings

import nbformat
import pytest

from misfits.book import display
from misfits.paper import cells, sensitivity
from misfits.paper.parameters import book_folder, results_folder

FEW = 20


@pytest.fixture
def said(monkeypatch):
    """The Markdown that is displayed."""
    texts = []
    monkeypatch.setattr(display, "display", lambda bundle, **_: texts.append(bundle.get("text/markdown", "")))
    monkeypatch.setenv("MISFITS_PROGRESS", "0")
    monkeypatch.setenv("MISFITS_STANDALONE", "0")
    return texts


@pytest.fixture
def page_of(said, monkeypatch, capsys, tmp_path):
    """What a chapter says when it is run in this process with few runs. It may print no raw warning or value."""
    # It shares the store, but its shorter tables must not replace those that other chapters read.
    (store := results_folder() / "store").mkdir(parents=True, exist_ok=True)
    (tmp_path / "store").symlink_to(store)
    monkeypatch.setenv("MISFITS_RESULTS", str(tmp_path))
    runs = cells.Experiment.runs
    monkeypatch.setitem(cells.RUNS, "quick", FEW)
    monkeypatch.setitem(sensitivity.POINTS, "quick", 16)
    monkeypatch.setattr(cells.Experiment, "runs", lambda it, mode: min(runs(it, mode), 2 * (it.networks or FEW // 2)))

    def run(name, edit=lambda source: source, **parameters):
        names = {"__name__": "__main__"}
        with warnings.catch_warnings(record=True) as raw:
            warnings.simplefilter("always", UserWarning)
            warnings.simplefilter("always", RuntimeWarning)
            for cell in nbformat.read(book_folder() / "chapters" / f"{name}.ipynb", 4).cells:
                tags = cell.metadata.get("tags", [])
                # A solution knows nothing of the page's parameters.
                if cell.cell_type == "code" and "solution" not in tags:
                    exec(compile(edit(cell.source) if "experiment" in tags else cell.source, name, "exec"), names)
                if "parameters" in tags:
                    names |= parameters
        page = "\n".join(said)
        assert not raw, "\n".join({f"{it.filename}:{it.lineno}: {it.message}" for it in raw})
        assert capsys.readouterr().err == ""
        assert not re.findall(r".{0,40}(?:\bnan\b|–%|<function ).{0,20}", page)
        return page

    return run
