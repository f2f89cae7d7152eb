"""What Python prepares for a live figure."""

import itertools
import json
import random

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import Scenario
from misfits.book.live import embedding, show_live
from misfits.book.live.embedding import FIGURES, as_html
from misfits.book.live.facts import facts
from misfits.book.live.in_prose import middling_run
from misfits.book.live.laboratory import PRESETS
from misfits.book.live.puzzles import PUZZLES
from misfits.book.live.script import as_script
from misfits.paper.cells import scenario_for
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.parameters import Settings
from misfits.paper.study import Study


def test_the_browser_is_told_of_every_field():
    fields = facts()["fields"]
    assert {name: field["default"] for name, field in fields.items()} == dict(Scenario())
    assert [fields["rewiring"][key] for key in ("kind", "low", "high")] == ["number", 0, 1]
    assert (fields["seed_count"]["kind"], fields["seed_count"]["optional"]) == ("whole", True)
    assert fields["rule"]["choices"] == ["success", "frequency", "hazard", "count"]
    assert all(field["about"] for field in fields.values())


def test_a_figure_takes_the_chapters_seed_reading_and_changes():
    book = Study(Settings(seed=2**63 - 1, reading="described"), changes="firms=200 digital_mean=0.6")
    designs = FIGURES["rewiring"](book, degree=6, values=[0.1, 0.5], start=0.5).given["designs"]
    expected = [
        Scenario(firms=200, digital_mean=0.6, returns="truncated", degree=6, rewiring=beta) for beta in (0.1, 0.5)
    ]
    assert [Scenario(**design["scenario"]) for design in designs] == expected
    assert designs[0]["seed"] == str(2**63 - 1)


def test_what_a_browser_cannot_run_is_a_still_or_says_so():
    book = Study(Settings(), changes={"periods": 3000, "firms": 200})
    html = as_html(FIGURES["pair"](book))
    assert "<script" not in html and "<img" in html and "at most 2,000 periods" in html
    laboratory = FIGURES["laboratory"](book)
    assert laboratory.given["usual"]["scenario"]["periods"] == 100 and "paper's assumptions" in laboratory.caveat


def test_a_python_rule_leaves_a_still_of_its_own_runs(book):
    def never(firm):
        return False

    figure = FIGURES["placement"](book, rule=never, values=["random"], entrant_digital_prob=0)
    assert figure.given is None and "written in Python" in figure.caveat
    assert max(*figure.curves.values()) == 1 / 120
    assert FIGURES["rule"](book, rule=never).given["scenario"]["rule"] == "success"


def test_the_rule_is_shown_by_size_and_says_so(book):
    figure = FIGURES["rule"](book, performance="growth")
    assert figure.given["scenario"]["performance"] == "value" and "not growth" in figure.caveat


def test_nbval_gets_the_packages_numbers_and_no_script(book, monkeypatch):
    shown = []
    monkeypatch.setattr(embedding, "show_html", lambda html, caption, **more: shown.append(more))
    show_live(book, "dial", field="digital_mean", values=np.array([0.3]))
    final = misfits.trace(book.scenario(digital_mean=0.3)).outcomes["final_adoption"]
    assert shown[0]["also"]["text/plain"].startswith(f"Live figure: dial\n  Mean digital return 0.3: {final:.4g} at")


def test_mistakes_are_named(book):
    for kind, options, words in [
        ("pear", {}, "no live figure 'pear'"),
        ("rewiring", {"start": 0.33}, "start must be among"),
        ("rewiring", {"outcome": "speed"}, "outcome is cascade_prob or final_adoption"),
        ("pair", {"rewirng": 0.2}, "Did you mean rewiring"),
    ]:
        with pytest.raises(ValueError, match=words):
            show_live(book, kind, **options)


def test_no_text_can_end_the_script():
    assert "<" not in as_script("</script>") and json.loads(as_script("</script>")) == "</script>"


def test_the_opening_draw_has_the_median_lead_at_the_finish():
    without = [[0, 0.1, 0.9], [0, 0.5, 0.5], [0, 0.2, 0.2]]
    mixed = [[0, 0.9, 0.9], [0, 0.5, 0.6], [0, 0.3, 0.6]]
    assert middling_run(np.array([without, mixed]), 0.9) == 2  # leads of 0.8, 0.1 and 0.4


@pytest.mark.parametrize(("experiment", "cell"), [pytest.param(*each[1:3], id=each[0]) for each in PRESETS if each[1]])
def test_a_preset_is_a_cell_of_the_experiment_that_it_names(experiment, cell):
    assert dict(scenario_for(cell, "published")) in map(dict, EXPERIMENTS[experiment].scenarios("published"))


@pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.title)
def test_a_puzzle_can_be_solved_but_seldom_by_guessing(puzzle):
    choices = list(itertools.combinations(range(puzzle.scenario.firms), len(puzzle.solution)))
    attempts = [puzzle.solution, (), *random.Random(1).sample(choices, 100)]
    results = misfits.simulate_many(map(puzzle.placing, attempts), 1, seed=puzzle.seed)
    solution, nothing, *guesses = results.outcomes["final_adoption"] >= puzzle.goal
    assert solution and not nothing and sum(guesses) <= 10


def test_the_first_puzzle_is_won_by_reasoning_whatever_the_luck():
    puzzle = PUZZLES[0]

    def wins(choices, runs):
        results = misfits.simulate_many(map(puzzle.placing, choices), runs, seed=puzzle.seed, networks=1)
        return (results.outcomes["final_adoption"] >= puzzle.goal).mean()

    graph = misfits.trace(puzzle.scenario, seed=puzzle.seed).graph
    steps = nx.shortest_path_length(graph, *puzzle.scenario.seed_firms)
    near, far = zip(*(sorted(tie, key=steps.get) for tie in nx.bridges(graph)), strict=True)
    assert sorted(far) == sorted(puzzle.solution)
    assert wins([far], 400) >= 0.9
    guesses = random.Random(1).sample(list(itertools.combinations(graph, 3)), 50)
    assert wins(guesses, 8) < 0.1 and wins([near], 100) < 0.1
