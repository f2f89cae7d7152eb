// The laboratory: every field of a scenario under the reader's hand, for one run or for many.

import { Batches, isFinished } from "../lab/batches.js";
import { checked, labelled, ownOr, scenarioControls, textBox } from "../lab/controls.js";
import { exporter } from "../lab/exports.js";
import { addressOf, checkedRuns, designOf, displacedBy, stateIn } from "../lab/setting.js";
import { Sweeps } from "../lab/sweeps.js";
import { range } from "../model/draws.js";
import { changesOf, countOf, scenarioWith } from "../model/scenario.js";
import { DIGITAL, MISFIT } from "../model/trace.js";
import { box, button, choices, html, problem, tell } from "../page/dom.js";
import { Stage } from "../page/stage.js";
import { counted, endingText, refusalText } from "../page/words.js";
import { checkedSeed, simulate } from "../page/workers.js";

/** @import { Scenario } from "../model/scenario.js" */
/** @import { Setting, Sweep } from "../lab/setting.js" */
/** @typedef {{title: string, scenarios: Record<string, Scenario>, sweep: Sweep | null}} Preset It has a scenario for each reading. */

const CLICKS = [
  { name: "explains it", role: "", bit: 0 },
  { name: "makes it a misfit", role: "misfit", bit: MISFIT },
  { name: "makes it a seed", role: "seed", bit: DIGITAL },
];

/**
 * @param {{usual: Setting, presets: Preset[], reading: string, readings: Record<string, {title: string, fields: Scenario}>,
 *   suggestions: Record<string, any[]>}} given
 */
