// One phrase of a trace, drawn: its ink, a cell for each look that the net took, and the path.

import { svg } from "./dom.js";
import { bounds, outline } from "./geometry.js";

const SCALE = 0.55;
const PAD = 12;
const ROW = 26;
const CELL = ROW - 3;
const NARROWEST = 16;
const GLYPHS = { "": "·", " ": "␣" };

const middle = (box) => (box.left + box.right) / 2;

function sidesOf(pieces) {
  const [left, top, right, bottom] = bounds(pieces);
  return { left, top, right, bottom };
}

/** Returns the picture, and a function that marks a look in it and gives that look's cell. */
export function drawPhrase({ pieces, looks, path }, onPoint) {
  const kind = looks[0]?.pen ? "frame" : "segment";
  const box = sidesOf(pieces);
  const inkWidth = (box.right - box.left) * SCALE;
  const width = Math.max(inkWidth, kind === "frame" ? looks.length * NARROWEST : 0);
  const place = ([x, y]) => [
    PAD + (width - inkWidth) / 2 + (x - box.left) * SCALE,
    PAD + (y - box.top) * SCALE,
  ];
  const ink = pieces.map((piece) => piece.map(place));
  const inkOf = (look) => ink.slice(look.first_piece, look.first_piece + look.piece_count);
  const won = path.map((step) => step.look).filter((look) => look !== null);
  const edges = kind === "frame" ? evenEdges(looks.length, width) : edgesBetween(ink);
  const cells = layOut(looks, won, edges, sidesOf(ink).bottom + 20);
  const pathY = Math.max(sidesOf(ink).bottom, ...cells.map((cell) => cell.top)) + ROW + 18;

  const leaders = won.map((i) => {
    const above = sidesOf(inkOf(looks[i]));
    const [x1, y1] = looks[i].pen ? place(looks[i].pen) : [middle(above), above.bottom + 5];
    return svg("line", { class: "leader", x1, y1, x2: middle(cells[i]), y2: cells[i].top });
  });
  const halo = svg("path", { class: "halo" });
  const strokes = ink.map((piece, i) => {
    // Colours alternate by character where characters own pieces, and otherwise by piece.
    const turn = kind === "frame" ? i : won.findLastIndex((look) => looks[look].first_piece <= i);
    return svg("path", { class: `piece ${turn % 2 ? "odd" : ""}`, d: outline(piece) });
  });
  const pens = looks
    .filter((look) => look.pen)
    .map((look) => {
      const [cx, cy] = place(look.pen);
      return svg("circle", { class: "pen", cx, cy, r: 2 });
    });
  const boxes = looks.map((look, i) => drawLook(look, cells[i], won.includes(i), () => onPoint(i)));
  const picture = svg(
    "svg",
    { width: edges.at(-1) + PAD, height: pathY + 2 * PAD, "aria-hidden": true },
    halo,
    ...leaders,
    ...strokes,
    ...pens,
    ...boxes,
    ...drawPath(path, cells, pathY),
  );

  function mark(chosen) {
    for (const marked of [boxes, pens])
      marked.forEach((element, i) => element.classList.toggle("chosen", i === chosen));
    if (kind === "segment") halo.setAttribute("d", inkOf(looks[chosen]).map(outline).join(""));
    return boxes[chosen];
  }
  return { picture, mark };
}

const evenEdges = (count, width) =>
  Array.from({ length: count + 1 }, (_, i) => PAD + (i * width) / count);

/** A column for each piece, as nearly under it as leaves room for a label. */
function edgesBetween(pieces) {
  const edges = [PAD - 4];
  for (let i = 1; i <= pieces.length; i++) {
    const { right } = sidesOf(pieces.slice(0, i));
    const next = i < pieces.length ? sidesOf(pieces.slice(i)).left : right + 8;
    edges.push(Math.max((right + next) / 2, edges.at(-1) + NARROWEST));
  }
  return edges;
}

/** Frames lie in one row. Segments span their pieces: the winners first, the rest where they fit. */
function layOut(looks, won, edges, top) {
  const cells = [];
  for (const i of new Set([...won, ...looks.keys()])) {
    const { pen, first_piece, piece_count } = looks[i];
    const column = pen ? i : first_piece;
    const cell = { left: edges[column] + 1, right: edges[column + piece_count] - 1, top };
    if (!pen && !won.includes(i)) cell.top += ROW;
    const collides = (other) =>
      other.top === cell.top && other.left < cell.right && cell.left < other.right;
    while (cells.some(collides)) cell.top += ROW;
    cells[i] = cell;
  }
  return cells;
}

function drawLook({ classes }, cell, won, onPoint) {
  const [name, chance] = classes[0];
  const shape = { x: cell.left, width: cell.right - cell.left, rx: 3 };
  return svg(
    "g",
    { class: `look ${won ? "won" : ""}`, pointerenter: onPoint },
    svg("rect", { class: "cell", ...shape, y: cell.top, height: CELL }),
    svg("rect", {
      class: "level",
      ...shape,
      y: cell.top + CELL * (1 - chance),
      height: CELL * chance,
    }),
    svg("text", { x: middle(cell), y: cell.top + CELL / 2 }, GLYPHS[name] ?? name),
  );
}

/** Each character under its look, joined to the one before it in its word. */
function drawPath(path, cells, y) {
  const routes = [];
  const letters = [];
  let x = 0;
  path.forEach(({ text, look }, i) => {
    if (text === " ") return;
    const before = x;
    x = Math.max(look === null ? 0 : middle(cells[look]), before + 19);
    if (i && path[i - 1].text !== " ")
      routes.push(svg("line", { class: "route", x1: before, y1: y, x2: x, y2: y }));
    letters.push(
      svg("circle", { class: "letter", cx: x, cy: y, r: 10 }),
      svg("text", { x, y }, text),
    );
  });
  return [...routes, ...letters];
}
