// Everything that a run assumes. The fields, with their defaults and ranges, are those of Python's Scenario.

import { facts } from "../facts.js";
import { roundedShare } from "./fractions.js";

/** @typedef {Record<string, any>} Scenario A value for each of `facts.fields`. */
/** @typedef {"seed" | "misfit"} Role */

/** @type {Role[]} */
export const ROLES = ["seed", "misfit"];
/** @type {Scenario} */
export const DEFAULTS = Object.fromEntries(Object.entries(facts.fields).map(([name, field]) => [name, field.default]));

/**
 * A checked copy with some fields changed. Naming firms, or placing them anew, drops the other choice.
 * @param {Scenario} changes @param {Scenario} base @returns {Scenario}
 */
export function scenarioWith(changes, base = DEFAULTS) {
  for (const [name, value] of Object.entries(changes)) checkField(name, value);
  const scenario = { ...base, ...changes };
  for (const role of ROLES) {
    const [names, placement] = [`${role}_firms`, `${role}_placement`];
    if (!(placement in changes)) {
      if (scenario[names]) scenario[placement] = "named";
      else if (scenario[placement] === "named") scenario[placement] = "random";
    } else if (changes[placement] !== "named" && !changes[names]) scenario[names] = null;
  }
  for (const check of [checkSize, checkNetwork, checkRules, checkRoles]) check(scenario);
  return scenario;
}

/** The fields in which a scenario differs from another. @param {Scenario} scenario @param {Scenario} base @returns {Scenario} */
export function changesOf(scenario, base = DEFAULTS) {
  const differs = (/** @type {string} */ name) => JSON.stringify(scenario[name]) !== JSON.stringify(base[name]);
  return Object.fromEntries(Object.entries(scenario).filter(([name]) => differs(name)));
}

/** How many seeds or misfits there are. @param {Scenario} scenario @param {Role} role @returns {number} */
export function countOf(scenario, role) {
  const count = scenario[`${role}_firms`]?.length ?? scenario[`${role}_count`];
  return count ?? roundedShare(scenario[`${role}_share`], scenario.firms);
}

/** How many ties a block network has within communities, and between them. @param {Scenario} scenario */
export function blockTies({ firms, degree, between_share }) {
  const between = roundedShare(between_share, (firms * degree) / 2);
  return [(firms * degree) / 2 - between, between];
}

/** Refuse a request with a sentence. @param {unknown} holds @param {string} sentence */
export function demand(holds, sentence) {
  if (!holds) throw new RangeError(sentence);
}

/** A value, short enough for a sentence. @param {unknown} value */
export function quoted(value) {
  const text = typeof value === "string" ? `“${value}”` : String(value);
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}

/** @param {string} name @param {any} value */
function checkField(name, value) {
  demand(Object.hasOwn(facts.fields, name), `${quoted(name)} is not a field of a scenario.`);
  const { kind, choices, low, high, optional, allowed } = facts.fields[name];
  const inRange = typeof value === "number" && low <= value && value <= high;
  const fits = {
    choice: choices.includes(value),
    number: inRange,
    whole: inRange && Number.isInteger(value),
    firms: Array.isArray(value) && value.every(Number.isInteger) && new Set(value).size === value.length,
  };
  demand(fits[kind] || (optional && value === null), `${name} must be ${allowed}; got ${quoted(value)}.`);
}

/** @param {Scenario} scenario */
function checkSize({ firms, periods, degree }) {
  for (const [what, size] of Object.entries({ firms, periods, ties: (firms * degree) / 2 })) {
    const most = facts.limits[what];
    demand(
      size <= most,
      `A browser runs at most ${most.toLocaleString("en")} ${what}. The Python package goes further.`,
    );
  }
}

/** @param {Scenario} scenario */
function checkNetwork(scenario) {
  const { firms, degree, network, communities } = scenario;
  demand(degree < firms, `degree must be below firms (${firms}); got ${degree}.`);
  demand(network !== "scale_free" || degree % 2 === 0, `degree must be even in a scale-free network; got ${degree}.`);
  demand((degree * firms) % 2 === 0, `degree must be even when firms is odd, as a tie has two ends; got ${degree}.`);
  if (network !== "block") return;
  demand(communities <= firms, `communities must be at most firms (${firms}); got ${communities}.`);
  const size = Math.floor(firms / communities);
  const pairsWithin = (communities * size * (size - 1)) / 2 + (firms % communities) * size;
  const room = [pairsWithin, (firms * (firms - 1)) / 2 - pairsWithin];
  blockTies(scenario).forEach((ties, kind) => {
    const asked = `degree and between_share ask for ${ties} ties ${["within", "between"][kind]} communities`;
    demand(ties <= room[kind], `${asked}, but there is room for ${room[kind]}.`);
  });
}

/** @param {Scenario} scenario */
function checkRules(scenario) {
  const { returns, exit_below, rule, min_digital, stop_at } = scenario;
  const lowest = facts.lowest_truncated_return;
  for (const name of ["traditional_mean", "digital_mean"]) {
    const mean = scenario[name];
    demand(returns !== "lognormal" || mean >= 1e-30, `${name} must be above 0 when returns is lognormal; got ${mean}.`);
    demand(returns !== "truncated" || mean >= lowest, `${name} must be ${lowest} or more when returns is truncated.`);
  }
  demand(exit_below === 0 || exit_below >= 1e-30, `exit_below must be 0, or 1e-30 or more; got ${exit_below}.`);
  demand(rule !== "count" || min_digital >= 1, "min_digital must be 1 or more under the count rule.");
  const least = Math.max(facts.cascade.cutoff, 0.5);
  demand((stop_at ?? 1) >= least, `stop_at must be at least ${least}, or a run would end before it can be judged.`);
}

/** @param {Scenario} scenario */
function checkRoles(scenario) {
  const { firms } = scenario;
  for (const role of ROLES) {
    /** @type {number[] | null} */
    const names = scenario[`${role}_firms`];
    const isNamed = scenario[`${role}_placement`] === "named";
    demand(isNamed === (names !== null), `${role}_placement must be named when ${role}_firms is given, and only then.`);
    const lacksSizes = scenario[`${role}_placement`] === "largest" && scenario.initial_spread === 0;
    demand(
      !lacksSizes || countOf(scenario, role) === 0,
      `${role}_placement is largest, but all firms are the same size. Raise initial_spread above 0.`,
    );
    const exist = (names ?? []).every((firm) => firm >= 0 && firm < firms);
    demand(exist, `Each of ${role}_firms must be from 0 to ${firms - 1}.`);
    demand(countOf(scenario, role) <= firms, `${role}_count must be at most the number of firms (${firms}).`);
  }
}
