// The words beside the pictures: keys, findings and warnings.

import { ORBIT_COLOUR } from "./plane.js";
import { element, nameText, numberText, pointText } from "./text.js";

/** A key from entries [kind of swatch, colour, text], and a hint on what the reader can do. */
export function keyOf(entries, ...hints) {
  const items = entries.map(([kind, colour, text]) => {
    const swatch = element("i", { class: `mutlib-swatch ${kind}` });
    swatch.style.color = colour;
    return element("span", {}, swatch, text);
  });
  return [...items, ...hints.map((hint) => element("em", {}, hint))];
}

const MARKER_KEYS = [["filled", "", "stable"], ["open", "", "unstable"]];

export function planeKey(species, colours) {
  const nullclines = species.map((name, i) => [
    i ? "dashed" : "solid",
    colours[i],
    `${nameText(name)} nullcline`,
  ]);
  const curves = [["solid", "", "separatrix"], ["solid", ORBIT_COLOUR, "orbit"]];
  return keyOf([...nullclines, ...curves, ...MARKER_KEYS], "Click to start an orbit.");
}

export function spaceKey(species) {
  const orbit = species.length > 3 ? "orbit of the first three species" : "orbit";
  return keyOf([["solid", ORBIT_COLOUR, orbit], ...MARKER_KEYS], "Drag to turn.");
}

export function seriesKey(species, colours, compare) {
  const style = (i) => !compare && i % 3 === 1 ? "dashed" : "solid";
  const runs = compare ? [["solid", "", "together"], ["dashed", "", "alone"]] : [];
  return keyOf([...species.map((name, i) => [style(i), colours[i], nameText(name)]), ...runs]);
}

export function diagramKey(diagram) {
  const styles = ["solid", "dashed", "dotted", "dashed", "dashed"];
  return keyOf([
    ...diagram.names.map((name, k) => ["area", diagram.colours[k], name]),
    ...diagram.curves.map(([name], k) => [styles[k % styles.length], "", name]),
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
    const parts = single.map(({ x, stability }) => `${pointText(x)} ${words[stability]}`);
    return [...parts, ...single.length < points.length ? ["a continuum"] : []].join("; ") || "none";
  };
  const border = equilibria.filter(({ x, stability }) => x.includes(0) && stability !== "unstable");
  return `Equilibria with all species: ${list(positive)}.` +
    (border.length ? ` With a species missing: ${list(border)}.` : "");
}

export function warningText({ status, t }) {
  const time = numberText(t.at(-1));
  if (status === "blow-up") {
    return `The densities grow without bound: they pass 10³⁰ at t = ${time}.`;
  }
  return status === "stalled" ? `The orbit is too hard to follow past t = ${time}.` : "";
}
