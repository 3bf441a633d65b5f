// One labelled range input with a read-out, and buttons that jump to its thresholds.

import { element, nameNode, numberText, rounded } from "./text.js";

const MARK_GAP = 5; // as in the style sheet

export class Slider {
  constructor({ name, label = [nameNode(name)], meaning, log }, onChange) {
    this.onChange = onChange;
    this.warp = log ? Math.log10 : (value) => value;
    this.input = element("input", { type: "range", step: "any", name, "aria-label": name });
    this.readout = element("output");
    this.ticks = element("span", { class: "mutlib-ticks" });
    this.marks = element("div", { class: "mutlib-marks" });
    const track = element("span", { class: "mutlib-track" }, this.input, this.ticks);
    const caption = element("span", { class: "mutlib-name" }, ...label);
    if (meaning) {
      caption.append(element("small", {}, `, ${meaning}`));
      this.input.setAttribute("aria-description", meaning);
    }
    const row = element("label", meaning ? { class: "worded" } : {}, caption, track, this.readout);
    this.node = element("div", { class: "mutlib-slider" }, row, this.marks);
    this.input.addEventListener("input", () => {
      const position = this.input.valueAsNumber;
      onChange(rounded(log ? 10 ** position : position, 6));
    });
    this.input.addEventListener("keydown", (event) => event.stopPropagation());
  }

  setRange({ low, high }) {
    Object.assign(this, { low, high });
  }

  /** Show a value. One that comes from a preset or from Python may widen the range. */
  show(value) {
    if (Number.isFinite(this.warp(value))) {
      [this.low, this.high] = [Math.min(this.low, value), Math.max(this.high, value)];
    }
    const [min, max] = [this.warp(this.low), this.warp(this.high)];
    Object.assign(this.input, { min, max, value: Math.max(min, this.warp(value)) });
    this.readout.textContent = numberText(value, 6);
    this.input.setAttribute("aria-valuetext", this.readout.textContent);
  }

  /** Put each threshold's button under its tick, or as near as its neighbours allow. */
  placeMarks() {
    const buttons = [...this.marks.children];
    if (!buttons.length) return;
    const row = this.marks.getBoundingClientRect(), track = this.ticks.getBoundingClientRect();
    const widths = buttons.map((button) => button.offsetWidth + MARK_GAP + 1);
    let spare = row.width - widths.reduce((sum, width) => sum + width), edge = row.left;
    this.marks.classList.toggle("placed", spare > 0); // or else they wrap, in the ticks' order
    buttons.forEach((button, k) => {
      const tick = track.left + track.width * parseFloat(this.ticks.children[k].style.left) / 100;
      const margin = Math.max(0, Math.min(spare, tick - button.offsetWidth / 2 - edge));
      button.style.marginLeft = `${margin}px`;
      [spare, edge] = [spare - margin, edge + margin + widths[k]];
    });
  }

  /** Mark thresholds, given as [name, value]. They are greyed out when they no longer apply. */
  mark(thresholds, isCurrent) {
    const key = JSON.stringify([thresholds, this.low, this.high]);
    if (key !== this.marked) {
      this.marked = key;
      const [min, max] = [this.warp(this.low), this.warp(this.high)];
      const inRange = thresholds.filter(([, value]) => value >= this.low && value <= this.high);
      this.ticks.replaceChildren(...inRange.map(([, value]) => {
        const tick = element("i");
        tick.style.left = `${100 * (this.warp(value) - min) / (max - min)}%`;
        return tick;
      }));
      this.marks.replaceChildren(...inRange.map(([name, value]) => {
        const button = element("button", { type: "button" }, `${name} ${numberText(value, 5)}`);
        button.addEventListener("click", () => this.onChange(value));
        return button;
      }));
      this.placeMarks();
    }
    this.ticks.style.visibility = isCurrent ? "" : "hidden";
    for (const button of this.marks.children) {
      button.disabled = !isCurrent;
      button.title = isCurrent
        ? "Go to this threshold"
        : "This holds for the preset's other values";
    }
  }
}
