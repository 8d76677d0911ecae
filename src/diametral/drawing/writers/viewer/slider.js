// The slider for the support of concepts. It has a stop for each support that occurs.
import {byId, grouped} from "./dom.js";

export class Slider {
  #isSliding = false;
  #frame = 0;

  constructor(explorer) {
    const {diagram} = explorer;
    this.input = byId("support");
    this.stops = [...new Set(diagram.nodes.map((_, i) => diagram.support(i)))].toSorted((a, b) => a - b);
    this.input.max = this.stops.length - 1;
    byId("supports").hidden = this.stops.length < 2;
    // One pull is one step of the history, and is drawn once a frame.
    this.input.addEventListener("input", () => {
      if (!this.#isSliding) explorer.remember();
      this.#isSliding = true;
      const least = this.input.valueAsNumber ? this.stops[this.input.valueAsNumber] : 0;
      cancelAnimationFrame(this.#frame);
      this.#frame = requestAnimationFrame(() => explorer.show({...explorer.part, least}));
    });
    this.input.addEventListener("change", () => { this.#isSliding = false; });
  }

  show(least) {
    const stop = Math.max(0, this.stops.findIndex(value => value >= least));
    const text = grouped(this.stops[stop] ?? 0);
    this.input.value = stop;
    this.input.setAttribute("aria-valuetext", `at least ${text}`);
    byId("least").textContent = `≥ ${text}`;
  }
}
