// A canvas with axes, in the colours of the page's theme.

import { numberText, powerOfTen } from "./text.js";

/** A map from values to the interval [0, 1], with its inverse and its ticks. */
export function makeScale([low, high], log = false) {
  const warp = log ? Math.log10 : (value) => value;
  const [from, span] = [warp(low), warp(high) - warp(low)];
  const byPowers = log && span >= 1.5;
  const rough = (byPowers ? span : high - low) / 5.5, power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(power * [1, 2, 5, 10].find((k) => k * power >= rough), byPowers ? 1 : 0);
  const [first, last] = byPowers ? [from, from + span] : [low, high];
  const ticks = [];
  for (
    let k = Math.ceil(first / step - 1e-9);
    k * step <= last + 1e-9 * step && ticks.length < 9;
    k++
  ) {
    const value = k * step;
    ticks.push(byPowers ? [10 ** value, powerOfTen(value)] : [value, numberText(value)]);
  }
  if (log && !byPowers && high > 3 * low) {
    const round = [0, 1, 2].flatMap((k) => [1, 2, 5].map((v) => v * 10 ** (Math.floor(from) + k)));
    const inside = round.filter((value) => value >= low && value <= high);
    if (inside.length > 1) ticks.splice(0, 9, ...inside.map((value) => [value, numberText(value)]));
  }
  return {
    ticks,
    place: (value) => (warp(value) - from) / span,
    valueAt: (part) => log ? 10 ** (from + part * span) : from + part * span,
  };
}

export class Chart {
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
  }

  /** Clear the canvas, and adopt its present size and the theme's text colour. */
  begin() {
    const { canvas, pen } = this, ratio = globalThis.devicePixelRatio || 1;
    this.width = canvas.clientWidth || 340;
    this.height = canvas.clientHeight || 280;
    const size = [Math.round(this.width * ratio), Math.round(this.height * ratio)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    pen.font = "12px system-ui, sans-serif";
    pen.lineJoin = "round";
    this.ink = getComputedStyle(canvas).color;
  }

  /** Draw labelled axes for two scales. */
  axes(across, up, xLabel, yLabel) {
    const widest = Math.max(...up.ticks.map(([, text]) => this.pen.measureText(text).width), 18);
    const box = { left: widest + 14, right: this.width - 16, top: 22, bottom: this.height - 36 };
    Object.assign(this, { across, up, box });
    this.line([[box.left, box.top], [box.left, box.bottom], [box.right, box.bottom]], { width: 1 });
    for (const [value, text] of across.ticks) {
      const x = box.left + across.place(value) * (box.right - box.left);
      this.line([[x, box.bottom], [x, box.bottom + 4]], { width: 1 });
      this.text(text, x, box.bottom + 14);
    }
    for (const [value, text] of up.ticks) {
      const y = box.bottom - up.place(value) * (box.bottom - box.top);
      this.line([[box.left - 4, y], [box.left, y]], { width: 1 });
      this.text(text, box.left - 8, y, "right");
    }
    this.text(xLabel, (box.left + box.right) / 2, this.height - 7);
    this.text(yLabel, 2, 8, "left");
  }

  /** The pixel of a point. Far-off ones are pulled in, as a canvas drops huge coordinates. */
  pixel([x, y]) {
    const { box } = this, near = (part) => Math.max(-50, Math.min(50, part));
    return [
      box.left + near(this.across.place(x)) * (box.right - box.left),
      box.bottom - near(this.up.place(y)) * (box.bottom - box.top),
    ];
  }

  /** The point under a click, or null outside the axes. */
  pointAt(event) {
    const { box } = this, frame = this.canvas.getBoundingClientRect();
    const x = (event.clientX - frame.left - box.left) / (box.right - box.left);
    const y = (box.bottom - event.clientY + frame.top) / (box.bottom - box.top);
    return x > 0 && x <= 1 && y > 0 && y <= 1 ? [this.across.valueAt(x), this.up.valueAt(y)] : null;
  }

  /** Run `draw` with everything outside the axes cut off. */
  clipped(draw) {
    const { pen, box } = this;
    pen.save();
    pen.beginPath();
    pen.rect(box.left - 1, box.top - 2, box.right - box.left + 2, box.bottom - box.top + 3);
    pen.clip();
    draw();
    pen.restore();
  }

  /** Join pixels; NaN breaks the line. */
  line(pixels, { colour = this.ink, width = 1.8, dash = [], opacity = 1 } = {}) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
    pen.setLineDash(dash);
    pen.beginPath();
    let lastX = NaN, lastY = NaN;
    for (const [x, y] of pixels) {
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.7) continue;
      if (Number.isNaN(lastX + lastY)) pen.moveTo(x, y);
      else pen.lineTo(x, y);
      [lastX, lastY] = [x, y];
    }
    pen.stroke();
    pen.setLineDash([]);
    pen.globalAlpha = 1;
  }

  text(text, x, y, textAlign = "center", fillStyle = this.ink) {
    Object.assign(this.pen, { textAlign, fillStyle, textBaseline: "middle" });
    this.pen.fillText(text, x, y);
  }

  /** A disc: filled for "stable", open for "unstable", and half filled for "neutral". */
  marker([x, y], stability, { radius = 5, colour = this.ink } = {}) {
    const { pen } = this;
    const arc = (turns) => {
      pen.beginPath();
      pen.arc(x, y, radius, -Math.PI / 2, (2 * turns - 0.5) * Math.PI);
    };
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.5 });
    arc(1);
    pen.globalCompositeOperation = "destination-out"; // lets the page's own background through
    pen.fill();
    pen.globalCompositeOperation = "source-over";
    pen.stroke();
    arc({ stable: 1, neutral: 0.5, unstable: 0 }[stability]);
    pen.fill();
  }
}

