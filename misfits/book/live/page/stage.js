// What every live figure of a network is made of: runs that play together, their curve, and a firm's decision in words.

import { Chart } from "./chart.js";
import { box, html, prefersStillness, problem, set, settle, status, Task, tell } from "./dom.js";
import { Drawing, legend } from "./drawing.js";
import { Player } from "./player.js";
import { decisionText, percent } from "./words.js";
import { ask } from "./workers.js";

/** @import { Design } from "../model/run.js" */
/** @import { Watched } from "./workers.js" */
/** @typedef {{titles?: string[], shape?: string, goal?: () => number, hint?: string,
 *   lastOf?: (runs: Watched[]) => number, onPick?: (firm: number) => void, onChange?: () => void}} Options */

const HINT = "Point at a firm, or tap it, to see how it decides.";
const TOO_LARGE = "This network is too large to draw. Its curve is still exact.";

export class Stage {
  /** @type {Watched[]} */
  runs = [];
  /** The middle 90% of many runs, to draw behind the curve. @type {import("./chart.js").Point[]} */
  band = [];
  /** The number of the run that is shown, once it is known. @type {number | undefined} */
  number;
  problem = problem();
  decision = status("decision");
  legend = legend();
  curve = new Chart();
  player = new Player(() => this.refresh());
  #task = new Task(this.problem, () => {
    for (const { element } of this.panels) set(element, { "aria-busy": this.#task.isRunning && "true" });
  });

  /** @param {Options} options */
  constructor(options = {}) {
    this.options = options;
    const { titles = [""], onPick = () => {} } = options;
    this.panels = titles.map((title) => {
      const drawing = new Drawing(() => this.#explain(), onPick);
      const [share, note] = [box("share"), box("note")];
      const heading = box("heading", html("strong", {}, title), share);
      return { drawing, share, note, element: box("panel", title !== "" && heading, drawing.element, note) };
    });
  }

  /**
   * Show one run of each design: from a period, or at its end, or playing. Reduced motion shows the end instead.
   * @param {Design[]} designs @param {number | Design[]} which The run's number, or the designs that it should be typical of.
   * @param {number | "end" | "play"} from
   */
  load(designs, which, from) {
    return this.#task.start(async (signal) => {
      this.number = typeof which === "number" ? which : undefined;
      await settle(signal, 30);
      const number = typeof which === "number" ? which : await ask("typical", [which], signal);
      this.number = number;
      const shape = this.options.shape ?? "disc";
      this.runs = await Promise.all(designs.map((design) => ask("watch", [design, number, shape], signal)));
      this.panels.forEach(({ drawing, note }, index) => {
        drawing.load(this.runs[index]);
        note.textContent = this.runs[index].layout ? "" : TOO_LARGE;
      });
      this.player.last = this.options.lastOf?.(this.runs) ?? this.runs[0].last;
      const plays = from === "play" && !prefersStillness();
      this.player.rest(typeof from === "number" ? from : plays ? 0 : this.player.last);
      if (plays) this.player.play();
    });
  }

  get isLoading() {
    return this.#task.isRunning;
  }

  refresh() {
    if (this.runs.length === 0) return;
    const { period } = this.player;
    this.panels.forEach(({ drawing, share }, index) => {
      drawing.show(period);
      drawing.element.classList.toggle("is-playing", this.player.isPlaying);
      share.textContent = `${percent(this.runs[index].counts[period] / this.runs[index].firms)} digital`;
    });
    this.#drawCurve();
    this.#explain();
    this.options.onChange?.();
  }

  #drawCurve() {
    const [{ counts, firms, last }] = this.runs;
    const { period } = this.player;
    const points = counts.slice(0, last + 1).map((count, x) => ({ x, y: count / firms }));
    const played = points.slice(0, period + 1);
    const title = `${percent(counts[period] / firms)} of firms are digital`;
    this.curve.draw({
      title,
      about: `The adoption curve. In period ${period}, ${title}.`,
      x: { title: "Period", low: 0, high: counts.length - 1 },
      goal: this.options.goal?.(),
      series: [
        this.band.length > 0 ? { kind: "band", points: this.band } : { kind: "area", points: played },
        // A puzzle does not give its ending away.
        { kind: "faint", points: this.options.goal ? [] : points },
        { kind: "line", points: played },
        { kind: "dots", points: played.slice(-1) },
      ],
    });
  }

  #explain() {
    const drawing = this.panels.map((panel) => panel.drawing).find(({ pointed }) => pointed >= 0);
    const text = drawing?.watched && decisionText(drawing.watched, drawing.period, drawing.pointed);
    const key = text?.includes("ahead,") ? " Solid lines mark who is ahead." : "";
    set(this.decision, { "aria-live": this.player.isPlaying ? "off" : "polite", "data-hint": !text });
    tell(this.decision, text ? text + key : (this.options.hint ?? HINT));
  }
}
