"use strict";

// The order and its geometry, apart from the page. Nodes are listed along a linear extension; y points up.
// A node's upward cone holds the nodes whose u = y + x and v = y - x are both at least its own.
class Diagram {
  constructor(layout) {
    this.layout = layout;
    this.nodes = layout.nodes;
    const number = new Map(this.nodes.map((node, i) => [node.id, i]));
    this.edges = layout.edges.map(ends => ends.map(id => number.get(id)));
    this.above = this.nodes.map(() => []);
    this.below = this.nodes.map(() => []);
    for (const [a, b] of this.edges) {
      this.above[a].push(b);
      this.below[b].push(a);
    }
  }

  u(i) { return this.nodes[i].y + this.nodes[i].x; }
  v(i) { return this.nodes[i].y - this.nodes[i].x; }

  reach(i, covers) {
    const found = new Set([i]);
    for (const a of found) for (const b of covers[a]) found.add(b);
    return found;
  }
  upset(i) { return this.reach(i, this.above); }
  downset(i) { return this.reach(i, this.below); }

  // The nodes in a cone of i that the order does not put there: the upward cone for 1, the downward one for -1.
  falseFrom(i, direction) {
    const related = direction > 0 ? this.upset(i) : this.downset(i);
    const inside = j => (this.u(j) - this.u(i)) * direction >= 0 && (this.v(j) - this.v(i)) * direction >= 0;
    return [...this.nodes.keys()].filter(j => inside(j) && !related.has(j));
  }

  // Moves a node as near to a point as the cones of its covers allow. Returns how far it went, or null.
  move(i, x, y, gap) {
    const clamp = (wish, axis) => {
      let value = Math.round(wish * 2) / 2;
      for (const j of this.below[i]) value = Math.max(value, axis(j));
      for (const j of this.above[i]) value = Math.min(value, axis(j));
      return value;
    };
    const node = this.nodes[i], u = clamp(y + x, j => this.u(j)), v = clamp(y - x, j => this.v(j));
    const target = {x: (u - v) / 2, y: (u + v) / 2}, dx = target.x - node.x, dy = target.y - node.y;
    const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
    // Stop short of another node, by backing off along the way there.
    for (let share = 1; share > 0; share -= 1 / 16) {
      const point = {x: node.x + dx * share, y: node.y + dy * share};
      if (share < 1) for (const key of "xy") point[key] = Math.round(point[key] * 4) / 4;
      const over = (a, b) => a.y - b.y >= Math.abs(a.x - b.x);
      if (!this.below[i].every(j => over(point, this.nodes[j])) || !this.above[i].every(j => over(this.nodes[j], point))) continue;
      if (this.nodes.some(other => other !== node && apart(other, point) < Math.min(gap, apart(other, node)))) continue;
      const step = [point.x - node.x, point.y - node.y];
      Object.assign(node, point);
      for (const label of node.labels) label.box = label.box.map((value, k) => value + step[k % 2]);
      this.layout.crossings = null;
      return step;
    }
    return null;
  }

  // Makes the pair, and all that follows from it, agree with the positions.
  recount() {
    const layout = this.layout, all = [...this.nodes.keys()];
    const first = [...all].sort((a, b) => this.u(a) - this.u(b) || this.v(a) - this.v(b));
    const second = [...all].sort((a, b) => this.v(a) - this.v(b) || this.u(a) - this.u(b));
    const place = [], tree = new Int32Array(all.length + 1);
    second.forEach((i, k) => { place[i] = all.length - k; });
    let distance = 0;
    for (const i of first) {
      for (let k = place[i]; k > 0; k &= k - 1) distance += tree[k];
      for (let k = place[i]; k <= all.length; k += k & -k) tree[k]++;
    }
    layout.pair = [first, second].map(line => line.map(i => this.nodes[i].id));
    layout.lower_bound = distance;
    layout.false_comparabilities = layout.incomparable_pairs - distance;
    layout.optimal = distance === layout.upper_bound;
    layout.diameter = layout.optimal ? distance : null;
  }
}
