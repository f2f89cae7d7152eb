// One period: grow, exit, adopt, as in model/period.py and model/growth.py.

import { facts } from "../facts.js";
import { chance, switches } from "./decisions.js";
import { fillWithNormals, normal, range, sample, UNDER_RUN, word } from "./draws.js";
import { turn } from "./rules.js";
import { atScale, LARGE, rescaled, SMALL } from "./valuations.js";

/** @import { Run } from "./rules.js" */
/** @typedef {(run: Run, firm: number) => void} Watcher Is called as each firm is about to decide. */

/** @param {Run} run @param {Watcher} [watch] */
export function step(run, watch) {
  run.period++;
  grow(run);
  replaceFailures(run);
  if (run.period > 0) adopt(run, watch); // until then there is nothing to adopt
}

/** Equations 1 and 2. @param {Run} run */
function grow(run) {
  const { rules, firms, value, growth, numbers } = run;
  const [key, first] = [word(run.key, UNDER_RUN.RETURNS), run.period * firms];
  const [isLognormal, isTruncated] = [rules.returns === "lognormal", rules.returns === "truncated"];
  const lowest = facts.lowest_truncated_return;
  fillWithNormals(numbers, key, first);
  for (let firm = 0; firm < firms; firm++) {
    const { centre, spread } = run.digital[firm] ? rules.digital : rules.traditional;
    let gain = centre + spread * numbers[firm];
    if (isTruncated && gain < lowest) {
      for (let bits = word(key, first + firm); gain < lowest; ) {
        bits = word(bits, -2); // an index that `normal` never reads
        gain = centre + spread * normal(bits);
      }
    }
    growth[firm] = isLognormal ? Math.exp(gain) : gain;
    value[firm] *= 1 + growth[firm];
  }
}

/** Put an entrant in the place of each firm that is worth less than its place's floor (section 3.9). @param {Run} run */
function replaceFailures(run) {
  const { rules, size, value, scale } = run;
  for (let firm = 0; firm < run.firms; firm++) {
    const floor = size[firm] * rules.exitBelow;
    if (value[firm] >= floor && value[firm] >= SMALL && value[firm] < LARGE) continue;
    ({ value: value[firm], scale: scale[firm] } = rescaled(value[firm], scale[firm]));
    if (value[firm] > 0 && atScale(run, firm, 0) >= floor) continue;
    run.misfit[firm] = Number(chance(run, UNDER_RUN.ENTRANT_MISFIT, firm) < rules.misfitShare);
    enter(run, firm);
    const isDigital = run.period > 0 && chance(run, UNDER_RUN.ENTRANT_DIGITAL, firm) < rules.entrantDigitalProb;
    if (run.digital[firm] !== Number(isDigital)) turn(run, firm);
  }
}

/** Give a new firm its valuation and its threshold (equation 6). @param {Run} run @param {number} firm */
export function enter(run, firm) {
  const { rules } = run;
  run.value[firm] = run.size[firm] * rules.initialValue;
  run.growth[firm] = 0;
  run.scale[firm] = 0;
  run.entered[firm] = run.period;
  let threshold = run.misfit[firm] ? rules.misfitThreshold : rules.ordinaryThreshold;
  if (rules.thresholdSd > 0) {
    threshold += rules.thresholdSd * normal(word(word(run.key, UNDER_RUN.THRESHOLDS), run.period * run.firms + firm));
  }
  run.threshold[firm] = Math.min(Math.max(threshold, 0), 1);
}

/** Let firms decide: all on one snapshot, or one by one in a random order. @param {Run} run @param {Watcher} [watch] */
function adopt(run, watch) {
  const { firms } = run;
  const order = run.rules.asynchronous && sample(range(firms), firms, word(word(run.key, UNDER_RUN.ORDER), run.period));
  const switching = [];
  for (let place = 0; place < firms; place++) {
    const firm = order ? order[place] : place;
    watch?.(run, firm);
    if (!switches(run, firm)) continue;
    if (order) turn(run, firm);
    else switching.push(firm);
  }
  for (const firm of switching) turn(run, firm);
}
