"""The three commands, as a user gives them."""

import signal
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from fresh_python import output_of

import misfits
from misfits import Scenario
from misfits.cli import main
from misfits.engine import chunks, dispatch
from misfits.engine.typed_fields import FIELDS
from misfits.paper.parameters import book_folder

INDUSTRY = book_folder() / "data" / "industry"
GRAPH = ["--graph", str(INDUSTRY / "ties.csv"), "--nodes", str(INDUSTRY / "firms.csv")]
FEW = ["--replications", "5", "--out", "out"]
SMALL = ["--set", "firms=40", "--set", "periods=10"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def summary(folder="out"):
    return misfits.Results.load(folder).summary


def test_run_gives_what_simulate_gives(capsys):
    assert main(["run", *GRAPH, "--set", "threshold_mean=0.6", "--set", "stop_at=none", "--seed", "4", *FEW]) == 0
    graph = misfits.read_network(INDUSTRY / "ties.csv", INDUSTRY / "firms.csv")
    expected = misfits.simulate(Scenario(threshold_mean=0.6, stop_at=None), 5, seed=4, graph=graph).summary
    pd.testing.assert_frame_equal(summary(), expected)
    printed = capsys.readouterr().out
    assert "300 firms" in printed and "The seeds are those that the network marks" in printed
    assert f"{expected['cascade_prob'][0]:.2f} [{expected['ci_low'][0]:.2f}," in printed


def test_sweep_takes_lists_and_exact_ranges():
    assert (
        main(
            [
                "sweep",
                "--grid",
                "misfit_share=0:0.3:0.1",
                "--grid",
                "rule=success, frequency",
                *SMALL,
                "--set",
                "seed_count=1",
                "--no-curves",
                *FEW,
            ]
        )
        == 0
    )
    grid = {"misfit_share": [0, 0.1, 0.2, 0.3], "rule": ["success", "frequency"]}
    pd.testing.assert_frame_equal(
        summary(), misfits.sweep(Scenario(firms=40, periods=10, seed_count=1), grid, 5).summary, check_exact=True
    )
    assert not Path("out/curves.csv").exists()


def test_flags_override_a_scenario_file():
    lines = [
        "replications = 7",
        "seed = 3",
        "seed_count = 9",
        "slope = 0",
        "[sweep]",
        "rewiring = [0.1]",
        "degree = [2]",
    ]
    Path("plan.toml").write_text("\n".join(lines))
    flags = ["--set", "seed_share=0.02", "--set", "degree=6", "--grid", "rewiring=0.5", "--seed", "0", "--out", "out"]
    assert main(["sweep", "--scenario", "plan.toml", *flags]) == 0
    assert summary()[["runs", "seed", "seeds", "degree", "rewiring"]].to_numpy().tolist() == [[7, 0, 20, 6, 0.5]]
    assert misfits.Results.load("out").definition.slope == 0


def test_firms_are_named_as_text_on_a_graph_and_by_number_without():
    Path("ties.csv").write_text('source,target\n007,7\n7,"Acme, Inc."\n"Acme, Inc.",007\n')
    names = ["--set", 'seed_firms=007,"Acme, Inc."', "--set", "misfit_firms=7"]
    assert main(["run", "--graph", "ties.csv", *names, *FEW]) == 0
    assert list(summary().loc[0, ["seed_firms", "misfit_firms"]]) == ['["007", "Acme, Inc."]', '["7"]']
    assert main(["run", "--set", "seed_firms=3,4", *FEW, "--overwrite"]) == 0
    assert summary().loc[0, "seed_firms"] == "[3, 4]"


def test_below_84_firms_one_seed_is_used(capsys):
    assert main(["sweep", "--grid", "firms=83,1000", *FEW]) == 0
    assert list(summary()["seeds"]) == [1, 6]
    assert "one seed is used" in capsys.readouterr().out


def test_a_warning_is_a_plain_sentence(capsys):
    assert main(["run", "--set", "seed_share=0.0001", *FEW]) == 0
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("Warning: seed_share=0.0001 of 1,000 firms rounds to no firm.")


def test_compare_takes_an_industry_and_searches_it(capsys):
    ties = [f"F{firm},F{firm // 3},{firm}%" for firm in range(1, 20)]
    Path("ties.csv").write_text("\n".join(["source,target,share", *ties]))
    firms = [f'F{firm};"€ 1.{firm:03},5";0,{firm + 40}' for firm in range(20)]
    Path("firms.csv").write_text("\n".join(["firm;revenue;caution", *firms]), "utf-8")
    flags = ["--graph=ties.csv", "--nodes=firms.csv", "--directed", "--weight=share", "--size=revenue"]
    flags += ["--threshold=caution", "--set=threshold_mean=0.9"]
    assert main(["compare", *flags, *FEW, "--search-runs", "200"]) == 1
    assert "--search-runs needs --search." in capsys.readouterr().err
    assert main(["compare", *flags, *FEW, "--set", "periods=10", "--search", "--search-runs", "200"]) == 0
    printed = capsys.readouterr()
    assert "Searched picks" in printed.out and "--threshold takes the place of threshold_mean" in printed.err
    assert set(summary()["industry"]) == {"directed, weight=share, size=revenue, threshold=caution"}
    assert '"seed","largest","F19",1,0,1019.5' in Path("out/picks.csv").read_text("utf-8")
    page = Path("out/report.html").read_text("utf-8")
    assert "This advice is for ties.csv" in page and "what you added (directed, weight=share" in page


def test_results_are_replaced_only_when_asked(capsys):
    assert main(["compare", *SMALL, *FEW]) == 0
    assert "For seeds," in capsys.readouterr().out
    before = {path: path.read_bytes() for path in Path("out").rglob("*.*")}
    assert {"summary.csv", "placements.csv", "picks.csv", "report.html"} <= {path.name for path in before}
    assert main(["run", *SMALL, *FEW]) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path("out").rglob("*.*")} == before  # and so no run was stored
    Path("out/notes.txt").write_text("mine")
    assert main(["run", *SMALL, *FEW, "--overwrite"]) == 0
    left = {path.name for path in Path("out").glob("*.*")}
    assert left == {"summary.csv", "runs.csv", "curves.csv", "metadata.json", "notes.txt"}


