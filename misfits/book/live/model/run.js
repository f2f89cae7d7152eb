// Whole runs: set up, play periods until a stopping rule applies, and record adoption, as in model/run.py.

import { facts } from "../facts.js";
import { keyOf, normal, stream, UNDER_RUN, UNDER_SEED, word } from "./draws.js";
import { generate } from "./networks.js";
import { enter, step } from "./period.js";
import { place } from "./placement.js";
import { emptyRun, rulesOf, turn } from "./rules.js";

/** @import { Run } from "./rules.js" */
/** @typedef {{scenario: import("./scenario.js").Scenario, seed: string, networks: number}} Design All that runs depend on. */

const MOST_KEPT_TIES = 2_000_000;
/** @type {Map<string, import("./networks.js").Network>} */
const kept = new Map();
let keptTies = 0;

/** The network of a run: run r is played on network r % networks. @param {Design} design @param {number} number */
export function networkOf({ scenario, seed, networks }, number) {
  const name = [seed, number % networks, ...facts.network_fields.map((field) => scenario[field])].join();
  let network = kept.get(name);
  if (network) return network;
  if (keptTies > MOST_KEPT_TIES) {
    kept.clear();
    keptTies = 0;
  }
  network = generate(scenario, stream(keyOf(seed), UNDER_SEED.NETWORKS, number % networks));
  kept.set(name, network);
  keptTies += network.neighbours.length / 2;
  return network;
}

/** Set up t = 0. Seeds and misfits are placed independently: a firm may be both. @param {Design} design @param {number} number */
export function start(design, number) {
  const [{ scenario }, network] = [design, networkOf(design, number)];
  const run = emptyRun(network, rulesOf(scenario), stream(keyOf(design.seed), UNDER_SEED.RUNS, number));
  if (run.rules.initialSpread > 0) drawSizes(run);
  for (const firm of place(scenario, "misfit", run, word(run.key, UNDER_RUN.MISFITS))) run.misfit[firm] = 1;
  run.period -= scenario.warm_up;
  for (let firm = 0; firm < run.firms; firm++) enter(run, firm);
  while (run.period < 0) step(run);
  for (const firm of place(scenario, "seed", run, word(run.key, UNDER_RUN.SEEDS))) turn(run, firm);
  return run;
}

/** @param {Run} run */
function drawSizes({ size, rules, key }) {
  const sizes = word(key, UNDER_RUN.SIZES);
  for (let firm = 0; firm < size.length; firm++) {
    const drawn = Math.exp(rules.initialSpread * normal(word(sizes, firm)));
    size[firm] = Math.min(Math.max(drawn, 1 / facts.max_size), facts.max_size);
  }
}

/**
 * Play a run to its end, and return the digital firms by period, padded with the last count.
 * @param {Run} run @param {(run: Run) => void} advance
 */
export function play(run, advance = step) {
  const { periods, stopCount, stallPeriods } = run.rules;
  const counts = [run.adopters];
  let recordPeriod = 0;
  do {
    advance(run);
    counts.push(run.adopters);
    if (run.adopters > counts[recordPeriod]) recordPeriod = run.period;
  } while (run.period < periods && run.adopters < stopCount && run.period - recordPeriod < stallPeriods);
  while (counts.length <= periods) counts.push(run.adopters);
  return counts;
}
