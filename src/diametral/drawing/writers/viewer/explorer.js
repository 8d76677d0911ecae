// What the reader looks at: the part of the order that is shown, its picture, the chosen node, and the way back.
// A part is the nodes in a `scope` around an `anchor` that have at least some support.
import {CloseUp} from "./closeup.js";
import {grouped} from "./dom.js";
import {centre, distance} from "./geometry.js";
import {leastBy} from "./lists.js";

export const WHOLE = {scope: null, anchor: null, least: 0};

const MOST_IN_A_CLOSE_UP = 250;  // More boxes are no easier to read than the figure, so they stay in their places.
const MOST_AT_A_GLANCE = 40;  // A whole figure of so few nodes opens whole, even on a phone.

export class Explorer {
  part = WHOLE;
  chosen = null;
  history = [];
  surprise = "";  // Says so, if the part had to change to show a node.

  // `onPicture` is called when another picture or part is shown, and `onChoice` after that and after each choice.
  constructor(figure, names, camera, {onPicture, onChoice}) {
    Object.assign(this, {figure, names, camera, onPicture, onChoice, diagram: figure.diagram, picture: figure});
  }

  get isWhole() { return this.part.scope === null && this.shown.size === this.diagram.nodes.length; }

  // Whether the part has a picture of its own, in place of the figure.
  get isCloseUp() { return this.picture !== this.figure; }

  // In `flow`, a box could not move without its neighbours and their routes.
  get canMove() { return !this.isCloseUp && !this.diagram.isFlow; }

  choose(i) {
    this.chosen = i;
    this.onChoice();
    this.surprise = "";
  }

  // Chooses a node and brings it into view. If it is not shown, the part grows by no more than is needed.
  visit(i) {
    if (!this.shown.has(i)) {
      const {least} = this.part;
      const lowered = {...this.part, least: Math.min(least, this.diagram.support(i))};
      const leavesScope = !this.#nodesOf(lowered).includes(i);
      const changes = [];
      if (leavesScope) changes.push("the close-up was left");
      if (lowered.least < least) changes.push(`the support went from ${grouped(least)} to ${grouped(lowered.least)}`);
      this.go(leavesScope ? {...WHOLE, least: lowered.least} : lowered);
      this.surprise = `To show this, ${changes.join(" and ")}. “Back” returns.`;
    }
    this.choose(i);
    this.camera.reveal(this.picture.box(i));
  }

  remember() {
    this.history.push({part: this.part, chosen: this.chosen, view: this.camera.state, picture: this.picture});
  }

  go(part) {
    this.remember();
    this.show(part);
  }

  narrow(scope) {
    const {part, chosen} = this;
    if (chosen !== null && (scope !== part.scope || chosen !== part.anchor)) this.go({...part, scope, anchor: chosen});
  }

  back() {
    if (!this.history.length) return;
    const {part, chosen, view, picture} = this.history.pop();
    this.chosen = chosen;
    this.#present(part, picture);
    this.camera.look(view);
  }

  show(part) {
    const wasCloseUp = this.isCloseUp;
    this.#present(part);
    if (!this.shown.size) return this.camera.fit();
    // The slider thins a large figure out under the reader's eyes.
    if (!wasCloseUp && !this.isCloseUp && part.least && !part.scope) return this.camera.look({});
    if (!this.isCloseUp && !this.figure.labels.length) return this.camera.fit();
    const focus = [part.anchor, this.chosen].find(i => this.shown.has(i)) ?? this.middle();
    return this.camera.open(centre(this.picture.box(focus)), this.isWhole && this.shown.size <= MOST_AT_A_GLANCE);
  }

  // A node with a name, if there is one, near the median of those.
  middle() {
    const named = [...this.shown].filter(i => this.diagram.nodes[i].labels.length);
    const nodes = named.length ? named : [...this.shown];
    const median = axis => nodes.map(i => this.picture.point(i)[axis]).toSorted((a, b) => a - b)[nodes.length >> 1];
    const point = {x: median("x"), y: median("y")};
    return leastBy(nodes, i => distance(this.picture.point(i), point));
  }

  // If two nodes of such a part are related, a path within it joins them. So it needs no edges of its own.
  #nodesOf({scope, anchor, least}) {
    const {nodes, above, below} = this.diagram;
    const scopes = {
      neighbours: () => [anchor, ...above[anchor], ...below[anchor]],
      upset: () => this.diagram.upset(anchor),
      downset: () => this.diagram.downset(anchor),
    };
    const inScope = scope ? scopes[scope]() : nodes.keys();
    return [...inScope].filter(i => this.diagram.support(i) >= least).toSorted((a, b) => a - b);
  }

  #present(part, known = null) {
    const {svg} = this.figure;
    this.part = part;
    this.shown = new Set(this.#nodesOf(part));
    this.picture.layer?.remove();
    this.picture = known ?? this.#pictureOfPart();
    svg.classList.toggle("close", this.isCloseUp);
    if (this.isCloseUp) svg.append(this.picture.layer);
    else this.figure.showOnly(this.shown);
    this.camera.frame(this.picture);
    this.onPicture();
    this.choose(this.shown.has(this.chosen) ? this.chosen : null);
  }

  // The boxes of `flow` stay exactly where they are, if they can be read there.
  #pictureOfPart() {
    const {figure, diagram, camera, shown, part} = this;
    if (this.isWhole || shown.size > MOST_IN_A_CLOSE_UP) return figure;
    const hasNames = diagram.isFlow && !diagram.hasConcepts && figure.labels.length > 0;
    if (hasNames && camera.fitsLegibly(figure.bounds(shown), figure.fontSize)) return figure;
    const ends = covers => [...shown].filter(i => !covers[i].some(j => shown.has(j))).length;
    const hangs = part.scope === "downset" || (part.scope !== "upset" && ends(diagram.above) < ends(diagram.below));
    return new CloseUp(figure, this.names, shown, {hangs, stage: camera.stage});
  }
}
