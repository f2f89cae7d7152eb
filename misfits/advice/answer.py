"""Which firms, how much they gain over random ones, and how many more random ones would do as well."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from ..model.scenario import Role, Scenario
from ..results.intervals import mean_interval
from .trials import Trials
from .wording import OWN, SEARCHED, counted, listed, percentages, reason, some

NOUNS = {"hub": "the hubs", "bridge": "the bridges", "hub_bridge": "a mix of hubs and bridges"}
NOUNS |= {"largest": "the largest firms", OWN: "your own choice"}


def is_ahead(scores: np.ndarray, others: np.ndarray) -> bool:
    """Placements share their random numbers, so they are compared run by run."""
    return mean_interval(scores - others)[1] > 0


class Answer(NamedTuple):
    """The advice for one role, with the other left as it was. Printing it gives the advice in words."""

    placement: str
    """Of the placements that name firms, the one with the highest mean adoption."""
    firms: list[Hashable]
    gain: float
    """Their mean adoption, less that of as many random firms."""
    more_random: int | None
    """About how many more random firms would do as well. None if the gain is not clear, or if no number did."""
    more_of: str
    """What those are: `seed`, or `misfit` where the seeds are not random."""
    text: str

    def __str__(self) -> str:
        return self.text


def answer(role: Role, scores: Mapping[str, np.ndarray], picks: Mapping[str, list], trials: Trials) -> Answer:
    """From each placement's mean adoption in each run, and the firms of those that name any."""
    means = {name: float(values.mean()) for name, values in scores.items()}
    best = max(picks, key=means.__getitem__)
    count, periods = len(picks[best]), counted(trials.base.periods, "period")
    at_random = trials.base.replace(**{f"{role}_placement": "random", f"{role}_count": count})
    unit: Role = "seed" if at_random.seed_placement == "random" else role
    with_best, with_random = percentages(means[best], means["random"])
    more = None
    if is_ahead(scores[best], scores["random"]):
        more = _more_to_match(scores[best], at_random, unit, trials)
        match = f"no number of random {unit}s that was tried did as well"
        if more:
            match = f"it would take about {counted(more, f'more random {unit}')} to do as well"
        sentences = [
            f"Make {some(picks[best])} the {role}{'s' * (count > 1)}: averaged over {periods}, {with_best} of firms "
            f"are then digital, against {with_random} with {counted(count, f'random {role}')}, and {match}.",
            f"The choice {reason(best, trials.is_directed)}.",
            *_runners_up(best, scores, picks),
        ]
    else:
        sentences = [
            f"No named firms that were tried do clearly better than {counted(count, f'random {role}')}, with which "
            f"{with_random} of firms are digital, averaged over {periods}."
        ]
    if all(is_ahead(scores["clustered"], scores[name]) for name in (best, "random")):
        sentences.append(f"Placing the {role}s side by side around a random firm does best: {means['clustered']:.1%}.")
    return Answer(best, picks[best], means[best] - means["random"], more, unit, " ".join(sentences))


def _runners_up(best: str, scores: Mapping[str, np.ndarray], picks: Mapping[str, list]) -> list[str]:
    others = [name for name in picks if set(picks[name]) != set(picks[best])]
    close = [name for name in others if not is_ahead(scores[best], scores[name])]
    sentences = []
    if same := [NOUNS[name] for name in picks if name not in (best, SEARCHED, *others)]:
        sentences.append(f"It comes to the same firms as {listed(same)}.")
    if SEARCHED in picks and best != SEARCHED:
        sentences.append("The search found none better.")
    if as_good := [NOUNS[name] for name in close if name != SEARCHED]:
        sentences.append(f"It is not clearly ahead of {listed(as_good, word='or')}.")
    if OWN in others and OWN not in close:
        sentences.append(f"Your own choice gives {percentages(scores[OWN].mean(), scores[best].mean())[0]}.")
    return sentences


def _more_to_match(target: np.ndarray, at_random: Scenario, role: Role, trials: Trials) -> int | None:
    """Double the extra firms until they do as well, then halve the gap until it is one firm or a twentieth."""
    firms = trials.firms
    count = at_random.count(role, firms)
    runs = range(trials.side_runs(len(target)))

    def is_enough(more: int) -> bool:
        scores = trials.scores([at_random.replace(**{f"{role}_count": count + more})], runs)
        return bool(scores.mean() >= target[: len(runs)].mean())

    too_few, enough = 0, min(max(count, 1), firms - count)
    while not is_enough(enough):
        if enough == firms - count:
            return None
        too_few, enough = enough, min(2 * enough, firms - count)
    while enough - too_few > max(1, enough / 20):
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if is_enough(middle) else (middle, enough)
    return enough
