// Names and numbers as the reader sees them. Everything is inserted as text, never as markup.

const GREEK = Object.fromEntries(
  ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
    "varsigma sigma tau upsilon phi chi psi omega").split(" ")
    .map((name, k) => [name, String.fromCodePoint(0x3b1 + k)]),
);

/** Create an element. Strings among the children become text nodes. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function splitName(name) {
  const [, stem, index] = /^([A-Za-z]+)(\d*)$/.exec(name) ?? [name, name, ""];
  return [Object.hasOwn(GREEK, stem) ? GREEK[stem] : stem, index];
}

/** A name such as a21, with its subscript, for the page. */
export function nameNode(name) {
  const [stem, index] = splitName(name);
  return element("span", {}, stem, element("sub", {}, index));
}

/** The same for a canvas. */
export function nameText(name) {
  const [stem, index] = splitName(name);
  return stem + index.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);
}

/** The words for a species or a slider, or "". An older configuration has none. */
export function meaningOf({ meanings = {} }, name) {
  return Object.hasOwn(meanings, name) ? meanings[name] : "";
}

export function powerOfTen(exponent) {
  return "10" + String(exponent).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[c] ?? "⁻");
}

export function rounded(value, digits) {
  return Number(value.toPrecision(digits));
}

export function numberText(value, digits = 4) {
  const size = Math.abs(value), short = rounded(value, digits);
  return size && (size < 1e-4 || size >= 1e6) ? short.toExponential() : String(short);
}

export function pointText(x) {
  return `(${x.map((value) => numberText(value)).join(x.length > 4 ? ", " : ",\u00a0")})`;
}
