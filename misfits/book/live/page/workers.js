// Handing work to workers, and calling it off.

import { facts, workerSource } from "../facts.js";
import { range } from "../model/draws.js";
import { demand, quoted, scenarioWith } from "../model/scenario.js";

/** @import { Design } from "../model/run.js" */
/** @typedef {typeof import("../worker.js").JOBS} Jobs */
/** @typedef {ReturnType<Jobs["watch"]>} Watched */

const CORES = Math.min(navigator.hardwareConcurrency || 2, 8);
const FIRM_PERIODS_PER_JOB = 1_000_000;
const MOST_COUNTS = 5_000_000;
// A page opened from a file can start a worker only from a Blob.
const ADDRESS = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
/** @type {Worker[]} */
const idle = [];

/**
 * Have a worker do a job. A signal that is aborted ends the worker, however long the job would have taken.
 * @template {keyof Jobs} Job @param {Job} job @param {Parameters<Jobs[Job]>} given @param {AbortSignal} [signal]
 * @returns {Promise<ReturnType<Jobs[Job]>>}
 */
export function ask(job, given, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const worker = idle.pop() ?? new Worker(ADDRESS);
    const end = (/** @type {unknown} */ reason) => {
      worker.terminate();
      reject(reason);
    };
    const abort = () => end(signal?.reason);
    signal?.addEventListener("abort", abort);
    worker.onerror = () => end(new Error("This browser could not run the model."));
    worker.onmessage = ({ data }) => {
      signal?.removeEventListener("abort", abort);
      idle.push(worker);
      if (data.problem) reject(new RangeError(data.problem));
      else resolve(data.answer);
    };
    worker.postMessage([job, ...given]);
  });
}

/**
 * The digital firms by run and period. `report` is given the finished runs as they come in.
 * @param {Design} design @param {number} runs
 * @param {{signal?: AbortSignal, report?: (counts: number[][]) => void, workers?: number}} options
 */
export async function runMany(design, runs, { signal, report, workers = CORES } = {}) {
  const { firms, periods } = design.scenario;
  checkRoom(runs * periods);
  // Runs on one network go together, so that few workers need build it.
  const waiting = range(runs).sort((one, other) => (one % design.networks) - (other % design.networks));
  const size = Math.ceil(Math.min(FIRM_PERIODS_PER_JOB / (firms * periods), runs / workers));
  /** @type {number[][]} */
  const counts = [];
  const work = async () => {
    while (waiting.length > 0) {
      const numbers = waiting.splice(0, size);
      for (const [place, run] of (await ask("counts", [design, numbers], signal)).entries())
        counts[numbers[place]] = run;
      report?.(counts.filter(Boolean));
    }
  };
  await Promise.all(range(workers).map(work));
  return counts;
}

/** @param {number} counts Runs × periods. */
export function checkRoom(counts) {
  demand(
    counts <= MOST_COUNTS,
    `A browser keeps at most ${MOST_COUNTS.toLocaleString("en")} runs × periods. Ask for fewer runs.`,
  );
}

/** @param {string} name @param {any} value @param {number} low @param {number} high @returns {number} */
export function wholeNumber(name, value, low, high) {
  const fits = Number.isInteger(value) && low <= value && value <= high;
  demand(fits, `${name} must be a whole number from ${low} to ${high.toLocaleString("en")}; got ${quoted(value)}.`);
  return value;
}

/** A seed as text, since it may be too large for a float. @param {unknown} seed */
export function checkedSeed(seed) {
  const fits = /^\d{1,19}$/.test(String(seed)) && BigInt(String(seed)) <= BigInt(facts.largest_seed);
  demand(fits, `seed must be a whole number from 0 to ${facts.largest_seed}; got ${quoted(seed)}.`);
  return String(BigInt(String(seed)));
}

/**
 * Python's `misfits.simulate(Scenario(**fields), ...).counts`.
 * @param {import("../model/scenario.js").Scenario} fields
 * @param {{replications?: number, networks?: number, seed?: number | string | bigint, workers?: number, signal?: AbortSignal}} options
 */
export async function simulate(fields = {}, options = {}) {
  const { replications = 100, networks = facts.default_networks, seed = 1, workers = CORES, signal, ...rest } = options;
  demand(Object.keys(rest).length === 0, `${quoted(Object.keys(rest)[0])} is not an option of simulate.`);
  const runs = wholeNumber("replications", replications, 1, facts.limits.runs);
  const design = {
    scenario: scenarioWith(fields),
    seed: checkedSeed(seed),
    networks: wholeNumber("networks", networks, 1, facts.limits.runs),
  };
  return runMany(design, runs, { signal, workers: wholeNumber("workers", workers, 1, 64) });
}
