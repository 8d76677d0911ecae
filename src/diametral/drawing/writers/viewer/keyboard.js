// The keys. On a node, the arrow keys walk through the order. Elsewhere on the stage, or with Shift, they pan.
import {byId} from "./dom.js";
import {flipped} from "./geometry.js";
import {leastBy, nextInCycle} from "./lists.js";

export const ZOOM_STEP = 1.4;  // Two steps about double the size.

const ARROWS = {ArrowUp: {x: 0, y: 1}, ArrowDown: {x: 0, y: -1}, ArrowLeft: {x: -1, y: 0}, ArrowRight: {x: 1, y: 0}};
const PAN_STEP = 80;  // In pixels.
const MOVE_STEP = 8;  // In pixels too.
const OFF_ROW = 3;  // In a step sideways, a change of height counts so many times, so that it keeps to its row.

export class Keyboard {
  #others = [];  // The neighbours among which the last step along a line has chosen.

  // `actions` has `visit`, `undo`, `redo` and `letGo`.
  constructor(explorer, focus, moves, actions) {
    Object.assign(this, {explorer, focus, moves, actions, diagram: explorer.diagram, camera: explorer.camera});
    document.addEventListener("keydown", event => {
      const action = event.altKey ? null : this.#actionFor(event);
      if (!action) return;
      event.preventDefault();
      action();
    });
  }

  #actionFor({key, target, shiftKey, ctrlKey, metaKey}) {
    const {explorer, camera, actions} = this;
    const {node} = this.focus;
    const arrow = ARROWS[key];
    if (target.matches("#search, select")) return null;
    if (ctrlKey || metaKey) {
      if (arrow && node !== null && explorer.canMove) return () => this.#move(node, arrow);
      return {z: shiftKey ? actions.redo : actions.undo, y: actions.redo}[key.toLowerCase()];
    }
    if (arrow && node !== null && !shiftKey) return () => this.#walk(node, this.diagram.upright(arrow));
    if (arrow && !target.closest("aside, input")) return () => camera.pan(-PAN_STEP * arrow.x, PAN_STEP * arrow.y);
    const onStage = {
      PageDown: () => this.#leaf(node, 1),
      PageUp: () => this.#leaf(node, -1),
      Enter: () => this.#press(node),
      " ": () => this.#press(node),
    };
    const anywhere = {
      "+": () => camera.zoom(ZOOM_STEP),
      "=": () => camera.zoom(ZOOM_STEP),
      "-": () => camera.zoom(1 / ZOOM_STEP),
      0: () => camera.fit(),
      "/": () => byId("search").select(),
      Escape: actions.letGo,
      Backspace: () => byId("back").click(),
    };
    return anywhere[key] ?? (target.closest("#stage") && onStage[key]);
  }

  #press(node) {
    const {explorer} = this;
    if (node !== null && node === explorer.chosen) explorer.narrow("neighbours");
    this.actions.visit(node ?? explorer.chosen ?? explorer.middle());
  }

  // `way` is that of the key in the upright picture.
  #walk(node, way) {
    const {shown, picture} = this.explorer;
    const at = i => this.diagram.upright(flipped(picture.point(i)));
    const here = at(node);
    let next;
    if (way.y) {
      const covers = (way.y > 0 ? this.diagram.above : this.diagram.below)[node].filter(i => shown.has(i));
      next = leastBy(covers, i => Math.abs(at(i).x - here.x));
      if (covers.length) this.#others = covers.toSorted((a, b) => at(a).x - at(b).x);
    } else {
      const place = this.#others.indexOf(node);
      const beside = [...shown].filter(i => (at(i).x - here.x) * way.x > 0);
      next = place < 0 ? null : this.#others[place + way.x];
      const away = i => Math.abs(at(i).x - here.x) + OFF_ROW * Math.abs(at(i).y - here.y);
      if (!shown.has(next)) next = leastBy(beside, away);
    }
    this.actions.visit(next ?? node);
  }

  // Through all nodes, as a page is read.
  #leaf(node, way) {
    const {shown, picture} = this.explorer;
    const at = new Map([...shown].map(i => [i, picture.point(i)]));
    const all = [...shown].toSorted((a, b) => at.get(a).y - at.get(b).y || at.get(a).x - at.get(b).x);
    this.actions.visit(nextInCycle(all, node, way) ?? null);
  }

  #move(node, arrow) {
    const length = MOVE_STEP / this.camera.state.scale;
    const move = this.moves.begin(node);
    move.lead({x: length * arrow.x, y: length * arrow.y});
    move.end();
  }
}
