"""A user's function as it was at one moment, ready to be named in a table, sent to a worker and played."""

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
from typing import Any, TypeVar

import cloudpickle
import numba

from ..model.rules import Rules
from ..model.scenario import BUILT_IN_RULES
from ..output.notices import warn
from .asking import Desk
from .compiling import Compiled, Plain, compile_rule
from .faults import RuleError
from .snapshot import Snapshot

Played = TypeVar("Played")

_SOURCES = "".join(path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.py")))
_MACHINERY = hashlib.sha256(f"{_SOURCES}{sys.version_info[:2]}{numba.__version__}".encode()).hexdigest()[:12]
_COST = "That is about a hundred times slower, and uses one core unless you give it worker processes."
DOUBTFUL = "unsure-"
_ONE_AT_A_TIME = threading.RLock()  # threads that take turns at Python for each firm are far slower than one


class Rule:
    """A function, with the globals and helpers that it has now. `simulate` makes one for each function it is given.

    Make one yourself to choose its `name` in tables, or with `compiled=False` to step through it in a debugger.
    """

    def __init__(self, function: Callable[..., Any], *, name: str | None = None, compiled: bool = True) -> None:
        name = name or name_of(function)
        function = function.given if isinstance(function, Rule) else function
        self.name = f"{name} (own)" if name in BUILT_IN_RULES else name
        _check_arguments(function, self.name)
        snapshot = Snapshot(function)
        self.given: Callable[..., Any] = function
        self.function, self.compiled = snapshot.function, compiled
        self.doubt = next(iter(snapshot.doubts), None)
        self.id = DOUBTFUL + secrets.token_hex(8) if self.doubt else f"rule-{snapshot.digest[:24]}"
        self.record = {"id": self.id, "source": "\n\n".join(dict.fromkeys(snapshot.sources)), "values": snapshot.values}
        self._digest, self._told = Snapshot(self.function).digest, set[str]()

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
            _Pickler(pickled := io.BytesIO()).dump(vars(self) | {"given": self.function})
            return _received, (pickled.getvalue(),)
        except Exception as error:
            raise RuleError(f"The rule {self.name} cannot be sent to other processes: {error}") from error

    @property
    def key(self) -> str:
        """For the store."""
        return f"{self.id}-{_MACHINERY}"

    def is_reusable(self) -> bool:
        """Whether its results may be stored: we know all that it reads, and running has changed none of that."""
        return not self.doubt and Snapshot(self.function).digest == self._digest

    def prepare(self) -> bool:
        """Compile it, or say why not. Returns whether it is compiled."""
        machine = self._machine()
        if machine.obstacle:
            self.tell(f"runs as plain Python, because {machine.obstacle} {_COST}")
        return machine.code is not None

    def tell(self, notice: str) -> None:
        if notice not in self._told:
            self._told.add(notice)
            warn(f"The rule {self.name} {notice}")

    def play(self, rules: Rules, firms: int, runs: Callable[[Rules], Played]) -> Played:
        """Call `runs` with rules that ask this one. If machine code fails, Python plays them again to find the line."""
        machine = self._machine()
        if code := machine.code:
            desk = Desk(code.address, firms)
            played = runs(rules._replace(**desk.addresses))
            if not desk.has_failed:
                return played
        plain = Plain(self.name, self.function)
        desk = Desk(plain.address, firms)
        with _ONE_AT_A_TIME:
            played = runs(rules._replace(**desk.addresses))
        if desk.has_failed:
            raise plain.error
        if code:
            machine.code = None
            machine.obstacle = "its compiled form fails where numpy goes on, as on dividing by a count that is 0."
            self.prepare()
        return played

    def _machine(self) -> Compiled:
        is_wanted = self.compiled and not numba.config.DISABLE_JIT  # type: ignore[attr-defined]
        return compile_rule(self.id, self.function) if is_wanted else Compiled()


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
