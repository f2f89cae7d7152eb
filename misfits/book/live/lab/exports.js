// Taking results away: as Python that gives the same numbers, and as CSV.

import { facts } from "../facts.js";
import { range } from "../model/draws.js";
import { isCascade, measure } from "../model/outcomes.js";
import { changesOf, scenarioWith } from "../model/scenario.js";
import { box, button, html, set, status } from "../page/dom.js";
import { estimateOf } from "../page/tally.js";
import { addressOf, designOf, displacedBy, textOf } from "./setting.js";

/** @import { Batch } from "./batches.js" */
/** @import { Setting } from "./setting.js" */

/** @param {any} value @returns {string} */
function literal(value) {
  return Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : value === null ? "None" : JSON.stringify(value);
}

/** @param {import("../model/scenario.js").Scenario} scenario */
function constructed(scenario) {
  const lines = Object.entries(changesOf(scenario)).map(([name, value]) => `    ${name}=${literal(value)},\n`);
  return `misfits.Scenario(${lines.length > 0 ? "\n" : ""}${lines.join("")})`;
}

/** @param {Setting} setting */
function options(setting) {
  return `${setting.runs}, seed=${setting.seed}, networks=${designOf(setting).networks}`;
}

/** @param {import("./setting.js").State} state */
function asPython({ setting, run, pins, sweep }) {
  const drawn = `seed=${setting.seed}, run=${run}, network_id=${run % designOf(setting).networks}`;
  const shown = `"cascades", "runs", "cascade_prob", "ci_low", "ci_high"`;
  const lines = [
    "import misfits\n",
    `scenario = ${constructed(setting.scenario)}`,
    `run = misfits.trace(scenario, ${drawn})  # the run that is drawn`,
    `results = misfits.simulate(scenario, ${options(setting)})`,
    `print(results.summary[[${shown}]])`,
  ];
  pins.forEach((pin, index) => {
    const name = `pinned_${index + 1}`;
    lines.push(
      `\nother = ${constructed(pin.scenario)}`,
      `${name} = misfits.simulate(other, ${options(pin)})`,
      `print(${name}.summary[[${shown}]])`,
    );
  });
  if (sweep) {
    const scenario = scenarioWith(displacedBy(sweep.field), setting.scenario);
    const base = Object.keys(changesOf(scenario, setting.scenario)).length > 0 ? constructed(scenario) : "scenario";
    lines.push(
      `\ngrid = {"${sweep.field}": ${literal(sweep.values)}}`,
      `swept = misfits.sweep(${base}, grid, ${options({ ...setting, scenario })})`,
      `print(swept.summary[["${sweep.field}", ${shown}]])`,
    );
  }
  return `${lines.join("\n")}\n`;
}

/** @param {Setting} setting */
function described({ scenario, seed }) {
  const cell = (/** @type {any} */ value) => (value === null ? "" : textOf(value));
  return { ...Object.fromEntries(Object.keys(facts.fields).map((name) => [name, cell(scenario[name])])), seed };
}

/** A row for each setting. @param {Batch[]} batches */
function summaryRows(batches) {
  return batches.map(({ setting, counts }) => {
    const { successes, trials, share, low, high } = estimateOf(counts, setting.scenario.firms);
    const networks = Math.min(designOf(setting).networks, trials);
    return {
      ...described(setting),
      runs: trials,
      networks,
      cascades: successes,
      cascade_prob: share,
      ci_low: low,
      ci_high: high,
    };
  });
}

/** A row for each run, with its digital firms in each period. @param {Batch[]} batches */
function* runRows(batches) {
  const periods = range(1 + Math.max(...batches.map(({ setting }) => setting.scenario.periods)));
  for (const { setting, counts } of batches) {
    const [{ firms }, fields, { networks }] = [setting.scenario, described(setting), designOf(setting)];
    for (const [run, curve] of counts.entries()) {
      const outcomes = { cascade: isCascade(curve, firms) ? "True" : "False", ...measure(curve, firms) };
      const digital = Object.fromEntries(periods.map((period) => [`digital_${period}`, curve[period] ?? ""]));
      yield { ...fields, run, network_id: run % networks, ...outcomes, ...digital };
    }
  }
}

/** Buttons that copy the state as Python or as a link, and download the finished batches. @param {() => import("./setting.js").State} state @param {() => Batch[]} finished */
export function exporter(state, finished) {
  const said = status("note");
  const text = html("textarea", {
    readonly: true,
    hidden: true,
    spellcheck: "false",
    "aria-label": "The text to copy",
  });
  const copy = async (/** @type {string} */ copied) => {
    set(text, { hidden: false, rows: Math.min(16, Math.max(3, copied.split("\n").length)) }).value = copied;
    try {
      await navigator.clipboard.writeText(copied);
      said.textContent = "Copied.";
    } catch {
      text.select();
      said.textContent = "This browser keeps the clipboard to itself, so copy the text below.";
    }
  };
  const saver = (/** @type {string} */ name, /** @type {(batches: Batch[]) => Iterable<object>} */ rowsOf) =>
    button(`Download ${name} (CSV)`, () => {
      said.textContent = finished().length > 0 ? "" : "There is nothing to download yet. Run or sweep a setting first.";
      if (finished().length > 0) download(`misfits-${name}.csv`, rowsOf(finished()));
    });
  const buttons = box(
    "row",
    button("Copy as Python", () => copy(asPython(state()))),
    button("Copy the link", () => copy(location.href.split(/[?#]/)[0] + addressOf(state()))),
    saver("summary", summaryRows),
    saver("runs", runRows),
  );
  const clear = () => {
    text.hidden = true;
    said.textContent = "";
  };
  return { element: box("section", buttons, said, text), clear };
}

/** Every value is a checked number or one of a field's own choices, so none needs quoting. @param {string} name @param {Iterable<object>} rows */
async function download(name, rows) {
  const lines = [];
  for (const row of rows) {
    if (lines.length === 0) lines.push(`${Object.keys(row).join()}\n`);
    lines.push(`${Object.values(row).map((value) => (Number.isNaN(value) ? "" : value))}\n`);
    if (lines.length % 250 === 0) await new Promise((resolve) => setTimeout(resolve)); // lets the page answer meanwhile
  }
  const href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
