// Closes the gaps in a part of the figure, which is upright, with y pointing up.
//
// The boxes move together into rows, and keep the sequence from left to right that they have in the figure. An edge
// that passes a row gets a slot there, on the straight way between its ends. So edges run only through slots and
// between rows, and never through a box. They share a slot only if they share an end, as in a trunk of `flow`.
import {clamp} from "./geometry.js";
import {sum} from "./lists.js";

// Lengths are in pixels.
const BOX_GAP = 14;
const SLOT_GAP = 10;  // Beside a slot: enough to see that the edge does not touch.
const ROW_GAPS = [32, 120];  // The least has room for an arrowhead.
const RISE = 0.18;  // Between those, a gap is this share of its edges' widest step, so that none is nearly level.
const ROUNDS = 30;  // Of pulling items towards their neighbours. Later ones move them by less than a pixel.
const LEAST_ROOM = 2.2;  // Times the root of the boxes' area. Narrower rows would be so many that slots filled them.

// Each box has `x` and `y` in the figure, `width` and `height`, and gets its new centre as `at`. An arc is a lower and
// an upper box. Rows are counted from the bottom, and wrapped to `room`. Returns the corners of each arc.
export function pack(boxes, arcs, room) {
  const items = new Map(boxes.map(box => [box, itemOf(box)]));
  const edges = arcs.map(arc => arc.map(box => items.get(box)));
  for (const [lower, upper] of edges) {
    lower.above.push(upper);
    upper.below.push(lower);
  }
  const area = sum(boxes.map(box => box.width * box.height));
  const isTree = arcs.length < boxes.length;  // Its edges run in a few trunks, however many rows they pass.
  const width = isTree ? room : Math.max(room, LEAST_ROOM * Math.sqrt(area));
  const rows = ranks([...items.values()]).flatMap(rank => wrapped(rank, width));
  const paths = withSlots(rows, edges);
  placeAcross(rows);
  placeAlong(rows);
  for (const item of items.values()) item.box.at = {x: item.x, y: item.y};
  return paths.map(corners);
}

const itemOf = box => ({...box, box, below: [], above: [], links: [], slotsAbove: new Map(), slotsBelow: new Map()});

function ranks(items) {
  const found = [];
  for (const item of items.toSorted((a, b) => a.y - b.y)) {
    item.rank = Math.max(-1, ...item.below.map(lower => lower.rank)) + 1;
    (found[item.rank] ??= []).push(item);
  }
  return found;
}

// Those with the most edges upward get the upper row, so that few edges need a slot.
function wrapped(rank, room) {
  const total = sum(rank.map(item => item.width + BOX_GAP));
  const share = total / Math.ceil(total / room);
  const pull = item => item.above.length - item.below.length;
  const rows = [];
  let used = 0;
  for (const item of rank.toSorted((a, b) => pull(a) - pull(b) || a.y - b.y)) {
    (rows[Math.floor((used + item.width / 2) / share)] ??= []).push(item);
    used += item.width + BOX_GAP;
  }
  return rows.filter(Boolean);
}

// Adds the slots to the rows, and returns the items that each edge goes through.
function withSlots(rows, edges) {
  rows.forEach((row, number) => row.forEach(item => { item.row = number; }));
  const boxesIn = rows.map(row => [...row]);
  const paths = edges.map(([lower, upper]) => {
    // An edge keeps to the trunks of its busier end. If it changed over, the lines would suggest edges that are none.
    const trunks = lower.above.length >= upper.below.length ? lower.slotsAbove : upper.slotsBelow;
    const path = [lower];
    for (let row = lower.row + 1; row < upper.row; row++) {
      const x = lower.x + (upper.x - lower.x) * (row - lower.row) / (upper.row - lower.row);
      const opening = `${row} ${boxesIn[row].filter(box => box.x < x).length}`;
      if (!trunks.has(opening)) {
        trunks.set(opening, {x, width: 0, height: 0, row, links: []});
        rows[row].push(trunks.get(opening));
      }
      path.push(trunks.get(opening));
    }
    return [...path, upper];
  });
  for (const path of paths) {
    for (let k = 1; k < path.length; k++) {
      if (path[k].links.includes(path[k - 1])) continue;
      path[k].links.push(path[k - 1]);
      path[k - 1].links.push(path[k]);
    }
  }
  for (const row of rows) row.sort((a, b) => a.x - b.x);
  return paths;
}

function placeAcross(rows) {
  for (const row of rows) apart(row, row.map(() => 0));
  const pulled = item => item.links.length ? sum(item.links.map(other => other.x)) / item.links.length : 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (const row of round % 2 ? rows.toReversed() : rows) apart(row, row.map(pulled));
  }
}

// Puts a row's items as near to their wishes as their sequence and widths allow, by pooling adjacent violators.
function apart(row, wishes) {
  const offsets = [0];
  for (let k = 1; k < row.length; k++) {
    const gap = row[k - 1].box && row[k].box ? BOX_GAP : SLOT_GAP;
    offsets.push(offsets[k - 1] + (row[k - 1].width + row[k].width) / 2 + gap);
  }
  const pools = [];
  wishes.forEach((wish, k) => {
    const pool = {total: wish - offsets[k], size: 1};
    while (pools.length && pools.at(-1).total / pools.at(-1).size > pool.total / pool.size) {
      const {total, size} = pools.pop();
      pool.total += total;
      pool.size += size;
    }
    pools.push(pool);
  });
  const starts = pools.flatMap(({total, size}) => Array(size).fill(total / size));
  row.forEach((item, k) => { item.x = starts[k] + offsets[k]; });
}

function placeAlong(rows) {
  let top = 0;
  for (const row of rows) {
    const steps = row.flatMap(({x, links, row: own}) =>
      links.filter(other => other.row < own).map(other => Math.abs(other.x - x)));
    const bottom = top + clamp(RISE * Math.max(0, ...steps), ...ROW_GAPS);
    top = bottom + Math.max(...row.map(item => item.height));
    for (const item of row) Object.assign(item, {y: (bottom + top) / 2, bottom, top});
  }
}

// In pairs: where the edge enters a row, and where it leaves it. Within a row it runs straight up.
function corners(path) {
  const points = path.flatMap(({x, bottom, top}) => [{x, y: bottom}, {x, y: top}]);
  points[0].y = path[0].y + path[0].height / 2;
  points.at(-1).y = path.at(-1).y - path.at(-1).height / 2;
  return points;
}
