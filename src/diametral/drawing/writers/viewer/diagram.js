// The saved layout as an order on the numbers of its nodes, which are listed along a linear extension.
// The members of a group share a point. The first of them, their leader, carries the edges.

export class Diagram {
  constructor(layout) {
    this.layout = layout;
    this.nodes = layout.nodes;
    this.number = new Map(this.nodes.map((node, i) => [node.id, i]));
    const numbers = ids => ids.map(id => this.number.get(id));
    this.groups = (layout.groups ?? []).map(group => ({group, members: numbers(group.members)}));
    this.groupOf = new Map(this.groups.flatMap(found => found.members.map(i => [i, found])));
    const covers = layout.edges.map(numbers);
    const drawnCovers = this.betweenLeaders(covers);
    this.drawnEdges = [...drawnCovers, ...this.betweenLeaders((layout.implied ?? []).map(numbers))];
    this.firstImplied = drawnCovers.length;
    this.above = this.nodes.map(() => []);
    this.below = this.nodes.map(() => []);
    for (const [lower, upper] of covers) {
      this.above[lower].push(upper);
      this.below[upper].push(lower);
    }
    this.isFlow = layout.layout === "flow";
    this.hasArrows = this.isFlow || layout.direction !== "up" || Boolean(layout.points_back);
    this.hasConcepts = this.nodes.some(node => node.extent);
    // Whether a concept lattice is turned over, so that the general concepts are the lower ones.
    this.isDual = covers.some(([lower, upper]) => this.support(lower) > this.support(upper));
    this.placePair();
  }

  fellows(i) { return this.groupOf.get(i)?.members ?? [i]; }

  // Whether a node, or another in its group, is in a set.
  hasFellowIn(nodes, i) { return this.fellows(i).some(j => nodes.has(j)); }

  betweenLeaders(pairs) {
    if (!this.groups.length) return pairs;
    const led = pairs.map(ends => ends.map(i => this.fellows(i)[0]));
    return [...new Map(led.map(ends => [ends.join(), ends])).values()];
  }

  // The drawn edge that a route, a style or a label of the layout belongs to.
  edgeOf({lower, upper}) { return [lower, upper].map(id => this.fellows(this.number.get(id))[0]); }

  // A point of the figure once that is turned so that the order runs up; and the way back.
  upright({x, y}) {
    return {up: {x, y}, down: {x, y: -y}, right: {x: -y, y: x}, left: {x: -y, y: -x}}[this.layout.direction];
  }
  drawn({x, y}) {
    return {up: {x, y}, down: {x, y: -y}, right: {x: y, y: -x}, left: {x: -y, y: -x}}[this.layout.direction];
  }

  at(i) { return this.upright(this.nodes[i]); }

  support(i) { return this.nodes[i].extent?.length ?? 0; }

  // Both hold i itself.
  upset(i) { return this.reach(i, this.above); }
  downset(i) { return this.reach(i, this.below); }

  reach(i, covers) {
    const found = new Set([i]);
    for (const a of found) for (const b of covers[a]) found.add(b);
    return found;
  }

  // Finds each node's place in both extensions. It is called again when the pair has changed.
  placePair() {
    this.places = this.layout.pair.map(line => {
      const places = [];
      line.filter(id => this.number.has(id)).forEach((id, k) => { places[this.number.get(id)] = k; });
      return places;
    });
  }

  // The pairs that both extensions order alike, though the order does not: those of one node, or all.
  falsePairs(only = null) {
    if (!this.layout.false_comparabilities) return [];
    if (only !== null) return [...this.#falseFrom(only, 1), ...this.#falseFrom(only, -1)];
    return [...this.nodes.keys()].flatMap(i => this.#falseFrom(i, 1));
  }

  // Upward for 1, and downward for −1.
  #falseFrom(i, way) {
    const related = way > 0 ? this.upset(i) : this.downset(i);
    const isBeyond = j => this.places.every(places => (places[j] - places[i]) * way >= 0);
    return [...this.nodes.keys()].filter(j => isBeyond(j) && !related.has(j)).map(j => [i, j]);
  }
}
