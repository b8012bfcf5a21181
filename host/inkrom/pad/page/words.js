// The words to show: what was read, with the person's corrections laid over it.

import { around } from "./geometry.js";

export const joinWords = (first, second, between = "") => ({
  ...placeOf(first, second),
  text: first.text + between + second.text,
  strokes: [...new Set([...first.strokes, ...second.strokes])].sort((a, b) => a - b),
  alternatives: [],
});

function placeOf(...words) {
  const { line, block, turn } = words[0];
  return { line, block, turn, box: around(words.map((word) => word.box)) };
}

export const overlap = (a, b) => a.strokes.some((number) => b.strokes.includes(number));

/** One stroke can run through two words. They are then corrected together. */
function withOwnStrokes(words) {
  const kept = [];
  for (const word of words) {
    const shares = kept.length && (!word.strokes.length || overlap(word, kept.at(-1)));
    kept.push(shares ? joinWords(kept.pop(), word, " ") : word);
  }
  return kept;
}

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
    ...placeOf(...covered),
    text: correction.text,
    strokes: correction.strokes,
    alternatives: read.filter((text) => text !== correction.text),
    corrected: true,
  };
  return words.filter((word) => !rest.includes(word)).map((w) => (w === first ? replacement : w));
}

export const shownWords = (words, corrections) =>
  corrections.reduce(corrected, withOwnStrokes(words));

/** In lists, one for each line or block. */
export function grouped(words, key) {
  const groups = new Map(words.map((word) => [word[key], []]));
  for (const word of words) groups.get(word[key]).push(word);
  return [...groups.values()];
}

export const textOf = (words) =>
  grouped(words, "line")
    .map((line) => line.map((word) => word.text).join(" "))
    .join("\n");
