// Moving nodes, with undo and redo. All places are reckoned from where they were at first, so an undo is exact.
import {allowedPlace, resultOfPlaces} from "./cones.js";
import {distance} from "./geometry.js";

export class Moves {
  done = [];
  undone = [];
  #saved;  // The last move that a saved layout has.
  #homes = new Map();  // For each node, label and group that has moved: its place or box at first.

  // `onShift` is told of each node that has another place, and `onSettled` when a move has ended.
  constructor(diagram, onShift, onSettled) {
    Object.assign(this, {diagram, onShift, onSettled});
  }

  get areUnsaved() { return this.done.at(-1) !== this.#saved; }

  markSaved() { this.#saved = this.done.at(-1); }

  // How far a node is from where it was at first.
  offset(i) {
    const node = this.diagram.nodes[i];
    const home = this.#homes.get(node) ?? node;
    return {x: node.x - home.x, y: node.y - home.y};
  }

  // A label keeps its share of the way along its edge.
  offsetOnEdge(label) {
    const ends = this.diagram.edgeOf(label);
    const [lower, upper] = ends.map(i => this.#homes.get(this.diagram.nodes[i]) ?? this.diagram.nodes[i]);
    const [left, bottom, right, top] = this.#homes.get(label) ?? label.box;
    const share = distance({x: (left + right) / 2, y: (bottom + top) / 2}, lower) / distance(upper, lower);
    const [a, b] = ends.map(i => this.offset(i));
    return {x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y)};
  }

  // Takes hold of a node, and of its group. The move that this returns is led by steps from where it began.
  begin(i) {
    const {nodes, layout} = this.diagram;
    const from = {x: nodes[i].x, y: nodes[i].y};
    return {
      lead: step => {
        const place = allowedPlace(this.diagram, i, {x: from.x + step.x, y: from.y + step.y}, 2 * layout.radius + 1);
        if (place) this.#put(i, place);
      },
      cancel: () => this.#settle(i, {place: from, result: {}}),
      end: () => {
        if (!distance(from, nodes[i])) return this.onSettled();
        const after = {place: {x: nodes[i].x, y: nodes[i].y}, result: resultOfPlaces(this.diagram)};
        const result = Object.fromEntries(Object.keys(after.result).map(key => [key, layout[key]]));
        this.done.push({node: i, before: {place: from, result}, after});
        this.undone = [];
        return this.#settle(i, after);
      },
    };
  }

  // Both return the node that has moved, if any.
  undo() { return this.#replay(this.done, this.undone, "before"); }
  redo() { return this.#replay(this.undone, this.done, "after"); }

  #replay(from, to, side) {
    if (!from.length) return null;
    const move = from.pop();
    to.push(move);
    this.#settle(move.node, move[side]);
    return move.node;
  }

  #settle(i, {place, result}) {
    this.#put(i, place);
    Object.assign(this.diagram.layout, result);
    this.diagram.placePair();
    this.onSettled();
  }

  #put(i, place) {
    const {nodes, layout, groupOf} = this.diagram;
    const members = this.diagram.fellows(i);
    for (const node of members.map(j => nodes[j])) {
      if (!this.#homes.has(node)) this.#homes.set(node, {x: node.x, y: node.y});
      Object.assign(node, place);
      for (const label of node.labels) this.#shift(label, this.offset(i));
    }
    if (groupOf.has(i)) this.#shift(groupOf.get(i).group, this.offset(i));
    for (const label of layout.edge_labels ?? []) {
      if (this.diagram.edgeOf(label).includes(members[0])) this.#shift(label, this.offsetOnEdge(label));
    }
    this.onShift(i);
  }

  #shift(boxed, {x, y}) {
    if (!this.#homes.has(boxed)) this.#homes.set(boxed, boxed.box);
    const [left, bottom, right, top] = this.#homes.get(boxed);
    boxed.box = [left + x, bottom + y, right + x, top + y];
  }
}
