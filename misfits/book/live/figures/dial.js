// One field under the reader's hand. Each value that they try leaves its outcome on a chart.

import { facts } from "../facts.js";
import { Chart } from "../page/chart.js";
import { box, button, choices, html, set, settle, status, Task, tell } from "../page/dom.js";
import { Stage } from "../page/stage.js";
import { OUTCOMES, sweepPlot } from "../page/tally.js";
import { endingText, valueText } from "../page/words.js";
import { runMany } from "../page/workers.js";

/**
 * @param {{designs: import("../model/run.js").Design[], field: string, values: any[], first: number, runs: number,
 *   shape: string, guides: [number, string][], outcome: string}} given
 */
export function figure({ designs, field, values, first, runs, shape, guides, outcome }) {
  const { title, of } = OUTCOMES[outcome];
  let chosen = first;
  // One run's luck is kept as the field moves, so it should be typical at both ends and where the reader starts.
  const landmarks = [...new Set([0, first, values.length - 1])].map((index) => designs[index]);
  /** @type {ReturnType<typeof of>[]} */
  const estimates = [];
  const [chart, verdict, odds] = [new Chart(), box("verdict"), status("note")];
  const stage = new Stage({ shape, onChange: () => tell(verdict, endingText(stage.runs[0], stage.player)) });
  const task = new Task(stage.problem);

  const plot = () => {
    chart.draw({ ...sweepPlot(field, values, estimates, values[chosen], title), guides });
    tell(odds, estimates[chosen] ? `At this setting, ${estimates[chosen].text}` : `Running ${runs} times…`);
  };
  const measure = (/** @type {number[]} */ wanted) =>
    task.start(async (signal) => {
      await settle(signal, 120);
      for (const index of wanted) {
        estimates[index] ??= of(await runMany(designs[index], runs, { signal }), designs[index].scenario.firms);
        plot();
      }
    });
  const choose = (/** @type {number} */ index) => {
    chosen = index;
    stage.load([designs[chosen]], stage.number ?? landmarks, "end");
    plot();
    measure([chosen]);
  };
  const another = button("Another draw", () => stage.load([designs[chosen]], (stage.number ?? 0) + 1, "play"));
  const all = button("Try every value", () => measure([chosen, ...values.keys()]));
  stage.player.element.append(another);

  choose(first);
  return [
    box("row", control(field, values, first, choose), all),
    box("split", stage.panels[0].element, box("charts", stage.curve.element, chart.element)),
    stage.legend,
    stage.player.element,
    verdict,
    odds,
    stage.decision,
    stage.problem,
  ];
}

/** A slider for numbers, and buttons for choices. @param {string} field @param {any[]} values @param {number} first @param {(index: number) => void} choose */
function control(field, values, first, choose) {
  const { label, kind } = facts.fields[field];
  const names = values.map((value) => valueText(field, value));
  if (kind === "choice") {
    const buttons = choices(label, names, choose);
    buttons.press(first);
    return box("dial", html("strong", {}, label), buttons.element);
  }
  const shown = html("span", { class: "live-value" }, names[first]);
  const slider = html("input", { type: "range", min: 0, max: values.length - 1, value: first, "aria-label": label });
  set(slider, { "aria-valuetext": names[first] }).addEventListener("input", () => {
    shown.textContent = names[slider.valueAsNumber];
    set(slider, { "aria-valuetext": shown.textContent });
    choose(slider.valueAsNumber);
  });
  return box("dial", html("strong", {}, label), slider, shown);
}
