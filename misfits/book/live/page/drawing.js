// A network in one period. Shape tells a misfit from the rest, and filling a digital firm from a traditional one.

import { range } from "../model/draws.js";
import { AHEAD, DIGITAL, ENTRANT, MISFIT, SWITCHED } from "../model/trace.js";
import { box, html, set, svg } from "./dom.js";
import { counted, digitalSince } from "./words.js";

/** @import { Watched } from "./workers.js" */
/** @import { Layout } from "./layout.js" */

const RADIUS = 200;
const MOST_DRAWN_TIES = 6000;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A firm's outline and classes. @param {number} state @param {number} size */
function look(state, size) {
  const [r, d] = [size.toFixed(2), (1.2 * size + 1.5).toFixed(2)];
  const outline =
    state & MISFIT ? `M0 -${d}L${d} 0L0 ${d}L-${d} 0Z` : `M0 -${r}A${r} ${r} 0 0 0 0 ${r}A${r} ${r} 0 0 0 0 -${r}Z`;
  return { d: outline, class: `live-firm${state & DIGITAL ? " is-digital" : ""}${state & MISFIT ? " is-misfit" : ""}` };
}

export function legend() {
  const entry = (/** @type {string} */ text, /** @type {SVGElement[]} */ ...marks) =>
    html("span", {}, svg("svg", { viewBox: "-10 -10 20 20", "aria-hidden": "true" }, ...marks), text);
  const firm = (/** @type {number} */ state) => svg("path", look(state, 5));
  return box(
    "legend",
    entry("traditional", firm(0)),
    entry("digital", firm(DIGITAL)),
    entry("seed (digital from the start)", svg("circle", { r: 8.5, class: "live-seed" }), firm(DIGITAL)),
    entry("misfit", firm(MISFIT)),
    entry("just copied", svg("path", { d: "M-8 5L8 -5", class: "live-news" })),
  );
}

export class Drawing {
  /** @type {Watched | undefined} */
  watched;
  period = 0;
  pointed = -1;
  /** @type {SVGPathElement[]} */
  #firms = [];
  #shown = new Int16Array();
  #size = 1;
  #ties = svg("path", { class: "live-ties" });
  #news = svg("path", { class: "live-news" });
  #seeds = svg("g");
  #marks = svg("g");
  #focus = svg("g", { class: "live-focus" });