const thinned = new WeakMap();

/** The [time, densities] of an orbit, without steps that are too short to see. */
export function visibleSteps(orbit) {
  if (!thinned.has(orbit)) {
    const { t, logs } = orbit, steps = [];
    const peaks = logs.map((column) => column.reduce((a, b) => Math.max(a, b)));
    for (let k = 0, last = 0; k < t.length; k++) {
      // Far below its peak a density shows only on a logarithmic axis, so it may move further.
      const moved = logs.some((column, i) =>
        Math.abs(column[k] - column[last]) > (column[k] > peaks[i] - 3 ? 0.03 : 0.3)
      );
      if (moved || !k || k === t.length - 1 || t[k] - t[last] > t.at(-1) / 500) {
        steps.push([t[k], logs.map((column) => Math.exp(column[k]))]);
        last = k;
      }
    }
    thinned.set(orbit, steps);
  }
  return thinned.get(orbit);
}

/** The densities along an orbit, each passed through `place`. */
export function orbitPixels(orbit, place) {
  return visibleSteps(orbit).map(([, x]) => place(x));
}

/** The range of densities that shows some columns of log-densities whole. */
export function densityRange(columns, log) {
  let [low, high] = [Infinity, -Infinity];
  for (const column of columns) {
    for (const value of column) {
      if (value > high) high = value;
      if (value < low && value > -Infinity) low = value;
    }
  }
  if (high === -Infinity) return log ? [0.1, 10] : [0, 1];
  high = Math.max(high, -200);
  if (!log) return [0, 1.06 * Math.exp(high)];
  return [Math.exp(Math.max(low, Math.min(high - 45, -5)) - 0.5), Math.exp(high + 0.5)];
}

/** Points in small steps along a polyline, so that it can be cut off at the edge of a view. */
function finelyAlong(corners, steps = 50) {
  return corners.slice(1).flatMap((to, k) =>
    Array.from(
      { length: steps + 1 },
      (_, step) => corners[k].map((from, i) => from + (to[i] - from) * step / steps),
    )
  );
}

/** Mark the equilibria within `ranges`. A continuum is a line, solid unless it repels. */
export function drawEquilibria(chart, points, ranges, place, radius) {
  const inView = (x) => ranges.every(([low, high], i) => x[i] >= low && x[i] <= high);
  for (const [stability, dash] of [["neutral", []], ["unstable", [5, 4]]]) {
    const along = points.filter((point) =>
      (point.onContinuum || point.endsContinuum) && point.stability === stability
    );
    // With more than three species a continuum may be a surface, which a line would misdraw.
    if (along[0]?.x.length > 3) continue;
    along.sort((a, b) => a.x.at(-1) - b.x.at(-1));
    const pixels = finelyAlong(along.map(({ x }) => x)).filter(inView).map(place);
    chart.line(pixels, { width: 3, dash });
  }
  for (const { x, stability, isSaddle, onContinuum } of points) {
    if (onContinuum || !inView(x)) continue;
    const [u, v] = place(x), arm = 0.7 * radius;
    chart.marker([u, v], stability, { radius });
    for (const rise of isSaddle ? [arm, -arm] : []) {
      chart.line([[u - arm, v - rise], [u + arm, v + rise]], { width: 1 });
    }
  }
}
