// Sweeping one field into a curve.

import { facts } from "../facts.js";
import { Chart } from "../page/chart.js";
import { box, button, problem, status, Task, tell } from "../page/dom.js";
import { estimateOf, sweepPlot } from "../page/tally.js";
import { refusalText } from "../page/words.js";
import { fill, isFinished } from "./batches.js";
import { labelled, menu, textBox } from "./controls.js";
import { displacedBy, queryOf, settingsAlong, sweepIn, textOf } from "./setting.js";

/** @import { Setting, Sweep } from "./setting.js" */

export class Sweeps {
  /** @type {Sweep | null} */
  sweep = null;
  /** @type {import("./batches.js").Batch[]} */
  batches = [];
  #problem = problem();
  #task = new Task(this.#problem, () => this.#show());
  #chart = new Chart();
  #said = status("note");
  #field = menu(
    Object.entries(facts.fields).flatMap(([name, { kind, label }]) => (kind === "firms" ? [] : [[name, label]])),
    { onchange: () => this.suggest(this.#field.value) },
  );
  #values = textBox({ onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && this.run() });
  #run = button("Sweep", () => (this.#task.isRunning ? this.#task.cancel() : this.run()), {
    class: "is-main live-run",
  });
  element = box(
    "section",
    box("sweep", labelled("Sweep one assumption", this.#field), labelled("Over these values", this.#values), this.#run),
    this.#chart.element,
    this.#said,
    this.#problem,
  );

  /** @param {Setting} setting @param {Record<string, any[]>} suggestions @param {() => void} onChange */
  constructor(setting, suggestions, onChange) {
    this.setting = setting;
    this.suggestions = suggestions;
    this.onChange = onChange;
    this.suggest("rewiring");
  }

  /** @param {string} field @param {any[]} [values] */
  suggest(field, values = this.suggestions[field]) {
    const { kind, choices } = facts.fields[field];
    const now = this.setting.scenario[field] || (kind === "whole" ? 2 : 0.05);
    const around = [0.5, 0.75, 1, 1.5, 2].map((times) =>
      kind === "whole" ? Math.round(times * now) : Number((times * now).toPrecision(3)),
    );
    const usual = (kind === "choice" ? choices : around).filter((value) => {
      try {
        return settingsAlong(this.setting, { field, values: [value] });
      } catch {
        return false;
      }
    });
    this.#field.value = field;
    this.#values.value = [...new Set(values ?? usual)].map(textOf).join(" ");
  }

  /** A curve stays for as long as nothing but its own field changes. @param {Setting} setting */
  reset(setting) {
    this.setting = setting;
    this.#problem.textContent = "";
    if (this.sweep && !this.#holdsFor(setting, this.sweep)) {
      this.#task.cancel();
      [this.sweep, this.batches] = [null, []];
    }
    this.#show();
  }

  run() {
    this.#problem.textContent = "";
    try {
      const sweep = sweepIn(this.#field.value, this.#values.value);
      this.batches = settingsAlong(this.setting, sweep).map((setting) => ({ setting, counts: [] }));
      this.sweep = sweep;
    } catch (error) {
      this.#problem.textContent = refusalText(error);
      return;
    }
    this.#task.start(async (signal) => {
      for (const batch of this.batches) await fill(batch, signal, () => this.#show());
    });
  }

  /** @param {Setting} setting @param {Sweep} sweep */
  #holdsFor(setting, { field, values }) {
    const scenario = { ...setting.scenario, ...displacedBy(field), [field]: values[0] };
    return String(queryOf({ ...setting, scenario })) === String(queryOf(this.batches[0].setting));
  }

  #show() {
    const { sweep, batches } = this;
    const done = batches.filter(isFinished).length;
    this.#run.textContent = this.#task.isRunning ? "Cancel" : "Sweep";
    this.#chart.element.hidden = !sweep;
    tell(
      this.#said,
      sweep
        ? `${done} of ${batches.length} values are done, with ${this.setting.runs} runs each. Bars are 95% intervals.`
        : "",
    );
    const estimates = batches.map((batch) =>
      isFinished(batch) ? estimateOf(batch.counts, batch.setting.scenario.firms) : undefined,
    );
    if (sweep) this.#chart.draw(sweepPlot(sweep.field, sweep.values, estimates, this.setting.scenario[sweep.field]));
    this.onChange();
  }
}
