
// A small picture of the whole figure, with a frame around the part that is in view. Pressing on it moves the view.
class Overview {
  static MOST_EDGES = 3000;  // More would only be a blot.

  constructor(svg, diagram, centreOn) {
    this.svg = svg;
    this.diagram = diagram;
    const press = event => {
      if (event.buttons !== 1) return;
      centreOn(new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse()));
    };
    svg.addEventListener("pointerdown", press);
    svg.addEventListener("pointermove", press);
  }

  // Boxes are left, top, width and height, with y pointing down.
  draw(whole) {
    const {nodes, drawnEdges, groups} = this.diagram;
    const point = i => `${nodes[i].x} ${-nodes[i].y}`;
    const edges = drawnEdges.slice(0, Overview.MOST_EDGES).map(([a, b]) => `M${point(a)}L${point(b)}`);
    const boxes = groups.map(({group: {box}}) => `M${box[0]} ${-box[1]}H${box[2]}V${-box[3]}H${box[0]}Z`);
    this.whole = whole;
    this.svg.setAttribute("viewBox", whole.join(" "));
    this.svg.querySelector(".lines").setAttribute("d", [...edges, ...boxes].join(""));
    this.svg.querySelector(".dots").setAttribute("d", nodes.map((_, i) => `M${point(i)}h0`).join(""));
  }

  // It is hidden while all is in view, or if `seen` is null.
  frame(seen) {
    const holds = k => seen[k] <= this.whole[k] + 1 && seen[k] + seen[k + 2] >= this.whole[k] + this.whole[k + 2] - 1;
    const isNeeded = seen !== null && !(holds(0) && holds(1));
    this.svg.classList.toggle("needed", isNeeded);
    if (isNeeded) ["x", "y", "width", "height"].forEach((key, k) => this.svg.querySelector("rect").setAttribute(key, seen[k]));
  }
}
