// Numbers, runs and decisions in words.

import { facts } from "../facts.js";
import { conditions } from "../model/outcomes.js";
import { AHEAD, DIGITAL, ENTRANT, MISFIT, SWITCHED } from "../model/trace.js";

/** @typedef {Pick<import("../model/trace.js").Trace, "network" | "rules" | "frames">} Story */

/** Only all is 100%, and only none 0%. @param {number} share */
export function percent(share) {
  const rounded = Math.round(100 * share);
  return share > 0 && rounded === 0 ? "<1%" : share < 1 && rounded === 100 ? ">99%" : `${rounded}%`;
}

/** @param {number} count @param {string} thing */
export function counted(count, thing) {
  return `${count === 0 ? "no" : count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

/** @param {string} name @param {any} value */
export function valueText(name, value) {
  if (Array.isArray(value)) return counted(value.length, "firm");
  return facts.fields[name].words[value] ?? String(value ?? "none");
}

/**
 * A refusal with the labels of the controls in the place of Python's names. What the reader typed is left alone, and so
 * is a name such as `firms` where it is a plain word.
 * @param {unknown} error
 */
export function refusalText(error) {
  /** @type {Record<string, {label: string}>} */
  const labels = { ...facts.fields, seed: { label: "Draw" }, runs: { label: "Runs" } };
  const names = /“[^”]*”|\b[a-z]+_\w+|\b[a-z]+(?= must | is | and \w+_| \(\d)/g;
  const { message } = /** @type {Error} */ (error);
  const labelled = message.replace(names, (name) => (Object.hasOwn(labels, name) ? `“${labels[name].label}”` : name));
  return labelled.replace(", or None;", ", or empty;");
}

/** @param {ReturnType<typeof import("../model/outcomes.js").wilson>} estimate */
export function chanceText({ successes, trials, share, low, high }) {
  const interval = `${Math.round(100 * low)}% to ${Math.round(100 * high)}%`;
  return `${successes} of ${counted(trials, "run")} cascaded: ${percent(share)} (95% interval ${interval}).`;
}

/**
 * How a run ended, and why it was no cascade, once the reader has seen it end.
 * @param {import("../model/trace.js").Trace} trace @param {{isAtEnd: boolean, isPlaying: boolean}} player
 */
export function endingText({ counts, firms, last }, { isAtEnd, isPlaying }) {
  if (!isAtEnd) return isPlaying ? "Will it be a cascade?" : "Press Play to see whether this run is a cascade.";
  const { high, quick, steep } = conditions(counts, firms);
  const reached = `${percent(counts[last] / firms)} of firms are digital when this run ends, in period ${last}`;
  if (high && quick && steep) return `A cascade: ${reached}.`;
  if (!high) return `No cascade: only ${reached}.`;
  return `No cascade: ${reached}, but ${quick ? "no single period was steep enough" : "the rise took too long"}.`;
}

/** What a firm did in a period, and why. @param {Story} story @param {number} period @param {number} firm */
export function decisionText(story, period, firm, name = `Firm ${firm}`) {
  const { frames, network } = story;
  const state = frames[period].state[firm];
  const who = state & MISFIT ? `${name}, a misfit,` : name;
  if (period === 0) {
    const neighbours = counted(network.starts[firm + 1] - network.starts[firm], "neighbour");
    if (state & DIGITAL) return `${who} is a seed: it starts digital. It has ${neighbours}.`;
    return `${who} starts traditional, with ${neighbours} and a threshold of ${frames[0].threshold[firm].toFixed(2)}.`;
  }
  const isNew = state & ENTRANT ? " It has just taken the place of a firm that failed." : "";
  if (state & SWITCHED && !(state & DIGITAL)) return `${who} gives up, being worth less than its median neighbour.`;
  if (!(state & DIGITAL)) return `${who} stays traditional.${isNew} ${reasons(story, period, firm)}`;
  if (state & SWITCHED) return `${who} goes digital.${isNew} ${reasons(story, period, firm)}`;
  const since = digitalSince(story, period, firm);
  if (since === 0) return `${who} is a seed: it has been digital from the start.`;
  if (!(frames[since].state[firm] & SWITCHED))
    return `${who} replaced a failed firm in period ${since}, already digital.`;
  return `${who} went digital in period ${since}. This is how it decided then. ${reasons(story, since, firm)}`;
}

/** The period in which a digital firm became so. @param {Story} story @param {number} period @param {number} firm */
export function digitalSince({ frames }, period, firm) {
  let since = period;
  while (since > 0 && !(frames[since].state[firm] & (SWITCHED | ENTRANT))) since--;
  return since;
}

/** What a firm saw, and the share that it holds against its threshold. @param {Story} story @param {number} period @param {number} firm */
export function viewOf({ frames, network, rules }, period, firm) {
  const seen = frames[period].seen.subarray(network.starts[firm], network.starts[firm + 1]);
  const having = (/** @type {number} */ bits) => seen.filter((view) => (view & bits) === bits).length;
  const isCrowd = rules.rule === "frequency";
  const [ahead, digital] = [having(AHEAD), having(isCrowd ? DIGITAL : AHEAD | DIGITAL)];
  return { degree: seen.length, ahead, digital, among: isCrowd || rules.divideByAll ? seen.length : ahead };
}

/** @param {Story} story @param {number} period @param {number} firm */
function reasons(story, period, firm) {
  const { rule, hazardRate, minBetter, minDigital } = story.rules;
  const { degree, ahead, digital, among } = viewOf(story, period, firm);
  const are = (/** @type {number} */ count) => `${count || "none"} ${count > 1 ? "are" : "is"}`;
  if (rule === "hazard") return `It ignores its neighbours, and adopts with a chance of ${hazardRate} a period.`;
  if (degree === 0) return "It has no neighbour to copy.";
  const of = `Of its ${counted(degree, "neighbour")},`;
  if (rule !== "frequency" && ahead === 0) return `${of} none is ahead, so it has nobody to copy.`;
  const saw = `${of} ${rule === "frequency" ? "" : `${are(ahead)} ahead, and of those `}${are(digital)} digital.`;
  if (rule === "count" || (rule === "success" && digital < minDigital))
    return `${saw} It needs at least ${minDigital}.`;
  if (rule === "success" && ahead < minBetter) return `${saw} It needs at least ${minBetter} to be ahead.`;
  const [exposure, threshold] = [digital / among, story.frames[period].threshold[firm]];
  let digits = 2;
  while (digits < 6 && exposure !== threshold && exposure.toFixed(digits) === threshold.toFixed(digits)) digits++;
  const verb = exposure >= threshold ? "meets" : "falls short of";
  return `${saw} Its exposure, ${digital}/${among} = ${exposure.toFixed(digits)}, ${verb} its threshold of ${threshold.toFixed(digits)}.`;
}
