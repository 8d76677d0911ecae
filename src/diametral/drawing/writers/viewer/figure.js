// The figure as `svg.py` drew it, whole or with some nodes left out. Coordinates are those of the SVG.
//
// It is a *picture*, as a close-up is. A picture has a `fontSize`, `bounds()`, and for each node a `box`, a `point` and
// a `handle`, which takes the focus. `nodeShapes` and `edgeShapes` list its elements, each with its node or its ends.
import {assign, shape} from "./dom.js";
import {around, arrowhead, behind, centre, distance, flipped, fromLayout, hull, padded} from "./geometry.js";

const PLATE_PADDING = 0.2;  // In font sizes, as in `scene.py`.
const FIGURE_MARGIN = 4;  // In points, as there.

export class Figure {
  constructor(svg, diagram) {
    const all = selector => [...svg.querySelectorAll(selector)];
    const {layout} = diagram;
    Object.assign(this, {svg, diagram, fontSize: layout.style.font_size, shown: new Set(diagram.nodes.keys())});
    const [x, y, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
    this.page = {x, y, width, height};
    this.circles = all(".nodes circle");
    this.homes = this.circles.map((_, i) => this.point(i));
    this.labels = all(".labels > g");
    this.lines = all(".edges > *");
    this.edgeLabels = all(".edge-labels > g");
    this.groupBoxes = all(".groups rect");
    this.edgeLayer = svg.querySelector(".edges");
    this.falseLayer = svg.querySelector(".marked");
    const owned = all(".labels > g, .plate").map(each => [each, Number(each.closest("[data-node]").dataset.node)]);
    this.nodeShapes = [...this.circles.map((circle, i) => [circle, i]), ...owned];
    this.edgeShapes = [
      ...this.lines.map((line, k) => [line, diagram.drawnEdges[k]]),
      ...this.edgeLabels.map((label, k) => [label, diagram.edgeOf(layout.edge_labels[k])]),
    ];
  }

  handle(i) { return this.circles[i]; }

  point(i) { return {x: Number(this.circles[i].getAttribute("cx")), y: Number(this.circles[i].getAttribute("cy"))}; }

  // Around a node and its labels.
  box(i) {
    const labels = this.diagram.nodes[i].labels.map(label => fromLayout(label.box));
    return hull([around(this.point(i), 2 * this.diagram.layout.radius), ...labels]);
  }

  bounds(shown = this.shown) {
    const {nodes, groups, layout} = this.diagram;
    const isShown = i => this.diagram.hasFellowIn(shown, i);
    const [routes, labels] = [layout.routes ?? [], layout.edge_labels ?? []]
      .map(list => list.filter(each => this.diagram.edgeOf(each).every(isShown)));
    const own = hull([
      ...[...shown].map(i => this.box(i)),
      ...groups.filter(({members}) => isShown(members[0])).map(({group}) => fromLayout(group.box)),
      ...routes.flatMap(route => route.points.map(([x, y]) => around({x, y: -y}))),
      ...labels.map(label => fromLayout(label.box)),
    ]);
    return shown.size < nodes.length ? padded(own, FIGURE_MARGIN) : hull([padded(own, FIGURE_MARGIN), this.page]);
  }

  showOnly(shown) {
    this.shown = shown;
    const isGone = i => !this.diagram.hasFellowIn(shown, i);
    for (const [each, i] of this.nodeShapes) each.classList.toggle("gone", !shown.has(i));
    for (const [each, ends] of this.edgeShapes) each.classList.toggle("gone", ends.some(isGone));
    this.groupBoxes.forEach((each, k) => each.classList.toggle("gone", isGone(this.diagram.groups[k].members[0])));
    this.svg.querySelector(".rules")?.classList.toggle("gone", shown.size < this.circles.length);
  }

  markFalse(pairs) {
    const seen = pairs.filter(ends => ends.every(i => this.shown.has(i)));
    this.falseLayer.replaceChildren();
    for (const [a, b] of this.diagram.betweenLeaders(seen)) {
      this.falseLayer.append(stretch(shape("line"), this.#end(a, b), this.#end(b, a)));
    }
  }

  // The path data of a node's two cones, which open along the order and against it.
  cones(i) {
    const {x, y} = this.diagram.at(i);
    const length = 2 * (this.page.width + this.page.height);
    const reach = length * this.diagram.layout.cone_slope;
    const corners = [[-reach, length], [reach, length], [-reach, -length], [reach, -length]]
      .map(([across, along]) => flipped(this.diagram.drawn({x: x + across, y: y + along})));
    return `M${corners.map(corner => `${corner.x} ${corner.y}`).join("L")}Z`;
  }

  // Brings a node's shapes, its group and its edges to where it has been moved.
  follow(i, moves) {
    const {layout, groups, groupOf, drawnEdges} = this.diagram;
    const members = this.diagram.fellows(i);
    const offset = moves.offset(i);
    for (const j of members) assign(this.circles[j], {cx: this.homes[j].x + offset.x, cy: this.homes[j].y - offset.y});
    for (const label of this.labels) if (members.includes(Number(label.dataset.node))) slide(label, offset);
    if (groupOf.has(i)) slide(this.groupBoxes[groups.indexOf(groupOf.get(i))], offset);
    drawnEdges.forEach((ends, k) => {
      if (ends.includes(members[0])) this.#lead(this.lines[k], layout.points_back ? ends.toReversed() : ends);
    });
    layout.edge_labels?.forEach((label, k) => {
      if (this.diagram.edgeOf(label).includes(members[0])) slide(this.edgeLabels[k], moves.offsetOnEdge(label));
    });
  }

  // A straight edge is a line, or a group with a line and perhaps an arrowhead.
  #lead(edge, [tail, head]) {
    const line = edge.querySelector("line") ?? edge;
    const polygon = edge.querySelector("polygon");
    const [start, end] = [this.#end(tail, head), this.#end(head, tail)];
    stretch(line, start, end);
    if (!polygon) return;
    const [oldTip, one, other] = polygon.points;
    const length = distance(oldTip, centre(hull([around(one), around(other)])));
    const rim = this.diagram.layout.radius + this.circles[head].parentNode.getAttribute("stroke-width") / 2;
    const tip = behind(end, start, this.#outline(head) ? 0 : rim);
    polygon.setAttribute("points", arrowhead(tip, start, length, distance(one, other)));
    stretch(line, start, behind(tip, start, length / 2));
  }

  // The box at which a node's edges end: that of its group, or of a name that stands in its place. A dot has none.
  #outline(i) {
    const {nodes, groupOf, isFlow} = this.diagram;
    if (groupOf.has(i)) return groupOf.get(i).group.box;
    const {x, y, labels} = nodes[i];
    const pad = isFlow ? 0 : PLATE_PADDING * this.fontSize;
    const isAround = ([left, bottom, right, top]) => left < x && x < right && bottom < y && y < top;
    const box = labels.map(label => label.box).find(isAround);
    return box && [box[0] - pad, box[1], box[2] + pad, box[3]];
  }

  // Where the line from node i towards node j comes into sight.
  #end(i, j) {
    const [a, b] = [this.diagram.nodes[i], this.diagram.nodes[j]];
    const box = this.#outline(i);
    const share = box ? Math.min(1, (box[2] - a.x) / Math.abs(b.x - a.x), (box[3] - a.y) / Math.abs(b.y - a.y)) : 0;
    return flipped({x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y)});
  }
}

const stretch = (line, start, end) => assign(line, {x1: start.x, y1: start.y, x2: end.x, y2: end.y});

function slide(target, {x, y}) {
  if (x || y) target.setAttribute("transform", `translate(${x} ${-y})`);
  else target.removeAttribute("transform");
}
