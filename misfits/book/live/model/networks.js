// The families of networks, each drawn from one stream, as in model/networks.py.

import { below, range, stream, uniform, word } from "./draws.js";
import { blockTies } from "./scenario.js";

/** @import { Word } from "./draws.js" */
/** @typedef {{starts: Int32Array, neighbours: Int32Array}} Network Firm i's neighbours, in rising order, begin at starts[i]. */
/** @typedef {[number, number]} Tie */

/** @param {import("./scenario.js").Scenario} scenario @param {Word} key */
export function generate(scenario, key) {
  const { firms, degree, network } = scenario;
  if (network === "small_world") return fromTies(firms, smallWorld(firms, degree, scenario.rewiring, key));
  if (network === "scale_free") return fromTies(firms, scaleFree(firms, degree / 2, key));
  const next = range(firms).map((firm) => firm + 1);
  const last = next.map(() => firms);
  if (network === "random") return fromTies(firms, randomPairs(next, last, (firms * degree) / 2, key));
  // Communities are consecutive firms, in sizes that differ by one at most.
  const { communities } = scenario;
  const ends = range(firms).map((firm) =>
    Math.ceil(((Math.floor((firm * communities) / firms) + 1) * firms) / communities),
  );
  const [within, between] = blockTies(scenario);
  const inside = randomPairs(next, ends, within, stream(key, 0, 0));
  return fromTies(firms, inside.concat(randomPairs(ends, last, between, stream(key, 0, 1))));
}

/** @param {number} firms @param {Tie[]} ties @returns {Network} */
export function fromTies(firms, ties) {
  const lists = range(firms).map(() => /** @type {number[]} */ ([]));
  for (const [one, other] of ties) {
    lists[one].push(other);
    lists[other].push(one);
  }
  const [starts, neighbours] = [new Int32Array(firms + 1), new Int32Array(2 * ties.length)];
  lists.forEach((list, firm) => {
    neighbours.set(Int32Array.from(list).sort(), starts[firm]);
    starts[firm + 1] = starts[firm] + list.length;
  });
  return { starts, neighbours };
}

/** @param {Network} network @param {number} firm */
export function neighboursOf({ starts, neighbours }, firm) {
  return neighbours.subarray(starts[firm], starts[firm + 1]);
}

/** @param {Network} network @param {number} firm */
export function degreeOf({ starts }, firm) {
  return starts[firm + 1] - starts[firm];
}

/**
 * Watts and Strogatz: each tie keeps its first end and may move the other to a firm that is no neighbour.
 * @param {number} firms @param {number} degree @param {number} rewiring @param {Word} key
 */
function smallWorld(firms, degree, rewiring, key) {
  /** @type {Tie[]} */
  const ties = [];
  // The ring ties each firm to the next degree / 2 and, for an odd degree, to the opposite one.
  for (let firm = 0; firm < firms; firm++) {
    for (let distance = 1; distance <= degree / 2; distance++) ties.push([firm, (firm + distance) % firms]);
    if (degree % 2 === 1 && firm < firms / 2) ties.push([firm, firm + firms / 2]);
  }
  const taken = range(firms).map((firm) => new Set([firm]));
  const join = (/** @type {Tie} */ [one, other]) => taken[one].add(other) && taken[other].add(one);
  ties.forEach(join);
  ties.forEach((tie, number) => {
    const [firm, former] = tie;
    const draws = word(key, number);
    if (taken[firm].size === firms || uniform(draws, 0) >= rewiring) return;
    for (let attempt = 1; taken[firm].has(tie[1]); attempt++) tie[1] = below(draws, attempt, firms);
    taken[firm].delete(former);
    taken[former].delete(firm);
    join(tie);
  });
  return ties;
}

/**
 * Barabási and Albert: from a star, each new firm links to `links` others, chosen in proportion to degree.
 * @param {number} firms @param {number} links @param {Word} key
 */
function scaleFree(firms, links, key) {
  const ties = range(links).map((other) => /** @type {Tie} */ ([links, other]));
  let draw = 0;
  for (let firm = links + 1; firm < firms; firm++) {
    const chosen = new Set();
    while (chosen.size < links) {
      const end = below(key, draw++, 2 * ties.length);
      chosen.add(ties[end >> 1][end & 1]);
    }
    for (const other of chosen) ties.push([firm, other]);
  }
  return ties;
}

/**
 * A uniform sample of the pairs (i, j) with low[i] <= j < high[i], by Floyd's algorithm.
 * @param {number[]} low @param {number[]} high @param {number} count @param {Word} key @returns {Tie[]}
 */
function randomPairs(low, high, count, key) {
  const pairs = high.reduce((sum, end, firm) => sum + end - low[firm], 0);
  const chosen = new Set();
  for (let place = 0; place < count; place++) {
    const top = pairs - count + place;
    const number = below(key, place, top + 1);
    chosen.add(chosen.has(number) ? top : number);
  }
  let [firm, passed] = [0, 0];
  return Array.from(Float64Array.from(chosen).sort(), (number) => {
    for (; number - passed >= high[firm] - low[firm]; firm++) passed += high[firm] - low[firm];
    return [firm, low[firm] + number - passed];
  });
}
