"""The model, written slowly and plainly from its equations, for the compiled loop to be held against.

Every firm looks at every neighbour in every period. Shares and thresholds are fractions, and valuations are decimals
with room for any exponent. It shares with the package only the addresses of the draws and the map from a random word
to a normal, which test_draws.py checks by itself.
"""

import decimal
import math
from collections import Counter, deque
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

import networkx as nx
import numba
import numpy as np

import misfits
from misfits.model import draws

GROWTH = decimal.Context(prec=60, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
# More digits than a valuation has, so that the mean of equal valuations is exactly that valuation.
STATISTICS = decimal.Context(prec=100, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def splitmix64(key, index):
    """Output `index` (from 0) of SplitMix64 seeded with `key`."""
    z = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def uniform(key, index):
    return splitmix64(key, index) % 2**53 / 2**53


@numba.njit
def _ziggurat(signed_word):
    return draws.normal(signed_word)


def normal(word):
    return _ziggurat(word - 2**64 if word >= 2**63 else word)


def sample(items, count, key):
    items = list(items)
    for place in range(count):
        other = place + int(uniform(key, place) * (len(items) - place))
        items[place], items[other] = items[other], items[place]
    return items[:count]


@cache
def as_written(number):
    """7/10 for 0.7."""
    return Fraction(str(number))


def quantile(values, level):
    values, position = sorted(values), Decimal(level) * (len(values) - 1)
    lower, upper = values[math.floor(position)], values[math.ceil(position)]
    return lower + (position % 1) * (upper - lower)


def digital_share(some, among):
    """The weight of the digital firms in `some`, over that of all in `among`. Both hold pairs of firm and weight."""
    return Fraction(sum(weight for firm, weight in some if firm.digital), sum(weight for _, weight in among))


@dataclass(frozen=True)
class Firm:
    digital: bool
    misfit: bool
    threshold: Fraction
    value: Decimal
    age: int = 0
    growth: Decimal = Decimal(0)


class PlainRun:
    """One finished run: `history` has the firms at the start and after each period."""

    def __init__(self, scenario, graph, seed, run, *, directed=False, weight=None, size=None, threshold=None):
        self.scenario, self.labels, self.size = scenario, list(graph), len(graph)
        self.tie(graph, directed, weight)
        key = splitmix64(splitmix64(seed, draws.RUNS), run)
        self.keys = [splitmix64(key, source) for source in range(draws.SIZES + 1)]
        self.thresholds = threshold and [as_written(own) for _, own in graph.nodes(data=threshold)]
        self.sizes = [
            (graph.nodes[label][size] if size else 1)
            * math.exp(scenario.initial_spread * normal(self.word(draws.SIZES, 0, firm)))
            for firm, label in enumerate(graph)
        ]
        self.memory = np.zeros((self.size, 4))
        self.adoptions, self.exits, self.abandonments = [], 0, 0

        seeds, daring = self.place("seed", draws.SEEDS), self.place("misfit", draws.MISFITS)
        self.misfit_share = Fraction(len(daring), self.size)
        self.firms = [self.new_firm(firm, -scenario.warm_up, False, firm in daring) for firm in range(self.size)]
        for period in range(1 - scenario.warm_up, 1):
            self.grow(period)
            self.exit(period)
        self.firms = [replace(firm, digital=number in seeds) for number, firm in enumerate(self.firms)]
        self.history, self.counts = [list(self.firms)], [len(seeds)]
        with decimal.localcontext(STATISTICS):
            self.play()

    def tie(self, graph, directed, weight):
        """`weights[firm]` has the firms that it watches, in order, and `graph` the ties without their direction."""
        number, sums = {label: firm for firm, label in enumerate(graph)}, [Counter() for _ in graph]
        self.graph = nx.empty_graph(self.size)
        for first, second, data in graph.edges(data=True):
            one, other = number[first], number[second]
            if one != other and (amount := as_written(data[weight]) if weight else 1):
                self.graph.add_edge(one, other)
                sums[one][other] += amount
                if not directed:
                    sums[other][one] += amount
        self.weights = [{other: each[other] if weight else 1 for other in sorted(each)} for each in sums]

    def place(self, role, source):
        names, count = getattr(self.scenario, f"{role}_firms"), getattr(self.scenario, f"{role}_count")
        placement, key, everyone = getattr(self.scenario, f"{role}_placement"), self.keys[source], range(self.size)
        if names is not None:
            return {self.labels.index(name) for name in names}
        if count is None:
            count = round(as_written(getattr(self.scenario, f"{role}_share")) * self.size)
        if placement in ("random", "clustered"):
            chosen = self.breadth_first(int(uniform(key, -2) * self.size))[:count] if placement == "clustered" else []
            return {*chosen, *sample([firm for firm in everyone if firm not in chosen], count - len(chosen), key)}
        if placement == "largest":
            return set(sorted(everyone, key=lambda firm: -self.sizes[firm])[:count])
        watchers = Counter(other for watched in self.weights for other in watched)
        hubs = sorted(everyone, key=lambda firm: -watchers[firm])
        if placement == "hub":
            return set(hubs[:count])
        chosen = hubs[: math.ceil(count / 2)] if placement == "hub_bridge" else []
        betweenness = nx.betweenness_centrality(self.graph, normalized=False)
        bridges = sorted((firm for firm in everyone if firm not in chosen), key=lambda f: -round(betweenness[f], 7))
        return set((chosen + bridges)[:count])

    def breadth_first(self, origin):
        found, waiting = [origin], deque([origin])
        while waiting:
            new = [other for other in sorted(self.graph[waiting.popleft()]) if other not in found]
            found += new
            waiting += new
        return found

    def word(self, source, period, firm):
        return splitmix64(self.keys[source], period * self.size + firm)

    def happens(self, chance, source, period, firm):
        return uniform(self.keys[source], period * self.size + firm) < chance

    def new_firm(self, firm, period, digital, misfit):
        mean, low = as_written(self.scenario.threshold_mean), as_written(self.scenario.misfit_threshold)
        centre = low if misfit else min(1, (mean - self.misfit_share * low) / (1 - self.misfit_share))
        if self.thresholds and not misfit:
            centre = self.thresholds[firm]
        noise = Fraction(self.scenario.threshold_sd * normal(self.word(draws.THRESHOLDS, period, firm)))
        self.memory[firm] = 0
        value = GROWTH.multiply(Decimal(self.sizes[firm]), Decimal(self.scenario.initial_value))
        return Firm(digital, misfit, min(max(centre + noise, 0), 1), value)

    def play(self):
        scenario, stalled = self.scenario, 0
        for period in range(1, scenario.periods + 1):
            self.grow(period)
            self.exit(period)
            self.adopt(period)
            count = sum(firm.digital for firm in self.firms)
            stalled = 0 if count > max(self.counts) else stalled + 1
            self.history.append(list(self.firms))
            self.counts.append(count)
            if scenario.stop_at is not None and Fraction(count, self.size) >= as_written(scenario.stop_at):
                break
            if stalled == scenario.stall_periods:
                break

    def grow(self, period):
        for number, firm in enumerate(self.firms):
            growth = self.draw_return(period, number)
            value = GROWTH.multiply(firm.value, Decimal(1 + growth))
            self.firms[number] = Firm(firm.digital, firm.misfit, firm.threshold, value, firm.age + 1, Decimal(growth))

    def draw_return(self, period, firm):
        scenario, word = self.scenario, self.word(draws.RETURNS, period, firm)
        if self.firms[firm].digital:
            mean, sd = scenario.digital_mean, scenario.digital_sd
        else:
            mean, sd = scenario.traditional_mean, scenario.traditional_sd
        if scenario.returns == "lognormal":
            sigma = math.sqrt(math.log(1 + sd**2 / mean**2))
            return mean * math.exp(sigma * normal(word) - sigma**2 / 2)
        while scenario.returns == "truncated" and mean + sd * normal(word) < -0.99:
            word = splitmix64(word, -2)
        return mean + sd * normal(word)

    def exit(self, period):
        floor = Decimal(self.scenario.exit_below)
        for number, firm in enumerate(self.firms):
            if firm.value < GROWTH.multiply(Decimal(self.sizes[number]), floor) or firm.value <= 0:
                digital = self.happens(self.scenario.entrant_digital_prob, draws.ENTRANT_DIGITAL, period, number)
                misfit = self.happens(self.misfit_share, draws.ENTRANT_MISFIT, period, number)
                self.firms[number] = self.new_firm(number, period, digital and period > 0, misfit)
                self.exits += 1

    def adopt(self, period):
        if self.scenario.schedule == "synchronous":
            order, seen = range(self.size), list(self.firms)
        else:
            order, seen = sample(range(self.size), self.size, splitmix64(self.keys[draws.ORDER], period)), self.firms
        for number in order:
            firm, neighbours = seen[number], [(seen[other], weight) for other, weight in self.weights[number].items()]
            if firm.digital:
                if self.abandons(firm, neighbours, period, number):
                    self.firms[number] = replace(firm, digital=False)
                    self.abandonments += 1
                continue
            better = self.better(firm, neighbours)
            if self.adopts(firm, neighbours, better, period, number):
                self.firms[number] = replace(firm, digital=True)
                self.adoptions.append((period, number, len(better), sum(other.digital for other, _ in better)))

    def abandons(self, firm, neighbours, period, number):
        if not neighbours or not self.happens(self.scenario.abandon_prob, draws.ABANDONMENT, period, number):
            return False
        return firm.value < quantile([other.value for other, _ in neighbours], 0.5)

    def better(self, firm, neighbours):
        """Equation 3. The hazard and frequency rules do not look."""
        scenario = self.scenario
        values = [getattr(other, scenario.performance) for other, _ in neighbours]
        if not neighbours or scenario.rule in ("hazard", "frequency"):
            return []
        if scenario.rule != "success" or scenario.benchmark == "own":
            benchmark = getattr(firm, scenario.performance)
        elif scenario.benchmark == "mean":
            benchmark = sum(values) / len(values)
        else:
            benchmark = quantile(values, {"median": 0.5, "p75": 0.75}[scenario.benchmark])
        return [other for other, value in zip(neighbours, values, strict=True) if value > benchmark]

    def adopts(self, firm, neighbours, better, period, number):
        scenario, exemplars = self.scenario, sum(other.digital for other, _ in better)
        if callable(scenario.rule):
            return scenario.rule(self.shown(firm, neighbours, period, number))
        if scenario.rule == "hazard":
            return self.happens(scenario.hazard_rate, draws.HAZARDS, period, number)
        if scenario.rule == "frequency":
            return bool(neighbours) and digital_share(neighbours, neighbours) >= firm.threshold
        if scenario.rule == "count":
            return exemplars >= scenario.min_digital
        if not better or exemplars < scenario.min_digital or len(better) < scenario.min_better:
            return False
        return digital_share(better, better if scenario.denominator == "better" else neighbours) >= firm.threshold

    def shown(self, firm, neighbours, period, number):
        """What a user's own rule is given."""
        return misfits.Firm(
            value=float(firm.value),
            neighbour_values=np.array([float(other.value) for other, _ in neighbours]),
            neighbour_digital=np.array([other.digital for other, _ in neighbours], bool),
            threshold=float(firm.threshold),
            misfit=firm.misfit,
            age=firm.age,
            period=period,
            chance=uniform(self.keys[draws.HAZARDS], period * self.size + number),
            memory=self.memory[number],
            growth=float(firm.growth),
            neighbour_growth=np.array([float(other.growth) for other, _ in neighbours]),
            neighbour_weights=np.array([float(weight) for _, weight in neighbours]),
        )

    @property
    def curve(self):
        """Adoption by period, padded with its last value."""
        padded = self.counts + self.counts[-1:] * (self.scenario.periods + 1 - len(self.counts))
        return [Fraction(count, self.size) for count in padded]

    @property
    def outcomes(self):
        """Equation 8, with None for a level never reached."""
        curve = self.curve
        t10, t50, t90 = (
            next((period for period, share in enumerate(curve) if share >= Fraction(level, 100)), None)
            for level in (10, 50, 90)
        )
        transition = None if t50 is None else t50 - t10
        slope = max(curve[period] - curve[period - 1] for period in range(1, len(curve)))
        return {
            "cascade": curve[-1] >= Fraction(1, 2) and transition <= 45 and slope >= Fraction(2, 100),
            "final_adoption": float(curve[-1]),
            "t10": t10,
            "t50": t50,
            "t90": t90,
            "transition": transition,
            "max_slope": float(slope),
            "periods_run": len(self.counts) - 1,
        }
