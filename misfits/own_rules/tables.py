"""How rules stand in tables of results: by a name and an id, from which this process can find them again."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from cachetools import LRUCache

from ..model.scenario import Scenario
from ..output.notices import warn
from .faults import RuleError
from .rule import DOUBTFUL, Rule

# The rules that this process has run, by id, so that a row of results is enough to replay one.
_KNOWN: LRUCache = LRUCache(4096)
_KNOWN_LOCK = threading.Lock()


def with_rules_fixed(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Put a `Rule` in the place of each function, as it is now. Different rules of one name are numbered."""
    functions = {id(one.rule): one.rule for one in scenarios if callable(getattr(one, "rule", None))}
    fresh = {key: _afresh(function) for key, function in functions.items()}
    distinct = {(rule.name, rule.id, rule.compiled): rule for rule in fresh.values()}
    rules = {key: distinct[rule.name, rule.id, rule.compiled] for key, rule in fresh.items()}
    namesakes, numbered = Counter(name for name, *_ in distinct), Counter[str]()
    for (name, *_), rule in distinct.items():
        numbered[name] += 1
        rule.name += f" {numbered[name]}" * (namesakes[name] > 1)
    with _KNOWN_LOCK:
        _KNOWN.update({rule.id: rule for rule in rules.values()})
    return [one.replace(rule=rules[id(one.rule)]) if id(getattr(one, "rule", 0)) in rules else one for one in scenarios]


def _afresh(function: Any) -> Rule:
    if isinstance(function, Absent):
        function()
    return function.afresh() if isinstance(function, Rule) else Rule(function)


def records_of(scenarios: Sequence[Scenario]) -> dict[str, Any]:
    """For the metadata: each rule's id, its source and the values that it read, by name."""
    records = {one.rule.name: one.rule.record for one in scenarios if isinstance(one.rule, Rule)}
    return {"rules": records} if records else {}


class Absent:
    """Stands for a rule that saved results name. Their copy of its source is for reading, and is never run."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __call__(self, *_: Any) -> None:
        raise RuleError(f"This run was made with the rule {self.__name__}. Give its function: replay(row, rule=...).")

    def __repr__(self) -> str:
        return f"<the rule {self.__name__}, not loaded>"


def recalled(name: str, rule_id: str) -> Callable[..., Any]:
    """The rule behind a row of results, as it was then, if this process ran it."""
    with _KNOWN_LOCK:
        known = _KNOWN.get(rule_id)
    return Rule(known.function, name=name, compiled=known.compiled) if known else Absent(name)


def ids_of(functions: Iterable[Callable[..., Any]], among: Iterable[Any]) -> list[str]:
    """Which of these rules the functions are: by what each does now, or else because that very function was run."""
    ids, found = {one for one in among if isinstance(one, str)}, []
    for rule in map(_afresh, functions):
        with _KNOWN_LOCK:
            ran = [one for one in ids if one in _KNOWN and _KNOWN[one].given == rule.given]
        found += [rule.id] if rule.id in ids else ran
    return found


def check_same(function: Any, name: str, rule_id: str) -> None:
    if not rule_id.startswith(DOUBTFUL) and _afresh(function).id != rule_id:
        warn(f"The rule differs from the {name} that made this run, in its code, its values or a library's version.")
