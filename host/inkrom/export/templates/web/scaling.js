// Ink in any unit to the engine's 16-bit coordinates, and boxes back again. The arithmetic is that
// of runtime/scaling.py, step for step, so that the engine gets the same points.

import { InkromError } from "./engine.js";

const [LOWEST, STEPS] = [-32768, 65535];
const ROUNDING = 0.5 + 2 ** -12;
const LARGEST_COORDINATE = 1e100;

const to16Bits = (offset, span) => Math.floor((offset / (span || 1)) * STEPS + ROUNDING) + LOWEST;
const from16Bits = (value, span) => ((value - LOWEST) / STEPS) * span;
const magnificationOf = (span) => Math.round(256 * (Math.log2(STEPS) - Math.log2(span || STEPS)));
const isCoordinate = (value) => typeof value === "number" && Math.abs(value) <= LARGEST_COORDINATE;

/** Appends each point's x and y to `values`. `name` is for the error. */
function gather(points, name, values = []) {
  if (!Array.isArray(points)) throw new InkromError(`${name} is not a list of [x, y] points`);
  for (const point of points) {
    const [x, y] = [point?.[0] ?? point?.x, point?.[1] ?? point?.y];
    if (!isCoordinate(x) || !isCoordinate(y))
      throw new InkromError(`${name} has a coordinate that is missing, infinite or too big`);
    values.push(x, y);
  }
  return values;
}

/** An ink whose longer side spans the 16-bit range. */
export class ScaledInk {
  numbers = []; // of the strokes that have points
  #values = [];
  #origin = [Infinity, Infinity];
  #span;

  constructor(strokes) {
    if (!Array.isArray(strokes)) throw new InkromError("the strokes are not a list");
    const [values, origin, ends] = [this.#values, this.#origin, []];
    for (const [number, stroke] of strokes.entries()) {
      gather(stroke, `stroke ${number}`, values);
      if (!stroke.length) continue;
      this.numbers.push(number);
      ends.push(values.length / 2);
    }
    values.forEach((value, i) => (origin[i & 1] = Math.min(origin[i & 1], value)));
    this.#span = values.reduce((span, value, i) => Math.max(span, value - origin[i & 1]), 0);
    this.points = new Int16Array(
      values.map((value, i) => to16Bits(value - origin[i & 1], this.#span)),
    );
    this.strokeEnds = new Uint32Array(ends);
    this.magnification = magnificationOf(this.#span);
  }

  /** An edge that passes through a point gets that point's own, unrounded coordinate. */
  unscale(boxes) {
    const exact = [0, 1, 2, 3].map((side) => new Map(boxes.map((box) => [box[side], undefined])));
    for (const [side, found] of exact.entries()) {
      const outermost = side < 2 ? Math.min : Math.max;
      for (let i = side & 1; i < this.points.length; i += 2) {
        const [edge, value] = [this.points[i], this.#values[i]];
        if (found.has(edge)) found.set(edge, outermost(found.get(edge) ?? value, value));
      }
    }
    const place = (edge, side) =>
      exact[side].get(edge) ?? this.#origin[side & 1] + from16Bits(edge, this.#span);
    return boxes.map((box) => box.map((edge, side) => Number(place(edge, side).toPrecision(14))));
  }
}

/** A writing area, for ink that is yet to come. Its longer side spans the 16-bit range. */
export class ScaledArea {
  #origin;
  #size;

  constructor(box) {
    const [left, top, right, bottom] = Array.isArray(box) && box.length === 4 ? box : [];
    this.#origin = [left, top];
    this.#size = [right - left, bottom - top];
    this.span = Math.max(...this.#size);
    if (
      ![left, top, right, bottom].every(isCoordinate) ||
      Math.min(...this.#size) < 0 ||
      !this.span
    )
      throw new InkromError("the area is not a left, top, right and bottom");
    this.magnification = magnificationOf(this.span);
  }

  scale(points) {
    const inside = (value, i) =>
      Math.min(Math.max(value - this.#origin[i & 1], 0), this.#size[i & 1]);
    return new Int16Array(
      gather(points, "the stroke").map((value, i) => to16Bits(inside(value, i), this.span)),
    );
  }

  length(length) {
    return Math.ceil((length / this.span) * STEPS);
  }

  unscale(boxes) {
    return boxes.map((box) =>
      box.map((edge, i) => this.#origin[i & 1] + from16Bits(edge, this.span)),
    );
  }
}
