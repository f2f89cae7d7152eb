// What a worker does for the page, which itself never runs the model and so never freezes.

import { play, start } from "./model/run.js";
import { trace } from "./model/trace.js";
import { layOut } from "./page/layout.js";

/** @import { Design } from "./model/run.js" */

const MOST_DRAWN_FIRMS = 2000;
const MOST_NOTED_VIEWS = 30_000_000;

export const JOBS = {
  /** @param {Design} design @param {number[]} numbers */
  counts: (design, numbers) => numbers.map((number) => play(start(design, number))),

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
