// A control for each field of a scenario: a few in view, and the rest folded away in groups.

import { facts } from "../facts.js";
import { countOf, ROLES } from "../model/scenario.js";
import { box, html, problem, set } from "../page/dom.js";
import { refusalText } from "../page/words.js";
import { textOf, valueIn } from "./setting.js";

/** @import { Scenario } from "../model/scenario.js" */

/** The main numbers, with how far their sliders go and in what steps. Any value can be typed. @type {Record<string, number[]>} */
const SLIDERS = {
  rewiring: [1, 0.01],
  threshold_mean: [1, 0.01],
  misfit_share: [0.2, 0.005],
  seed_share: [0.05, 0.001],
  initial_spread: [2, 0.05],
};
/** Fields that only one family of networks reads. @type {Record<string, string>} */
const FAMILY_OF = { rewiring: "small_world", communities: "block", between_share: "block" };
const MAIN = [
  ...["misfit_share", "seed_share", "threshold_mean", "rewiring"],
  ...["misfit_placement", "seed_placement", "performance", "initial_spread"],
];
/** The other fields, by their names. Those that fit none of these are about the run. @type {Record<string, RegExp>} */
const GROUPS = {
  "The network": /^(firms|network|degree|communities|between_share)$/,
  "How firms decide": /^(rule|hazard_rate|denominator|min_\w+|benchmark|threshold_sd|schedule|abandon_prob)$/,
  "Seeds and misfits": /^(seed|misfit)_/,
  "Growth and failure": /^(returns$|traditional_|digital_|initial_|warm_up|exit_|entrant_)/,
  "The runs": /^/,
};

/** @param {string} label @param {import("../page/dom.js").Child[]} children */
export function labelled(label, ...children) {
  return html("label", { class: "live-field" }, html("span", {}, label), ...children);
}

/** @param {[string, string][]} options @param {import("../page/dom.js").Attributes} attributes */
export function menu(options, attributes) {
  return html("select", attributes, ...options.map(([value, text]) => html("option", { value }, text)));
}

/** A menu that also shows when none of its options is in force. @param {Iterable<[unknown, {title: string}]>} options @param {(value: string) => void} choose */
export function ownOr(options, choose) {
  const made = menu([["", "your own setting"]], { onchange: () => choose(made.value) });
  made.options[0].disabled = true;
  for (const [value, { title }] of options) made.append(html("option", { value }, title));
  return made;
}

/** @param {import("../page/dom.js").Attributes} attributes */
export function textBox(attributes) {
  return html("input", {
    type: "text",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    ...attributes,
  });
}

/**
 * A control that hands its text to `accept`, and shows beside itself the sentence with which that refuses it.
 * @param {HTMLInputElement | HTMLSelectElement} input @param {string} label @param {string} about
 * @param {(text: string) => void} accept @param {HTMLInputElement} [slider]
 */
export function checked(input, label, about, accept, slider) {
  const refusal = problem();
  const offer = (/** @type {string} */ text) => {
    try {
      accept(text);
    } catch (error) {
      refusal.textContent = refusalText(error);
      set(input, { "aria-invalid": "true" });
    }
  };
  set(input, { "aria-label": label, onchange: () => offer(input.value) });
  // In JupyterLab, Enter does not end in a change.
  set(input, {
    onkeydown: (/** @type {KeyboardEvent} */ event) =>
      event.key === "Enter" && input.type === "text" && offer(input.value),
  });
  slider?.addEventListener("input", () => offer(slider.value));
  return {
    element: labelled(label, slider ? box("slider", input, slider) : input, about && html("small", {}, about), refusal),
    show(/** @type {string} */ text, isIdle = false) {
      refusal.textContent = "";
      for (const each of slider ? [input, slider] : [input])
        set(each, { "aria-invalid": false, disabled: isIdle }).value = text;
    },
  };
}

/** @param {(name: string, value: any) => void} change @param {HTMLElement[]} more They join the last group. */
export function scenarioControls(change, more) {
  const controls = Object.fromEntries(Object.keys(facts.fields).map((name) => [name, control(name, change)]));
  const titles = Object.keys(GROUPS);
  const group = (/** @type {string} */ title) => {
    const belongs = (/** @type {string} */ name) =>
      !MAIN.includes(name) && title === titles.find((each) => GROUPS[each].test(name));
    const own = Object.entries(controls).flatMap(([name, { element }]) => (belongs(name) ? [element] : []));
    const fields = box("fields", ...own, ...(title === titles[titles.length - 1] ? more : []));
    return html("details", {}, html("summary", {}, title), fields);
  };
  return {
    main: MAIN.map((name) => controls[name].element),
    groups: titles.map(group),
    show(/** @type {Scenario} */ scenario) {
      const shown = { ...scenario };
      for (const role of ROLES) {
        const isCounted = (scenario[`${role}_firms`] ?? scenario[`${role}_count`]) !== null;
        if (isCounted) shown[`${role}_share`] = Number((countOf(scenario, role) / scenario.firms).toFixed(4));
      }
      for (const [name, { show }] of Object.entries(controls)) {
        show(textOf(shown[name]), name in FAMILY_OF && FAMILY_OF[name] !== scenario.network);
      }
    },
  };
}

/** @param {string} name @param {(name: string, value: any) => void} change */
function control(name, change) {
  const { kind, words, label, about, allowed } = facts.fields[name];
  const attributes = { name, title: `${about} In Python it is ${name}: ${allowed}.` };
  const input = kind === "choice" ? menu(Object.entries(words), attributes) : textBox(attributes);
  // Firms are placed by hand by clicking them.
  input.querySelector("[value=named]")?.setAttribute("disabled", "");
  const [max, step] = SLIDERS[name] ?? [];
  const slider = max
    ? html("input", { type: "range", min: 0, max, step, "aria-label": `${label}, slider` })
    : undefined;
  return checked(input, label, MAIN.includes(name) ? "" : about, (text) => change(name, valueIn(name, text)), slider);
}