  /** @param {() => void} onPoint @param {(firm: number) => void} onPick */
  constructor(onPoint, onPick) {
    this.onPoint = onPoint;
    const edge = RADIUS + 8;
    const attributes = {
      class: "live-network",
      viewBox: `${-edge} ${-edge} ${2 * edge} ${2 * edge}`,
      tabindex: 0,
      role: "application",
      onpointermove: (/** @type {PointerEvent} */ event) =>
        event.pointerType === "mouse" && this.point(this.#under(event)),
      onpointerleave: (/** @type {PointerEvent} */ event) => event.pointerType === "mouse" && this.point(-1),
      onblur: () => this.point(-1),
      onclick: (/** @type {MouseEvent} */ event) => {
        this.point(this.#under(event));
        onPick(this.pointed);
      },
      onkeydown: (/** @type {KeyboardEvent} */ event) => {
        if (event.key in ARROWS) this.point(this.#towards(ARROWS[event.key]));
        else if (event.key === "Enter" || event.key === " ") onPick(this.pointed);
        else if (event.key === "Escape") this.point(-1);
        else return;
        event.preventDefault();
      },
    };
    this.element = svg("svg", attributes, this.#ties, this.#news, this.#seeds, this.#marks, this.#focus);
  }

  /** @param {Watched} watched */
  load(watched) {
    const { layout, network, firms, frames } = watched;
    this.watched = watched;
    if (this.pointed >= firms || !layout) this.pointed = -1;
    this.element.style.display = layout ? "" : "none";
    if (!layout) return;
    this.#size = Math.min(0.32 * layout.gap * RADIUS, 11);
    const ties = network.neighbours.length / 2;
    set(this.element, { "aria-label": `A network of ${counted(firms, "firm")}. The arrow keys go from firm to firm.` });
    this.element.style.setProperty("--line", String(Math.min(2, 0.45 + 0.2 * this.#size)));
    this.element.style.setProperty(
      "--ties",
      String(Math.min(0.5, (layout.shape === "ring" ? 14 : 6.5) / Math.sqrt(ties))),
    );
    const onward = (/** @type {number} */ firm) => this.#tiesOf(firm, (tie) => network.neighbours[tie] > firm);
    set(this.#ties, { d: ties > MOST_DRAWN_TIES ? "" : range(firms).map(onward).join("") });
    this.#firms = range(firms).map((firm) => svg("path", { transform: this.#at(firm) }));
    this.#shown = new Int16Array(firms).fill(-1);
    this.#marks.replaceChildren(...this.#firms);
    const seeds = range(firms).filter((firm) => frames[0].state[firm] & DIGITAL);
    this.#seeds.replaceChildren(...seeds.map((firm) => this.#ring(firm, "live-seed")));
  }

  /** @param {number} period */
  show(period) {
    if (!this.watched?.layout) return;
    this.period = Math.min(period, this.watched.last);
    const { state, seen } = this.watched.frames[this.period];
    let news = "";
    state.forEach((now, firm) => {
      const isNews = period === this.period && now & SWITCHED && now & DIGITAL;
      if (isNews) news += this.#tiesOf(firm, (tie) => seen[tie] === (AHEAD | DIGITAL));
      if (this.#shown[firm] !== (now & (DIGITAL | MISFIT))) set(this.#firms[firm], look(now, this.#size));
      this.#shown[firm] = now & (DIGITAL | MISFIT);
    });
    set(this.#news, { d: this.watched.network.neighbours.length > 2 * MOST_DRAWN_TIES ? "" : news });
    this.#highlight();
  }

  /** @param {number} firm */
  point(firm) {
    if (firm === this.pointed) return;
    this.pointed = firm;
    this.#highlight();
    this.onPoint();
  }

  /** Lift the pointed firm out with its neighbours, as it saw them when it last had to decide. */
  #highlight() {
    const [firm, watched] = [this.pointed, this.watched];
    this.element.classList.toggle("is-pointed", firm >= 0);
    this.#focus.replaceChildren();
    if (firm < 0 || !watched) return;
    const now = watched.frames[this.period].state[firm];
    const since = now & DIGITAL ? digitalSince(watched, this.period, firm) : this.period;
    const hasDecided =
      since > 0 && (watched.frames[since].state[firm] & (DIGITAL | ENTRANT | SWITCHED)) !== (DIGITAL | ENTRANT);
    const { state, seen } = watched.frames[hasDecided ? since : this.period];
    const { starts, neighbours } = watched.network;
    const size = Math.max(this.#size, 5);
    const mark = (/** @type {number} */ one, /** @type {number} */ bits) =>
      svg("path", { ...look(bits, size), transform: this.#at(one) });
    const isAhead = (/** @type {number} */ tie) => hasDecided && (seen[tie] & AHEAD) > 0;
    this.#focus.append(
      svg("path", { class: "live-behind", d: this.#tiesOf(firm, (tie) => !isAhead(tie)) }),
      svg("path", { class: "live-ahead", d: this.#tiesOf(firm, isAhead) }),
    );
    for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
      const other = state[neighbours[tie]];
      this.#focus.append(mark(neighbours[tie], hasDecided ? (other & MISFIT) | (seen[tie] & DIGITAL) : other));
    }
    this.#focus.append(this.#ring(firm, "live-cursor", size), mark(firm, now));
  }

  get #layout() {
    return /** @type {Layout} */ (this.watched?.layout);
  }

  /** @param {number} firm */
  #at(firm) {
    return `translate(${xy(this.#layout.x[firm], this.#layout.y[firm])})`;
  }

  /** @param {number} firm @param {string} kind */
  #ring(firm, kind, size = this.#size) {
    return svg("circle", { r: 1.35 * size + 2.5, class: kind, transform: this.#at(firm) });
  }

  /** A firm's ties as curves, which a straight line through a third firm would not tell apart. @param {number} firm @param {(tie: number) => boolean} isWanted */
  #tiesOf(firm, isWanted) {
    const { starts, neighbours } = /** @type {Watched} */ (this.watched).network;
    const { x, y, shape } = this.#layout;
    let path = "";
    for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
      if (!isWanted(tie)) continue;
      const [a, b] = [Math.min(firm, neighbours[tie]), Math.max(firm, neighbours[tie])];
      const [dx, dy] = [x[b] - x[a], y[b] - y[a]];
      const [pull, bend] = shape === "ring" ? [Math.max(0.2, 1 - 0.6 * Math.hypot(dx, dy)) / 2, 0] : [0.5, 0.12];
      const middle = xy(pull * (x[a] + x[b]) - bend * dy, pull * (y[a] + y[b]) + bend * dx);
      path += `M${xy(x[a], y[a])}Q${middle} ${xy(x[b], y[b])}`;
    }
    return path;
  }

  /** The firm of least cost, if any has a finite one. @param {(x: number, y: number) => number} cost */
  #cheapest(cost) {
    if (!this.watched?.layout) return -1;
    const costs = this.#layout.x.map((x, firm) => cost(x, this.#layout.y[firm]));
    const least = Math.min(...costs);
    return Number.isFinite(least) ? costs.indexOf(least) : -1;
  }

  /** @param {MouseEvent} event */
  #under(event) {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.element.getScreenCTM()?.inverse());
    return this.#cheapest((x, y) => {
      const distance = Math.hypot(x - at.x / RADIUS, y - at.y / RADIUS);
      return distance < Math.max(0.8 * this.#layout.gap, 0.05) ? distance : Number.POSITIVE_INFINITY;
    });
  }

  /** @param {number[]} direction */
  #towards([across, down]) {
    if (this.pointed < 0) return this.#cheapest(Math.hypot);
    const [fromX, fromY] = [this.#layout.x[this.pointed], this.#layout.y[this.pointed]];
    const next = this.#cheapest((x, y) => {
      const [along, aside] = [(x - fromX) * across + (y - fromY) * down, (x - fromX) * down - (y - fromY) * across];
      return along > 0 ? along + 2 * Math.abs(aside) : Number.POSITIVE_INFINITY;
    });
    return next < 0 ? this.pointed : next;
  }
}

/** @param {number} x @param {number} y */
function xy(x, y) {
  return `${(RADIUS * x).toFixed(1)} ${(RADIUS * y).toFixed(1)}`;
}
