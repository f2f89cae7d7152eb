// Which firms start as seeds, and which as misfits, as in model/placement.py.

import { below, range, sample } from "./draws.js";
import { degreeOf, neighboursOf } from "./networks.js";
import { countOf, demand } from "./scenario.js";

/** @import { Word } from "./draws.js" */
/** @import { Network } from "./networks.js" */

/** Betweenness is costly, so a network's order of bridges is kept. @type {WeakMap<Network, number[]>} */
const bridgesOf = new WeakMap();

/**
 * @param {import("./scenario.js").Scenario} scenario @param {import("./scenario.js").Role} role
 * @param {import("./rules.js").Run} run @param {Word} key @returns {number[]}
 */
export function place(scenario, role, { network, size }, key) {
  const [placement, count] = [scenario[`${role}_placement`], countOf(scenario, role)];
  if (placement === "named") return scenario[`${role}_firms`];
  if (count === 0) return [];
  const firms = range(scenario.firms);
  if (placement === "random") return sample(firms, count, key);
  if (placement === "largest") return firms.sort((one, other) => size[other] - size[one]).slice(0, count);
  if (placement === "clustered") {
    const found = cluster(count, network, below(key, -2, firms.length));
    const free = firms.filter((firm) => !found.has(firm));
    return [...found, ...sample(free, count - found.size, key)];
  }
  const hubCount = placement === "hub" ? count : placement === "bridge" ? 0 : Math.ceil(count / 2);
  const hubs = highestFirst(firms.map((firm) => degreeOf(network, firm))).slice(0, hubCount);
  if (hubCount === count) return hubs;
  const bridges = bridgesOf.get(network) ?? highestFirst(betweenness(network));
  bridgesOf.set(network, bridges);
  return [...new Set(hubs.concat(bridges))].slice(0, count);
}

/** Firms breadth-first from one: fewer than `size` if its component is small. @param {number} size @param {Network} network @param {number} first */
function cluster(size, network, first) {
  const found = new Set([first]);
  for (const firm of found) {
    for (const other of neighboursOf(network, firm)) if (found.size < size) found.add(other);
  }
  return found;
}

/** Ties go to the earlier firm. Scores that differ only by the order of a sum are ties. @param {ArrayLike<number>} scores */
function highestFirst(scores) {
  const order = range(scores.length).sort((one, other) => scores[other] - scores[one]);
  const level = new Int32Array(scores.length);
  for (let rank = 1; rank < order.length; rank++) {
    const [firm, above] = [order[rank], order[rank - 1]];
    level[firm] = level[above] + Number(scores[firm] < scores[above] * (1 - 1e-11));
  }
  return order.sort((one, other) => level[one] - level[other] || one - other);
}

/** Brandes (2001): count the shortest paths outward from each source, then share the credit inward. @param {Network} network */
function betweenness({ starts, neighbours }) {
  const firms = starts.length - 1;
  const [distance, order] = [new Int32Array(firms), new Int32Array(firms)];
  const [scores, paths, credit] = [new Float64Array(firms), new Float64Array(firms), new Float64Array(firms)];
  for (let source = 0; source < firms; source++) {
    distance.fill(-1);
    paths.fill(0);
    [distance[source], paths[source], order[0]] = [0, 1, source];
    let reached = 1;
    for (let visited = 0; visited < reached; visited++) {
      const firm = order[visited];
      for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
        const other = neighbours[tie];
        if (distance[other] < 0) {
          distance[other] = distance[firm] + 1;
          order[reached++] = other;
        }
        if (distance[other] > distance[firm]) paths[other] += paths[firm];
      }
    }
    while (--reached > 0) {
      const firm = order[reached];
      let onward = 0;
      for (let tie = starts[firm]; tie < starts[firm + 1]; tie++) {
        if (distance[neighbours[tie]] > distance[firm]) onward += credit[neighbours[tie]];
      }
      scores[firm] += paths[firm] * onward;
      credit[firm] = 1 / paths[firm] + onward;
    }
  }
  demand(scores.every(Number.isFinite), "The network has too many shortest paths to count, so it has no bridges.");
  return scores;
}
