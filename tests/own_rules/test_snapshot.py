"""A changed rule never gets an earlier one's results, and an unchanged one does."""

import functools
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from types import ModuleType

import pytest

import misfits
from misfits import Rule, Scenario
from misfits.engine import dispatch
from misfits.paper.changes import folder_name

SMALL = Scenario(firms=50, periods=6, seed_count=2)
IMPORTS = "import collections, functools, math, numba, numpy as np, os, random, time, typing\n"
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
    "array": ("P = np.full(10_000, 0.02)\nrule = lambda firm: firm.chance < P[9999]", "P[9999] = 0.2"),
    "array's order": (
        "P = np.array([[0, 0.02], [0.2, 0]])\nrule = lambda firm: firm.chance < P.ravel('K')[1]",
        "P = np.asfortranarray(P)",
    ),
    "keyword only": (
        "p = lambda *, a=1, b=0.02: a * b\nrule = functools.partial(lambda firm, *, c: firm.chance < c * p(), c=1)",
        "p.__kwdefaults__['b'] = 0.2",
    ),
    "namedtuple": (
        "P = collections.namedtuple('P', 'p')(0.02)\nrule = lambda firm: firm.chance < P.p",
        "P = P._replace(p=0.2)",
    ),
    "dictionary": ("P = {'p': [0.02]}\nrule = lambda firm: firm.chance < P['p'][0]", "P['p'][0] = 0.2"),
    "attribute": ("rule = lambda firm: firm.chance < rule.p\nrule.p = 0.02", "rule.p = 0.2"),
    "object": ("class P: p = 0.02\nrule = lambda firm: firm.chance < P.p", "P.p = 0.2"),
    "method": ("class P:\n p = 0.02\n def ask(me, firm): return firm.chance < me.p\nrule = P().ask", "P.p = 0.2"),
    "tuple's method": (
        "class P(typing.NamedTuple):\n p: float\n def __call__(me, firm): return firm.chance < me.p\nrule = P(0.02)",
        "P.__call__ = lambda me, firm: firm.chance < 0.2",
    ),
    "cached helper": (
        "p = functools.cache(lambda: 0.02)\nrule = lambda firm: firm.chance < p()",
        "p = functools.cache(lambda: 0.2)",
    ),
}
NOT_UNDERSTOOD = ("object", "method", "tuple's method", "cached helper")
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


def plain(scope):
    return Rule(scope["rule"], compiled=False)


@pytest.fixture(scope="module")
def expected():
    before, after = counts(0.02), counts(0.2)
    assert before != after
    return before, after


@pytest.mark.parametrize("kind", CHANGES)
def test_a_change_gives_new_results(kind, expected, tmp_path):
    source, change = CHANGES[kind]
    scope = defined(source)
    before = counts(plain(scope), store=tmp_path)
    assert any(tmp_path.iterdir()) == (kind not in NOT_UNDERSTOOD)
    exec(change, scope)
    assert (before, counts(plain(scope), store=tmp_path)) == expected


@pytest.mark.filterwarnings("error")
def test_machine_code_reads_all_of_these_and_is_made_anew_after_a_change(expected):
    kinds = [kind for kind in CHANGES if kind not in ("array's order", "dictionary", "attribute", *NOT_UNDERSTOOD)]
    parts = {f"part{place}": defined(CHANGES[kind][0]) for place, kind in enumerate(kinds)}
    whole = defined(f"rule = lambda firm: {' & '.join(f'{name}(firm)' for name in parts)}")
    whole |= {name: scope["rule"] for name, scope in parts.items()}
    before = counts(whole["rule"])
    for kind, scope in zip(kinds, parts.values(), strict=True):
        exec(CHANGES[kind][1], scope)
    whole |= {name: scope["rule"] for name, scope in parts.items()}
    assert (before, counts(whole["rule"])) == expected


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["global", "partial", "jitted helper", "other module", "array", "dictionary"])
def test_a_row_replays_the_rule_as_it_was(kind):
    scope = defined(CHANGES[kind][0])
    results = misfits.simulate(SMALL.replace(rule=plain(scope)), 1)
    exec(CHANGES[kind][1], scope)
    assert misfits.replay(results.runs.iloc[0]).digital.sum(axis=1).tolist() == results.counts[0].tolist()


