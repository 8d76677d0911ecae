// What JavaScript's arrays lack.

export const sum = values => values.reduce((total, value) => total + value, 0);

// How often each item occurs.
export function tally(items) {
  const counts = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

// The item with the least value, or null if there is none.
export function leastBy(items, valueOf) {
  let [best, lowest] = [null, Infinity];
  for (const item of items) {
    const value = valueOf(item);
    if (value < lowest) [best, lowest] = [item, value];
  }
  return best;
}

// The item after one, for 1, or before it, for −1. If that is not among them: the first, or the last.
export function nextInCycle(items, item, way) {
  const place = items.indexOf(item);
  return items.at(place < 0 ? Math.min(way, 0) : (place + way) % items.length);
}
