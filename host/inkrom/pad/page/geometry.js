// Strokes: lists of [x, y] points, which may carry a time as well. They are never changed.

const boxes = new WeakMap();

/** Left, top, right and bottom, as a word's box. */
export function boxOf(stroke) {
  if (!boxes.has(stroke)) boxes.set(stroke, around(stroke.map(([x, y]) => [x, y, x, y])));
  return boxes.get(stroke);
}

export const around = (parts) =>
  parts.reduce(
    (box, part) => box.map((edge, side) => (side < 2 ? Math.min : Math.max)(edge, part[side])),
    [Infinity, Infinity, -Infinity, -Infinity],
  );

export const bounds = (strokes) => around(strokes.map(boxOf));

export const widened = ([left, top, right, bottom], x, y = x) => [
  left - x,
  top - y,
  right + x,
  bottom + y,
];

export const meet = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** The median height of the strokes: about that of a letter. */
export function usualHeight(strokes) {
  const heights = strokes.map(boxOf).map(([, top, , bottom]) => bottom - top);
  return heights.sort((a, b) => a - b)[heights.length >> 1] ?? 0;
}

export function comesWithin(stroke, [x, y], distance) {
  if (!meet(boxOf(stroke), widened([x, y, x, y], distance))) return false;
  return stroke.some(([fromX, fromY], i) => {
    const [toX, toY] = stroke[i + 1] ?? stroke[i];
    const [dx, dy] = [toX - fromX, toY - fromY];
    const along = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return Math.hypot(fromX + along * dx - x, fromY + along * dy - y) <= distance;
  });
}

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** An SVG path that rounds the corners between samples. A lone point shows as a dot. */
export function outline(points) {
  const curves = points.map(([x, y], i) => {
    const [nextX, nextY] = points[i + 1] ?? [x, y];
    return `Q${x} ${y} ${(x + nextX) / 2} ${(y + nextY) / 2}`;
  });
  return `M${points[0][0]} ${points[0][1]}${curves.join("")}h0.01`;
}

const STROKE_HEIGHT = 34;
const LONGEST_SIDE = 50_000;
export const MARGIN = 36;

/** A file's ink, in whatever unit, at about the size that one would write on the paper. */
export function toPaperSize(strokes) {
  const [left, top, right, bottom] = bounds(strokes);
  const side = Math.max(right - left, bottom - top) || 1;
  const scale = Math.min(STROKE_HEIGHT / (usualHeight(strokes) || side), LONGEST_SIDE / side);
  const place = (offset) => Math.round((MARGIN + offset * scale) * 1000) / 1000;
  return strokes.map((stroke) => stroke.map(([x, y]) => [place(x - left), place(y - top)]));
}