def test_an_unchanged_rule_is_read_from_the_store_wherever_it_stands(tmp_path, monkeypatch):
    source = CHANGES["global"][0]
    first = counts(plain(defined(source)), store=tmp_path)
    monkeypatch.setattr(dispatch, "compute", None)
    assert counts(plain(defined(f"# moved down\n{source}")), store=tmp_path) == first


def test_compiled_and_plain_runs_are_stored_apart():
    scope = defined(CHANGES["global"][0])
    assert Rule(scope["rule"]).key != plain(scope).key


@pytest.mark.parametrize("kind", CHANGES)
def test_two_rules_of_one_name_never_share_a_folder(kind):
    scope = defined(CHANGES[kind][0])
    before = folder_name({"rule": scope["rule"]})
    assert folder_name({"rule": defined(CHANGES[kind][0])["rule"]}) == before
    exec(CHANGES[kind][1], scope)
    assert folder_name({"rule": scope["rule"]}) != before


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
        "rule = lambda firm: np.savetxt('file', firm.memory) or False",
        "rule = lambda firm: np.array('now', 'M8[s]').astype(int) % 2",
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
        counts(plain(defined(CHANGES["object"][0])), store=tmp_path)


def test_a_rule_that_changes_what_it_reads_is_not_stored(tmp_path):
    scope = defined("seen = []\nrule = lambda firm: seen.append(0) or len(seen) > 99")
    counts(plain(scope), store=tmp_path)
    assert scope["seen"] and not any(tmp_path.iterdir())


def key_of(source):
    return Rule(defined(source)["rule"]).key


@pytest.fixture(scope="module")
def pool():
    with pytest.MonkeyPatch.context() as patch, ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        patch.setenv("PYTHONHASHSEED", "7")
        yield pool


def test_another_process_gives_a_rule_the_same_key(pool):
    source = "NAMES = {'a', 'b', 'c'}\nrule = lambda firm: 'a' in NAMES and np.exp(firm.age) in {1, 2} or math.pi > 3"
    assert pool.submit(key_of, source).result() == key_of(source)


def test_worker_processes_get_the_rule_as_it_is_now(pool, expected, monkeypatch):
    scope = defined(CHANGES["other module"][0])
    monkeypatch.setitem(sys.modules, "other", scope["other"])  # which they cannot import
    before = counts(plain(scope), executor=pool)
    scope["other"].P = 0.2
    assert (before, counts(plain(scope), executor=pool)) == expected
    with pytest.raises(ValueError, match=r"ZeroDivisionError .* of test_snapshot\.py"):
        counts(Rule(lambda firm: firm.age // 0, compiled=False), executor=pool)


def test_a_worker_checks_machine_code_too(pool, expected):
    with pytest.warns(UserWarning, match="gives False where Python gives True"):
        assert counts(lambda firm: firm.chance < (5 + 0 * firm.age) ** -1, executor=pool) == expected[1]


def test_a_helper_may_call_itself(expected):
    scope = defined("half = lambda n: 0.8 if n < 1 else half(n - 1) / 2\nrule = lambda firm: firm.chance < half(2)")
    assert counts(scope["rule"]) == expected[1]


def test_a_partial_means_what_it_does_in_python(expected):
    rate = functools.partial(lambda p=0.5: p, p=0.2)
    rule = Rule(functools.partial(lambda firm, times: firm.chance < rate() * times, times=1))
    assert counts(rule) == expected[1] and rule.prepare()
    misspelt = functools.partial(lambda firm, p=0.5: p, pp=0.2)
    with pytest.raises(ValueError, match="unexpected keyword argument 'pp'"):
        counts(lambda firm: firm.chance < misspelt(firm))
