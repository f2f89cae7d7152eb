"""A changed rule never gets an earlier one's results, and an unchanged one does."""

import functools
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from types import ModuleType

import numpy as np
import pytest
from fresh_python import output_of

import misfits
from misfits import Rule, Scenario
from misfits.engine import dispatch

SMALL = Scenario(firms=50, periods=6, seed_count=2)
IMPORTS = "import collections, functools, math, numba, numpy as np, os, random, time\n"
# Each defines a hazard of 0.02, and then raises it to 0.2.
CHANGES = {
    "code": ("rule = lambda firm: firm.chance < 0.02", "rule = lambda firm: firm.chance < 0.2"),
    "global": ("P = 0.02\nrule = lambda firm: firm.chance < P", "P = 0.2"),
    "closure": ("rule = (lambda p: lambda firm: firm.chance < p)(0.02)", "rule.__closure__[0].cell_contents = 0.2"),
    "default": ("rule = lambda firm, p=0.02: firm.chance < p", "rule.__defaults__ = (0.2,)"),
    "partial": ("rule = functools.partial(lambda firm, p: firm.chance < p, p=0.02)", "rule.keywords['p'] = 0.2"),
    "helper": ("p = lambda: 0.02\nrule = lambda firm: firm.chance < p()", "p = lambda: 0.2"),
    "jitted helper": ("P = 0.02\np = numba.njit(lambda: P)\np()\nrule = lambda firm: firm.chance < p()", "P = 0.2"),
    "jitted rule": ("P = 0.02\nrule = numba.njit(lambda firm: firm.chance < P)", "P = 0.2"),
    "other module": ("rule = lambda firm: firm.chance < other.p()", "other.P = 0.2"),
    "array": ("P = np.full(200_000, 0.02)\nrule = lambda firm: firm.chance < P[9999]", "P[9999] = 0.2"),
    "namedtuple": (
        "P = collections.namedtuple('P', 'p')(0.02)\nrule = lambda firm: firm.chance < P.p",
        "P = P._replace(p=0.2)",
    ),
    "dictionary": ("P = {'p': [0.02]}\nrule = lambda firm: firm.chance < P['p'][0]", "P['p'][0] = 0.2"),
    "attribute": ("rule = lambda firm: firm.chance < rule.p\nrule.p = 0.02", "rule.p = 0.2"),
    "object": ("class P: p = 0.02\nrule = lambda firm: firm.chance < P.p", "P.p = 0.2"),
    "method": ("class P:\n p = 0.02\n def ask(me, firm): return firm.chance < me.p\nrule = P().ask", "P.p = 0.2"),
}
pytestmark = pytest.mark.filterwarnings("ignore:The rule")


def defined(source):
    other = ModuleType("other")
    exec("P = 0.02\np = lambda: P", vars(other))
    scope = {"other": other}
    exec(IMPORTS + source, scope)
    return scope


def counts(rule, **options):
    fields = {"rule": rule} if callable(rule) else {"rule": "hazard", "hazard_rate": rule}
    return misfits.simulate(SMALL.replace(**fields), 3, **options).counts.tolist()


@pytest.mark.parametrize("kind", CHANGES)
def test_a_change_gives_new_results(kind, tmp_path):
    source, change = CHANGES[kind]
    scope = defined(source)
    assert counts(scope["rule"], store=tmp_path) == counts(0.02)
    assert Rule(scope["rule"]).prepare() == (kind not in ("dictionary", "attribute", "object", "method"))
    assert any(tmp_path.iterdir()) == (kind not in ("object", "method"))
    exec(change, scope)
    assert counts(scope["rule"], store=tmp_path) == counts(0.2) != counts(0.02)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["global", "partial", "jitted helper", "other module"])
def test_a_row_replays_the_rule_as_it_was(kind):
    scope = defined(CHANGES[kind][0])
    results = misfits.simulate(SMALL.replace(rule=scope["rule"]), 1)
    exec(CHANGES[kind][1], scope)
    assert misfits.replay(results.runs.iloc[0]).digital.sum(axis=1).tolist() == results.counts[0].tolist()


def test_an_unchanged_rule_is_read_from_the_store_wherever_it_stands(tmp_path, monkeypatch):
    source = CHANGES["global"][0]
    first = counts(defined(source)["rule"], store=tmp_path)
    monkeypatch.setattr(dispatch, "compute", None)
    assert counts(defined(f"# moved down\n{source}")["rule"], store=tmp_path) == first


@pytest.mark.parametrize(
    "source",
    [
        "rule = lambda firm: np.random.random() < 0.1",
        "from numpy.random import rand\nrule = lambda firm: rand() < 0.1",
        "rule = lambda firm: random.random() < 0.1",
        "rule = lambda firm: time.time() < 0",
        "rule = lambda firm: 'X' in os.environ",
        "rule = lambda firm: open('file').read() == 'yes'",
        "rule = lambda firm: np.loadtxt('file') > 0",
        "rule = lambda firm: globals()['P']",
        "rule = lambda firm: (lambda module: module.P)(other) > 0",
        "def rule(firm):\n import settings\n return settings.ADOPT",
        "def rule(firm):\n global asked\n asked += 1\n return asked > 9",
    ],
)
def test_what_cannot_be_known_never_has_the_same_id_twice(source):
    rule = defined(source)["rule"]
    assert Rule(rule).doubt and Rule(rule).id != Rule(rule).id


def test_a_rule_that_is_not_stored_says_why(tmp_path):
    with pytest.warns(UserWarning, match="is not stored, because it uses P"):
        counts(defined(CHANGES["object"][0])["rule"], store=tmp_path)


def test_a_rule_that_changes_what_it_reads_is_not_stored(tmp_path):
    scope = defined("seen = []\nrule = lambda firm: seen.append(0) or len(seen) > 99")
    counts(scope["rule"], store=tmp_path)
    assert scope["seen"] and not any(tmp_path.iterdir())


def test_another_process_gives_a_rule_the_same_key(tmp_path):
    source = "NAMES = {'a', 'b', 'c'}\nrule = lambda firm: 'a' in NAMES and np.exp(firm.age) in {1, 2} or math.pi > 3"
    script = f"{IMPORTS}import misfits\n{source}\nprint(misfits.Rule(rule).key)"
    assert output_of(script, tmp_path, PYTHONHASHSEED="7").strip() == Rule(defined(source)["rule"]).key


def test_worker_processes_get_the_rule_as_it_is_now(monkeypatch):
    scope = defined(CHANGES["other module"][0])
    monkeypatch.setitem(sys.modules, "other", scope["other"])  # which they cannot import
    counts(0.02)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert counts(scope["rule"], executor=pool) == counts(0.02)
        scope["other"].P = 0.2
        assert counts(scope["rule"], executor=pool) == counts(0.2)
        with pytest.raises(ValueError, match=r"ZeroDivisionError .* of test_snapshot\.py"):
            counts(lambda firm: firm.age // 0, executor=pool)


def test_a_helper_may_call_itself():
    scope = defined("half = lambda n: 0.8 if n < 1 else half(n - 1) / 2\nrule = lambda firm: firm.chance < half(2)")
    assert counts(scope["rule"]) == counts(0.2)


def test_a_partial_is_compiled():
    assert Rule(functools.partial(lambda firm, rate: firm.chance < np.float64(rate), rate=0.5)).prepare()
