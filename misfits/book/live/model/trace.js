// One run with everything that a reader can point at: each firm's state, and what it saw as it decided.

import { step } from "./period.js";
import { play, start } from "./run.js";
import { benchmarkOf, exceeds } from "./valuations.js";

/** @import { Run } from "./rules.js" */
/** @typedef {ReturnType<typeof emptyFrame>} Frame */
/** @typedef {ReturnType<typeof trace>} Trace */

// The bits of a firm's state, and of what it saw along a tie.
export const DIGITAL = 1;
export const MISFIT = 2;
export const SWITCHED = 4;
export const ENTRANT = 8;
export const AHEAD = 16;

/** @param {Run} run */
export function emptyFrame({ firms, network }) {
  return {
    state: new Uint8Array(firms),
    threshold: new Float64Array(firms),
    seen: new Uint8Array(network.neighbours.length),
  };
}

/** Note what a firm sees as it is about to decide. @param {Frame} frame @param {Run} run @param {number} firm */
export function noteView(frame, run, firm) {
  const { starts, neighbours } = run.network;
  frame.state[firm] = run.digital[firm];
  if (starts[firm] === starts[firm + 1]) return;
  const benchmark = benchmarkOf(run, firm);
  for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
    frame.seen[tie] = run.digital[neighbours[tie]] | (exceeds(run, neighbours[tie], benchmark) ? AHEAD : 0);
  }
}

/** Complete a frame once the firms have decided. @param {Frame} frame @param {Run} run */
export function noteOutcome(frame, run) {
  frame.threshold.set(run.threshold);
  frame.state = frame.state.map((before, firm) => {
    const news = (before === run.digital[firm] ? 0 : SWITCHED) | (run.entered[firm] === run.period ? ENTRANT : 0);
    return run.digital[firm] | (run.misfit[firm] ? MISFIT : 0) | (run.period > 0 ? news : 0);
  });
  return frame;
}

/** A run, with a frame for each period if `framed`. @param {import("./run.js").Design} design @param {number} number @param {boolean} framed */
export function trace(design, number, framed) {
  const run = start(design, number);
  const frames = framed ? [noteOutcome(emptyFrame(run), run)] : [];
  const advance = () => {
    const frame = emptyFrame(run);
    step(run, (_, firm) => noteView(frame, run, firm));
    frames.push(noteOutcome(frame, run));
  };
  const counts = play(run, framed ? advance : step);
  return { network: run.network, rules: run.rules, firms: run.firms, counts, last: run.period, frames };
}
