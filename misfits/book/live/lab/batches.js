// Running a setting many times, and pinning results to compare them.

import { facts } from "../facts.js";
import { changesOf } from "../model/scenario.js";
import { box, button, html, problem, set, status, Task } from "../page/dom.js";
import { bandOf, estimateOf } from "../page/tally.js";
import { chanceText, percent, valueText } from "../page/words.js";
import { runMany } from "../page/workers.js";
import { designOf, MOST_PINS, queryOf } from "./setting.js";

/** @import { Setting } from "./setting.js" */
/** @typedef {{setting: Setting, counts: number[][], band?: import("../page/chart.js").Point[]}} Batch */

/** @param {Batch} batch */
export function isFinished({ setting, counts }) {
  return counts.length === setting.runs;
}

/** @param {Batch} batch @param {AbortSignal} signal @param {() => void} onProgress */
export async function fill(batch, signal, onProgress) {
  const report = (/** @type {number[][]} */ counts) => {
    batch.counts = counts;
    if (isFinished(batch)) batch.band = bandOf(counts, batch.setting.scenario.firms);
    onProgress();
  };
  if (!isFinished(batch)) await runMany(designOf(batch.setting), batch.setting.runs, { signal, report });
}

export class Batches {
  /** @type {Batch[]} */
  pins = [];
  #problem = problem();
  task = new Task(this.#problem, () => this.#show());
  #run = button("", () => (this.task.isRunning ? this.task.cancel() : this.run()), { class: "is-main live-run" });
  #pin = button("Pin to compare", () => this.#pinCurrent());
  #said = status("verdict");
  controls = box("section", box("row", this.#run, this.#pin), this.#said, this.#problem);
  results = box("results");

  /** @param {Setting} usual @param {(setting: Setting) => void} restore @param {() => void} onChange */
  constructor(usual, restore, onChange) {
    this.usual = usual;
    this.restore = restore;
    this.onChange = onChange;
    /** @type {Batch} */
    this.current = { setting: usual, counts: [] };
  }

  /** @param {Setting} setting */
  reset(setting) {
    this.task.cancel();
    this.#problem.textContent = "";
    this.current = this.pins.find((pin) => String(queryOf(pin.setting)) === String(queryOf(setting))) ?? {
      setting,
      counts: [],
    };
    this.#show();
  }

  run(batches = [this.current, ...this.pins]) {
    this.task.start(async (signal) => {
      for (const batch of batches) await fill(batch, signal, () => this.#show());
    });
  }

  #pinCurrent() {
    if (this.pins.length < MOST_PINS) this.pins.push(this.current);
    else this.#problem.textContent = `At most ${MOST_PINS} results can be pinned. Remove one first.`;
    this.#show();
  }

  #show() {
    const { setting, counts } = this.current;
    const isPinned = this.pins.includes(this.current);
    this.#run.textContent = this.task.isRunning ? "Cancel" : `Run ${setting.runs.toLocaleString("en")} times`;
    this.#pin.disabled = !isFinished(this.current) || isPinned;
    const stopped = this.task.isRunning || isFinished(this.current) ? "" : " Cancelled before the end.";
    const where = designOf(setting).networks === 1 ? " All runs are on this one network." : "";
    set(this.#said, { "aria-live": this.task.isRunning ? "off" : "polite" }).textContent =
      counts.length > 0 ? chanceText(estimateOf(counts, setting.scenario.firms)) + where + stopped : "";
    const listed = isPinned || counts.length === 0 ? this.pins : [...this.pins, this.current];
    this.results.replaceChildren(...listed.map((batch) => this.#row(batch)));
    this.onChange();
  }

  /** @param {Batch} batch */
  #row(batch) {
    const { setting, counts } = batch;
    const name = this.#name(setting);
    const { share, low, high } = estimateOf(counts, setting.scenario.firms);
    const marks = [
      html("i", { style: `left: ${100 * low}%; width: ${100 * (high - low)}%` }),
      html("b", { style: `left: ${100 * share}%` }),
    ];
    const unpin = () => {
      this.pins = this.pins.filter((pin) => pin !== batch);
      this.#show();
      this.#run.focus();
    };
    const isPinned = this.pins.includes(batch);
    const soFar = isFinished(batch) ? "" : ` (${counts.length} of ${setting.runs} runs)`;
    return box(
      "result",
      isPinned
        ? button(name + soFar, () => this.restore(setting), { class: "is-plain", title: "Go back to this setting" })
        : html("span", {}, name + soFar),
      box("interval", ...(counts.length > 0 ? marks : [])),
      box("value", counts.length > 0 && percent(share)),
      isPinned && button("×", unpin, { class: "is-plain", "aria-label": `Remove ${name}` }),
    );
  }

  /** A setting by how it differs from the page's own. @param {Setting} setting */
  #name({ scenario, seed }) {
    const changes = Object.entries(changesOf(scenario, this.usual.scenario)).filter(([, value]) => value !== "named");
    const parts = changes.map(([name, value]) => `${facts.fields[name].label}: ${valueText(name, value)}`);
    return [...parts, ...(seed === this.usual.seed ? [] : [`Draw ${seed}`])].join(" · ") || "The baseline";
  }
}
