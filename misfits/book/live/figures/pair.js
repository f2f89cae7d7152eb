// A race between two networks with the same ties, seeds and luck, one without misfits and one with.

import { box, button, status, Task, tell } from "../page/dom.js";
import { icon } from "../page/player.js";
import { Stage } from "../page/stage.js";
import { percent } from "../page/words.js";
import { runMany } from "../page/workers.js";

/** @param {{designs: import("../model/run.js").Design[], titles: string[], runs: number, first: number}} given */
export function figure({ designs, titles, runs, first }) {
  const { firms } = designs[0].scenario;
  let [draw, often] = [first, ""];
  const [verdict, odds] = [status("verdict"), box("note")];

  /** A run stops once nearly all firms are digital. The race ends there, or the other would seem to catch up. @param {number[][]} pair */
  const finishOf = ([without, withThem]) => {
    const period = without.findIndex((count, at) => Math.max(count, withThem[at]) >= stage.runs[0].rules.stopCount);
    return period < 0 ? without.length - 1 : Math.max(period, 1);
  };
  const report = () => {
    const pair = stage.runs.map((run) => run.counts);
    const { period, isAtEnd, isPlaying } = stage.player;
    const [without, withThem] = pair.map((counts) => percent(counts[period] / firms));
    const ending = `By period ${period}, ${withThem} of firms are digital with misfits, and ${without} without.`;
    const eventually = percent(pair[0][pair[0].length - 1] / firms);
    const later =
      isAtEnd && eventually !== without ? ` Left to run on, the network without misfits ends at ${eventually}.` : "";
    tell(verdict, isAtEnd ? ending : "Both sides have the same ties, the same seeds and the same luck.");
    tell(odds, often + later);
    // It opens at the finish, where the difference shows, and invites the reader to watch how it came about.
    start.hidden ||= isPlaying || !isAtEnd;
  };
  const stage = new Stage({
    titles,
    lastOf: (watched) => finishOf(watched.map((run) => run.counts)),
    onChange: report,
  });
  const start = button("", () => stage.player.play(), {
    class: "is-main live-start",
    tabindex: -1,
    "aria-hidden": "true",
    hidden: true,
  });
  start.append(icon("Play"));
  stage.player.element.append(button("Another draw", () => stage.load(designs, ++draw, "play")));

  new Task(stage.problem).start(async (signal) => {
    await stage.load(designs, draw, "end");
    start.hidden = false;
    const [without, withThem] = [
      await runMany(designs[0], runs, { signal }),
      await runMany(designs[1], runs, { signal }),
    ];
    const leads = without.map((counts, run) => {
      const period = finishOf([counts, withThem[run]]);
      return withThem[run][period] - counts[period];
    });
    const [ahead, behind] = [1, -1].map((sign) => leads.filter((lead) => Math.sign(lead) === sign).length);
    often = `In ${runs} draws, the side with misfits finishes ahead ${ahead} times, and behind ${behind} times.`;
    report();
  });
  const networks = box("pair", ...stage.panels.map((panel) => panel.element), start);
  return [networks, stage.legend, stage.player.element, verdict, odds, stage.decision, stage.problem];
}