export function figure({ usual, presets, reading, readings, suggestions }) {
  Object.assign(window, { misfits: { simulate } });
  let [setting, click, saving] = [usual, CLICKS[0], 0];
  const [verdict, census, refusal] = [box("verdict"), box("note"), problem()];

  const state = () => ({
    setting,
    run: stage.number ?? 0,
    period: stage.player.period,
    ran: batches.task.isRunning || isFinished(batches.current),
    pins: batches.pins.map((pin) => pin.setting),
    sweep: sweeps.sweep,
  });
  const save = () => {
    // A reader who only scrolls by keeps a plain address, and a notebook's is not ours to change.
    if (!verdict.closest("[data-in-use]") || inNotebook()) return;
    clearTimeout(saving);
    saving = setTimeout(() => history.replaceState(history.state, "", addressOf(state())), 300);
  };

  /**
   * Unless a `run` is named, the luck stays as it was, so that only the change makes a difference.
   * @param {Setting} next @param {number | "end" | "play"} from @param {number | "typical"} run
   */
  const apply = (next, from = stage.player.isAtEnd ? "end" : stage.player.period, run = stage.number ?? "typical") => {
    setting = next;
    controls.show(setting.scenario);
    seed.show(setting.seed);
    runs.show(String(setting.runs));
    const holds = (/** @type {string} */ name) =>
      Object.keys(changesOf(readings[name].fields, setting.scenario)).length === 0;
    readingMenu.value = Object.keys(readings).find(holds) ?? "";
    reading = readingMenu.value || reading;
    presetMenu.value = stage.problem.textContent = refusal.textContent = "";
    exported.clear();
    batches.reset(setting);
    sweeps.reset(setting);
    stage.load([designOf(setting)], run === "typical" ? [designOf(setting)] : run, from);
  };
  const change = (/** @type {Scenario} */ changes) =>
    apply({ ...setting, scenario: scenarioWith(changes, setting.scenario) });

  const onPick = (/** @type {number} */ firm) => {
    const name = `${click.role}_firms`;
    if (firm < 0 || !click.role || (stage.isLoading && !setting.scenario[name])) return;
    const [{ firms, frames }] = stage.runs;
    const picked = new Set(setting.scenario[name] ?? range(firms).filter((each) => frames[0].state[each] & click.bit));
    if (!picked.delete(firm)) picked.add(firm);
    change({ [name]: [...picked].sort((one, other) => one - other) });
  };
  const stage = new Stage({
    onPick,
    onChange() {
      const [misfits, seeds] = [countOf(setting.scenario, "misfit"), countOf(setting.scenario, "seed")];
      // The offset can ask for less than nothing, and the model then gives the firms 0.
      const ordinary = Math.max(0, stage.runs[0].rules.ordinaryThreshold);
      const threshold = `The ordinary firms' threshold is ${ordinary.toFixed(3)}.`;
      const band = stage.band.length > 0 ? " The grey band holds the middle 90% of runs." : "";
      tell(verdict, endingText(stage.runs[0], stage.player));
      tell(census, `It starts with ${counted(seeds, "seed")} and ${counted(misfits, "misfit")}. ${threshold}${band}`);
      save();
    },
  });
  stage.player.element.append(
    button("Another draw", () => apply({ ...setting, seed: nextSeed(setting.seed) }, "play")),
  );
  const clicks = choices(
    "Clicking a firm",
    CLICKS.map(({ name }) => name),
    (index) => {
      click = CLICKS[index];
    },
  );
  clicks.press(0);

  const seed = checked(
    textBox({ name: "seed" }),
    "Draw",
    "The random seed. It fixes the networks and all luck.",
    (text) => apply({ ...setting, seed: checkedSeed(text.trim()) }),
  );
  const runs = checked(textBox({ name: "runs" }), "Runs", "How many runs estimate the chance of a cascade.", (text) =>
    apply({ ...setting, runs: checkedRuns(text) }),
  );
  const changeField = (/** @type {string} */ name, /** @type {any} */ value) => {
    const needsExamples = name === "rule" && value === "count" && setting.scenario.min_digital === 0;
    change({ ...displacedBy(name), ...(needsExamples && { min_digital: 1 }), [name]: value });
  };
  const controls = scenarioControls(changeField, [seed.element, runs.element]);
  const batches = new Batches(usual, apply, () => {
    stage.band = batches.current.band ?? [];
    stage.refresh();
  });
  const sweeps = new Sweeps(usual, suggestions, save);
  const exported = exporter(state, () =>
    [...new Set([...batches.pins, batches.current, ...sweeps.batches])].filter(isFinished),
  );

  const choosePreset = (/** @type {string} */ index) => {
    const { scenarios, sweep } = presets[Number(index)];
    apply({ ...setting, scenario: scenarios[reading] }, "play", "typical");
    if (sweep) sweeps.suggest(sweep.field, sweep.values);
    presetMenu.value = index;
    // Some experiments have no digital entrants under either reading.
    if (setting.scenario.returns === readings[reading].fields.returns) readingMenu.value = reading;
  };
  const chooseReading = (/** @type {string} */ name) => {
    reading = name;
    try {
      if (presetMenu.value) choosePreset(presetMenu.value);
      if (readingMenu.value !== name || !presetMenu.value) change(readings[name].fields);
    } catch (error) {
      refusal.textContent = refusalText(error);
    }
  };
  const presetMenu = ownOr(presets.entries(), choosePreset);
  const readingMenu = ownOr(Object.entries(readings), chooseReading);

  try {
    const address = inNotebook() ? "" : location.search;
    const linked = stateIn(address, usual);
    batches.pins = linked.pins.map((pin) => ({ setting: pin, counts: [] }));
    apply(linked.setting, linked.period, address ? linked.run : "typical");
    batches.run([...(linked.ran ? [batches.current] : []), ...batches.pins]);
    if (linked.sweep) sweeps.suggest(linked.sweep.field, linked.sweep.values);
    if (linked.sweep) sweeps.run();
  } catch (error) {
    apply(usual, 0);
    refusal.textContent = `This link could not be used, so the usual setting is shown. ${/** @type {Error} */ (error).message}`;
  }
  if (Object.keys(changesOf(setting.scenario, usual.scenario)).length === 0) presetMenu.value = "0";

  // A link to a setting should open at the laboratory, wherever on the page that is.
  if (/[?&]v=/.test(location.search) && !location.hash && !inNotebook()) {
    addEventListener("load", () => verdict.closest(".live")?.scrollIntoView({ behavior: "instant" }));
  }

  const side = box("charts", batches.controls, stage.curve.element, verdict, census);
  return [
    box("presets", labelled("Start from", presetMenu), labelled("Run the model", readingMenu)),
    refusal,
    box("fields", ...controls.main),
    box("split", stage.panels[0].element, side),
    stage.legend,
    stage.player.element,
    batches.results,
    box("row", html("span", {}, "Clicking a firm"), clicks.element),
    stage.decision,
    stage.problem,
    sweeps.element,
    box("section", html("strong", {}, "All the other assumptions"), ...controls.groups),
    exported.element,
  ];
}

/** @param {string} seed */
function nextSeed(seed) {
  return String(BigInt.asUintN(63, BigInt(seed) + 1n));
}

/** JupyterLab, or an editor that shows outputs in a frame. */
function inNotebook() {
  return document.getElementById("jupyter-config-data") !== null || !/^(file|https?):/.test(location.href);
}
