// Rectangles as SVG has them: x, y, width and height, with y pointing down. In a saved layout, y points up.

export const fromLayout = ([left, bottom, right, top]) =>
  ({x: left, y: -top, width: right - left, height: top - bottom});

export const around = ({x, y}, width = 0, height = width) => ({x: x - width / 2, y: y - height / 2, width, height});

export const centre = ({x, y, width, height}) => ({x: x + width / 2, y: y + height / 2});

export const padded = (box, margin) => around(centre(box), box.width + 2 * margin, box.height + 2 * margin);

export const flipped = ({x, y}) => ({x, y: -y});

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

export const viewBoxOf = ({x, y, width, height}) => `${x} ${y} ${width} ${height}`;

export const holds = (outer, inner) =>
  outer.x <= inner.x && inner.x + inner.width <= outer.x + outer.width &&
  outer.y <= inner.y && inner.y + inner.height <= outer.y + outer.height;

export function hull(boxes) {
  if (!boxes.length) return around({x: 0, y: 0});
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const {x, y, width, height} of boxes) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return {x: left, y: top, width: right - left, height: bottom - top};
}

// The point that lies so far behind `tip` on the way from `tail`, and so far to one side.
export function behind(tip, tail, length, aside = 0) {
  const angle = Math.atan2(tip.y - tail.y, tip.x - tail.x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {x: tip.x - length * cos - aside * sin, y: tip.y - length * sin + aside * cos};
}

// The `points` of its polygon.
export function arrowhead(tip, tail, length, width) {
  const corners = [tip, behind(tip, tail, length, width / 2), behind(tip, tail, length, -width / 2)];
  return corners.map(({x, y}) => `${x},${y}`).join(" ");
}
