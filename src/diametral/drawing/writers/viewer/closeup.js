// A part of the figure with its gaps closed, and with each name in a box. It is a picture, as a `Figure` is, in pixels.
import {assign, counted, html, shape} from "./dom.js";
import {around, arrowhead, behind, centre, flipped, hull, padded} from "./geometry.js";
import {sum, tally} from "./lists.js";
import {byName, few} from "./names.js";
import {pack} from "./packing.js";

const CAPTION_SIZE = 13;  // As in `picture.css`.
const CAPTION_PADDING = {x: 5, y: 3};
const ARROW = {length: 7, width: 5.5};
const MOST_ATTRIBUTES = 6;  // Names in a box. The tooltip and the panel have all.
const MOST_OBJECTS = 3;
const TINT = 0.35;  // The opacity of a node's colour behind its name.

export class CloseUp {
  fontSize = CAPTION_SIZE;
  cells = new Map();  // For each node: its rectangle, and its element.
  nodeShapes = [];
  edgeShapes = [];

  // A part that `hangs` from its top has its rows counted from there. `stage` is the room that it has.
  constructor(figure, names, shown, {hangs, stage}) {
    const {diagram} = figure;
    Object.assign(this, {figure, diagram, names, shown, sign: hangs ? -1 : 1});
    this.isSideways = ["left", "right"].includes(diagram.layout.direction);
    this.uses = tally([...shown].flatMap(i => diagram.nodes[i].intent ?? []));
    const boxes = this.#boxes();
    const edges = this.#edges(boxes);
    const all = [...boxes.values(), ...edges.map(edge => edge.label).filter(Boolean)];
    this.#measure(all);

    const arcs = edges.flatMap(edge => edge.arcs).map(arc => hangs ? arc.toReversed() : arc);
    const routes = pack(all, arcs, this.isSideways ? stage.height : stage.width)
      .map(route => (hangs ? route.toReversed() : route).map(point => this.#drawn(point)));
    this.extent = routes.flat().map(point => around(point));
    const lines = shape("g", {class: "edges", stroke: figure.edgeLayer.getAttribute("stroke"), "aria-hidden": true});
    this.layer = shape("g", {class: "closeup"}, lines);
    for (const edge of edges) lines.append(this.#line(edge, routes.splice(0, edge.arcs.length)));
    for (const box of all) this.#draw(box);
  }

  handle(i) { return this.cells.get(i).handle; }
  box(i) { return this.cells.get(i).rectangle; }
  point(i) { return centre(this.box(i)); }
  bounds() { return padded(hull(this.extent), CAPTION_PADDING.x); }

  #drawn({x, y}) { return flipped(this.diagram.drawn({x, y: this.sign * y})); }

  #place(i) { return {x: this.diagram.at(i).x, y: this.sign * this.diagram.at(i).y}; }

  // One for each node or group, by its leader.
  #boxes() {
    const boxes = new Map();
    for (const i of this.shown) {
      const [leader] = this.diagram.fellows(i);
      if (!boxes.has(leader)) boxes.set(leader, {...this.#place(i), captions: []});
      boxes.get(leader).captions.push({node: i, text: this.#caption(i)});
    }
    return boxes;
  }

  // The label of an edge is a box on that edge.
  #edges(boxes) {
    const {layout, drawnEdges} = this.diagram;
    const styles = layout.style.labels === "none" ? [] : layout.edge_styles ?? [];
    const texts = new Map(styles.map(style => [this.diagram.edgeOf(style).join(), style.label]));
    return drawnEdges.flatMap((ends, k) => {
      const [lower, upper] = ends.map(i => boxes.get(i));
      if (!lower || !upper) return [];
      const edge = {ends, model: this.figure.lines[k], arcs: [[lower, upper]]};
      if (texts.get(ends.join())) {
        const text = html("div", {class: "caption of-edge"}, this.names.typeset([texts.get(ends.join())]));
        edge.label = {x: (lower.x + upper.x) / 2, y: (lower.y + upper.y) / 2, captions: [{node: null, text}]};
        edge.arcs = [[lower, edge.label], [edge.label, upper]];
      }
      return [edge];
    });
  }

  // A concept shows the attributes and objects that it has from no other one here, and the number of all its objects.
  // Of many objects, it names only those that the figure has at this concept.
  #caption(i) {
    const {nodes, above, below} = this.diagram;
    const {extent, objects, label} = nodes[i];
    if (!extent || label) return html("div", {class: "caption"}, this.names.typeset(this.names.of(i)));
    const neighbours = [...above[i], ...below[i]].filter(j => this.shown.has(j)).map(j => nodes[j]);
    const uninherited = side => {
      const smaller = neighbours.map(other => other[side]).filter(names => names.length < nodes[i][side].length);
      const inherited = new Set(smaller.flat());
      return nodes[i][side].filter(name => !inherited.has(name));
    };
    // If not all have room, the rare ones tell it from the other concepts.
    const attributes = uninherited("intent").toSorted((a, b) => this.uses.get(a) - this.uses.get(b) || byName(a, b));
    const lines = [
      ["attributes", few(attributes, MOST_ATTRIBUTES)],
      ["objects", few(extent.length > MOST_OBJECTS ? objects : uninherited("extent"), MOST_OBJECTS)],
      ["count", [counted(extent.length, "object")]],
    ].filter(([, texts]) => texts.length).map(([role, texts]) => assign(this.names.typeset(texts), {class: role}));
    return html("div", {class: "caption"}, ...lines.flatMap(line => [html("br"), line]).slice(1));
  }

  // The browser wraps the captions. Those of a group stand one under the other.
  #measure(boxes) {
    const captions = boxes.flatMap(box => box.captions);
    const ruler = html("div", {style: "position: absolute; visibility: hidden"}, ...captions.map(({text}) => text));
    document.body.append(ruler);
    for (const caption of captions) {
      const range = document.createRange();
      range.selectNodeContents(caption.text);
      caption.width = Math.ceil(range.getBoundingClientRect().width) + 1 + 2 * CAPTION_PADDING.x;
      caption.height = caption.text.offsetHeight + 2 * CAPTION_PADDING.y;
    }
    ruler.remove();
    for (const box of boxes) {
      const width = Math.max(...box.captions.map(caption => caption.width));
      const height = sum(box.captions.map(caption => caption.height));
      Object.assign(box, this.isSideways ? {width: height, height: width} : {width, height});
    }
  }

  #draw(box) {
    const whole = around(this.#drawn(box.at), ...(this.isSideways ? [box.height, box.width] : [box.width, box.height]));
    this.extent.push(whole);
    let {y} = whole;
    for (const {node, text, width, height} of box.captions) {
      const rectangle = {...whole, y, height};
      y += height;
      text.style.width = `${width - 2 * CAPTION_PADDING.x}px`;
      const inner = around(centre(rectangle), width - 2 * CAPTION_PADDING.x, height - 2 * CAPTION_PADDING.y);
      const writing = shape("foreignObject", {...inner, overflow: "visible", "aria-hidden": true}, text);
      if (node === null) this.layer.append(writing);
      else this.#addCell(node, rectangle, writing);
    }
  }

  #addCell(i, rectangle, writing) {
    const {color} = this.diagram.nodes[i];
    const plate = shape("rect", {class: "plate", ...rectangle, rx: 4, fill: color, "fill-opacity": color && TINT});
    const handle = shape("g", {"data-node": i}, shape("title", {}, this.names.tooltip(i)), plate, writing);
    this.layer.append(handle);
    this.cells.set(i, {rectangle, handle});
    this.nodeShapes.push([handle, i], [plate, i]);
  }

  // It has the colour, the dashes and the arrowhead of its `model` in the figure.
  #line({ends, model}, pieces) {
    const routes = this.diagram.layout.points_back ? pieces.toReversed().map(route => route.toReversed()) : pieces;
    const unit = this.figure.edgeLayer.getAttribute("stroke-width");
    const scaled = key => model.getAttribute(key)?.split(" ").map(length => length / unit).join(" ");
    const line = shape("g", {
      class: model.matches(".implied") ? "implied" : null,
      stroke: model.getAttribute("stroke"),
      style: model.getAttribute("style"),
      "stroke-width": scaled("stroke-width"),
      "stroke-dasharray": scaled("stroke-dasharray"),
    });
    const head = model.querySelector("polygon")?.cloneNode();
    if (head) {
      const last = routes.at(-1);
      const tip = last.at(-1);
      const ahead = this.#drawn({x: 0, y: this.sign * (this.diagram.layout.points_back ? -1 : 1)});
      const tail = {x: tip.x - ahead.x, y: tip.y - ahead.y};
      line.append(assign(head, {points: arrowhead(tip, tail, ARROW.length, ARROW.width)}));
      // The curve ends behind the arrowhead, and comes to it straight.
      const base = behind(tip, tail, ARROW.length);
      if ((base.x - last.at(-2).x) * ahead.x + (base.y - last.at(-2).y) * ahead.y < 0) last[last.length - 2] = base;
      last[last.length - 1] = base;
    }
    line.prepend(shape("path", {d: routes.map(route => this.#curve(route)).join(""), fill: "none"}));
    this.edgeShapes.push([line, ends]);
    return line;
  }

  // Straight through the rows, and in an S between them.
  #curve(points) {
    const text = ({x, y}) => `${x.toFixed(1)} ${y.toFixed(1)}`;
    const along = this.isSideways ? "x" : "y";
    const steps = points.map((point, k) => {
      if (k % 2) return `L${text(point)}`;
      if (!k) return `M${text(point)}`;
      const from = points[k - 1];
      const middle = {[along]: (from[along] + point[along]) / 2};
      return `C${text({...from, ...middle})} ${text({...point, ...middle})} ${text(point)}`;
    });
    return steps.join("");
  }
}
