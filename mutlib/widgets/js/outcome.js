// Who helps whom: the last two species, each alone and both together, followed to their limits.

import { integrate } from "./integrate.js";

const OUTCOME_NAMES = {
  "1,1": "mutualism",
  "1,0": "commensalism",
  "1,-1": "parasitism",
  "0,0": "neutralism",
  "0,-1": "amensalism",
  "-1,-1": "competition",
};

const FADED = Math.log(1e6);

/** The start with one species left out. */
export function without(start, species) {
  return start.map((density, i) => i === species ? 0 : density);
}

/** Where an orbit comes to rest, or null. Steps grow without limit as it does, so this is cheap. */
function limitOf(system, start) {
  const orbit = integrate(system, start, 1e9, { points: 1, maxSteps: 3000 });
  if (orbit.status !== "finished") return null;
  // Over the last nine tenths of the time, each species has either kept still or died away.
  const earlier = orbit.t.findLastIndex((time) => time <= 1e8);
  const limit = orbit.logs.map((logs) => {
    const [before, end] = [logs[earlier], logs.at(-1)];
    if (Math.abs(end - before) < 1e-4) return Math.exp(end);
    return end === -Infinity || (end < before && end < Math.max(...logs) - FADED) ? 0 : NaN;
  });
  return limit.some(Number.isNaN) ? null : limit;
}

export function findOutcome(system, start) {
  const pair = [system.n - 2, system.n - 1];
  const both = limitOf(system, start);
  const each = pair.map((_, k) => limitOf(system, without(start, pair[1 - k])));
  if (!both || each.includes(null)) return { name: "undecided, as an orbit does not come to rest" };
  const [alone, together] = [pair.map((i, k) => each[k][i]), pair.map((i) => both[i])];
  const effects = together.map((density, k) =>
    Math.abs(density - alone[k]) <= 1e-6 * alone[k] ? 0 : Math.sign(density - alone[k])
  );
  return { name: OUTCOME_NAMES[effects.sort((a, b) => b - a).join()], alone, together };
}
