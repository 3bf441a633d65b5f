// The curves of a phase plane. `bounds` is [[left, right], [bottom, top]].

import { integrate } from "./integrate.js";

const CELLS = 90;

/** For each species, its nullcline as a list of polylines, by marching squares. */
export function findNullclines(system, bounds) {
  const at = (k, axis) => bounds[axis][0] + (bounds[axis][1] - bounds[axis][0]) * k / CELLS;
  const [x, rates] = [new Float64Array(2), new Float64Array(2)];
  const side = CELLS + 1;
  const grids = [new Float64Array(side * side), new Float64Array(side * side)];
  for (let node = 0; node < side * side; node++) {
    x[0] = at(node % side || 1e-9, 0);
    x[1] = at(Math.floor(node / side) || 1e-9, 1);
    system.growth(x, rates);
    grids[0][node] = rates[0];
    grids[1][node] = rates[1];
  }
  return grids.map((grid, species) => {
    // An edge is numbered by its first node, twice for one to the right and plus one for one up.
    const pointOn = (edge) => {
      const node = edge >> 1, up = edge & 1;
      const [from, to] = [grid[node], grid[node + (up ? side : 1)]];
      const part = from / (from - to);
      const point = [at(node % side + part * !up, 0), at(Math.floor(node / side) + part * up, 1)];
      system.growth(point, rates);
      const isPole = Math.abs(rates[species]) > Math.max(Math.abs(from), Math.abs(to));
      return isPole ? [NaN, NaN] : point;
    };
    return chains(crossings(grid, side)).map((edges) => edges.map(pointOn));
  });
}

/** Map each edge on which the sign changes to the edges that the curve goes on to. */
function crossings(grid, side) {
  const links = new Map();
  const link = (from, to) => links.set(from, [...links.get(from) ?? [], to]);
  for (let node = 0; node < side * (side - 1); node++) {
    const [a, b] = [grid[node] > 0, grid[node + 1] > 0];
    const [c, d] = [grid[node + side] > 0, grid[node + side + 1] > 0];
    if (node % side === side - 1 || (a === b && b === c && c === d)) continue;
    const edges = [2 * node, 2 * node + 1, 2 * (node + side), 2 * (node + 1) + 1]
      .filter((_, k) => [a !== b, a !== c, c !== d, b !== d][k]);
    edges.forEach((edge, k) => link(edge, edges[k ^ 1]));
  }
  return links;
}

function chains(links) {
  const seen = new Set(), result = [];
  const endsFirst = [...links.keys()].sort((a, b) => links.get(a).length - links.get(b).length);
  for (const first of endsFirst) {
    const chain = [];
    for (let edge = first; edge !== undefined && !seen.has(edge);) {
      seen.add(edge);
      chain.push(edge);
      edge = links.get(edge).find((next) => !seen.has(next));
    }
    if (chain.length > 2 && links.get(chain.at(-1)).includes(first)) chain.push(first);
    if (chain.length) result.push(chain);
  }
  return result;
}

/** The two halves of the stable manifold of a positive saddle or saddle-node, as orbits. */
export function findSeparatrix(system, point, bounds) {
  if (point.stability === "stable" || point.onContinuum || point.x.includes(0)) return [];
  const slopes = new Float64Array(4);
  system.slopes(point.x, slopes);
  const [a, b, c, d] = slopes;
  const gap = Math.sqrt((a - d) ** 2 + 4 * b * c);
  const rate = (a + d - gap) / 2;
  if (!(rate < 0)) return [];
  const direction = Math.hypot(b, rate - a) > Math.hypot(rate - d, c)
    ? [b, rate - a]
    : [rate - d, c];
  const nudge = 1e-5 / Math.hypot(...direction);
  const until = (u) =>
    u.some((value, i) => value > Math.log(1.05 * bounds[i][1])) ||
    u.every((value, i) => value < Math.log(1e-4 * bounds[i][1]));
  return [-nudge, nudge].map((size) => {
    const start = point.x.map((density, i) => density * Math.exp(size * direction[i]));
    const options = { direction: -1, tolerance: 1e-8, points: 1000, maxSteps: 2000, until };
    return integrate(system, start, -400 / rate, options);
  });
}
