"use strict";

// The order and its geometry, apart from the page. Nodes are listed along a linear extension; y points up.
// Once the figure is turned upright, a node's cone holds the nodes whose u = slope * y + x and v = slope * y - x are both
// at least its own. The members of a group share a point, and the first of them, their leader, carries the edges.
// A layout in rows has no cones, and its slope is null.
class Diagram {
  constructor(layout) {
    this.layout = layout;
    this.nodes = layout.nodes;
    this.slope = layout.cone_slope;
    const number = new Map(this.nodes.map((node, i) => [node.id, i]));
    this.number = number;
    this.placePair();
    this.edges = layout.edges.map(ends => ends.map(id => number.get(id)));
    this.groups = (layout.groups ?? []).map(group => ({group, members: group.members.map(id => number.get(id))}));
    this.groupOf = new Map(this.groups.flatMap((found, k) => found.members.map(i => [i, k])));
    this.drawnEdges = this.betweenLeaders([...this.edges, ...(layout.implied ?? []).map(ends => ends.map(id => number.get(id)))]);
    this.edgeLabels = (layout.edge_labels ?? []).map(label => ({label, ends: [label.lower, label.upper].map(id => number.get(id))}));
    this.above = this.nodes.map(() => []);
    this.below = this.nodes.map(() => []);
    for (const [a, b] of this.edges) {
      this.above[a].push(b);
      this.below[b].push(a);
    }
  }

  fellows(i) { return this.groups[this.groupOf.get(i)]?.members ?? [i]; }

  betweenLeaders(pairs) {
    const led = pairs.map(ends => ends.map(i => this.fellows(i)[0]));
    return [...new Map(led.map(ends => [ends.join(), ends])).values()];
  }

  upright({x, y}) {
    return {up: {x, y}, down: {x, y: -y}, right: {x: -y, y: x}, left: {x: -y, y: -x}}[this.layout.direction];
  }
  drawn({x, y}) {
    return {up: {x, y}, down: {x, y: -y}, right: {x: y, y: -x}, left: {x: -y, y: -x}}[this.layout.direction];
  }

  at(i) { return this.upright(this.nodes[i]); }
  u(i) { return this.slope * this.at(i).y + this.at(i).x; }
  v(i) { return this.slope * this.at(i).y - this.at(i).x; }

  // Each node's place in both extensions.
  placePair() {
    this.places = this.layout.pair.map(line => {
      const places = [];
      line.filter(id => this.number.has(id)).forEach((id, k) => { places[this.number.get(id)] = k; });
      return places;
    });
  }

  // The box of a name that stands in its node's place, or in its group.
  plate(i) {
    const {x, y, labels} = this.nodes[i];
    const pad = this.layout.routes && !this.groupOf.has(i) ? 0 : 0.2 * this.layout.style.font_size;
    const box = labels.map(label => label.box)
      .find(b => this.groupOf.has(i) || (b[0] < x && x < b[2] && b[1] < y && y < b[3]));
    return box && [box[0] - pad, box[1], box[2] + pad, box[3]];
  }

