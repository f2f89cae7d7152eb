// What a worker does for the page, which itself never runs the model and so never freezes.

import { range } from "./model/draws.js";
import { isCascade } from "./model/outcomes.js";
import { play, start } from "./model/run.js";
import { trace } from "./model/trace.js";
import { layOut } from "./page/layout.js";

/** @import { Design } from "./model/run.js" */

const MOST_DRAWN_FIRMS = 2000;
const MOST_NOTED_VIEWS = 30_000_000;
const CANDIDATES = 21;

/**
 * How unusual each run is among the others: by how far its mean adoption lies from their median, and by 1 more if it
 * is a cascade and most are not, or the other way round.
 * @param {number[][]} runs @param {number} firms
 */
function oddness(runs, firms) {
  const middle = (/** @type {number[]} */ values) => Float64Array.from(values).sort()[values.length >> 1];
  const means = runs.map((counts) => counts.reduce((sum, count) => sum + count) / (firms * counts.length));
  const verdicts = runs.map((counts) => Number(isCascade(counts, firms)));
  return means.map((mean, run) => Math.abs(mean - middle(means)) + Math.abs(verdicts[run] - middle(verdicts)));
}

export const JOBS = {
  /** @param {Design} design @param {number[]} numbers @returns {number[][]} */
  counts: (design, numbers) => numbers.map((number) => play(start(design, number))),

  /** The number of a run that is typical of all these designs. It is on their first network. @param {Design[]} designs */
  typical(designs) {
    const numbers = range(CANDIDATES).map((place) => place * designs[0].networks);
    const each = designs.map((design) => oddness(JOBS.counts(design, numbers), design.scenario.firms));
    const totals = numbers.map((_, place) => each.reduce((sum, odd) => sum + odd[place], 0));
    return numbers[totals.indexOf(Math.min(...totals))];
  },

  /** One run and, unless it is too large to draw, where its firms stand. @param {Design} design @param {number} number @param {string} shape */
  watch(design, number, shape) {
    const { firms, degree, periods, network, communities } = design.scenario;
    const isDrawn = firms <= MOST_DRAWN_FIRMS && firms * degree * periods <= MOST_NOTED_VIEWS;
    const traced = trace(design, number, isDrawn);
    return { ...traced, layout: isDrawn ? layOut(traced.network, shape, network === "block" ? communities : 1) : null };
  },
};

self.onmessage = ({ data: [job, ...given] }) => {
  try {
    self.postMessage({ answer: Reflect.apply(Reflect.get(JOBS, job), null, given) });
  } catch (error) {
    self.postMessage({ problem: /** @type {Error} */ (error).message });
  }
};
