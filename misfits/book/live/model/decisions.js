// One firm's decision (equations 3 to 5), as in model/decisions.py and model/variants.py.

import { UNDER_RUN, uniform, word } from "./draws.js";
import { degreeOf } from "./networks.js";
import { benchmarkOf, exceeds, isBelowMedian } from "./valuations.js";

/** @import { Run } from "./rules.js" */

/** Whether a traditional firm adopts, or a digital one abandons. @param {Run} run @param {number} firm */
export function switches(run, firm) {
  const { rules } = run;
  if (run.digital[firm]) {
    return (
      rules.abandonProb > 0 && chance(run, UNDER_RUN.ABANDONMENT, firm) < rules.abandonProb && isBelowMedian(run, firm)
    );
  }
  if (rules.rule === "hazard") return chance(run, UNDER_RUN.HAZARDS, firm) < rules.hazardRate;
  const degree = degreeOf(run.network, firm);
  if (degree === 0 || (run.digitalNeighbours[firm] === 0 && run.threshold[firm] > 0)) return false;
  // A quotient of counts is rounded as the threshold was, so 7 / 10 meets 0.7.
  if (rules.rule === "frequency") return run.digitalNeighbours[firm] / degree >= run.threshold[firm];
  const { better, digital } = lookAround(run, firm);
  if (rules.rule === "count") return digital >= rules.minDigital;
  if (better < Math.max(1, rules.minBetter) || digital < rules.minDigital) return false;
  return digital / (rules.divideByAll ? degree : better) >= run.threshold[firm];
}

/** Count the better neighbours (equation 3) and the digital ones among them. @param {Run} run @param {number} firm */
function lookAround(run, firm) {
  const { starts, neighbours } = run.network;
  const benchmark = benchmarkOf(run, firm);
  let better = 0;
  let digital = 0;
  for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
    const isBetter = Number(exceeds(run, neighbours[tie], benchmark));
    better += isBetter;
    digital += isBetter & run.digital[neighbours[tie]];
  }
  return { better, digital };
}

/** A firm's uniform draw in this period, from one source of chance. @param {Run} run @param {number} source @param {number} firm */
export function chance(run, source, firm) {
  return uniform(word(run.key, source), run.period * run.firms + firm);
}
