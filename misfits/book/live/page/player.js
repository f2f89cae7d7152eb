// Play, pause, step and scrub.

import { box, button, html, set, svg } from "./dom.js";

const ICONS = {
  Play: "M4 2l10 6-10 6z",
  Pause: "M3 2h4v12H3zM9 2h4v12H9z",
  "Back one period": "M13 3v10L5 8zM3 3h2v10H3z",
  "Forward one period": "M3 3v10l8-5zM11 3h2v10h-2z",
};
const SECONDS_FOR_A_RUN = 7;
const LONGEST_PERIOD = 260;

/** @param {keyof ICONS} name */
export function icon(name) {
  return svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

export class Player {
  period = 0;
  last = 0;
  #timer = 0;
  #toggle = button("", () => this.toggle(), { class: "is-main live-play" });
  #rail = html("input", {
    type: "range",
    min: 0,
    value: 0,
    "aria-label": "Period",
    oninput: () => this.rest(Number(this.#rail.value)),
  });
  #clock = box("clock");

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    const stepper = (/** @type {keyof ICONS} */ name, /** @type {number} */ by) =>
      set(
        button("", () => this.rest(this.period + by)),
        { "aria-label": name, title: name },
        [icon(name)],
      );
    const steppers = [stepper("Back one period", -1), stepper("Forward one period", 1)];
    this.element = box("player", this.#toggle, ...steppers, this.#rail, this.#clock);
    this.#refresh();
  }

  get isPlaying() {
    return this.#timer !== 0;
  }

  get isAtEnd() {
    return this.last > 0 && this.period === this.last;
  }

  toggle() {
    if (this.isPlaying) this.rest(this.period);
    else this.play();
  }

  play() {
    clearInterval(this.#timer);
    const pace = Math.min(LONGEST_PERIOD, (1000 * SECONDS_FOR_A_RUN) / this.last);
    const [first, began] = [this.isAtEnd ? 0 : this.period, performance.now()];
    // The clock sets the period, so a slow device skips periods and does not crawl.
    this.#timer = setInterval(() => {
      const period = first + Math.round((performance.now() - began) / pace);
      if (period >= this.last) this.rest(period);
      else this.#go(period);
    }, pace);
    this.#go(first);
  }

  /** Stop at a period. @param {number} period */
  rest(period) {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#go(period);
  }

  /** @param {number} period */
  #go(period) {
    this.period = Math.max(0, Math.min(period, this.last));
    this.#refresh();
    this.onChange();
  }

  #refresh() {
    const name = this.isPlaying ? "Pause" : this.isAtEnd ? "Replay" : "Play";
    if (this.#toggle.textContent !== name) this.#toggle.replaceChildren(icon(this.isPlaying ? "Pause" : "Play"), name);
    set(this.#rail, { max: this.last }).value = String(this.period);
    this.#clock.textContent = `Period ${this.period}`;
  }
}
