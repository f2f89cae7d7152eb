// What follows from a scenario, and the state of a run, as in model/rules.py and model/state.py.

import { ceilingShare, exact, toFloat } from "./fractions.js";
import { countOf } from "./scenario.js";

/** @import { Scenario } from "./scenario.js" */
/** @typedef {ReturnType<typeof rulesOf>} Rules */
/** @typedef {ReturnType<typeof emptyRun>} Run */

/** @param {Scenario} scenario */
export function rulesOf(scenario) {
  const { firms, periods, stop_at } = scenario;
  return {
    periods,
    returns: scenario.returns,
    traditional: underlyingNormal(scenario, scenario.traditional_mean, scenario.traditional_sd),
    digital: underlyingNormal(scenario, scenario.digital_mean, scenario.digital_sd),
    initialValue: scenario.initial_value,
    initialSpread: scenario.initial_spread,
    exitBelow: scenario.exit_below,
    entrantDigitalProb: scenario.entrant_digital_prob,
    misfitShare: countOf(scenario, "misfit") / firms,
    misfitThreshold: toFloat(exact(scenario.misfit_threshold)),
    ordinaryThreshold: ordinaryThreshold(scenario),
    thresholdSd: scenario.threshold_sd,
    rule: scenario.rule,
    hazardRate: scenario.hazard_rate,
    divideByAll: scenario.denominator === "all",
    minDigital: scenario.min_digital,
    minBetter: scenario.min_better,
    benchmark: scenario.rule === "count" ? "own" : scenario.benchmark,
    byGrowth: scenario.performance === "growth",
    asynchronous: scenario.schedule === "asynchronous",
    abandonProb: scenario.abandon_prob,
    stopCount: stop_at === null ? firms + 1 : ceilingShare(stop_at, firms),
    stallPeriods: scenario.stall_periods ?? periods,
  };
}

/** The centre that offsets the misfits and keeps the mean (equation 6), as far as a cap of 1 allows. @param {Scenario} scenario @returns {number} */
function ordinaryThreshold(scenario) {
  const [firms, misfits] = [BigInt(scenario.firms), BigInt(countOf(scenario, "misfit"))];
  if (misfits === firms) return scenario.threshold_mean;
  const [[mean, perMean], [low, perLow]] = [exact(scenario.threshold_mean), exact(scenario.misfit_threshold)];
  return Math.min(1, toFloat([firms * mean * perLow - misfits * low * perMean, (firms - misfits) * perMean * perLow]));
}

/** @param {Scenario} scenario @param {number} mean @param {number} sd */
function underlyingNormal(scenario, mean, sd) {
  if (scenario.returns !== "lognormal") return { centre: mean, spread: sd };
  const variance = Math.log1p((sd / mean) ** 2);
  return { centre: Math.log(mean) - variance / 2, spread: Math.sqrt(variance) };
}

/**
 * A run before it is set up. Its arrays have one entry a firm.
 * @param {import("./networks.js").Network} network @param {Rules} rules @param {import("./draws.js").Word} key
 */
export function emptyRun(network, rules, key) {
  const firms = network.starts.length - 1;
  const [value, scale, growth] = [new Float64Array(firms), new Int32Array(firms), new Float64Array(firms)];
  return {
    network,
    rules,
    key,
    firms,
    period: 0,
    adopters: 0,
    digital: new Uint8Array(firms),
    misfit: new Uint8Array(firms),
    threshold: new Float64Array(firms),
    size: new Float64Array(firms).fill(1), // of the firm's place
    value, // with `scale`, the valuation: see valuations.js
    scale,
    growth, // this period's return
    performance: rules.byGrowth ? { value: growth, scale: new Int32Array(firms) } : { value, scale },
    entered: new Int32Array(firms),
    digitalNeighbours: new Int32Array(firms),
    numbers: new Float64Array(firms), // room for a period's normals, or for a neighbourhood's valuations
  };
}

/** Turn a firm from traditional to digital or back, and let its neighbours know. @param {Run} run @param {number} firm */
export function turn(run, firm) {
  const { starts, neighbours } = run.network;
  run.digital[firm] ^= 1;
  const change = run.digital[firm] ? 1 : -1;
  run.adopters += change;
  for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) run.digitalNeighbours[neighbours[tie]] += change;
}
