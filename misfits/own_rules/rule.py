"""A user's function as it was at one moment, ready to be named in a table, sent to a worker and played."""

import functools
import hashlib
import inspect
import io
import marshal
import secrets
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from types import CodeType
from typing import Any, ParamSpec, TypeVar

import cloudpickle
import numba
import numpy as np

from ..model.rules import Rules
from ..model.scenario import BUILT_IN_RULES
from ..output.notices import warn
from .asking import NO_ANSWER
from .checking import Checker, where_they_part
from .compiling import Compiled, Plain, compile_rule
from .faults import RuleError
from .known import shared_chance
from .snapshot import Snapshot

Given = ParamSpec("Given")
Played = TypeVar("Played")

_SOURCES = "".join(path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.py")))
_MACHINERY = hashlib.sha256(f"{_SOURCES}{sys.version_info[:2]}{numba.__version__}".encode()).hexdigest()[:12]
_COST = "That is about a hundred times slower, and uses one core unless you give it worker processes."
_NOT_SEEDED = "which the seed does not govern, so its runs will not repeat. Draw on firm.chance instead."
DOUBTFUL = "unsure-"
DISTRUSTED: dict[str, str] = {}  # by digest, the rules whose machine code proved untrue, and how
_ONE_AT_A_TIME = threading.RLock()  # threads that take turns at Python for each firm are far slower than one


class Rule:
    """A function under a `name` of your choice, or with `compiled=False` to step through it in a debugger.

    `simulate` makes one of each function that it is given. Every call reads the function's globals and helpers afresh.
    """

    chance = digest = _obstacle = ""  # which a pickle from an earlier release lacks

    def __init__(self, function: Callable[..., Any], *, name: str | None = None, compiled: bool = True) -> None:
        name = name or name_of(function)
        function = function.given if isinstance(function, Rule) else function
        self.name = f"{name} (own)" if name in BUILT_IN_RULES else name
        _check_arguments(function, self.name)
        snapshot = Snapshot(function)
        self.given: Callable[..., Any] = function
        self.function, self.compiled = snapshot.function, compiled
        self.doubt, self.chance, self.digest = next(iter(snapshot.doubts), None), snapshot.chance, snapshot.digest
        self.id = DOUBTFUL + secrets.token_hex(8) if self.doubt else f"rule-{snapshot.digest[:24]}"
        source = "\n\n".join(dict.fromkeys(snapshot.sources))
        self.record: dict[str, Any] = {"id": self.id, "source": source, "values": snapshot.values}
        self._obstacle, self._told = next((f"{one}." for one in snapshot.obstacles), ""), set[str]()
        self._digest = None if self.doubt else Snapshot(self.function).digest

    def __call__(self, firm: Any) -> Any:
        return self.function(firm)

    @property
    def __name__(self) -> str:
        return self.name

    def afresh(self) -> "Rule":
        """The same rule, with the globals and helpers that its function has by now."""
        rule = Rule(self.given, name=self.name, compiled=self.compiled)
        rule._told = self._told
        return rule

    def __repr__(self) -> str:
        return f"Rule({self.name})"

    def __reduce__(self) -> tuple[Any, ...]:
        """By value, so that a worker needs no file of the user's, and cannot use an older copy of one."""
        try:
            _Pickler(pickled := io.BytesIO()).dump(
                vars(self) | {"given": self.function, "compiled": self._is_to_compile}
            )
            return _received, (pickled.getvalue(),)
        except Exception as error:
            raise RuleError(f"The rule {self.name} cannot be sent to other processes: {error}") from error

    @property
    def key(self) -> str:
        """For the store."""
        return f"{self.id}-{_MACHINERY}-{'compiled' if self._is_to_compile else 'plain'}"

    @property
    def _is_to_compile(self) -> bool:
        is_wanted = self.compiled and not numba.config.DISABLE_JIT  # type: ignore[attr-defined]
        return is_wanted and not (self.chance or self._obstacle or self.digest in DISTRUSTED)

    def is_reusable(self) -> bool:
        """Whether its results may be stored: we know all that it reads, and running has changed none of that."""
        if not self.doubt and Snapshot(self.function).digest != self._digest:
            self.doubt = "it changes what it reads"
        return not self.doubt

    def announce(self) -> None:
        """Say what is already known against it."""
        if self.chance:
            cost = " It cannot be checked once compiled, so it runs as plain Python, which is slow." * self.compiled
            self.tell(f"draws on {self.chance}, {_NOT_SEEDED}{cost}")
        elif self.compiled and (obstacle := DISTRUSTED.get(self.digest, self._obstacle)):
            self.tell(f"runs as plain Python, because {obstacle} {_COST}")

    def prepare(self) -> bool:
        """Compile it, or say why not. Returns whether it is compiled."""
        self.announce()
        machine = self._machine()
        if machine.obstacle:
            self.tell(f"runs as plain Python, because {machine.obstacle} {_COST}")
        return machine.code is not None

    def tell(self, notice: str) -> None:
        if notice not in self._told:
            self._told.add(notice)
            warn(f"The rule {self.name} {notice}")

    def play(self, rules: Rules, firms: int, runs: Callable[[Rules], Played]) -> Played:
        """Call `runs` with rules that ask this one. The caller is `mended`, in case machine code proves untrue."""
        if (machine := self._machine()).code is None:
            return self._play_plainly(rules, firms, runs)
        checker = Checker(self.name, self.function, firms, machine)
        desk = checker.desk
        with np.errstate(all="ignore"):  # numpy would warn of whichever decisions the sample happens to hold
            played = runs(rules._replace(**desk.addresses))
        machine.closely = min(machine.closely, int(desk.slots["closely"]))
        if not desk.has_failed:
            return played
        if checker.difference:
            raise Untrue(self, *checker.difference, None)
        if desk.slots["given"] != NO_ANSWER and isinstance(checker.error, RuleError):
            raise Untrue(self, None, "goes on where Python fails", checker.error)
        raise checker.error

    def _play_plainly(self, rules: Rules, firms: int, runs: Callable[[Rules], Played]) -> Played:
        plain = Plain(self.name, self.function, firms)
        with _ONE_AT_A_TIME:
            before = shared_chance()
            played = runs(rules._replace(**plain.desk.addresses))
            drawn = [name for name, state in shared_chance().items() if state != before[name]]
        if plain.desk.has_failed:
            raise plain.error
        if drawn and self.doubt and not self.chance:  # by way of a library
            self.tell(f"draws on {drawn[0]}, {_NOT_SEEDED}")
        return played

    def _machine(self) -> Compiled:
        return compile_rule(self.id, self.function) if self._is_to_compile else Compiled()


class Untrue(RuleError):
    """Machine code did not do what its Python does. It holds the rule, the firm, what it did, and Python's error."""

    @functools.cached_property
    def obstacle(self) -> str:
        rule, firm, did, _ = self.args
        where = f", in period {firm.period}. {where_they_part(rule.function, firm)}" if firm else "."
        return f"its compiled form {did}{where}"

    def __str__(self) -> str:
        return f"The rule {self.args[0].name} needs misfits.Rule(..., compiled=False), because {self.obstacle}"


def mended(work: Callable[Given, Played]) -> Callable[Given, Played]:
    """Start the work again in Python if a compiled rule proves untrue, since none of its runs can then be kept."""

    @functools.wraps(work)
    def until_true(*arguments: Given.args, **options: Given.kwargs) -> Played:
        while True:
            try:
                return work(*arguments, **options)
            except Untrue as untrue:
                rule, *_, failure = untrue.args
                DISTRUSTED[rule.digest] = untrue.obstacle
            if failure:
                raise failure

    return until_true


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """Code keeps the name of its file, which cloudpickle drops and messages need."""
        return (marshal.loads, (marshal.dumps(thing),)) if type(thing) is CodeType else super().reducer_override(thing)


def _received(pickled: bytes) -> Rule:
    rule = Rule.__new__(Rule)
    vars(rule).update(cloudpickle.loads(pickled))
    return rule


def as_rule(function: Callable[..., Any]) -> Rule:
    return function if isinstance(function, Rule) else Rule(function)


def name_of(function: Any) -> str:
    function = getattr(function, "func", function)
    return getattr(function, "__name__", type(function).__name__).strip("<>")


def _check_arguments(function: Callable[..., Any], name: str) -> None:
    try:
        inspect.signature(getattr(function, "py_func", function), follow_wrapped=False).bind("firm")
    except (TypeError, ValueError) as error:
        raise RuleError(f"A rule is a function of one argument, the firm, and {name} is not: {error}.") from None
