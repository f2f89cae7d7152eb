// Many runs of one design, and their outcome along one field.

import { facts } from "../facts.js";
import { isCascade, wilson } from "../model/outcomes.js";
import { chanceText, percent, valueText } from "./words.js";

/** @typedef {{share: number, low: number, high: number}} Estimate */

/** A batch is tallied again whenever runs come in, so each run's verdict is kept. @type {WeakMap<number[], boolean>} */
const verdicts = new WeakMap();

/** @param {number[][]} counts @param {number} firms */
export function estimateOf(counts, firms) {
  for (const run of counts) if (!verdicts.has(run)) verdicts.set(run, isCascade(run, firms));
  return wilson(counts.filter((run) => verdicts.get(run)).length, counts.length);
}

/** The middle 90% of runs in each period. @param {number[][]} counts @param {number} firms */
export function bandOf(counts, firms) {
  return counts[0].map((_, x) => {
    const sorted = Int32Array.from(counts, (run) => run[x]).sort();
    const [low, y, high] = [0.05, 0.5, 0.95].map((rank) => sorted[Math.round(rank * (counts.length - 1))] / firms);
    return { x, y, low, high };
  });
}

/** What a chart can show of many runs. @type {Record<string, {title: string, of: (counts: number[][], firms: number) => Estimate & {text: string}}>} */
export const OUTCOMES = {
  cascade_prob: {
    title: "Chance of a cascade",
    of: (counts, firms) => ({ ...estimateOf(counts, firms), text: chanceText(estimateOf(counts, firms)) }),
  },
  final_adoption: {
    title: "Median final adoption",
    of(counts, firms) {
      const [{ y, low, high }] = bandOf(counts, firms).slice(-1);
      const text = `the median run of ${counts.length} ends at ${percent(y)}, and nine in ten end between ${percent(low)} and ${percent(high)}.`;
      return { share: y, low, high, text };
    },
  },
};

/**
 * @param {string} field @param {any[]} values @param {(Estimate | undefined)[]} estimates @param {any} current
 * @returns {import("./chart.js").Plot}
 */
export function sweepPlot(field, values, estimates, current, title = OUTCOMES.cascade_prob.title) {
  const isNamed = values.some((value) => typeof value !== "number");
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const known = values.flatMap((value, index) => (estimates[index] ? [{ ...estimates[index], value, index }] : []));
  const points = known
    .map(({ value, index, share, low, high }) => ({
      x: isNamed ? index : value,
      y: share,
      low,
      high,
      isCurrent: value === current,
    }))
    .sort((one, other) => one.x - other.x);
  const names = isNamed ? values.map((value) => valueText(field, value).replace(/^(at|on|in one) /, "")) : undefined;
  const said = known.map(({ value, share }) => `${valueText(field, value)}: ${percent(share)}`);
  return {
    title,
    about: `${title}. ${facts.fields[field].label} ${said.join(", ")}.`,
    x: { title: facts.fields[field].label, low, high, names, log: low > 0 && high / low >= 100 },
    series: [
      { kind: "faint", points: isNamed ? [] : points.map(({ x, y }) => ({ x, y })) },
      { kind: "dots", points },
    ],
  };
}
