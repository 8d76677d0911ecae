// The guarantee of the cones, for nodes that move. In the upright figure, a node's cone holds the nodes whose
// u = slope * y + x and v = slope * y − x are both at least its own. A layout in rows has no cones, and no slope.
import {clamp, distance} from "./geometry.js";

const GRAIN = 16;  // Places are multiples of one part in so many, which keeps their products with the slope exact.
const RETREATS = 16;  // A node that would hit another backs off along its way in so many steps.
const MOVED = "; then nodes were moved by hand";

const slanted = (slope, {x, y}) => ({u: slope * y + x, v: slope * y - x});
const onGrain = value => Math.round(value * GRAIN) / GRAIN;

// The place near to `wanted` that the cones of a node's covers allow, or its row. It is null if others are in the way.
export function allowedPlace(diagram, i, wanted, gap) {
  const slope = diagram.layout.cone_slope;
  const [below, above] = [diagram.below[i], diagram.above[i]].map(covers => covers.map(j => diagram.at(j)));
  const from = diagram.at(i);
  const wish = diagram.upright(wanted);
  const to = slope ? betweenCones(wish, slope, below, above) : {x: wish.x, y: from.y};
  const moving = new Set(diagram.fellows(i));
  const others = [...diagram.nodes.keys()].filter(j => !moving.has(j)).map(j => diagram.at(j));
  const isOver = (a, b) => slope * (a.y - b.y) >= Math.abs(a.x - b.x);

  for (let share = 1; share > 0; share -= 1 / RETREATS) {
    const point = {x: onGrain(from.x + (to.x - from.x) * share), y: from.y};
    if (slope) {
      point.y = onGrain(from.y + (to.y - from.y) * share);
      for (const cover of [...below, ...above]) {  // Along the side of a cone, rounding may have left it.
        const reach = slope * Math.abs(point.y - cover.y);
        point.x = clamp(point.x, cover.x - reach, cover.x + reach);
      }
      if (!below.every(cover => isOver(point, cover)) || !above.every(cover => isOver(cover, point))) continue;
    }
    const isInTheWay = other => distance(other, point) < Math.min(gap, distance(other, from));
    if (!others.some(isInTheWay)) return diagram.drawn(point);
  }
  return null;
}

function betweenCones(wish, slope, below, above) {
  const [u, v] = ["u", "v"].map(axis => {
    let value = Math.round(slanted(slope, wish)[axis] * 2) / 2;
    for (const cover of below) value = Math.max(value, slanted(slope, cover)[axis]);
    for (const cover of above) value = Math.min(value, slanted(slope, cover)[axis]);
    return value;
  });
  return {x: (u - v) / 2, y: (u + v) / 2 / slope};
}

// The keys of the layout that follow from the places: the pair, its distance, and what that proves.
export function resultOfPlaces(diagram) {
  const {layout, nodes} = diagram;
  if (!layout.cone_slope) return {crossings: null};
  const at = nodes.map((_, i) => slanted(layout.cone_slope, diagram.at(i)));
  const first = [...nodes.keys()].toSorted((a, b) => at[a].u - at[b].u || at[a].v - at[b].v || a - b);
  const second = [...nodes.keys()].toSorted((a, b) => at[a].v - at[b].v || at[a].u - at[b].u || b - a);
  const reversed = reversals(first, second);
  const {bottom, top} = layout.trimmed ?? {};
  const optimal = reversed === layout.upper_bound;
  return {
    pair: [first, second].map(line => [bottom, ...line.map(i => nodes[i]), top].filter(Boolean).map(node => node.id)),
    lower_bound: reversed,
    false_comparabilities: layout.incomparable_pairs - reversed,
    optimal,
    diameter: optimal ? reversed : null,
    method: layout.method.replace(MOVED, "") + (optimal ? "" : MOVED),
    crossings: null,
  };
}

// The pairs that two sequences have the other way round, counted with a Fenwick tree.
function reversals(first, second) {
  const fromEnd = [];
  second.forEach((i, k) => { fromEnd[i] = second.length - k; });
  const tree = new Int32Array(first.length + 1);
  let total = 0;
  for (const i of first) {
    for (let k = fromEnd[i]; k > 0; k &= k - 1) total += tree[k];
    for (let k = fromEnd[i]; k <= first.length; k += k & -k) tree[k]++;
  }
  return total;
}
