// One typical run, to play and to point at.

import { box, button, tell } from "../page/dom.js";
import { Stage } from "../page/stage.js";
import { endingText } from "../page/words.js";

/** @param {{design: import("../model/run.js").Design}} given */
export function figure({ design }) {
  const verdict = box("verdict");
  const stage = new Stage({ onChange: () => tell(verdict, endingText(stage.runs[0], stage.player)) });
  stage.player.element.append(button("Another draw", () => stage.load([design], (stage.number ?? 0) + 1, "play")));
  stage.load([design], [design], 0);
  return [
    box("split", stage.panels[0].element, box("charts", stage.curve.element, verdict)),
    stage.legend,
    stage.player.element,
    stage.decision,
    stage.problem,
  ];
}
