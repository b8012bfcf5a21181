// Editing by gesture. The library knows a gesture's shape; what it means depends on the ink around
// it, of which a stream would hold only the last few words. So that part is judged here.

import { boxOf, meet, usualHeight, widened } from "./geometry.js";
import { withBreak, withoutStrokes } from "./page.js";
import * as server from "./server.js";

const LEAST_LETTER_HEIGHT = 12;
const BREAKS = { space: " ", new_line: "\n" };
const NOTICES = {
  scratch_out: "Scratched out.",
  delete: "Deleted the last word.",
  space: "Space: what you write next follows on this line.",
  new_line: "New line.",
};

const letterHeight = (strokes) => Math.max(usualHeight(strokes), LEAST_LETTER_HEIGHT);

/** The library's name for the stroke's shape, or null. A page's first stroke is never a gesture. */
export async function shapeOf(page, stroke, rom) {
  const earlier = page.strokes.slice(0, Math.max(page.strokes.indexOf(stroke), 0));
  if (!earlier.length) return null;
  const request = { rom, strokes: [stroke], letter_height: Math.round(letterHeight(earlier)) };
  return (await server.gesture(request)).gesture;
}

/** `{page, notice}` after the gesture, or null if the stroke is ink after all. `wordsOf` reads. */
export async function obey(page, stroke, gesture, wordsOf) {
  const number = page.strokes.indexOf(stroke);
  const earlier = page.strokes.slice(0, number);
  const reach = widened(boxOf(stroke), 0, letterHeight(earlier) / 2);
  const numbersOf = (test) => earlier.flatMap((other, i) => (test(boxOf(other)) ? [i] : []));
  const done = (gone) => ({
    page: withoutStrokes(page, [...gone, number]),
    notice: NOTICES[gesture],
  });

  if (gesture === "scratch_out") {
    const under = numbersOf((box) => meet(centreOf(box), reach));
    return under.length ? done(under) : null;
  }
  // Near ink, a line underlines, crosses a t or strikes a word out.
  if (numbersOf((box) => meet(box, gesture === "new_line" ? boxOf(stroke) : reach)).length)
    return null;
  if (gesture in BREAKS) {
    const { page: without, notice } = done([]);
    return { page: withBreak(without, number, BREAKS[gesture]), notice };
  }
  const breaks = page.breaks.filter(({ before }) => before < number);
  const words = await wordsOf({ ...page, strokes: earlier, breaks });
  const latest = words.toSorted((a, b) => a.strokes.at(-1) - b.strokes.at(-1)).at(-1);
  return latest ? done(latest.strokes) : null;
}

function centreOf([left, top, right, bottom]) {
  const centre = [(left + right) / 2, (top + bottom) / 2];
  return [...centre, ...centre];
}
