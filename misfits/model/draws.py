"""Random numbers by address: draw `index` of the stream `key` is a pure function of the two.

Words come from SplitMix64 (Steele, Lea and Flood 2014) and normals from the ziggurat (Marsaglia and Tsang 2000).
A word also serves as the key of a further stream, which gives every run and every source of chance its own.
"""

import math

import numpy as np

from .compiled import compiled, inlined

# Under the seed.
RUNS, NETWORKS = range(2)
# Under a run's key.
SEEDS, MISFITS, THRESHOLDS, RETURNS, ENTRANT_DIGITAL, ENTRANT_MISFIT, HAZARDS, ABANDONMENT, ORDER, SIZES = range(10)

STRIDE = np.uint64(0x9E3779B97F4A7C15)
LAYERS = 256
TAIL_START = 3.6541528853610088


def _layer_edges() -> np.ndarray:
    """Right edges of the layers of equal area under exp(-x²/2), from the base up."""
    height = math.exp(-(TAIL_START**2) / 2)
    area = TAIL_START * height + math.sqrt(math.pi / 2) * math.erfc(TAIL_START / math.sqrt(2))
    edges = [area / height, TAIL_START]
    while len(edges) < LAYERS:
        height += area / edges[-1]
        edges.append(math.sqrt(-2 * math.log(height)))
    return np.array([*edges, 0.0])


EDGES = _layer_edges()
HEIGHTS = np.array([math.exp(-edge * edge / 2) for edge in EDGES])


@inlined
def word(key: int, index: int) -> int:
    """Output `index` of SplitMix64 seeded with `key`, as a signed integer."""
    return _mixed(np.uint64(np.int64(key)) + np.uint64(np.int64(index) + 1) * STRIDE)


@inlined
def fill_with_words(words: np.ndarray, key: int, first: int) -> None:
    """Consecutive outputs from `first` on, with one product fewer for each."""
    state = np.uint64(np.int64(key)) + np.uint64(np.int64(first)) * STRIDE
    for place in range(len(words)):
        state += STRIDE
        words[place] = _mixed(state)


@inlined
def _mixed(z: np.uint64) -> int:
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z ^ (z >> np.uint64(31)))  # type: ignore[return-value]


@compiled
def stream(seed: int, kind: int, number: int) -> int:
    """The key of one run or one network."""
    return word(word(seed, kind), number)


@inlined
def uniform(key: int, index: int) -> float:
    """A draw from [0, 1)."""
    return (word(key, index) & (2**53 - 1)) * 2.0**-53


@inlined
def below(key: int, index: int, limit: int) -> int:
    """A draw from 0, 1, ..., limit - 1."""
    return int(uniform(key, index) * limit)


@inlined
def normal_candidate(bits: int) -> tuple[float, bool]:
    """A point in a random layer, and whether it is surely under the curve and so is `normal(bits)`: 98.5% are."""
    layer = bits & (LAYERS - 1)
    # This is (bits >> 11) / 2**52. AVX2 cannot turn such integers into floats, so we set the bits of one from 2 to 4.
    upper = np.int64(((bits >> 12) & (2**52 - 1)) ^ (2**62 + 2**51)).view(np.float64) - 3
    x = (upper + (2.0**-52 if bits & 2**11 else 0.0)) * EDGES[layer]
    return x, abs(x) < EDGES[layer + 1]


@inlined
def normal(bits: int) -> float:
    """The standard normal that a word stands for. A word that needs more draws takes them from its own stream."""
    while True:
        x, is_sure = normal_candidate(bits)
        if is_sure:
            return x
        layer = bits & (LAYERS - 1)
        if layer == 0:
            return math.copysign(_tail(bits), x)
        if HEIGHTS[layer] + uniform(bits, 0) * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < math.exp(-x * x / 2):
            return x
        bits = word(bits, 1)


@inlined
def _tail(key: int) -> float:
    index = 0
    while True:
        excess = -math.log(1 - uniform(key, index)) / TAIL_START
        if -2 * math.log(1 - uniform(key, index + 1)) > excess * excess:
            return TAIL_START + excess
        index += 2


@inlined
def shuffle(items: np.ndarray, count: int, key: int) -> None:
    """Move a uniform sample of `count` items to the front, in random order (Fisher and Yates)."""
    for place in range(count):
        other = place + below(key, place, len(items) - place)
        items[place], items[other] = items[other], items[place]
