
// A part of the order, laid out anew in rows with room for each label. Lengths are pixels; y points down.
class CloseUp {
  static MOST_NODES = 250;  // Of the most frequent concepts.
  static MOST_AROUND = 600;  // Of the nodes around an anchor: the nearest are taken.
  static FONT = 13;
  static LINE = 15;
  static MOST_LINES = 4;
  static MOST_LETTERS = 28;
  static GAP = 18;

  // `shown` lists the nodes in ascending order, and `width` is that of the stage.
  constructor(diagram, shown, width) {
    this.diagram = diagram;
    this.shown = shown;
    const inside = new Set(shown);
    this.edges = diagram.edges.filter(([a, b]) => inside.has(a) && inside.has(b));
    this.above = new Map(shown.map(i => [i, diagram.above[i].filter(j => inside.has(j))]));
    this.below = new Map(shown.map(i => [i, diagram.below[i].filter(j => inside.has(j))]));
    const ruler = document.createElement("canvas").getContext("2d");
    ruler.font = `${CloseUp.FONT}px system-ui, sans-serif`;
    this.boxes = new Map(shown.map(i => {
      const lines = this.linesOf(i);
      const wide = Math.max(8, ...lines.map(line => ruler.measureText(line.text).width));
      return [i, {lines, width: wide + 10, height: lines.length * CloseUp.LINE + 4, x: diagram.nodes[i].x, y: 0}];
    }));
    this.arrange(width);
  }

  // A concept shows the attributes that none above it here has, and its objects: by name if they are few.
  linesOf(i) {
    const node = this.diagram.nodes[i];
    const line = role => text => ({role, text: text.length > CloseUp.MOST_LETTERS ? `${text.slice(0, CloseUp.MOST_LETTERS - 1)}…` : text});
    if (!node.extent || node.label) return [line("name")(node.label || node.id)];
    const neighbours = [...this.above.get(i), ...this.below.get(i)].map(j => this.diagram.nodes[j]);
    const inherited = new Set(neighbours.filter(other => other.intent.length < node.intent.length).flatMap(other => other.intent));
    const own = node.intent.filter(name => !inherited.has(name));
    const count = node.extent.length;
    if (own.length > CloseUp.MOST_LINES) own.splice(CloseUp.MOST_LINES - 1, Infinity, `+${own.length - CloseUp.MOST_LINES + 1} more`);
    const objects = count === 1 ? node.extent[0] : `${count.toLocaleString("en")} objects`;
    return [...own.map(line("attributes")), line("objects")(objects)];
  }

  // Rows from the top, each sorted under its neighbours above. A row that is wider than the stage goes on in the next line.
  arrange(width) {
    const depth = new Map();
    const rows = [];
    for (const i of [...this.shown].reverse()) {
      depth.set(i, Math.max(-1, ...this.above.get(i).map(j => depth.get(j))) + 1);
      (rows[depth.get(i)] ??= []).push(i);
    }
    let y = 0;
    for (const row of rows) {
      const key = new Map(row.map(i => {
        const xs = this.above.get(i).map(j => this.boxes.get(j).x);
        return [i, xs.length ? xs.reduce((a, b) => a + b) / xs.length : 0];
      }));
      row.sort((a, b) => key.get(a) - key.get(b) || this.boxes.get(a).x - this.boxes.get(b).x);
      const boxes = row.map(i => this.boxes.get(i));
      const span = part => part.reduce((sum, box) => sum + box.width + CloseUp.GAP, 0);
      // Dealing the boxes out in turn keeps each near its place in the row.
      const count = Math.min(boxes.length, Math.ceil(1.1 * span(boxes) / Math.max(width, 300)));
      for (let k = 0; k < count; k++) {
        const part = boxes.filter((_, place) => place % count === k);
        const height = Math.max(...part.map(box => box.height));
        let x = -span(part) / 2;
        for (const box of part) {
          Object.assign(box, {x: x + (box.width + CloseUp.GAP) / 2, y: y + height / 2});
          x += box.width + CloseUp.GAP;
        }
        y += height + CloseUp.GAP / 2;
      }
      y += 3 * CloseUp.GAP;
    }
  }

  // Left, top, width and height.
  bounds() {
    const boxes = [...this.boxes.values()];
    if (!boxes.length) return [0, 0, 1, 1];
    const right = Math.max(...boxes.map(box => Math.abs(box.x) + box.width / 2)) + CloseUp.GAP;
    return [-right, -CloseUp.GAP, 2 * right, Math.max(...boxes.map(box => box.y + box.height / 2)) + 2 * CloseUp.GAP];
  }

  nodeAt({x, y}) {
    for (const [i, box] of this.boxes) if (Math.abs(x - box.x) < box.width / 2 && Math.abs(y - box.y) < box.height / 2) return i;
    return null;
  }

  drawInto(layer) {
    const add = (parent, tag, attributes) => {
      const element = parent.appendChild(document.createElementNS(layer.namespaceURI, tag));
      for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
      return element;
    };
    layer.replaceChildren();
    for (const [a, b] of this.edges) {
      const low = this.boxes.get(a);
      const high = this.boxes.get(b);
      add(layer, "line", {x1: low.x, y1: low.y - low.height / 2, x2: high.x, y2: high.y + high.height / 2});
    }
    for (const [i, {x, y, width, height, lines}] of this.boxes) {
      const group = add(layer, "g", {"data-node": i});
      add(group, "rect", {x: x - width / 2, y: y - height / 2, width, height, rx: 4});
      lines.forEach(({role, text}, k) => {
        add(group, "text", {x, y: y - height / 2 + (k + 0.9) * CloseUp.LINE, class: role}).textContent = text;
      });
    }
  }
}
