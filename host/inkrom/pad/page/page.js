// A page of the notebook. It is never changed: each edit makes another.
//
//   strokes      the ink
//   corrections  {id, text, strokes}, where the strokes are numbers
//   breaks       {before, text}: a gesture put this space or newline before that stroke

export const BLANK_PAGE = { strokes: [], corrections: [], breaks: [] };

export const withStroke = (page, stroke) => ({ ...page, strokes: [...page.strokes, stroke] });

export const withBreak = (page, before, text) => ({
  ...page,
  breaks: inOrder([...page.breaks, { before, text }]),
});

/** The rest are numbered anew. A correction goes with any of its strokes. */
export function withoutStrokes(page, numbers) {
  const gone = new Set(numbers);
  const renumber = (number) => number - [...gone].filter((other) => other < number).length;
  return {
    strokes: page.strokes.filter((_, number) => !gone.has(number)),
    corrections: page.corrections
      .filter(({ strokes }) => !strokes.some((number) => gone.has(number)))
      .map((correction) => ({ ...correction, strokes: correction.strokes.map(renumber) })),
    breaks: inOrder(page.breaks.map(({ before, text }) => ({ before: renumber(before), text }))),
  };
}

/** Of two breaks in one place, the later holds. */
const inOrder = (breaks) =>
  [...new Map(breaks.map((made) => [made.before, made])).values()]
    .filter(({ before }) => before > 0)
    .sort((a, b) => a.before - b.before);

/** Whether `page` is `earlier`, or that with more written on it. */
export const continues = (page, earlier) =>
  earlier.strokes.every((stroke, number) => stroke === page.strokes[number]);
