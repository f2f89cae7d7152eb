"""The live figures, driven as a reader would. What they say is held against the package."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import misfits
from misfits.book.live.in_prose import pair
from misfits.book.live.laboratory import PRESETS
from misfits.book.live.puzzles import PUZZLES

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)
DIGITAL = ".live-network > g:not(.live-focus) > .is-digital"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def says(page, text):
    expect(page.locator(".live")).to_contain_text(text)


def enter(page, selector, text):
    page.locator(selector).fill(text)
    page.locator(selector).press("Enter")


def click_firm(page, firm):
    expect(page.locator("[aria-busy]")).to_have_count(0)
    page.locator(".live-network").scroll_into_view_if_needed()
    box = page.locator(".live-network > g:not(.live-focus) > .live-firm").nth(firm).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def cascades(book, runs=200, **fields):
    return f"{book.simulate(book.scenario(fields), runs).cell()['cascades']} of {runs} runs cascaded"


def test_the_pair_opens_at_the_finish_plays_at_a_touch_and_says_how_often(opened, book):
    page, given = opened("pair"), pair(book).given
    results = book.simulate([misfits.Scenario(**design["scenario"]) for design in given["designs"]], 100)
    counts = results.counts.reshape(2, 100, -1).astype(int)
    finishes = [np.append(most[:-1] >= 108, True).argmax() for most in counts.max(axis=0)]
    without, mixed = counts[:, range(100), finishes]
    says(page, f"finishes ahead {(mixed > without).sum()} times, and behind {(mixed < without).sum()} times")
    draw = given["first"]
    assert (mixed - without)[draw] == np.sort(mixed - without)[50]
    assert page.locator(DIGITAL).count() == without[draw] + mixed[draw]
    page.locator(".live-start").click()
    says(page, "the same luck")
    page.get_by_label("Period", exact=True).press("End")
    page.emulate_media(reduced_motion="reduce")
    press(page, "Another draw")
    expect(page.locator(DIGITAL)).to_have_count(int(without[draw + 1] + mixed[draw + 1]))
    says(page, f"By period {finishes[draw + 1]},")
    assert page.get_by_role("button", name="Replay").count() == 1, "with reduced motion it goes straight to the end"


def test_the_rule_follows_the_readers_hand(opened):
    page = opened("rule")
    says(page, "stays traditional. Of its 5 neighbours, 3 are ahead, and of those 2 are digital. Its exposure, 2/3")
    page.get_by_label("Valuation of neighbour B").fill("5")
    says(page, "goes digital. Of its 5 neighbours, 2 are ahead")
    page.get_by_label("Neighbour A is digital").click()
    says(page, "1/2 = 0.50, falls short of its threshold of 0.73")
    press(page, "A misfit's threshold")
    says(page, "1/2 = 0.50, meets its threshold of 0.05")


def test_a_dial_gives_the_packages_chances(opened, book):
    page = opened("rewiring", values=[0.01, 0.2, 1.0])
    page.get_by_label("Rewiring", exact=True).press("End")
    says(page, cascades(book, 100, rewiring=1.0))
    press(page, "Try every value")
    expect(page.locator(".live-chart").last.locator(".live-dot")).to_have_count(3)


def test_a_dial_can_show_final_adoption(opened, book):
    page = opened("spread", values=[0.0, 0.5], start=0.5, outcome="final_adoption")
    finals = book.simulate(book.scenario(initial_spread=0.5), 100).outcomes["final_adoption"]
    says(page, "the median run of 100 ends at")
    said = re.search(r"ends at ([\d.]+)%", page.locator(".live").inner_text())
    assert float(said[1]) == pytest.approx(100 * finals.median(), abs=1)


def test_each_puzzle_is_solved_by_clicking(opened):
    page = opened("puzzles")
    page.emulate_media(reduced_motion="reduce")
    for number, puzzle in enumerate(PUZZLES, 1):
        press(page, f"{number}. {puzzle.title}")
        expect(page.locator("[aria-busy]")).to_have_count(0)
        page.get_by_label("Period", exact=True).press("End")
        says(page, "Not yet.")
        for firm in puzzle.solution:
            click_firm(page, firm)
        others = misfits.simulate(puzzle.placing(puzzle.solution), 201, seed=puzzle.seed, networks=1).outcomes[1:]
        says(page, f"works in {(others['final_adoption'] >= puzzle.goal).sum()} of 200")
        says(page, "Solved.")


def test_a_session_survives_as_a_link_as_python_and_as_csv(opened, book):
    page = opened("laboratory")
    press(page, "Run 200 times")
    press(page, "Pin to compare")
    says(page, cascades(book))
    enter(page, "[name=threshold_mean]", "0.75")
    expect(page.locator("[aria-busy]")).to_have_count(0)
    press(page, "makes it a seed")
    page.locator(".live-network").press("ArrowUp")
    page.keyboard.press("Enter")
    says(page, "is a seed: it starts digital")
    press(page, "Forward one period")
    page.get_by_label("Sweep one assumption").select_option("seed_share")
    page.get_by_label("Over these values").fill("0.01, 0.05")
    press(page, "Sweep")
    press(page, "Run 200 times")
    says(page, "2 of 2 values are done")
    says(page, "of 200 runs cascaded")
    page.wait_for_url(re.compile("ran=1.*sweep="))
    before = page.locator(".live-results").inner_text()

    opened("laboratory", "?" + page.url.partition("?")[2])
    says(page, "2 of 2 values are done")
    expect(page.locator(".live-results")).to_have_text(before, use_inner_text=True)
    says(page, "Period 1")
    press(page, "Copy as Python")
    exec(page.locator("textarea").input_value(), made := {})
    assert len(made["scenario"].seed_firms) == 2
    assert page.locator(DIGITAL).count() == made["run"].digital[1].sum()
    results = [made[name] for name in ("pinned_1", "results", "swept")]
    for name, columns in [("summary", ["cascades", "ci_low", "networks"]), ("runs", ["cascade", "t50", "network_id"])]:
        with page.expect_download() as download:
            press(page, f"Download {name} (CSV)")
        table, expected = pd.read_csv(download.value.path()), pd.concat(getattr(each, name) for each in results)
        np.testing.assert_allclose(table[columns].to_numpy(float), expected[columns].to_numpy(float), atol=1e-12)
    np.testing.assert_array_equal(table.filter(regex=r"digital_\d"), np.concatenate([each.counts for each in results]))


def test_presets_and_readings_set_the_scenario(opened):
    page = opened("laboratory")
    page.get_by_label("Run the model").select_option("described")
    page.get_by_label("Start from").select_option(label="Seeds on hubs (Experiment D)")
    expect(page.locator("[name=seed_placement]")).to_have_value("hub")
    expect(page.locator("[name=returns]")).to_have_value("truncated")
    expect(page.get_by_label("Over these values")).to_have_value("clustered random bridge hub")
    page.get_by_label("Start from").select_option(label="No digital entrants (Experiment I)")
    page.get_by_label("Run the model").select_option("published")
    expect(page.locator("[name=returns]")).to_have_value("normal")
    expect(page.locator("[name=entrant_digital_prob]")).to_have_value("0")


def test_a_preset_plays_a_typical_run_and_keeps_its_ending_until_then(opened, book):
    page = opened("laboratory")
    says(page, "Press Play to see whether")
    page.emulate_media(reduced_motion="reduce")
    for title, experiment, cell, _ in PRESETS[:6]:
        page.get_by_label("Start from").select_option(label=f"{title} (Experiment {experiment})")
        expect(page.locator("[aria-busy]")).to_have_count(0)
        press(page, "Copy as Python")
        number = int(re.search(r"run=(\d+)", page.locator("textarea").input_value())[1])
        scenario = book.scenario(cell)
        peers = misfits.simulate(scenario, 401).runs[::20]["cascade"]
        assert peers[number] == (peers.mean() > 0.5), title
        assert page.locator(DIGITAL).count() == misfits.trace(scenario, run=number, network_id=0).digital[-1].sum()


@pytest.mark.parametrize(
    ("query", "fields", "run"),
    [
        ("v=1&rewiring=0.7", {"rewiring": 0.7}, 0),
        ("v=2&initial_spread=0.3&performance=growth&run=20", {"initial_spread": 0.3, "performance": "growth"}, 20),
    ],
)
def test_a_link_of_either_version_opens_its_own_run(opened, query, fields, run):
    page = opened("laboratory", f"?{query}&firms=200&seed=3&runs=50&period=9")
    drawn = misfits.trace(misfits.Scenario(firms=200, **fields), seed=3, run=run, network_id=0).digital[9]
    assert page.locator(".live-network > g > .live-firm").evaluate_all(
        "firms => firms.map(firm => firm.classList.contains('is-digital'))"
    ) == list(drawn)


def test_clicking_a_firm_explains_it_and_changes_nothing(opened):
    page = opened("laboratory")
    click_firm(page, 5)
    expect(page.locator(".live-decision")).not_to_contain_text("Point at a firm")
    expect(page.locator("[name=misfit_placement]")).to_have_value("random")


def test_bad_values_get_a_sentence_and_long_work_can_be_cancelled(opened):
    for query, words in [
        ("?rewiring=7", "rewiring must be a number from 0 to 1; got 7."),
        ("?network=<b>bold</b>", "got “<b>bold</b>”"),
        ("?firms=1e7", "at most 20,000 firms"),
        ("?v=3", "a later edition"),
        ("?rewirng=0.2", "“rewirng” is not a field"),
        ("?pin=seed%3Dx", "seed must be a whole number"),
        ("?sweep=firms&values=100+3", "degree must be below firms"),
    ]:
        page = opened("laboratory", query)
        says(page, words)
    enter(page, "[name=rewiring]", "lots")
    says(page, "“Rewiring” must be a number from 0 to 1; got “lots”")
    expect(page.locator("[name=rewiring]")).to_have_attribute("aria-invalid", "true")

    enter(page, "[name=misfit_share]", "7%")
    expect(page.locator("[name=misfit_share]")).to_have_value("0.07")

    for group in ("The network", "The runs"):
        page.get_by_text(group, exact=True).click()
    enter(page, "[name=firms]", "20000")
    says(page, "too large to draw")
    enter(page, "[name=runs]", "10000")
    press(page, "Run 10,000 times")
    says(page, "cascaded")
    press(page, "Cancel")
    says(page, "Cancelled before the end.")
