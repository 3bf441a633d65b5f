// Densities against time.

import { densityRange, makeScale, visibleSteps } from "./chart.js";

export function drawSeries(chart, { scene, colours, preset, state, compare }) {
  const { n } = scene.system;
  // Where two species are compared, the first is drawn wider, so both show when they coincide.
  const width = (i) => compare && i === n - 2 ? 4 : 1.8;
  const dashes = (i) => !compare && i % 3 === 1 ? [7, 3] : [];
  const curves = scene.orbit.logs.map((_, i) => [scene.orbit, i, dashes(i)]);
  scene.alone?.forEach((orbit, k) => curves.push([orbit, n - 2 + k, [6, 5]]));
  curves.sort(([, i], [, k]) => width(k) - width(i)); // the wide lines go underneath
  const range = densityRange(curves.map(([orbit, i]) => orbit.logs[i]), state.log);
  chart.begin();
  chart.axes(makeScale([0, preset.duration]), makeScale(range, state.log), "time", "density");
  chart.clipped(() => {
    for (const [orbit, i, dash] of curves) {
      const pixels = visibleSteps(orbit).map(([time, x]) => chart.pixel([time, x[i]]));
      chart.line(pixels, { colour: colours[i], width: width(i), dash });
    }
  });
}
