// Valuations outgrow a float, so each is a pair that means value × STEP ** scale, as in model/valuations.py.

import { degreeOf, neighboursOf } from "./networks.js";

/** @import { Run } from "./rules.js" */
/** @typedef {{value: number, scale: number}} Valuation */

export const SMALL = 2 ** -256;
export const LARGE = 2 ** 256;
const STEP = 2 ** 512;
// Two or more steps away, a valuation is as good as zero or infinite.
const STEP_POWERS = [0, 1 / STEP, 1, STEP, Number.POSITIVE_INFINITY];

/** The same valuation with its value in [SMALL, LARGE). @param {number} value @param {number} scale @returns {Valuation} */
export function rescaled(value, scale) {
  const steps = value >= LARGE ? 1 : value < SMALL ? -1 : 0;
  return { value: value * STEP_POWERS[2 - steps], scale: scale + steps };
}

/** A firm's score in units of STEP ** scale. @param {Run["performance"]} scores @param {number} firm @param {number} scale */
export function atScale(scores, firm, scale) {
  return scores.value[firm] * STEP_POWERS[Math.min(Math.max(scores.scale[firm] - scale, -2), 2) + 2];
}

/** @param {Run} run @param {number} firm @param {Valuation} valuation */
export function exceeds({ performance }, firm, { value, scale }) {
  return performance.scale[firm] === scale ? performance.value[firm] > value : performance.scale[firm] > scale;
}

/** The performance that a neighbour must exceed to be better. @param {Run} run @param {number} firm */
export function benchmarkOf(run, firm) {
  const { value, scale } = run.performance;
  return run.rules.benchmark === "own" ? { value: value[firm], scale: scale[firm] } : amongNeighbours(run, firm);
}

/** @param {Run} run @param {number} firm */
function amongNeighbours(run, firm) {
  const { benchmark } = run.rules;
  // A neighbour is above an interpolated quantile exactly when it is above the valuation just below that quantile.
  const last = degreeOf(run.network, firm) - 1;
  const rank = Math.floor(last * (benchmark === "mean" ? 1 : benchmark === "median" ? 0.5 : 0.75));
  const scales = gather(run, firm, (other) => run.performance.scale[other]);
  const scale = ranked(scales, rank);
  const values = gather(run, firm, (other) => atScale(run.performance, other, scale));
  const value = ranked(values, rank);
  if (benchmark !== "mean") return { value, scale };
  // Summing distances from the largest keeps the mean of equal valuations equal to them.
  const mean = value - values.reduce((sum, other) => sum + (value - other), 0) / values.length;
  return run.rules.byGrowth ? { value: mean, scale } : rescaled(mean, scale);
}

/** @param {Run} run @param {number} firm */
export function isBelowMedian(run, firm) {
  const values = gather(run, firm, (other) => atScale(run, other, run.scale[firm]));
  const count = values.length;
  return count > 0 && run.value[firm] < (ranked(values, (count - 1) >> 1) + ranked(values, count >> 1)) / 2;
}

/** @param {Run} run @param {number} firm @param {(other: number) => number} read */
function gather(run, firm, read) {
  const others = neighboursOf(run.network, firm);
  for (let place = 0; place < others.length; place++) run.numbers[place] = read(others[place]);
  return run.numbers.subarray(0, others.length);
}

/**
 * The value of a rank, by Hoare's selection. It leaves the order that Python's does, and so a sum rounds alike.
 * @param {Float64Array} values @param {number} rank
 */
function ranked(values, rank) {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      [values[left], values[right]] = [values[right], values[left]];
      left++;
      right--;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}
