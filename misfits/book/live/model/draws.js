// Random numbers by address, as in model/draws.py: draw `index` of the stream `key` is a pure function of the two.

import { facts } from "../facts.js";

/** @typedef {{high: number, low: number}} Word 64 bits in two halves, which is many times quicker than a BigInt. */

export const UNDER_SEED = facts.streams.seed;
export const UNDER_RUN = facts.streams.run;
const EDGES = Float64Array.from(facts.edges);
const HEIGHTS = Float64Array.from(facts.heights);
const TAIL_START = EDGES[1];

/** Output `index` of SplitMix64 seeded with `key`. @param {Word} key @param {number} index @returns {Word} */
export function word(key, index) {
  const step = index + 1;
  const advance = Math.imul(step, 0x7f4a7c15);
  let low = (key.low + advance) | 0;
  let high = key.high + productHigh(step >> 31, step, 0x9e3779b9, 0x7f4a7c15) + Number(low >>> 0 < advance >>> 0);

  low ^= (low >>> 30) | (high << 2);
  high = productHigh(high ^ (high >>> 30), low, 0xbf58476d, 0x1ce4e5b9);
  low = Math.imul(low, 0x1ce4e5b9);

  low ^= (low >>> 27) | (high << 5);
  high = productHigh(high ^ (high >>> 27), low, 0x94d049bb, 0x133111eb);
  low = Math.imul(low, 0x133111eb);

  return { high: high ^ (high >>> 31), low: low ^ ((low >>> 31) | (high << 1)) };
}

/** The upper half of a product of two words. @type {(high: number, low: number, byHigh: number, byLow: number) => number} */
const productHigh = (high, low, byHigh, byLow) => {
  // The float product is off by far less than 2³², so taking away its exact lower half and rounding leaves the carry.
  const carry = (((low >>> 0) * byLow - (Math.imul(low, byLow) >>> 0)) * 2 ** -32 + 0.5) | 0;
  return (Math.imul(high, byLow) + Math.imul(low, byHigh) + carry) | 0;
};

/** @param {number | string | bigint} seed @returns {Word} */
export function keyOf(seed) {
  return { high: Number(BigInt(seed) >> 32n) | 0, low: Number(BigInt.asIntN(32, BigInt(seed))) };
}

/** The key of one run or one network. @param {Word} seed @param {number} kind @param {number} number */
export function stream(seed, kind, number) {
  return word(word(seed, kind), number);
}

/** A draw from [0, 1). @param {Word} key @param {number} index */
export function uniform(key, index) {
  const { high, low } = word(key, index);
  return ((high & 0x1fffff) * 2 ** 32 + (low >>> 0)) * 2 ** -53;
}

/** A draw from 0, 1, ..., limit - 1. @param {Word} key @param {number} index @param {number} limit */
export function below(key, index, limit) {
  return Math.floor(uniform(key, index) * limit);
}

/** A point in a random layer of the ziggurat. @param {Word} bits */
function candidate({ high, low }) {
  return (high * 2 ** 21 + (low >>> 11)) * 2 ** -52 * EDGES[low & 255];
}

/** The standard normal that a word stands for. A word that needs more draws takes them from its own stream. @param {Word} bits */
export function normal(bits) {
  for (; ; bits = word(bits, 1)) {
    const layer = bits.low & 255;
    const x = candidate(bits);
    if (Math.abs(x) < EDGES[layer + 1]) return x;
    if (layer === 0) return Math.sign(x) * tail(bits);
    if (HEIGHTS[layer] + uniform(bits, 0) * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < Math.exp((-x * x) / 2)) return x;
  }
}

/** @param {Word} key */
function tail(key) {
  for (let index = 0; ; index += 2) {
    const excess = -Math.log(1 - uniform(key, index)) / TAIL_START;
    if (-2 * Math.log(1 - uniform(key, index + 1)) > excess * excess) return TAIL_START + excess;
  }
}

/**
 * The normals of consecutive words. Nearly every word is settled by its first point, and then is never allocated.
 * @param {Float64Array} numbers @param {Word} key @param {number} first
 */
export function fillWithNormals(numbers, key, first) {
  for (let place = 0; place < numbers.length; place++) {
    const bits = word(key, first + place);
    const x = candidate(bits);
    numbers[place] = Math.abs(x) < EDGES[(bits.low & 255) + 1] ? x : Number.NaN;
  }
  for (let place = 0; place < numbers.length; place++) {
    if (Number.isNaN(numbers[place])) numbers[place] = normal(word(key, first + place));
  }
}

/**
 * A uniform sample of `count` items, in random order (Fisher and Yates). It reorders `items`.
 * @param {number[]} items @param {number} count @param {Word} key
 */
export function sample(items, count, key) {
  for (let place = 0; place < count; place++) {
    const other = place + below(key, place, items.length - place);
    [items[place], items[other]] = [items[other], items[place]];
  }
  return items.slice(0, count);
}

/** 0, 1, ..., count - 1. @param {number} count */
export function range(count) {
  return Array.from({ length: count }, (_, number) => number);
}
