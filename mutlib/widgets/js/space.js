// The orbit of the first three species, in a box that can be turned.

import { densityRange, drawEquilibria, makeScale, orbitPixels } from "./chart.js";
import { ORBIT_COLOUR } from "./plane.js";
import { nameText, numberText } from "./text.js";

/** A fourth species has the orbit's usual colour, so the orbit is then drawn in ink. */
export function spaceOrbitColour(species) {
  return species.length > 3 ? undefined : ORBIT_COLOUR;
}

export function drawSpace(chart, { scene, species, colours, state }) {
  chart.begin();
  const ranges = [0, 1, 2].map((i) => densityRange([scene.orbit.logs[i]], state.log));
  const scales = ranges.map((range) => makeScale(range, state.log));
  const { azimuth, elevation } = state.view, size = 0.52 * Math.min(chart.width, chart.height);
  const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
  const [upright, tilt] = [Math.cos(elevation), Math.sin(elevation)];
  const project = (corner) => {
    const x = corner[0] - 0.5, y = corner[1] - 0.5, z = corner[2] - 0.5;
    const depth = x * cos + y * sin;
    return [
      chart.width / 2 + size * (y * cos - x * sin),
      chart.height / 2 - size * (z * upright - depth * tilt),
    ];
  };
  const parts = (x) => scales.map((scale, i) => Math.max(scale.place(x[i]), 0));
  const place = (x) => project(parts(x));

  for (let edge = 0; edge < 12; edge++) {
    const axis = edge >> 2;
    const end = (part) => project([edge & 1, edge >> 1 & 1].toSpliced(axis, 0, part));
    const style = edge & 3 ? { width: 1, opacity: 0.2 } : { colour: colours[axis] };
    chart.line([end(0), end(1)], style);
  }
  const shadow = orbitPixels(scene.orbit, (x) => project(parts(x).with(2, 0)));
  chart.line(shadow, { width: 1, opacity: 0.15 });
  const colour = spaceOrbitColour(species);
  chart.line(orbitPixels(scene.orbit, place), { colour });
  chart.marker(place(state.start), "stable", { radius: 3, colour });
  drawEquilibria(chart, scene.equilibria, ranges, place, 4);
  ranges.forEach(([, high], axis) => {
    const [x, y] = project([0, 0].toSpliced(axis, 0, 1));
    const text = `${nameText(species[axis])} = ${numberText(high, 2)}`;
    const half = chart.pen.measureText(text).width / 2 + 2;
    chart.text(text, Math.max(half, Math.min(chart.width - half, x)), y + (axis < 2 ? 14 : -12));
  });
}

/** Call `turn(across, up)`, in radians, as the canvas is dragged or its arrow keys are pressed. */
export function makeTurnable(canvas, turn) {
  let last = null;
  canvas.tabIndex = 0;
  canvas.addEventListener("pointerdown", (event) => {
    last = event;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("lostpointercapture", () => last = null);
  canvas.addEventListener("pointermove", (event) => {
    if (!last) return;
    turn((last.clientX - event.clientX) / 100, (event.clientY - last.clientY) / 100);
    last = event;
  });
  canvas.addEventListener("keydown", (event) => {
    const arrows = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    if (!Object.hasOwn(arrows, event.key)) return;
    turn(...arrows[event.key].map((sign) => 0.15 * sign));
    event.preventDefault();
    event.stopPropagation(); // or the book turns its page
  });
}
