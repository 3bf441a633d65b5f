// The phase plane of two species.

import { drawEquilibria, makeScale, orbitPixels } from "./chart.js";
import { nameText } from "./text.js";

export const ORBIT_COLOUR = "#CC79A7";
const ARROWS = 13;

function drawField(chart, system) {
  const rates = new Float64Array(2), strokes = [];
  const { box, across, up } = chart;
  for (let k = 0; k < ARROWS * ARROWS; k++) {
    const parts = [k % ARROWS, Math.floor(k / ARROWS)].map((cell) => (cell + 0.5) / ARROWS);
    const x = [across.valueAt(parts[0]), up.valueAt(parts[1])];
    system.growth(x, rates);
    const angle = Math.atan2(
      -x[1] * rates[1] * (box.bottom - box.top) / (up.valueAt(1) - up.valueAt(0)),
      x[0] * rates[0] * (box.right - box.left) / (across.valueAt(1) - across.valueAt(0)),
    );
    const centre = chart.pixel(x);
    const from = ([u, v], length, turn) => [
      u + length * Math.cos(angle + turn),
      v + length * Math.sin(angle + turn),
    ];
    const tip = from(centre, 6, 0);
    strokes.push(from(centre, -6, 0), tip, from(tip, -4, 0.5), tip, from(tip, -4, -0.5), [
      NaN,
      NaN,
    ]);
  }
  chart.line(strokes, { width: 1, opacity: 0.3 });
}

export function drawPlane(chart, { scene, species, colours, preset, state }) {
  const { bounds } = preset, place = (x) => chart.pixel(x);
  chart.begin();
  chart.axes(...bounds.map((range) => makeScale(range)), ...species.map(nameText));
  chart.clipped(() => {
    drawField(chart, scene.system);
    scene.nullclines.forEach((pieces, i) => {
      const style = { colour: colours[i], dash: i ? [6, 4] : [], width: 2 };
      for (const piece of pieces) chart.line(piece.map(place), style);
    });
    for (const half of scene.separatrices) chart.line(orbitPixels(half, place));
    for (const orbit of scene.earlier) {
      chart.line(orbitPixels(orbit, place), { colour: ORBIT_COLOUR, width: 1.2, opacity: 0.6 });
    }
    chart.line(orbitPixels(scene.orbit, place), { colour: ORBIT_COLOUR, width: 2.4 });
    chart.marker(place(state.start), "stable", { radius: 3, colour: ORBIT_COLOUR });
  });
  drawEquilibria(chart, scene.equilibria, bounds, place, 5);
}
