"""Everything that a run assumes, as one flat record."""

import functools
import html
import math
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any, Literal, Self, get_args

import numpy as np
from pydantic import Field, field_validator, model_validator

from .validation import Record, check_names

MAX_FIRMS = 20_000_000
MAX_TIES = 200_000_000
MAX_PERIODS = 100_000
# Sizes stay between this and its inverse, so that entrants and floors need no scale: see valuations.py.
MAX_SIZE = 1e45
LOWEST_TRUNCATED_RETURN = -0.99

NETWORK_FIELDS = ("firms", "network", "degree", "rewiring", "communities", "between_share")
Placement = Literal["random", "hub", "bridge", "hub_bridge", "clustered", "largest", "named"]
BuiltInRule = Literal["success", "frequency", "hazard", "count"]
BUILT_IN_RULES = get_args(BuiltInRule)
Role = Literal["seed", "misfit"]
ROLES: tuple[Role, Role] = ("seed", "misfit")


@functools.lru_cache(1024)
def exact(number: float) -> Fraction:
    """The fraction that a float stands for: 7/10 for 0.7 and for 0.1 * 7, so that ties are ties."""
    simple = Fraction(number).limit_denominator(10**9)
    return simple if math.isclose(simple, number, rel_tol=1e-15) else Fraction(number)


