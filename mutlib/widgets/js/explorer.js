// The explorer: its state, its controls, and the panels that follow them.

import {
  diagramKey,
  findingsText,
  planeKey,
  seriesKey,
  spaceKey,
  warningText,
} from "./captions.js";
import { Chart } from "./chart.js";
import { drawDiagram } from "./diagram.js";
import { drawPlane } from "./plane.js";
import { compileModel, computeScene } from "./scene.js";
import { drawSeries } from "./series.js";
import { Slider } from "./slider.js";
import { drawSpace, makeTurnable } from "./space.js";
import { element, meaningOf, nameNode, rounded } from "./text.js";

function button(text, action) {
  const node = element("button", { type: "button" }, text);
  node.addEventListener("click", action);
  return node;
}

function panel(kind, description, key) {
  const canvas = element("canvas", {
    class: `mutlib-${kind}`,
    role: "img",
    "aria-label": description,
  });
  const caption = element("div", { class: "mutlib-key" }, ...key);
  return { chart: new Chart(canvas), caption, node: element("div", {}, canvas, caption) };
}

/** `state` holds what the reader chose, and `scene` what is drawn for it. */
export class Explorer {
  mostEarlier = 5; // orbits that stay in the phase plane

  constructor(host, config, onChange = () => {}) {
    Object.assign(this, { config, onChange, systemFor: compileModel(config) });
    this.node = element("div", {
      class: "mutlib-explorer tex2jax_ignore mathjax_ignore",
      role: "group",
      "aria-label": config.alt,
    });
    this.node.explorer = this;
    this.state = {};
    this.#build();
    host.append(this.node);
    this.load(0, false);
    if (config.opening) this.change(config.opening, false);

    const redraw = () => this.draw();
    const resize = () => {
      redraw();
      for (const slider of this.sliders) slider.placeMarks();
    };
    this.watchers = [new ResizeObserver(resize), new MutationObserver(redraw)];
    this.watchers[0].observe(this.node);
    // Sphinx marks its theme on the root element, and JupyterLab on the body.
    for (const node of [document.documentElement, document.body]) {
      this.watchers[1].observe(node, { attributeFilter: ["data-theme", "data-jp-theme-light"] });
    }
  }

  close() {
    for (const watcher of this.watchers) watcher.disconnect();
  }

  /** Go to a preset; number 0 is what the explorer opened with. */
  load(index, notify = true, state = this.stateOf(this.config.presets[index])) {
    this.preset = this.config.presets[index];
    this.diagram = this.config.diagrams[this.preset.diagram];
    this.panels.diagram?.caption.replaceChildren(...diagramKey(this.diagram));
    this.sliders.forEach((slider, k) => slider.setRange(this.config.sliders[k]));
    this.startSliders.forEach((slider, i) => {
      slider.setRange({ low: 0, high: this.preset.bounds[i][1] });
    });
    this.change(state, notify);
  }

  stateOf({ values, start, log }) {
    return { values, start, log, earlier: [], view: { azimuth: 0.7, elevation: 0.35 } };
  }

  /** Show a message until the next change. */
  warn(text) {
    this.notice.textContent = text;
  }

  /** Add a button that copies what `link` returns. */
  offerLink(link) {
    const share = button("Copy link", async () => {
      try {
        await navigator.clipboard.writeText(link());
        share.textContent = "Copied";
        setTimeout(() => share.textContent = "Copy link", 1500);
      } catch {
        this.warn("Copy the link from the address bar.");
      }
    });
    this.python.parentNode.append(share);
  }

  /** Change part of the state, and redraw. */
  change(changes, notify = true) {
    const state = Object.assign(this.state, changes);
    this.scene = computeScene(this.config, this.systemFor(state.values), state, this.preset);
    this.#showValues();
    this.draw();
    if (notify) this.onChange(state);
  }

  draw() {
    const { config, scene, state, preset, panels } = this;
    const shown = { ...config, scene, state, preset };
    if (panels.plane) drawPlane(panels.plane.chart, shown);
    if (panels.space) drawSpace(panels.space.chart, shown);
    drawSeries(panels.series.chart, shown);
    if (panels.diagram) {
      const isCurrent = this.#differsOnlyIn(this.diagram.axes);
      drawDiagram(panels.diagram.chart, this.diagram, state.values, isCurrent);
    }
  }

  /** Whether thresholds and diagrams, which Python computed for the preset, still apply. */
  #differsOnlyIn(names) {
    const moved = names.flatMap((name) => this.#linkedTo(name));
    const computedFor = this.preset.computedFor ?? this.preset.values; // a saved page has its own
    return this.config.parameters.every((name) =>
      moved.includes(name) || this.state.values[name] === computedFor[name]
    );
  }

