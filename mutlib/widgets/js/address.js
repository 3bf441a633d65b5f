// An explorer's state in the page's address: ?e1=Fig+3c&e1.a31=0.9&e1-start=1,2,3 for the first.
// It lies in the query, so the fragment is free for headings. Only numbers are taken from it.

const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[-+ ]?\d+)?$/i;
const PAUSE_MS = 350; // Safari refuses more than 100 changes of address in 30 s

class Damaged extends Error {}

function demand(condition) {
  if (!condition) throw new Damaged();
}

/** A list of numbers, one within each range. Clicks are rounded, and may pass an end by a hair. */
function numbersIn(text, ranges) {
  const parts = text.split(",");
  demand(parts.length === ranges.length && parts.every((part) => NUMBER.test(part)));
  return parts.map((part, i) => {
    const value = Number(part.replace(" ", "+")), [low, high] = ranges[i];
    demand(value >= low - 1e-3 * Math.abs(low) && value <= high + 1e-3 * Math.abs(high));
    return value;
  });
}

/** The parameters that a reader can set, with their ranges. Linked ones come first. */
function controlsOf(config, preset) {
  const diagram = config.diagrams[preset.diagram];
  const all = [
    ...config.sliders.toSorted((a, b) => b.sets.length - a.sets.length)
      .map(({ sets, low, high }) => [sets[0], [low, high]]),
    ...diagram?.axes.map((name, k) => [name, diagram.ranges[k]]) ?? [],
  ];
  const controls = new Map();
  for (const [name, range] of all) controls.set(name, [...controls.get(name) ?? [], ...range]);
  return controls;
}

function entriesOf(explorer, prefix) {
  const { config, state, preset } = explorer, entries = [];
  if (preset !== config.presets[0]) entries.push([prefix, preset.name]);
  let { values } = preset;
  for (const name of controlsOf(config, preset).keys()) {
    if (Math.abs(values[name] - state.values[name]) > 1e-12 * Math.abs(values[name])) {
      values = explorer.valuesWith(values, name, state.values[name]);
      entries.push([`${prefix}.${name}`, values[name]]);
    }
  }
  const usual = explorer.stateOf(preset);
  const text = ({ start, earlier, log, view }) => ({
    start: String(start),
    earlier: earlier.join(";"),
    log: String(+log),
    view: String([view.azimuth % (2 * Math.PI), view.elevation].map((angle) => +angle.toFixed(3))),
  });
  for (const [part, value] of Object.entries(text(state))) {
    if (value !== text(usual)[part]) entries.push([`${prefix}-${part}`, value]);
  }
  return entries;
}

function restore(explorer, prefix, entries) {
  const { config } = explorer, given = new Map(entries);
  demand(given.size === entries.length);
  const take = (suffix, use) => {
    if (given.has(prefix + suffix)) use(given.get(prefix + suffix));
    given.delete(prefix + suffix);
  };
  let index = 0;
  take("", (wanted) => index = config.presets.findIndex(({ name }) => name === wanted));
  demand(index >= 0);
  const preset = config.presets[index], state = explorer.stateOf(preset);
  for (const [name, ends] of controlsOf(config, preset)) {
    take(`.${name}`, (text) => {
      // As on screen, a preset or a linked slider may have widened the range.
      const reach = [...ends, preset.values[name], state.values[name]];
      const [value] = numbersIn(text, [[Math.min(...reach), Math.max(...reach)]]);
      state.values = explorer.valuesWith(state.values, name, value);
    });
  }
  const box = preset.bounds.map(([, high], i) => [0, Math.max(high, preset.start[i])]);
  take("-start", (text) => state.start = numbersIn(text, box));
  take("-earlier", (text) => {
    demand(box.length === 2 && text.split(";").length <= explorer.mostEarlier);
    state.earlier = text.split(";").map((start) => numbersIn(start, box));
  });
  take("-log", (text) => {
    demand(["0", "1"].includes(text));
    state.log = text === "1";
  });
  take("-view", (text) => {
    const [azimuth, elevation] = numbersIn(text, [[-7, 7], [-1.5, 1.5]]);
    state.view = { azimuth, elevation };
  });
  demand(!given.size);
  explorer.load(index, false, state);
}

/** Keeps the address and explorer `number` of the page in step. */
export class Address {
  constructor(explorer, number) {
    Object.assign(this, { explorer, prefix: `e${number}` });
    this.isOwn = (key) => new RegExp(`^${this.prefix}(?![0-9a-z_])`, "i").test(key);
  }

  /** Go to the state in the address, and return whether it holds any. */
  read() {
    const entries = [...new URLSearchParams(location.search)].filter(([key]) => this.isOwn(key));
    if (!entries.length) return false;
    try {
      restore(this.explorer, this.prefix, entries);
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
      this.explorer.warn("This link is damaged or out of range, so you see the defaults.");
    }
    return true;
  }

  /** The page's address with the present state. */
  get link() {
    const url = new URL(location.href);
    const others = [...url.searchParams].filter(([key]) => !this.isOwn(key));
    const query = new URLSearchParams([...others, ...entriesOf(this.explorer, this.prefix)]);
    url.search = String(query).replaceAll("%2C", ",");
    return url;
  }

  /** Write now, or at the end of the present pause. */
  write() {
    this.isStale = this.isPausing;
    if (this.isPausing) return;
    try {
      history.replaceState(history.state, "", this.link);
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
    this.isPausing = true;
    setTimeout(() => {
      this.isPausing = false;
      if (this.isStale) this.write();
    }, PAUSE_MS);
  }
}