class Scenario(Record):
    """The assumptions of a run. The defaults are the paper's transition cell, where about half of runs cascade."""

    firms: int = Field(default=1000, ge=2, le=MAX_FIRMS)
    """N, the number of firms."""
    periods: int = Field(default=100, ge=1, le=MAX_PERIODS)
    """T, the horizon."""
    network: Literal["small_world", "scale_free", "random", "block"] = "small_world"
    """The family of networks to draw from."""
    degree: int = Field(default=4, ge=1, le=MAX_FIRMS)
    """k, the mean number of neighbours. A scale-free network attaches each firm to k / 2 others."""
    rewiring: float = Field(default=0.4, ge=0, le=1)
    """β, the chance that a small world's tie is moved."""
    communities: int = Field(default=10, ge=1, le=MAX_FIRMS)
    """How many equal communities a block network has."""
    between_share: float = Field(default=0.1, ge=0, le=1)
    """The share of a block network's ties that join two communities."""
    rule: BuiltInRule | Callable[..., Any] = "success"
    """How a traditional firm decides (equations 4 and 5), or a function of your own that is given the firm."""
    hazard_rate: float = Field(default=0.01, ge=0, le=1)
    """λ, the chance of adopting each period under the hazard rule."""
    denominator: Literal["better", "all"] = "better"
    """The neighbours that the success rule divides by."""
    min_digital: int = Field(default=0, ge=0, le=MAX_FIRMS)
    """The fewest better digital neighbours that the success and count rules ask for."""
    min_better: int = Field(default=0, ge=0, le=MAX_FIRMS)
    """The fewest better neighbours of any kind that the success rule asks for."""
    benchmark: Literal["own", "mean", "median", "p75"] = "own"
    """What a better neighbour must exceed: the firm's own performance, or a statistic of its neighbours'."""
    performance: Literal["value", "growth"] = "value"
    """What puts a firm ahead: its valuation, or this period's return, which is 0 for a firm that has just entered."""
    threshold_mean: float = Field(default=0.7, ge=0, le=1)
    """θ̄, the mean threshold."""
    threshold_sd: float = Field(default=0.0, ge=0, le=10)
    """σ, the standard deviation of the noise added to each threshold."""
    misfit_share: float = Field(default=0.05, ge=0, le=1)
    """π, the share of firms that are misfits."""
    misfit_threshold: float = Field(default=0.05, ge=0, le=1)
    """θ_low, the centre of the misfits' thresholds."""
    misfit_placement: Placement = "random"
    """Where the misfits are."""
    misfit_count: int | None = Field(default=None, ge=0, le=MAX_FIRMS)
    """The number of misfits, in place of their share."""
    misfit_firms: tuple[Hashable, ...] | None = None
    """The misfits by name, in place of their share, count and placement."""
    seed_share: float = Field(default=0.006, ge=0, le=1)
    """The share of firms that are digital at the start."""
    seed_placement: Placement = "random"
    """Where the seeds are."""
    seed_count: int | None = Field(default=None, ge=0, le=MAX_FIRMS)
    """The number of seeds, in place of their share."""
    seed_firms: tuple[Hashable, ...] | None = None
    """The seeds by name, in place of their share, count and placement."""
    returns: Literal["normal", "truncated", "lognormal"] = "normal"
    """The law of a period's return (equation 2)."""
    traditional_mean: float = Field(default=0.15, ge=-1000, le=1000)
    """A traditional firm's mean return."""
    traditional_sd: float = Field(default=0.10, ge=0, le=1000)
    """The standard deviation of a traditional firm's return."""
    digital_mean: float = Field(default=1.5, ge=-1000, le=1000)
    """A digital firm's mean return."""
    digital_sd: float = Field(default=1.0, ge=0, le=1000)
    """The standard deviation of a digital firm's return."""
    initial_value: float = Field(default=10.0, ge=1e-30, le=1e30)
    """v0, the valuation of every firm at the start and of every entrant."""
    initial_spread: float = Field(default=0.0, ge=0, le=10)
    """The standard deviation of log size. Each place draws a size once a run, which multiplies v0 and the floor."""
    warm_up: int = Field(default=0, ge=0, le=1000)
    """Periods in which firms grow and exit before the technology arrives, with the seeds, at t = 0."""
    exit_below: float = Field(default=1.0, ge=0, le=1e30)
    """The viability floor. A firm worth less, or worth nothing, is replaced."""
    schedule: Literal["synchronous", "asynchronous"] = "synchronous"
    """Whether firms decide on one snapshot, or one by one in a random order."""
    abandon_prob: float = Field(default=0.0, ge=0, le=1)
    """The chance that a digital firm worth less than its neighbours' median turns traditional."""
    entrant_digital_prob: float = Field(default=0.0, ge=0, le=1)
    """The chance that an entrant is digital."""
    stop_at: float | None = Field(default=0.9, ge=0, le=1)
    """A run stops once adoption reaches this."""
    stall_periods: int | None = Field(default=20, ge=1, le=MAX_PERIODS)
    """A run stops after this many periods in a row without a new highest adoption."""

    def count(self, role: Role, firms: int) -> int:
        """How many seeds or misfits there are among `firms` firms. A share is rounded, halves to even."""
        if (named := getattr(self, f"{role}_firms")) is not None:
            return len(named)
        if (count := getattr(self, f"{role}_count")) is not None:
            return count
        return round(exact(getattr(self, f"{role}_share")) * firms)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed. Naming firms, or placing them anew, drops the other choice."""
        for role in ROLES:
            names, placement = f"{role}_firms", f"{role}_placement"
            if changes.get(names) is not None:
                changes.setdefault(placement, "named")
            elif names in changes and getattr(self, placement) == "named":
                changes.setdefault(placement, "random")
            elif changes.get(placement, "named") != "named":
                changes[names] = None
        return super().replace(**changes)

    def _repr_html_(self) -> str:
        texts = {name: html.escape(str(getattr(value, "__name__", value))) for name, value in self}
        texts |= {name: f"<b>{texts[name]}</b>" for name, _ in self.__repr_args__()}  # those not at their default
        rows = "".join(f"<tr><th>{name}</th><td>{text}</td></tr>" for name, text in texts.items())
        return f'<table class="tex2jax_ignore mathjax_ignore">{rows}</table>'

    @model_validator(mode="before")
    @classmethod
    def _names_imply_their_placement(cls, fields: dict[str, Any]) -> dict[str, Any]:
        for field in ("seed_firms", "misfit_firms"):
            check_names(field, fields.get(field, ()))
        return {f"{role}_placement": "named" for role in ROLES if fields.get(f"{role}_firms") is not None} | fields

    @field_validator("seed_firms", "misfit_firms")
    @classmethod
    def _no_firm_twice(cls, names: tuple[Hashable, ...] | None) -> tuple[Hashable, ...] | None:
        if names and len(set(names)) < len(names):
            raise ValueError("a firm is named twice")
        return names and tuple(name.item() if isinstance(name, np.generic) else name for name in names)

    @model_validator(mode="after")
    def _fields_fit_together(self) -> Self:
        _check_degree(self)
        _check_returns(self)
        if self.network == "block":
            _check_communities(self)
        if 0 < self.exit_below < 1e-30:
            raise ValueError(f"exit_below must be 0, or 1e-30 or more; got {self.exit_below}.")
        if self.rule == "count" and self.min_digital < 1:
            raise ValueError("min_digital must be 1 or more under the count rule.")
        for role in ROLES:
            if (getattr(self, f"{role}_placement") == "named") != (getattr(self, f"{role}_firms") is not None):
                raise ValueError(f"{role}_placement must be named when {role}_firms is given, and only then.")
        return self


def _check_degree(scenario: Scenario) -> None:
    firms, degree = scenario.firms, scenario.degree
    if degree >= firms:
        raise ValueError(f"degree must be below firms ({firms:,}); got {degree:,}.")
    if scenario.network == "scale_free" and degree % 2:
        raise ValueError(f"degree must be even in a scale_free network, which attaches degree / 2 ties; got {degree}.")
    if degree * firms % 2:
        raise ValueError(f"degree must be even when firms is odd ({firms:,}), as a tie has two ends; got {degree}.")
    if degree * firms // 2 > MAX_TIES:
        raise ValueError(f"firms × degree / 2 must be at most {MAX_TIES:,} ties; got {degree * firms // 2:,}.")


def _check_returns(scenario: Scenario) -> None:
    for name in ("traditional_mean", "digital_mean"):
        mean = getattr(scenario, name)
        if scenario.returns == "lognormal" and mean < 1e-30:
            raise ValueError(f"{name} must be above 0 when returns is lognormal; got {mean}.")
        if scenario.returns == "truncated" and mean < LOWEST_TRUNCATED_RETURN:
            raise ValueError(f"{name} must be {LOWEST_TRUNCATED_RETURN} or more when returns is truncated; got {mean}.")


def block_ties(scenario: Scenario) -> tuple[int, int]:
    """How many ties a block network has within communities, and between them."""
    ties = scenario.firms * scenario.degree // 2
    between = round(exact(scenario.between_share) * ties)
    return ties - between, between


def _check_communities(scenario: Scenario) -> None:
    firms, communities = scenario.firms, scenario.communities
    if communities > firms:
        raise ValueError(f"communities must be at most firms ({firms:,}); got {communities:,}.")
    size, larger = divmod(firms, communities)
    pairs_within = communities * math.comb(size, 2) + larger * size
    room = (pairs_within, math.comb(firms, 2) - pairs_within)
    for where, ties, pairs in zip(("within", "between"), block_ties(scenario), room, strict=True):
        if ties > pairs:
            raise ValueError(
                f"degree {scenario.degree} and between_share {scenario.between_share} ask for {ties:,} ties {where} "
                f"communities, but {communities:,} communities of {firms:,} firms have room for {pairs:,}."
            )
