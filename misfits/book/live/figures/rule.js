// One firm and its neighbours. The reader sets who is ahead and who is digital, and the model's own rule decides.

import { switches } from "../model/decisions.js";
import { keyOf } from "../model/draws.js";
import { fromTies } from "../model/networks.js";
import { emptyRun, rulesOf, turn } from "../model/rules.js";
import { AHEAD, emptyFrame, noteOutcome, noteView } from "../model/trace.js";
import { box, button, html, set, status } from "../page/dom.js";
import { decisionText, viewOf } from "../page/words.js";

const OWN_VALUE = 5;
const NEIGHBOURS = [
  { name: "A", value: 9, digital: true },
  { name: "B", value: 7, digital: false },
  { name: "C", value: 8, digital: true },
  { name: "D", value: 3, digital: false },
  { name: "E", value: 2, digital: false },
];

/** @param {{scenario: import("../model/scenario.js").Scenario}} given */
export function figure({ scenario }) {
  const rules = rulesOf(scenario);
  const network = fromTies(
    NEIGHBOURS.length + 1,
    NEIGHBOURS.map((_, index) => [0, index + 1]),
  );

  const neighbours = NEIGHBOURS.map(({ name, value, digital }) => {
    const worth = html("input", {
      type: "range",
      oninput: decide,
      min: 1,
      max: 9,
      value,
      "aria-label": `Valuation of neighbour ${name}; the firm's own is ${OWN_VALUE}`,
    });
    const flip = () => {
      neighbour.digital = !neighbour.digital;
      decide();
    };
    const [kind, standing] = [button("", flip), box("note")];
    const neighbour = { name, digital, worth, kind, standing, element: box("neighbour", standing, worth, kind) };
    return neighbour;
  });
  // The slider moves in hundredths, and a preset may lie between them.
  let threshold = rules.ordinaryThreshold;
  const demand = (/** @type {number} */ value) => {
    threshold = value;
    slider.value = String(value);
    decide();
  };
  const slider = html("input", {
    type: "range",
    min: 0,
    max: 1,
    step: 0.01,
    value: threshold,
    "aria-label": "Threshold",
    oninput: () => demand(slider.valueAsNumber),
  });
  const [self, fill, mark, verdict] = [box("self"), box("fill"), box("mark"), status("verdict")];
  const [exposureShown, thresholdShown] = [
    html("span", { class: "live-value" }),
    html("span", { class: "live-value" }),
  ];

  function decide() {
    const run = { ...emptyRun(network, rules, keyOf(0)), period: 1 };
    run.value.set([OWN_VALUE, ...neighbours.map(({ worth }) => worth.valueAsNumber)]);
    run.threshold[0] = threshold;
    for (const [index, { digital }] of neighbours.entries()) if (digital) turn(run, index + 1);
    const frame = emptyFrame(run);
    noteView(frame, run, 0);
    if (switches(run, 0)) turn(run, 0);
    const story = { network, rules, frames: [frame, noteOutcome(frame, run)] };

    neighbours.forEach(({ name, digital, kind, standing, element }, index) => {
      const isAhead = (frame.seen[index] & AHEAD) > 0;
      kind.textContent = digital ? "digital" : "traditional";
      set(kind, { "aria-label": `Neighbour ${name} is ${kind.textContent}. Switch it.` });
      standing.textContent = isAhead
        ? "ahead"
        : rules.benchmark === "own" && run.value[index + 1] === OWN_VALUE
          ? "level"
          : "behind";
      set(element, { "data-digital": digital, "data-ahead": isAhead });
    });
    const { digital, among } = viewOf(story, 1, 0);
    fill.style.width = `${(100 * digital) / (among || 1)}%`;
    mark.style.left = `${100 * threshold}%`;
    exposureShown.textContent = among ? (digital / among).toFixed(2) : "–";
    thresholdShown.textContent = run.threshold[0].toFixed(2);
    set(self, { "data-digital": run.digital[0] === 1 });
    verdict.textContent = decisionText(story, 1, 0, "The firm");
  }

  decide();
  return [
    box(
      "note",
      "Drag a neighbour up or down to change what it is worth, and press its button to change its technology.",
    ),
    box(
      "neighbours",
      box("neighbour", box("note"), box("own", self), html("strong", {}, "The firm")),
      ...neighbours.map((each) => each.element),
    ),
    box(
      "gauges",
      html("strong", {}, "Exposure"),
      box("gauge", fill, mark),
      exposureShown,
      html("strong", {}, "Threshold"),
      slider,
      thresholdShown,
    ),
    box(
      "row",
      button("An ordinary firm's threshold", () => demand(rules.ordinaryThreshold)),
      button("A misfit's threshold", () => demand(rules.misfitThreshold)),
    ),
    verdict,
  ];
}
