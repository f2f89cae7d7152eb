"""How rules stand in tables of results: by a name and an id, from which this process can find them again."""

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from cachetools import LRUCache

from ..model.scenario import Scenario
from ..output.notices import warn
from .faults import RuleError
from .rule import DOUBTFUL, Rule, name_of
from .snapshot import Snapshot

# The rules that this process has run, by id, so that a row of results is enough to replay one.
_KNOWN: LRUCache = LRUCache(4096)
_KNOWN_LOCK = threading.Lock()
_LOOP = "A function reads its variables when it runs. To keep a value, make it a default: lambda firm, rate=rate: ..."


class _Ran(NamedTuple):
    given: Callable[..., Any]
    copy: Callable[..., Any]
    compiled: bool


def with_rules_fixed(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Put a `Rule` in the place of each function, as it is now. Different rules of one name are numbered."""
    functions = {id(one.rule): one.rule for one in scenarios if callable(getattr(one, "rule", None))}
    fresh = {key: _afresh(function) for key, function in functions.items()}
    _warn_of_mix_ups(scenarios, functions, fresh)
    distinct = {(rule.name, rule.id, rule.compiled): rule for rule in fresh.values()}
    rules = {key: distinct[rule.name, rule.id, rule.compiled] for key, rule in fresh.items()}
    namesakes, numbered = Counter(name for name, *_ in distinct), Counter[str]()
    for (name, *_), rule in distinct.items():
        numbered[name] += 1
        rule.name += f" {numbered[name]}" * (namesakes[name] > 1)
    with _KNOWN_LOCK:
        _KNOWN.update(
            {rule.id: _Ran(rule.given, _detached(rule.function), rule.compiled) for rule in distinct.values()}
        )
    return [one.replace(rule=rules[id(one.rule)]) if id(getattr(one, "rule", 0)) in rules else one for one in scenarios]


def _warn_of_mix_ups(scenarios: Sequence[Scenario], functions: dict[int, Any], fresh: dict[int, Rule]) -> None:
    """Functions that are made in a loop all read the last value of its variable."""
    alike = defaultdict(list)
    for key, rule in fresh.items():
        alike[rule.digest, rule.compiled].append(key)
    for keys in alike.values():
        made, now = functions[keys[0]], fresh[keys[0]]
        names, values = dict.fromkeys(fresh[key].name for key in keys), now.record["values"]
        uses = {
            (id(one.rule), one.replace(rule="success")) for one in scenarios if len(keys) > 1 and id(one.rule) in keys
        }
        if len(names) > 1 or len({rest for _, rest in uses}) < len(uses):
            read = ", ".join(f"{name} = {value}" for name, value in values.items()) or "the same values"
            warn(
                f"{len(keys)} rules ({', '.join(names)}) are one rule: all have the same code, and read {read}. {_LOOP}"
            )
        elif isinstance(made, Rule) and made.name != name_of(made.given) and not now.doubt:
            for name, was in made.record["values"].items():
                if values.get(name, was) != was and not was.startswith(("[", "{", "set", "array")):  # which it may fill
                    made.tell(f"was named when {name} was {was}, and runs with {name} = {values[name]}. {_LOOP}")


def _detached(function: Callable[..., Any]) -> Callable[..., Any]:
    return Snapshot(function, detached=True).function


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
    return Rule(_detached(known.copy), name=name, compiled=known.compiled) if known else Absent(name)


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