  // Where the line from node i towards node j comes into sight.
  end(i, j) {
    const a = this.nodes[i];
    const b = this.nodes[j];
    const box = this.groups[this.groupOf.get(i)]?.group.box ?? this.plate(i);
    if (!box) return a;
    const share = Math.min(1, (box[2] - a.x) / Math.abs(b.x - a.x), (box[3] - a.y) / Math.abs(b.y - a.y));
    return {x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y)};
  }

  // How far along its straight edge a label stands. It keeps that share as the ends move.
  shareOf({label: {box}, ends}) {
    const [a, b] = ends.map(i => this.nodes[i]);
    return Math.hypot((box[0] + box[2]) / 2 - a.x, (box[1] + box[3]) / 2 - a.y) / Math.hypot(b.x - a.x, b.y - a.y);
  }

  reach(i, covers) {
    const found = new Set([i]);
    for (const a of found) for (const b of covers[a]) found.add(b);
    return found;
  }
  upset(i) { return this.reach(i, this.above); }
  downset(i) { return this.reach(i, this.below); }

  // The nodes that the pair puts beyond i, as its cone does, and the order does not: upward for 1, downward for -1.
  falseFrom(i, direction) {
    const related = direction > 0 ? this.upset(i) : this.downset(i);
    const inside = j => this.places.every(places => (places[j] - places[i]) * direction >= 0);
    return [...this.nodes.keys()].filter(j => inside(j) && !related.has(j));
  }

  // Moves a node, with its group, as near to a point as the cones of its covers allow, or along its row. Returns how far it went, or null.
  move(i, wanted, gap) {
    const {x, y} = this.upright(wanted);
    const moving = this.fellows(i);
    const clamp = (wish, axis) => {
      let value = Math.round(wish * 2) / 2;
      for (const j of this.below[i]) value = Math.max(value, axis(j));
      for (const j of this.above[i]) value = Math.min(value, axis(j));
      return value;
    };
    const node = this.at(i);
    const slope = this.slope;
    const u = clamp(slope * y + x, j => this.u(j));
    const v = clamp(slope * y - x, j => this.v(j));
    const target = slope ? {x: (u - v) / 2, y: (u + v) / 2 / slope} : {x, y: node.y};
    const dx = target.x - node.x;
    const dy = target.y - node.y;
    const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
    // Stop short of another node, by backing off along the way there.
    for (let share = 1; share > 0; share -= 1 / 16) {
      const point = {x: node.x + dx * share, y: node.y + dy * share};
      for (const key of slope ? "xy" : "x") point[key] = Math.round(point[key] * 16) / 16;  // Keeps the cones exact.
      for (const j of slope ? [...this.below[i], ...this.above[i]] : []) {  // Along a cone's side, rounding may have left it.
        const reach = slope * Math.abs(point.y - this.at(j).y);
        point.x = Math.max(this.at(j).x - reach, Math.min(point.x, this.at(j).x + reach));
      }
      const over = (a, b) => !slope || slope * (a.y - b.y) >= Math.abs(a.x - b.x);
      if (!this.below[i].every(j => over(point, this.at(j))) || !this.above[i].every(j => over(this.at(j), point))) continue;
      const isInTheWay = j => apart(this.at(j), point) < Math.min(gap, apart(this.at(j), node)) && !moving.includes(j);
      if ([...this.nodes.keys()].some(isInTheWay)) continue;
      const there = this.drawn(point);
      const step = [there.x - this.nodes[i].x, there.y - this.nodes[i].y];
      const boxed = [...moving.flatMap(j => this.nodes[j].labels), this.groups[this.groupOf.get(i)]?.group];
      for (const j of moving) Object.assign(this.nodes[j], there);
      for (const thing of boxed.filter(Boolean)) thing.box = thing.box.map((value, k) => value + step[k % 2]);
      this.layout.crossings = null;
      return step;
    }
    return null;
  }

  // Makes the pair, and all that follows from it, agree with the positions.
  recount() {
    if (!this.slope) return;
    const layout = this.layout;
    const all = [...this.nodes.keys()];
    const first = [...all].sort((a, b) => this.u(a) - this.u(b) || this.v(a) - this.v(b) || a - b);
    const second = [...all].sort((a, b) => this.v(a) - this.v(b) || this.u(a) - this.u(b) || b - a);
    const place = [];
    const tree = new Int32Array(all.length + 1);
    second.forEach((i, k) => { place[i] = all.length - k; });
    let distance = 0;
    for (const i of first) {
      for (let k = place[i]; k > 0; k &= k - 1) distance += tree[k];
      for (let k = place[i]; k <= all.length; k += k & -k) tree[k]++;
    }
    const {bottom, top} = layout.trimmed ?? {};
    layout.pair = [first, second].map(line => [bottom, ...line.map(i => this.nodes[i]), top].filter(Boolean).map(node => node.id));
    this.placePair();
    layout.lower_bound = distance;
    layout.false_comparabilities = layout.incomparable_pairs - distance;
    layout.optimal = distance === layout.upper_bound;
    layout.diameter = layout.optimal ? distance : null;
  }
}
