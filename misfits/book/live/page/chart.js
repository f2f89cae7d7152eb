// A small chart of shares, drawn at the size that it is shown so that its text stays legible on a phone.

import { range } from "../model/draws.js";
import { box, set, svg } from "./dom.js";

/** @typedef {{x: number, y: number, low?: number, high?: number, isCurrent?: boolean}} Point */
/** @typedef {{kind: "line" | "faint" | "area" | "band" | "dots", points: Point[]}} Series */
/** @typedef {{title: string, low: number, high: number, names?: string[], log?: boolean}} Axis With `names`, x counts them. */
/** @typedef {{title: string, x: Axis, series: Series[], guides?: [number, string][], goal?: number, about: string}} Plot */

const MARGIN = { left: 40, right: 14, top: 30, bottom: 40 };

export class Chart {
  /** @type {Plot | undefined} */
  #plot;
  #canvas = svg("svg", { role: "img" });
  #size = { width: 0, height: 0 };
  element = box("chart", this.#canvas);

  constructor() {
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = contentRect;
      if (this.#plot) this.draw(this.#plot);
    }).observe(this.element);
  }

  /** @param {Plot} plot */
  draw(plot) {
    this.#plot = plot;
    const { width, height } = this.#size;
    if (width === 0) return;
    const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
    const scaled = plot.x.log ? Math.log : Number;
    const [low, high] = plot.x.names ? [-0.5, plot.x.names.length - 0.5] : [plot.x.low, plot.x.high].map(scaled);
    const x = (/** @type {number} */ value) =>
      left + (right - left) * (high > low ? (scaled(value) - low) / (high - low) : 0.5);
    const y = (/** @type {number} */ share) => bottom - (bottom - top) * share;
    const text = (
      /** @type {number} */ x,
      /** @type {number} */ y,
      /** @type {string} */ words,
      anchor = "middle",
      kind = "",
    ) => svg("text", { x, y, "text-anchor": anchor, class: kind }, words);
    const level = (/** @type {number} */ share, /** @type {string} */ kind) =>
      svg("path", { class: kind, d: `M${left} ${y(share)}H${right}` });

    set(this.#canvas, { width, height, "aria-label": plot.about }).replaceChildren(
      text(0, 13, plot.title, "start", "live-strong"),
      text((left + right) / 2, height - 4, plot.x.title),
      ...[0, 0.5, 1].flatMap((share) => [
        level(share, "live-grid"),
        text(left - 6, y(share) + 4, `${100 * share}%`, "end"),
      ]),
      ...ticks(plot.x, (right - left) / 60).map(([value, name]) => text(x(value), bottom + 17, name)),
      ...(plot.guides ?? []).flatMap(([value, name]) => [
        svg("path", { class: "live-guide", d: `M${x(value)} ${top}V${bottom}` }),
        text(x(value), top - 3, name),
      ]),
      ...(plot.goal === undefined
        ? []
        : [level(plot.goal, "live-guide"), text(left + 4, y(plot.goal) - 4, "goal", "start")]),
      ...plot.series.flatMap((series) => marks(series, x, y)),
    );
  }
}

/** @param {Series} series @param {(value: number) => number} x @param {(share: number) => number} y */
function marks({ kind, points }, x, y) {
  if (points.length === 0) return [];
  const through = (/** @type {Point[]} */ some, /** @type {(point: Point) => number} */ height) =>
    some.map((point) => `${x(point.x).toFixed(1)} ${y(height(point)).toFixed(1)}`).join("L");
  if (kind === "dots") {
    return points.flatMap((point) => [
      svg("path", {
        class: "live-whisker",
        d: `M${x(point.x)} ${y(point.low ?? point.y)}V${y(point.high ?? point.y)}`,
      }),
      svg("circle", {
        class: point.isCurrent ? "live-dot is-current" : "live-dot",
        cx: x(point.x),
        cy: y(point.y),
        r: point.isCurrent ? 5 : 3.5,
      }),
    ]);
  }
  const upper = through(points, (point) => point.high ?? point.y);
  const lower =
    kind === "area" || kind === "band" ? `L${through([...points].reverse(), (point) => point.low ?? 0)}Z` : "";
  return [svg("path", { class: `live-${kind}`, d: `M${upper}${lower}` })];
}

/** About `count` round values along an axis, with their names. @param {Axis} axis @param {number} count @returns {[number, string][]} */
function ticks({ low, high, names, log }, count) {
  if (names) return names.map((name, index) => [index, name]);
  let values = [low];
  if (log) values = range(13).map((power) => Number(`1e${power - 6}`));
  else if (high > low) {
    const unit = 10 ** Math.floor(Math.log10((high - low) / count));
    const step = unit * ([1, 2, 5].find((times) => (times * unit * (count + 1)) / (high - low) >= 1) ?? 10);
    values = range(30).map((index) => Number(((Math.floor(low / step) + index) * step).toPrecision(10)));
  }
  return values.filter((value) => low <= value && value <= high).map((value) => [value, String(value)]);
}
