// Where firms stand in a drawing, within a circle of radius 1.

import { below, keyOf, range } from "../model/draws.js";

/** @import { Network } from "../model/networks.js" */
/** @typedef {{x: number[], y: number[], gap: number, shape: string}} Layout `gap` is the room between adjacent firms. */

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MOST_DISCS = 12;
const MOST_TIES_WEIGHED = 6_000_000;
/** @type {WeakMap<Network, Layout>} */
const discs = new WeakMap();

/** @param {Network} network @param {string} shape "ring" or "disc" @param {number} communities @returns {Layout} */
export function layOut(network, shape, communities) {
  if (shape === "ring") return ring(network.starts.length - 1);
  const layout =
    discs.get(network) ??
    untangled(network, sunflowers(network.starts.length - 1, communities > MOST_DISCS ? 1 : communities));
  discs.set(network, layout);
  return layout;
}

/** Firms in their order round a ring, in as many lanes as they need to stay visible. @param {number} firms */
function ring(firms) {
  const lanes = Math.ceil(Math.sqrt(firms / 21));
  const gap = Math.min(0.2, (1.4 * Math.PI * lanes) / firms);
  const radius = (/** @type {number} */ firm) => 1 - gap * (0.5 + (firm % lanes));
  const x = range(firms).map((firm) => radius(firm) * Math.sin((2 * Math.PI * firm) / firms));
  const y = range(firms).map((firm) => -radius(firm) * Math.cos((2 * Math.PI * firm) / firms));
  return { x, y, gap, shape: "ring" };
}

/** Seats like a sunflower's seeds, so that no firm hides another: in one disc, or in a circle of discs. @param {number} firms @param {number} groups */
function sunflowers(firms, groups) {
  const half = Math.sin(Math.PI / groups);
  const [size, away] = groups === 1 ? [1, 0] : [(0.92 * half) / (1 + half), 1 / (1 + half)];
  const gap = size * Math.min(0.6, 1.72 / Math.sqrt(firms / groups));
  const groupOf = range(firms).map((firm) => Math.floor((firm * groups) / firms));
  const seats = range(groups).flatMap((group) => {
    const [count, bearing] = [groupOf.filter((each) => each === group).length, (Math.PI * (2 * group + 1)) / groups];
    const angles = range(count).map((seat) => (seat * GOLDEN_ANGLE) % (2 * Math.PI));
    // Firms start in the order of their angles, which already suits a ring.
    return range(count)
      .sort((one, other) => angles[one] - angles[other])
      .map((seat) => {
        const radius = (size - gap / 4) * Math.sqrt((seat + 0.5) / count);
        return [
          away * Math.sin(bearing) + radius * Math.cos(angles[seat]),
          away * Math.cos(bearing) + radius * Math.sin(angles[seat]),
        ];
      });
  });
  return { x: seats.map(([x]) => x), y: seats.map(([, y]) => y), gap, groupOf };
}

/**
 * Firms of a group swap seats to shorten their ties. Swaps that lengthen them a little are allowed at first, and then
 * ever less (threshold accepting).
 * @param {Network} network @param {ReturnType<typeof sunflowers>} seats
 */
function untangled({ starts, neighbours }, { x, y, gap, groupOf }) {
  const firms = x.length;
  const nearby = range(firms).map((seat) =>
    range(firms).filter((other) => (x[seat] - x[other]) ** 2 + (y[seat] - y[other]) ** 2 < 9 * gap * gap),
  );
  const [seatOf, firmAt] = [range(firms), range(firms)];

  const length = (/** @type {number} */ firm) => {
    let total = 0;
    for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
      const other = seatOf[neighbours[tie]];
      total += Math.sqrt((x[seatOf[firm]] - x[other]) ** 2 + (y[seatOf[firm]] - y[other]) ** 2);
    }
    return total;
  };
  const swap = (/** @type {number} */ one, /** @type {number} */ other) => {
    const seat = seatOf[one];
    seatOf[one] = seatOf[other];
    seatOf[other] = seat;
    firmAt[seatOf[one]] = one;
    firmAt[seat] = other;
  };

  const key = keyOf(0);
  const tries = Math.min(1500 * firms, MOST_TIES_WEIGHED / (4 + (4 * neighbours.length) / firms));
  for (let attempt = 0; attempt < tries; attempt++) {
    const firm = attempt % firms;
    const degree = starts[firm + 1] - starts[firm];
    if (degree === 0) continue;
    const choices = nearby[seatOf[neighbours[starts[firm] + below(key, 2 * attempt, degree)]]];
    const other = firmAt[choices[below(key, 2 * attempt + 1, choices.length)]];
    if (groupOf[other] !== groupOf[firm]) continue;
    const allowed = length(firm) + length(other) + 2.5 * gap * (1 - attempt / tries);
    swap(firm, other);
    if (length(firm) + length(other) > allowed) swap(firm, other);
  }
  return { x: seatOf.map((seat) => x[seat]), y: seatOf.map((seat) => y[seat]), gap, shape: "disc" };
}
