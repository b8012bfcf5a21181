// The words to show: what was read, with the person's corrections laid over it.

export const joinWords = (first, second, between = "") => ({
  text: first.text + between + second.text,
  strokes: [...first.strokes, ...second.strokes].sort((a, b) => a - b),
  line: first.line,
  alternatives: [],
});

/** One stroke can run through two words, and leave the second with none of its own. */
function withOwnStrokes(words) {
  const kept = [];
  for (const word of words)
    kept.push(word.strokes.length || !kept.length ? word : joinWords(kept.pop(), word, " "));
  return kept;
}

export const overlap = (a, b) => a.strokes.some((number) => b.strokes.includes(number));

/** A correction holds while its strokes make whole words. Writing on into them lets it go. */
function corrected(words, correction) {
  const covered = words.filter((word) => overlap(word, correction));
  const inside = (number) => correction.strokes.includes(number);
  if (!covered.length || !covered.every((word) => word.strokes.every(inside))) return words;
  const [first, ...rest] = covered;
  const read = [
    covered.map((word) => word.text).join(" "),
    ...(rest.length ? [] : first.alternatives),
  ];
  const replacement = {
    text: correction.text,
    strokes: correction.strokes,
    line: first.line,
    alternatives: read.filter((text) => text !== correction.text),
    corrected: true,
  };
  return words.filter((word) => !rest.includes(word)).map((w) => (w === first ? replacement : w));
}

export const shownWords = (words, corrections) =>
  corrections.reduce(corrected, withOwnStrokes(words));

export function inLines(words) {
  const lines = new Map(words.map((word) => [word.line, []]));
  for (const word of words) lines.get(word.line).push(word);
  return [...lines.values()];
}

export const textOf = (words) =>
  inLines(words)
    .map((line) => line.map((word) => word.text).join(" "))
    .join("\n");
