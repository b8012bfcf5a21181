// Strokes: lists of [x, y] points, which may carry a time as well.

export function bounds(strokes) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of strokes.flat()) {
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

/** An SVG path that rounds the corners between samples. A lone point shows as a dot. */
export function outline(points) {
  const curves = points.map(([x, y], i) => {
    const [nextX, nextY] = points[i + 1] ?? [x, y];
    return `Q${x} ${y} ${(x + nextX) / 2} ${(y + nextY) / 2}`;
  });
  return `M${points[0][0]} ${points[0][1]}${curves.join("")}h0.01`;
}

const STROKE_HEIGHT = 34;
const MARGIN = 36;

/** A file's ink, in whatever unit, at about the size that one would write on the paper. */
export function toPaperSize(strokes) {
  const { left, top, right, bottom } = bounds(strokes);
  const heights = strokes.map((stroke) => bounds([stroke])).map((box) => box.bottom - box.top);
  const usual = heights.sort((a, b) => a - b)[heights.length >> 1];
  const scale = STROKE_HEIGHT / (usual || bottom - top || right - left || 1);
  const place = (offset) => Math.round((MARGIN + offset * scale) * 1000) / 1000;
  return strokes.map((stroke) => stroke.map(([x, y]) => [place(x - left), place(y - top)]));
}
