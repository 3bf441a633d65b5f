// The words beside the pictures: keys, findings and warnings.

import { CURVE_DASHES } from "./diagram.js";
import { ORBIT_COLOUR } from "./plane.js";
import { spaceOrbitColour } from "./space.js";
import { element, meaningOf, nameText, numberText, pointText } from "./text.js";

/** A background that repeats a canvas's pattern of dashes and gaps. */
function dashedBackground(dash) {
  let end = 0;
  const stops = dash.map((length, k) =>
    `${k % 2 ? "transparent" : "currentColor"} ${end}px ${end += length}px`
  );
  return dash.length ? `repeating-linear-gradient(90deg, ${stops})` : "currentColor";
}

/**
 * A key from entries [swatch, colour, text], and a hint on what the reader can do.
 * A swatch is the name of a shape, or the dashes of a line.
 */
function keyOf(entries, ...hints) {
  const items = entries.map(([kind, colour, text]) => {
    const isLine = Array.isArray(kind);
    const swatch = element("i", { class: `mutlib-swatch ${isLine ? "line" : kind}` });
    swatch.style.color = colour;
    if (isLine) swatch.style.background = dashedBackground(kind);
    return element("span", { "data-entry": text }, swatch, text);
  });
  return [...items, ...hints.map((hint) => element("em", {}, hint))];
}

const [SOLID, DASHED] = [[], [6, 4]];
const MARKER_KEYS = [["filled", "", "stable"], ["crossed", "", "saddle"], ["open", "", "unstable"]];

export function planeKey(species, colours) {
  const nullclines = species.map((name, i) => [
    i ? DASHED : SOLID,
    colours[i],
    `${nameText(name)} nullcline`,
  ]);
  const curves = [[SOLID, "", "separatrix"], [SOLID, ORBIT_COLOUR, "orbit"]];
  return keyOf([...nullclines, ...curves, ...MARKER_KEYS], "Click to start an orbit.");
}

export function spaceKey(species) {
  const orbit = species.length > 3 ? "orbit of the first three species" : "orbit";
  return keyOf([[SOLID, spaceOrbitColour(species) ?? "", orbit], ...MARKER_KEYS], "Drag to turn.");
}

export function seriesKey(config) {
  const { species, colours, compare } = config;
  const words = (name) => [nameText(name), meaningOf(config, name)].filter(Boolean).join(", ");
  const style = (i) => !compare && i % 3 === 1 ? DASHED : SOLID;
  const runs = compare ? [[SOLID, "", "together"], [DASHED, "", "alone"]] : [];
  return keyOf([...species.map((name, i) => [style(i), colours[i], words(name)]), ...runs]);
}

export function diagramKey(diagram) {
  return keyOf([
    ...diagram.names.map((name, k) => ["area", diagram.colours[k], name]),
    ...diagram.curves.map(([name], k) => [CURVE_DASHES[k % CURVE_DASHES.length], "", name]),
  ], "Click to choose values.");
}

export function findingsText({ equilibria, outcome }, species) {
  if (outcome) {
    const ends = outcome.alone?.map((alone, k) =>
      ` ${nameText(species.at(k - 2))} ends at ${numberText(alone)} alone, and at ` +
      `${numberText(outcome.together[k])} together.`
    );
    return `Outcome: ${outcome.name}.${ends?.join("") ?? ""}`;
  }
  const positive = equilibria.filter(({ x }) => !x.includes(0));
  const words = { stable: "stable", unstable: "unstable", neutral: "with a zero real part" };
  const list = (points) => {
    const single = points.filter((point) => !point.onContinuum);
    const parts = single.map(({ x, stability, isSaddle }) =>
      `${pointText(x)} ${isSaddle ? "saddle" : words[stability]}`
    );
    return [...parts, ...single.length < points.length ? ["a continuum"] : []].join("; ") || "none";
  };
  const border = equilibria.filter(({ x, stability }) => x.includes(0) && stability !== "unstable");
  return `Equilibria with all species: ${list(positive)}.` +
    (border.length ? ` With a species missing: ${list(border)}.` : "");
}

export function warningText({ status, t, gone }, species) {
  const time = numberText(t.at(-1));
  if (status === "depleted") return `${nameText(species[gone])} runs out at t = ${time}.`;
  if (status === "blow-up") {
    return `The densities grow without bound: they pass 10³⁰ at t = ${time}.`;
  }
  return status === "stalled" ? `The orbit is too hard to follow past t = ${time}.` : "";
}
