// Mouse, pen and touch on the stage: a tap chooses, a drag pans or moves a node, and two fingers or the wheel zoom.
import {around, centre, distance, hull} from "./geometry.js";
import {leastBy} from "./lists.js";

// In pixels. A finger is less exact than a mouse.
const TREMBLE = {mouse: 3, touch: 10};  // A press that moves less is a tap.
const REACH = {mouse: 8, touch: 22};  // A press takes a node so far away, since the dots of a large figure are tiny.
const DOUBLE_TAP = 450;  // Milliseconds. Not every browser makes a double click of two taps.
// The zoom is e to this power, for each unit that the wheel turns. A touchpad's pinch comes as small turns with Ctrl.
const WHEEL = {pixels: 0.002, lines: 0.05, pinch: 0.01, most: 0.5};

export class Gestures {
  #pointers = new Map();  // Where each was last seen, in the window.
  #press = null;  // That of a single pointer. It is null during a pinch, and until all fingers have left.
  #lastTap = {node: null, time: 0};

  // `onTap` gets a node, or null for the background.
  constructor(explorer, moves, onTap) {
    Object.assign(this, {explorer, moves, onTap, camera: explorer.camera});
    const {svg} = explorer.figure;
    svg.addEventListener("pointerdown", event => this.#down(event));
    svg.addEventListener("pointermove", event => this.#move(event));
    svg.addEventListener("pointerup", event => this.#up(event));
    svg.addEventListener("pointercancel", event => this.#cancel(event));
    svg.addEventListener("wheel", event => this.#wheel(event), {passive: false});
    svg.addEventListener("mousedown", event => event.preventDefault());  // It would move the focus off the node.
  }

  get isMoving() { return Boolean(this.#press?.move); }

  #down(event) {
    if (event.button) return;
    const start = {x: event.clientX, y: event.clientY};
    const device = event.pointerType === "touch" ? "touch" : "mouse";
    if (event.isPrimary) this.#pointers.clear();  // The release of an earlier one may have been lost, as to a menu.
    this.#pointers.set(event.pointerId, start);
    this.#press?.move?.cancel();
    this.#press = this.#pointers.size === 1 ? {start, device, node: this.#nodeAt(event.target, start, device)} : null;
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  #nodeAt(target, point, device) {
    const hit = target.closest("[data-node]");
    if (hit) return Number(hit.dataset.node);
    const {picture, shown} = this.explorer;
    const at = this.camera.pointAt(point);
    const nearest = leastBy(shown, i => distance(picture.point(i), at));
    const reach = REACH[device] / this.camera.state.scale;
    return nearest !== null && distance(picture.point(nearest), at) < reach ? nearest : null;
  }

  #move(event) {
    if (!this.#pointers.has(event.pointerId)) return;
    const point = {x: event.clientX, y: event.clientY};
    const press = this.#press;
    if (press && !press.isDrag) {
      if (distance(point, press.start) <= TREMBLE[press.device]) return;
      press.isDrag = true;
      // A finger that means to pan lands on some node or name all the time.
      const isHeld = press.node !== null && (press.device === "mouse" || press.node === this.explorer.chosen);
      if (isHeld && this.explorer.canMove) press.move = this.moves.begin(press.node);
    }
    const before = this.#grip();
    this.#pointers.set(event.pointerId, point);
    const after = this.#grip();
    if (press?.move) {
      const {scale} = this.camera.state;
      press.move.lead({x: (point.x - press.start.x) / scale, y: (press.start.y - point.y) / scale});
    } else {
      this.camera.pan(after.x - before.x, after.y - before.y);
      if (before.spread && after.spread) this.camera.zoom(after.spread / before.spread, this.camera.pointAt(after));
    }
  }

  // The middle of the pointers, and how far apart they are.
  #grip() {
    const box = hull([...this.#pointers.values()].map(point => around(point)));
    return {...centre(box), spread: Math.hypot(box.width, box.height)};
  }

  #up(event) {
    const press = this.#press;
    this.#press = null;
    this.#pointers.delete(event.pointerId);
    if (!press || press.isDrag) return press?.move?.end();
    const isSecond = press.node === this.#lastTap.node && event.timeStamp - this.#lastTap.time < DOUBLE_TAP;
    this.#lastTap = {node: isSecond ? null : press.node, time: event.timeStamp};
    if (isSecond) this.explorer.narrow("neighbours");
    return this.onTap(press.node);
  }

  #cancel(event) {
    this.#press?.move?.cancel();
    this.#press = null;
    this.#pointers.delete(event.pointerId);
  }

  #wheel(event) {
    event.preventDefault();
    if (this.isMoving) return;
    const pixelRate = event.ctrlKey ? WHEEL.pinch : WHEEL.pixels;
    const turn = event.deltaY * (event.deltaMode ? WHEEL.lines : pixelRate);
    const factor = Math.exp(-Math.sign(turn) * Math.min(Math.abs(turn), WHEEL.most));
    this.camera.zoom(factor, this.camera.pointAt({x: event.clientX, y: event.clientY}));
  }
}
