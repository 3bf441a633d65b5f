// Orbits, by the Rosenbrock method RODAS (Hairer and Wanner) on log-densities.
// A `system` has n, growth(x, out) and slopes(x, out), the derivatives by log-densities.
// If its rates feel densities that underflow, `inLogs` has both as functions of the logarithms.

import { launch } from "./inflows.js";
import { factorise, solve } from "./linear.js";

const LAST_ROW = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895];
const STAGE_POINTS = [
  [],
  [1.544],
  [0.9466785280815826, 0.2557011698983284],
  [3.314825187068521, 2.896124015972201, 0.9986419139977817],
  LAST_ROW,
  [...LAST_ROW, 1],
];
const STAGE_TERMS = [
  [],
  [-5.6688],
  [-2.430093356833875, -0.2063599157091915],
  [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
  [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
  [
    8.083246795921522,
    -7.981132988064893,
    -31.52159432874371,
    16.31930543123136,
    -6.058818238834054,
  ],
];
const LOG_LARGEST = Math.log(1e30);
const ABSENT = -1e200; // for the logarithm of 0, as infinities would not cancel

/** Return a function that tries one step from `u`, writes it to `next`, and gives its error. */
function stepper(system, present, direction) {
  const { n, inLogs } = system, { growth, slopes } = inLogs ?? system;
  const [x, rates] = [new Float64Array(n), new Float64Array(n)];
  const stages = STAGE_POINTS.map(() => new Float64Array(n));
  const [matrix, swaps] = [new Float64Array(n * n), new Int32Array(n)];
  return (u, h, next) => {
    for (let stage = 0; stage < 6; stage++) {
      const k = stages[stage], points = STAGE_POINTS[stage], terms = STAGE_TERMS[stage];
      for (let i = 0; i < n; i++) {
        let trial = u[i], carried = 0;
        for (let j = 0; j < stage; j++) {
          trial += points[j] * stages[j][i];
          carried += terms[j] * stages[j][i];
        }
        next[i] = trial;
        k[i] = carried / h;
        x[i] = inLogs ? trial : Math.exp(trial);
      }
      if (stage === 0) {
        slopes(x, matrix);
        for (let i = 0; i < n; i++) {
          for (let j = 0; j < n; j++) {
            const slope = present[i] && present[j] ? direction * matrix[i * n + j] : 0;
            matrix[i * n + j] = (i === j ? 4 / h : 0) - slope;
          }
        }
        factorise(matrix, swaps, n);
      }
      growth(x, rates);
      for (let i = 0; i < n; i++) k[i] = present[i] ? k[i] + direction * rates[i] : 0;
      solve(matrix, swaps, k, n);
    }
    let error = 0;
    for (let i = 0; i < n; i++) {
      next[i] += stages[5][i];
      error = Math.max(error, Math.abs(stages[5][i]) / (1 + 1e-5 * Math.abs(u[i])));
    }
    return error;
  };
}

/**
 * Follow an orbit. The result has the times `t`, a column `logs` of log-densities per species,
 * and a `status`: "finished", "blow-up", "stalled" when the steps ran out, or "depleted" when
 * the species numbered `gone` did.
 */
export function integrate(system, given, duration, options = {}) {
  const { tolerance = 1e-8, points = 400, maxSteps = 40000, direction = 1, until } = options;
  const orbit = { t: [0], logs: given.map((density) => [Math.log(density)]), status: "stalled" };
  const { x: start, time: launched } = launch(system, given, duration);
  const drained = start.findIndex((density) => density < 0);
  if (drained >= 0) return { ...orbit, status: "depleted", gone: drained };
  const present = start.map((density) => density > 0);
  const step = stepper(system, present, direction);
  let u = Float64Array.from(start, (density) => density > 0 ? Math.log(density) : ABSENT);
  let next = u.slice();
  let time = launched, h = Math.min(duration / points, 1) * 1e-3;
  for (let count = 0; count < maxSteps && h > 1e-200; count++) {
    const last = h >= duration - time;
    if (last) h = duration - time;
    const error = step(u, h, next) / tolerance;
    if (error <= 1) {
      time = last ? duration : time + h;
      [u, next] = [next, u];
      orbit.t.push(time);
      for (let i = 0; i < u.length; i++) orbit.logs[i].push(present[i] ? u[i] : -Infinity);
      if (u.some((value) => value > LOG_LARGEST)) return { ...orbit, status: "blow-up" };
      // A stock has run out if, at its present pace, it would not last for the time's last digit.
      const gone = system.exhaustible?.findIndex((can, i) =>
        can && (next[i] - u[i]) * time > 1e14 * h
      );
      if (gone >= 0) return { ...orbit, status: "depleted", gone };
      if (last || until?.(u)) return { ...orbit, status: "finished" };
    }
    const factor = 0.85 / Math.sqrt(Math.sqrt(error));
    h = Math.min(h * (factor > 0.1 ? Math.min(factor, 6) : 0.1), duration / points);
  }
  return orbit;
}