def test_without_out_each_command_gets_a_new_folder():
    assert [main(["run", *SMALL, "--replications", count]) for count in "12"] == [0, 0]
    assert [summary(folder)["runs"][0] for folder in ("misfits-run", "misfits-run-2")] == [1, 2]


def test_reading_flags_reach_the_reader(monkeypatch):
    calls = []
    industry = misfits.Industry(nx.cycle_graph(100))
    monkeypatch.setattr(misfits.Industry, "read", lambda *files, **options: calls.append(options) or industry)
    texts = ["format", "encoding", "separator", "source", "target", "sheet", "id_column", "name_column"]
    texts += ["tie", "project", "missing", "weight", "size", "threshold", "decimal"]
    flags = [f"--{name.replace('_', '-')}={name}" for name in texts]
    assert main(["run", "--graph", "any", "--no-header", *flags, *FEW]) == 0
    assert calls == [{name: name for name in texts} | {"header": False}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run --set rewirring=1", "Did you mean rewiring?"),
        ("run --set rewiring", "takes a field and a value"),
        ("run --set rewiring=2", "rewiring must be a number from 0 to 1"),
        ("run --set seed=2", "Give it as --seed"),
        ('run --set seed_firms="A', "Cannot read the list"),
        ("run --replications 0", "replications must be a whole number"),
        ("run --replications many", "--replications"),
        ("run --workers 0", "workers must be"),
        ("run --graph missing.csv", "missing.csv"),
        ("run --nodes firms.csv", "--nodes needs --graph"),
        ("compare --size revenue", "--size needs --graph"),
        ("compare --directed", "--directed needs --graph"),
        ("compare --set seed_placement=largest", "or --size."),
        ("compare --search --replications 3000000", "Ask for fewer"),
        ("run --scenario missing.toml", "missing.toml"),
        ("run --out file", "is a file"),
        ("run --out file/below", "Cannot write to"),
        ("run --replications 30000000", "--no-curves"),
        ("run --colour", "--colour"),
        ("sweep", "needs a grid"),
        ("sweep --grid rewiring=1:0:0.1", "FIRST:LAST:STEP"),
        ("sweep --grid rewiring=0:1:0", "FIRST:LAST:STEP"),
        ("sweep --grid rewiring=0:1:1e-30", "FIRST:LAST:STEP"),
        ("sweep --grid rewiring=0 --grid rewiring=1", "twice"),
        ("sweep --grid rewiring=0 --set rewiring=1", "both"),
        ("sweep --grid slope=0,1", "not swept"),
        ("walk", "walk"),
    ],
)
def test_an_error_is_one_line_that_names_the_cause(arguments, cause, capsys):
    Path("file").touch()
    assert main(arguments.split()) in (1, 2)
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("Error: ") and cause in line and "Unexpected" not in line
    assert [path.name for path in Path().iterdir()] == ["file"]


def test_help_has_examples_lists_the_fields_and_loads_nothing_heavy(tmp_path):
    script = """
        import sys
        from misfits.cli import main

        assert main(["--help"]) == 0 and "numpy" not in sys.modules
        for command in ("run", "sweep", "compare"):
            assert main([command, "--help"]) == 0
        assert not {"numba", "pandas", "networkx", "plotly"} & set(sys.modules)
    """
    printed = output_of(script, tmp_path)
    assert printed.count("Example:") == 4
    assert all(printed.count(f"\n    {name}=") == 3 for name in FIELDS) and "threshold_mean=0.7 " in printed


def test_ctrl_c_keeps_finished_runs_and_the_same_command_resumes(monkeypatch, capsys):
    arguments = ["run", *SMALL, "--replications", "50", "--workers", "1", "--out", "out"]
    monkeypatch.setattr(chunks, "MOST_RUNS_PER_CHUNK", 5)
    done, compute = [], dispatch.compute

    def interrupted(chunk, graph):
        done.append(chunk.runs)
        if len(done) == 4:
            signal.raise_signal(signal.SIGINT)
        return compute(chunk, graph)

    monkeypatch.setattr(dispatch, "compute", interrupted)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a process in the background is deaf to it
    try:
        assert main(arguments) == 130
    finally:
        signal.signal(signal.SIGINT, usual)
    assert "give the same command again" in capsys.readouterr().err.splitlines()[-1]
    kept, before = len(list(Path("out").rglob("*.chunk"))), len(done)
    assert 0 < kept < 10 and not Path("out/summary.csv").exists()
    assert main(arguments) == 0 and len(done) - before == 10 - kept
    pd.testing.assert_frame_equal(summary(), misfits.simulate(Scenario(firms=40, periods=10, seed_count=1), 50).summary)


def test_a_scheduler_gives_the_same_results():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=1, processes=False, dashboard_address=None) as cluster:
        assert main(["run", *GRAPH, *FEW, "--scheduler", cluster.scheduler_address]) == 0
        assert cluster.scheduler.n_tasks > 0
    assert main(["run", *GRAPH, "--replications", "5", "--out", "here"]) == 0
    pd.testing.assert_frame_equal(summary(), summary("here"))
