// Equilibria, by Newton's method from many guesses on each face.

import { jacobian, staysOnFace } from "./inflows.js";
import { factorise, isBelow, solve } from "./linear.js";

const GUESSES_PER_SPECIES = 16;
const MOST_SPECIES_FOR_FACES = 4;

/** Return a function that takes a guess on one face to an equilibrium there, or to null. */
function rootFinder(system, face) {
  const { n } = system, m = face.length;
  const [rates, slopes] = [new Float64Array(n), new Float64Array(n * n)];
  const [normal, step, swaps] = [new Float64Array(m * m), new Float64Array(m), new Int32Array(m)];
  return (x) => {
    for (let round = 0; round < 60; round++) {
      system.growth(x, rates);
      system.slopes(x, slopes);
      normal.fill(0);
      step.fill(0);
      let residual = 0;
      // Damped normal equations, which also land on a continuum, where the slopes are singular.
      for (const i of face) {
        let size = 0;
        for (const j of face) size += slopes[i * n + j] ** 2;
        residual = Math.max(residual, Math.abs(rates[i]) / Math.sqrt(size));
        for (let a = 0; a < m; a++) {
          const weight = slopes[i * n + face[a]] / size;
          step[a] -= weight * rates[i];
          for (let b = 0; b < m; b++) normal[a * m + b] += weight * slopes[i * n + face[b]];
        }
      }
      for (let a = 0; a < m; a++) normal[a * m + a] *= 1 + 1e-14;
      factorise(normal, swaps, m);
      solve(normal, swaps, step, m);
      let longest = 0;
      for (let a = 0; a < m; a++) longest = Math.max(longest, Math.abs(step[a]));
      if (!(longest < Infinity)) return null;
      if (residual < 1e-13) return longest < 0.05 ? x : null; // else it only fades to a border
      for (let a = 0; a < m; a++) x[face[a]] *= Math.exp(step[a] / Math.max(1, longest));
    }
    return null;
  };
}

/** Whether a square matrix, which this overwrites, is singular but for rounding. */
function isSingular(matrix, m) {
  const size = Math.max(...matrix.map(Math.abs));
  factorise(matrix, new Int32Array(m), m);
  return matrix.some((pivot, k) => k % (m + 1) === 0 && !(Math.abs(pivot) > 1e-9 * size));
}

/**
 * An equilibrium with its stability: "stable", "unstable" (saddles too), or "neutral" where a zero
 * eigenvalue leaves it open. Null where the model is not defined, or an absent species is fed.
 */
function describe(system, x) {
  const { n } = system;
  const [rates, slopes] = [new Float64Array(n), new Float64Array(n * n)];
  system.growth(x, rates);
  system.slopes(x, slopes);
  const face = x.flatMap((density, i) => density > 0 ? [i] : []);
  if (!staysOnFace(system, x)) return null;
  // Absent species that feed one another have no rates of their own: their block decides.
  const whole = system.terms && jacobian(system, x, slopes);
  const absent = whole ? x.flatMap((density, i) => density > 0 ? [] : [i]) : [];
  const outer = absent.flatMap((i) => absent.map((j) => whole[i * n + j]));
  for (const i of absent) rates[i] = Math.min(whole[i * n + i], Number.MAX_VALUE);
  const areCoupled = outer.some((entry, k) => k % (absent.length + 1) && entry);
  if (rates.some(face.length ? (rate) => !Number.isFinite(rate) : Number.isNaN)) return null;
  const inner = face.flatMap((i) => face.map((j) => slopes[i * n + j]));
  const invasion = Math.max(...rates.filter((_, i) => x[i] === 0));
  const margin = 1e-6 * Math.max(...inner.map(Math.abs), 1e-6);
  const below = (limit) =>
    (areCoupled ? isBelow(outer, absent.length, limit * 1e-4) : invasion < limit * 1e-4) &&
    isBelow(inner, face.length, limit);
  const stability = below(-margin) ? "stable" : below(margin) ? "neutral" : "unstable";
  const breaksEven = rates.some((rate, i) => x[i] === 0 && Math.abs(rate) < 1e-4 * margin);
  const repels = (block, m, limit) => isBelow(block.map((slope) => -slope), m, limit);
  const attracts = !repels(inner, face.length, margin) ||
    (areCoupled
      ? !repels(outer, absent.length, 1e-4 * margin)
      : rates.some((rate, i) => x[i] === 0 && rate < -1e-4 * margin));
  const isSaddle = stability === "unstable" && attracts;
  return { x, stability, isSaddle, singular: isSingular(inner, face.length), breaksEven };
}

/** All equilibria that the search finds; `scales` are typical densities. */
export function findEquilibria(system, scales) {
  const { n } = system;
  const found = [new Array(n).fill(0)];
  const everyone = 2 ** n - 1;
  for (let mask = n > MOST_SPECIES_FOR_FACES ? everyone : 1; mask <= everyone; mask++) {
    const face = scales.flatMap((_, i) => mask >> i & 1 ? [i] : []);
    if (!staysOnFace(system, scales.map((s, i) => mask >> i & 1 ? s * (0.37 + i / 97) : 0))) {
      continue;
    }
    const rootFrom = rootFinder(system, face);
    for (let k = 0; k < GUESSES_PER_SPECIES * Math.min(face.length, 3); k++) {
      // Even guesses walk up the diagonal; odd ones scatter, by multiples of irrational numbers.
      const level = (i) => (k * Math.sqrt(k % 2 ? 2 + i * i * 3.1 : 2)) % 1;
      const x = rootFrom(scales.map((s, i) => mask >> i & 1 ? s * 10 ** (1 - 4.5 * level(i)) : 0));
      if (!x || face.some((i) => !(x[i] > 1e-10 * scales[i] && x[i] < 1e10 * scales[i]))) continue;
      const same = (other) => other.every((value, i) => Math.abs(value - x[i]) <= 2e-5 * x[i]);
      if (!found.some(same)) found.push(x);
    }
  }
  const faceOf = (x) => x.reduce((mask, density, i) => mask + (density > 0) * 2 ** i, 0);
  found.sort((a, b) => faceOf(a) - faceOf(b) || a[0] - b[0]);
  const points = found.map((x) => describe(system, x)).filter(Boolean);
  for (const point of points) {
    const crowd = points.filter((other) => faceOf(other.x) === faceOf(point.x));
    // Beside a degenerate point, Newton's method stops at many places that are all but the same.
    const isFar = ({ x, singular }) =>
      singular && x.some((v, i) => Math.abs(v - point.x[i]) > 0.02 * v);
    point.onContinuum = point.singular && crowd.length > 2 && crowd.some(isFar);
  }
  // A continuum ends where one of its species runs out, and that species breaks even there.
  for (const point of points) {
    const absent = (x) => x.filter((density) => density === 0).length;
    point.endsContinuum = point.breaksEven && absent(point.x) < n &&
      points.some((other) =>
        other.onContinuum && other.stability === point.stability &&
        absent(other.x) === absent(point.x) - 1
      );
  }
  return points;
}
