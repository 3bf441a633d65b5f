// A plane of two parameters, coloured by outcome, with the present values marked on it.

import { makeScale } from "./chart.js";
import { nameText } from "./text.js";

const pictures = new WeakMap();

/** The regions as a picture with a pixel per cell; they arrive as runs of [region, length]. */
function regionPicture(diagram) {
  if (!pictures.has(diagram)) {
    const [rows, columns] = diagram.shape;
    const picture = Object.assign(document.createElement("canvas"), {
      width: columns,
      height: rows,
    });
    const pen = picture.getContext("2d");
    let cell = 0;
    for (const run of diagram.runs.split(" ")) {
      const [region, length] = run.split(":").map(Number);
      pen.fillStyle = diagram.colours[region];
      for (const end = cell + length; cell < end; cell++) {
        pen.fillRect(cell % columns, rows - 1 - Math.floor(cell / columns), 1, 1);
      }
    }
    pictures.set(diagram, picture);
  }
  return pictures.get(diagram);
}

export const CURVE_DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3], [4, 6]];

export function drawDiagram(chart, diagram, values, isCurrent) {
  chart.begin();
  const scales = diagram.ranges.map((range, i) => makeScale(range, diagram.log[i]));
  chart.axes(...scales, ...diagram.axes.map(nameText));
  const { box, pen } = chart, [rows, columns] = diagram.shape;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  chart.clipped(() => {
    if (!isCurrent) {
      chart.text("Drawn for other values. Reset to see it.", box.left + width / 2, box.top + 20);
      return;
    }
    // Each cell is centred on its values, so the picture overhangs by half a cell.
    const [dx, dy] = [width / (columns - 1), height / (rows - 1)];
    pen.fillStyle = "white"; // in both themes, as tints turn murky on black
    pen.fillRect(box.left, box.top, width, height);
    pen.globalAlpha = 0.45;
    // Smoothing would blend the colours of a coarse map into regions that do not exist.
    pen.imageSmoothingEnabled = Math.max(dx, dy) < 4;
    pen.drawImage(
      regionPicture(diagram),
      box.left - dx / 2,
      box.top - dy / 2,
      width + dx,
      height + dy,
    );
    pen.globalAlpha = 1;
    const colour = "#1A1A1A";
    diagram.curves.forEach(([, points], k) => {
      const pixels = points.map((point) => point ? chart.pixel(point) : [NaN, NaN]);
      chart.line(pixels, { colour, width: 1.3, dash: CURVE_DASHES[k % CURVE_DASHES.length] });
    });
    for (const [name, point] of diagram.points) {
      const [x, y] = chart.pixel(point);
      chart.marker([x, y], "stable", { colour, radius: 1.5 });
      chart.text(name, x + 10, y, "left", colour);
    }
    const [x, y] = chart.pixel(diagram.axes.map((name) => values[name]));
    chart.line([[x - 8, y], [x + 8, y], [NaN, NaN], [x, y - 8], [x, y + 8]], {
      colour,
      width: 2.5,
    });
  });
}