  #linkedTo(name) {
    return this.config.sliders.find(({ sets }) => sets[0] === name)?.sets ?? [name];
  }

  /** The values with one changed. Parameters that share its slider keep their proportion. */
  valuesWith(values, name, value) {
    const base = values[name] ? values : this.preset.values; // zero has no proportion
    const scaled = (other) => value * (base[name] ? base[other] / base[name] : 1);
    return { ...values, ...Object.fromEntries(this.#linkedTo(name).map((k) => [k, scaled(k)])) };
  }

  #showValues() {
    const { config, state, preset, scene } = this;
    config.sliders.forEach(({ sets }, k) => {
      this.sliders[k].show(state.values[sets[0]]);
      this.sliders[k].mark(preset.marks[k], this.#differsOnlyIn([sets[0]]));
    });
    this.startSliders.forEach((slider, i) => slider.show(state.start[i]));
    this.presetButtons.forEach((node, k) => {
      const { values, start } = config.presets[k + 1];
      const same = config.parameters.every((name) => values[name] === state.values[name]);
      node.setAttribute("aria-pressed", same && String(start) === String(state.start));
    });
    this.logSwitch.checked = state.log;
    // The entry is dimmed and not removed, so that the sliders do not jump under the pointer.
    this.panels.plane?.caption.querySelector('[data-entry="separatrix"]')
      .classList.toggle("absent", !scene.separatrices.length);
    this.findings.textContent = findingsText(scene, config.species);
    this.warning.textContent = warningText(scene.orbit, config.species);
    this.warn("");
    // Pieces of Python alternate with the names of the values that go between them.
    const call = config.python.map((piece, k) => k % 2 ? state.values[piece] : piece).join("");
    this.python.textContent = `${call}, [${state.start.join(", ")}], ${preset.duration})`;
  }

  #build() {
    const { config, state } = this;
    this.#buildPanels();
    this.sliders = config.sliders.map((slider) =>
      new Slider({ ...slider, meaning: meaningOf(config, slider.name) }, (value) => {
        this.change({ values: this.valuesWith(state.values, slider.sets[0], value) });
      })
    );
    this.startSliders = config.species.map((name, i) => {
      const words = meaningOf(config, name), label = [nameNode(name), "(0)"];
      const slider = { name: `${name}(0)`, label, meaning: words && `${words} at the start` };
      return new Slider(slider, (value) => this.change({ start: state.start.with(i, value) }));
    });
    this.presetButtons = config.presets.slice(1)
      .map(({ name }, k) => button(name, () => this.load(k + 1)));
    this.logSwitch = element("input", { type: "checkbox" });
    this.logSwitch.addEventListener("change", () => this.change({ log: this.logSwitch.checked }));
    this.panels.series.caption.append(element("label", {}, this.logSwitch, " log scale"));
    this.findings = element("p", { class: "mutlib-findings" });
    this.warning = element("p", { class: "mutlib-warning", role: "status" });
    this.notice = element("p", { class: "mutlib-notice", role: "status" });
    this.python = element("code");
    const copy = button("Copy", () => {
      getSelection().selectAllChildren(this.python); // enough where the clipboard is refused
      navigator.clipboard?.writeText(this.python.textContent).catch(() => {});
    });
    const group = (name, ...children) => element("div", { class: `mutlib-${name}` }, ...children);
    this.node.append(
      group("bar", group("presets", ...this.presetButtons), button("Reset", () => this.load(0))),
      this.notice,
      group("panels", ...Object.values(this.panels).map(({ node }) => node)),
      group("sliders", ...this.sliders.map(({ node }) => node)),
      group("sliders", ...this.startSliders.map(({ node }) => node)),
      this.findings,
      this.warning,
      group("python", this.python, copy),
    );
  }

  #buildPanels() {
    const { state, config } = this, { species, colours, diagrams } = config;
    const panels = this.panels = {};
    const onClick = ({ chart }, action) =>
      chart.canvas.addEventListener("click", (event) => {
        const point = chart.pointAt(event);
        if (point) action(point.map((value) => rounded(value, 4)));
      });
    if (diagrams.length) {
      panels.diagram = panel("diagram", "Outcomes on a plane of two parameters", []);
      onClick(panels.diagram, (point) => {
        const set = (values, name, k) => this.valuesWith(values, name, point[k]);
        this.change({ values: this.diagram.axes.reduce(set, state.values) });
      });
    }
    if (species.length === 2) {
      panels.plane = panel("plane", "Phase plane", planeKey(species, colours));
      onClick(panels.plane, (start) => {
        this.change({ start, earlier: [...state.earlier, state.start].slice(-this.mostEarlier) });
      });
    }
    panels.series = panel("series", "Densities against time", seriesKey(config));
    if (species.length > 2) {
      panels.space = panel("space", "The orbit in three dimensions", spaceKey(species));
      makeTurnable(panels.space.chart.canvas, (across, up) => {
        const elevation = Math.max(-1.5, Math.min(1.5, state.view.elevation + up));
        state.view = { azimuth: state.view.azimuth + across, elevation };
        this.draw();
        this.onChange(state);
      });
    }
  }
}
