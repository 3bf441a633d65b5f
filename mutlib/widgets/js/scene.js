// Everything that an explorer shows for one state. This computes, and never draws.

import { findNullclines, findSeparatrix } from "./curves.js";
import { findEquilibria } from "./equilibria.js";
import { integrate } from "./integrate.js";
import { findOutcome, without } from "./outcome.js";

/** Return a function from parameter values to a system. The code holds numbered names alone. */
export function compileModel(config) {
  const bodies = config.code.map((body) => new Function("x", "p", "out", body));
  const n = config.species.length;
  const split = config.inflows && new Function("x", "p", "out", config.inflows.code);
  return (values) => {
    const p = Float64Array.from(config.parameters, (name) => values[name]);
    const [growth, slopes, ...inLogs] = bodies.map((body) => (x, out) => body(x, p, out));
    const system = { n, growth, slopes };
    if (split) {
      system.exhaustible = config.inflows.exhaustible;
      system.terms = (x) => {
        const out = new Float64Array(2 * n + n * n);
        split(x, p, out);
        return { own: out.slice(0, n), inflow: out.slice(n, 2 * n), feeding: out.slice(2 * n) };
      };
    }
    return inLogs.length ? { ...system, inLogs: { growth: inLogs[0], slopes: inLogs[1] } } : system;
  };
}

export function computeScene(config, system, state, preset) {
  const { start, earlier } = state, { bounds, duration } = preset;
  const follow = (from, options) => integrate(system, from, duration, options);
  const scene = {
    system,
    orbit: follow(start),
    equilibria: findEquilibria(system, bounds.map(([, high]) => high)),
  };
  if (system.n === 2) {
    scene.earlier = earlier.map((from) => follow(from, { tolerance: 1e-6, maxSteps: 4000 }));
    scene.nullclines = findNullclines(system, bounds);
    scene.separatrices = scene.equilibria.flatMap((point) => findSeparatrix(system, point, bounds));
  }
  if (config.compare) {
    scene.alone = [system.n - 1, system.n - 2].map((gone) => follow(without(start, gone)));
    scene.outcome = findOutcome(system, start);
  }
  return scene;
}
