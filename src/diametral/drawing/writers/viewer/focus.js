// Nodes for the keyboard and for screen readers: each has a spoken name and can take the focus. Only one is a stop of
// the Tab key, so that one can get past a figure of thousands.
import {assign, counted, shape} from "./dom.js";
import {padded} from "./geometry.js";
import {wordsFor} from "./words.js";

const RING_GAP = 0.3;  // In font sizes, between a node and the ring that shows its focus.

export class Focus {
  #stop = null;
  #ring = shape("rect", {class: "focus", rx: 3});

  constructor(explorer) {
    this.explorer = explorer;
    const {svg, circles} = explorer.figure;
    assign(svg, {role: "application", tabindex: 0, "aria-label": document.title, "aria-describedby": "walking"});
    for (const layer of svg.querySelectorAll(":scope > g:not(.nodes)")) layer.setAttribute("aria-hidden", true);
    circles.forEach((circle, i) => { circle.dataset.node = i; });
    svg.parentNode.addEventListener("focusin", ({target}) => {
      const isByKeyboard = target.matches(":focus-visible");
      if (this.node !== null && isByKeyboard) explorer.camera.reveal(explorer.picture.box(this.node));
      this.drawRing();
    });
    svg.parentNode.addEventListener("focusout", () => this.#ring.remove());
  }

  // The one that has the focus, if any.
  get node() {
    const number = document.activeElement?.dataset.node;
    return number === undefined ? null : Number(number);
  }

  // With null, the figure itself gets it.
  set node(i) {
    const {picture, figure} = this.explorer;
    (i === null ? figure.svg : picture.handle(i)).focus({preventScroll: true});
  }

  nameNodes() {
    const {diagram, names, picture, shown} = this.explorer;
    const {up, down} = wordsFor(diagram);
    for (const i of shown) {
      const {extent, intent} = diagram.nodes[i];
      const sentences = [names.plain(names.of(i, Infinity))];
      if (extent) sentences.push(`${counted(extent.length, "object")}, ${counted(intent.length, "attribute")}`);
      sentences.push(`${up.title}: ${counted(diagram.above[i].length, "neighbour")}`);
      sentences.push(`${down.title}: ${counted(diagram.below[i].length, "neighbour")}`);
      assign(picture.handle(i), {role: "button", tabindex: -1, "aria-label": sentences.join(". ")});
      if (names.formulas.size) picture.handle(i).querySelector("title").textContent = names.tooltip(i);
    }
  }

  // The Tab key stops at the chosen node, or else at one that was in view at first.
  followChoice() {
    const {picture, chosen, shown} = this.explorer;
    if (this.#stop) assign(this.#stop, {tabindex: -1}).removeAttribute("aria-current");
    this.#stop = shown.size ? assign(picture.handle(chosen ?? this.explorer.middle()), {tabindex: 0}) : null;
    if (chosen !== null) this.#stop.setAttribute("aria-current", true);
  }

  drawRing() {
    const {picture, figure, shown} = this.explorer;
    if (!shown.has(this.node) || !document.activeElement.matches(":focus-visible")) this.#ring.remove();
    else figure.svg.append(assign(this.#ring, padded(picture.box(this.node), RING_GAP * picture.fontSize)));
  }
}
