// Species that are fed or drained while absent. `system.terms(x)` splits each derivative into
// x * own + inflow, and gives the slopes of the inflows too.

function velocity(system, x) {
  const { own, inflow } = system.terms(x);
  return x.map((density, i) => density ? inflow[i] + density * own[i] : inflow[i] || 0);
}

/** The classical Runge–Kutta method. */
function carried(system, start, span, steps) {
  const h = span / steps;
  let x = start;
  for (let step = 0; step < steps; step++) {
    const along = (slope, part) => velocity(system, x.map((v, i) => v + part * h * slope[i]));
    const k1 = velocity(system, x), k2 = along(k1, 0.5), k3 = along(k2, 0.5), k4 = along(k3, 1);
    x = x.map((v, i) => v + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return x;
}

/** Follow plain densities until all that is fed has appeared, as `launch` does in Python. */
export function launch(system, start, limit) {
  if (!system.terms || !start.includes(0)) return { x: start, time: 0 };
  const first = velocity(system, start), steps = Math.ceil(system.n / 4);
  const rates = [...system.terms(start).own, ...first.map((change, i) => change / start[i])];
  let time = 1e-3 / Math.max(1 / limit, ...rates.filter(Number.isFinite).map(Math.abs)), x;
  for (let round = 0; round < 12; round++) {
    const coarse = carried(system, start, time, steps);
    x = carried(system, start, time, 2 * steps);
    const agrees = (v, i) =>
      !(start[i] || first[i]) ||
      Math.abs(v - coarse[i]) <= (start[i] ? 1e-13 : 1e-10) * Math.abs(v);
    if (x.every(agrees)) break;
    time /= 30;
  }
  return x.some((v, i) => v && !start[i]) ? { x, time } : { x: start, time: 0 };
}

/** The Jacobian matrix at x, given the slopes of the per-capita rates by log-densities. */
export function jacobian(system, x, slopes) {
  const { n } = system, { own, feeding } = system.terms(x);
  return Array.from(feeding, (entry, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    // With nothing flowing into them, the absent feel none of those present to first order.
    if (!x[i]) return x[j] ? 0 : entry + (i === j ? own[i] : 0);
    return x[j] ? slopes[k] : 0;
  });
}

/** Whether nothing flows into the species that are absent from x. */
export function staysOnFace(system, x) {
  const inflow = system.terms?.(x).inflow;
  return !inflow || x.every((density, i) => density || !inflow[i]);
}
