// What the reader has set up, and how it is written in an address.

import { facts } from "../facts.js";
import { changesOf, DEFAULTS, demand, quoted, ROLES, scenarioWith } from "../model/scenario.js";
import { checkedSeed, checkRoom, wholeNumber } from "../page/workers.js";

/** @import { Scenario } from "../model/scenario.js" */
/** @typedef {{scenario: Scenario, seed: string, runs: number}} Setting */
/** @typedef {{field: string, values: any[]}} Sweep */
/** @typedef {{setting: Setting, run: number, period: number, ran: boolean, pins: Setting[], sweep: Sweep | null}} State */

// Version 1 had no `run`, and always drew run 0. That is still what an address without one means.
const [VERSION, READABLE] = ["2", ["1", "2"]];
const OWN_NAMES = ["v", "seed", "runs", "run", "period", "ran", "pin", "sweep", "values"];
export const MOST_PINS = 6;
const MOST_VALUES = 30;
const LAST_RUN = 1_000_000;

/** Firms that were picked by hand mean something on one network only. @param {Setting} setting @returns {import("../model/run.js").Design} */
export function designOf({ scenario, seed }) {
  return { scenario, seed, networks: ROLES.some((role) => scenario[`${role}_firms`]) ? 1 : facts.default_networks };
}

/** What else must change for a field to take effect: a share gives way to a count, and both to names. @param {string} name @returns {Scenario} */
export function displacedBy(name) {
  const [, role, how] = name.match(/^(seed|misfit)_(share|count|placement)$/) ?? [];
  return role ? { [`${role}_firms`]: null, ...(how === "share" && { [`${role}_count`]: null }) } : {};
}

/** @param {Setting} setting @param {Sweep} sweep @returns {Setting[]} */
export function settingsAlong(setting, { field, values }) {
  const scenarios = values.map((value) => scenarioWith({ ...displacedBy(field), [field]: value }, setting.scenario));
  checkRoom(scenarios.reduce((sum, { periods }) => sum + setting.runs * periods, 0));
  return scenarios.map((scenario) => ({ ...setting, scenario }));
}

/** A number, or a percentage. Other text stays text, for a check to refuse by name. @param {string} text */
export function numberIn(text) {
  const plain = text.trim().replace("−", "-");
  const number = plain.replace(/\s*%$/, "e-2"); // dividing by 100 would not give the float nearest to 0.07
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(number) ? Number(number) : plain;
}

/** @param {string} name @param {string} text */
export function valueIn(name, text) {
  const [{ kind, optional }, plain] = [facts.fields[name], text.trim()];
  if (optional && /^(none)?$/i.test(plain)) return null;
  if (kind === "firms") return plain === "nobody" ? [] : plain.split(/[\s,]+/).map(numberIn);
  return kind === "choice" ? plain : numberIn(plain);
}

/** @param {any} value */
export function textOf(value) {
  return Array.isArray(value) ? value.join(" ") || "nobody" : String(value ?? "none");
}

/** @param {string} field @param {string} text @returns {Sweep} */
export function sweepIn(field, text) {
  demand(
    Object.hasOwn(facts.fields, field) && facts.fields[field].kind !== "firms",
    `${quoted(field)} cannot be swept.`,
  );
  const values = [
    ...new Set(
      text
        .replaceAll(" %", "%")
        .split(/[\s,]+/)
        .filter(Boolean)
        .map((each) => valueIn(field, each)),
    ),
  ];
  demand(values.length >= 1 && values.length <= MOST_VALUES, `A sweep takes from 1 to ${MOST_VALUES} values.`);
  return { field, values };
}

/** Fields are written against Scenario's defaults, so a link means the same in every build of the book. @param {Setting} setting */
export function queryOf({ scenario, seed, runs }) {
  const fields = Object.entries(changesOf(scenario)).map(([name, value]) => [name, textOf(value)]);
  return new URLSearchParams([["v", VERSION], ...fields, ["seed", seed], ["runs", String(runs)]]);
}

/** @param {State} state */
export function addressOf({ setting, run, period, ran, pins, sweep }) {
  const query = queryOf(setting);
  if (run > 0) query.set("run", String(run));
  if (period > 0) query.set("period", String(period));
  if (ran) query.set("ran", "1");
  for (const pin of pins) query.append("pin", String(queryOf(pin)));
  if (sweep) query.set("sweep", sweep.field);
  if (sweep) query.set("values", sweep.values.map(textOf).join(" "));
  return `?${query}`;
}

/** An address without a version was typed by hand, and changes the page's own setting. @param {URLSearchParams} query @param {Setting} usual @returns {Setting} */
function settingIn(query, usual) {
  const version = query.get("v");
  demand(version === null || READABLE.includes(version), "It was made by a later edition of this book.");
  /** @type {Scenario} */
  const changes = {};
  for (const [name, text] of query) {
    if (Object.hasOwn(facts.fields, name)) changes[name] = valueIn(name, text);
    // The book's search, and sites that pass a link on, add names of their own.
    else
      demand(
        OWN_NAMES.includes(name) || /^(highlight|utm_\w+|\w+clid)$/.test(name),
        `${quoted(name)} is not a field of a scenario.`,
      );
  }
  return {
    scenario: scenarioWith(changes, version ? DEFAULTS : usual.scenario),
    seed: checkedSeed(query.get("seed") ?? usual.seed),
    runs: checkedRuns(query.get("runs") ?? String(usual.runs)),
  };
}

/** @param {string} text */
export function checkedRuns(text) {
  return wholeNumber("runs", numberIn(text), 1, facts.limits.runs);
}

/** @param {string} address @param {Setting} usual @returns {State} */
export function stateIn(address, usual) {
  const query = new URLSearchParams(address);
  demand(query.getAll("pin").length <= MOST_PINS, `At most ${MOST_PINS} results can be pinned.`);
  const setting = settingIn(query, usual);
  const sweep = query.has("sweep") ? sweepIn(query.get("sweep") ?? "", query.get("values") ?? "") : null;
  if (sweep) settingsAlong(setting, sweep);
  return {
    setting,
    run: wholeNumber("run", numberIn(query.get("run") ?? "0"), 0, LAST_RUN),
    period: wholeNumber("period", numberIn(query.get("period") ?? "0"), 0, facts.limits.periods),
    ran: query.has("ran"),
    pins: query.getAll("pin").map((pin) => settingIn(new URLSearchParams(pin), usual)),
    sweep,
  };
}
