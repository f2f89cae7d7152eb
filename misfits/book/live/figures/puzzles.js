// Puzzles with a goal: the reader places a few firms, and the run is played with the same luck every time.

import { scenarioWith } from "../model/scenario.js";
import { box, button, choices, set, status, Task, tell } from "../page/dom.js";
import { Stage } from "../page/stage.js";
import { counted, percent } from "../page/words.js";
import { runMany } from "../page/workers.js";

/**
 * @typedef {{title: string, task: string, hint: string, scenario: import("../model/scenario.js").Scenario, seed: string,
 *   role: string, goal: number, solution: number[]}} Puzzle
 */

const OTHER_RUNS = 200;

/** @param {{puzzles: Puzzle[]}} given */
export function figure({ puzzles }) {
  let puzzle = puzzles[0];
  /** @type {number[]} */
  let placed = [];
  const [task, verdict, odds] = [box("task"), status("verdict"), status("note")];
  const design = () => ({
    scenario: scenarioWith({ [`${puzzle.role}_firms`]: placed }, puzzle.scenario),
    seed: puzzle.seed,
    networks: 1,
  });
  const wins = (/** @type {number[]} */ counts) => counts[counts.length - 1] / puzzle.scenario.firms >= puzzle.goal;

  const place = (/** @type {number[]} */ firms) => {
    placed = firms;
    tally.cancel();
    odds.textContent = "";
    stage.load([design()], 0, placed.length < puzzle.solution.length ? 0 : "play");
  };
  const onPick = (/** @type {number} */ firm) => {
    if (firm < 0) return;
    // With none left to place, the oldest moves.
    place(
      placed.includes(firm)
        ? placed.filter((other) => other !== firm)
        : [...placed, firm].slice(-puzzle.solution.length),
    );
  };
  const judge = () => {
    const [{ counts, firms, last }] = stage.runs;
    const [missing, { isAtEnd }] = [puzzle.solution.length - placed.length, stage.player];
    const task = missing ? `${counted(missing, puzzle.role)} to place.` : `Click a ${puzzle.role} to take it back.`;
    const isSolved = isAtEnd && wins(counts);
    const ending = `${isSolved ? "✓ Solved." : "Not yet."} It reached ${percent(counts[last] / firms)}.`;
    tell(set(verdict, { "data-solved": isSolved }), isAtEnd ? ending : task);
    if (!isSolved) return;
    tally.start(async (signal) => {
      const others = (await runMany(design(), OTHER_RUNS + 1, { signal })).slice(1);
      tell(
        odds,
        `Was it skill? With other luck, the same choice works in ${others.filter(wins).length} of ${OTHER_RUNS} runs.`,
      );
    });
  };
  const hint = "Click a firm, or go to it with the arrow keys and press Enter.";
  const stage = new Stage({ goal: () => puzzle.goal, hint, onPick, onChange: judge });
  const tally = new Task(stage.problem);

  const open = (/** @type {number} */ index) => {
    puzzle = puzzles[index];
    task.textContent = puzzle.task;

    stage.runs = [];
    place([]);
  };
  const tabs = choices(
    "Puzzle",
    puzzles.map(({ title }, index) => `${index + 1}. ${title}`),
    open,
  );
  tabs.press(0);
  open(0);
  const help = box(
    "row",
    button("Clear", () => place([])),
    button("Hint", () => tell(odds, puzzle.hint)),
    button("Show a solution", () => place(puzzle.solution)),
  );
  return [
    tabs.element,
    task,
    box("split", stage.panels[0].element, box("charts", verdict, stage.curve.element, odds, help)),
    stage.legend,
    stage.player.element,
    stage.decision,
    stage.problem,
  ];
}
