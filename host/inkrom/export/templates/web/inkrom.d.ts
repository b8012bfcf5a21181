/** x and y in any unit, the same on both axes, with y pointing down. Further values are ignored. */
export type Point = readonly number[] | { readonly x: number; readonly y: number };

/** The points from pen-down to pen-up. */
export type Stroke = readonly Point[];

/** A character, a word, a line or a page: strokes in the order that they were written. */
export type Ink = readonly Stroke[] | { id?: string | number; strokes: readonly Stroke[] };

/** Least x, least y, greatest x and greatest y. */
export type Box = [number, number, number, number];

/** A file's bytes, its URL, or in Node its path. */
export type Source = Uint8Array | ArrayBuffer | URL | string;

/** Each is by default as it was given to `inkrom export`. Null takes that back. */
export interface Options {
  /** Such as "general", "number" or "email". "char" is exactly one character. */
  context?: string | null;
  /** Read only these characters. */
  charset?: string | null;
  /** An export's inkrom_lexicon.bin: the ink is exactly one of its words. */
  lexicon?: Source | null;
  /** An export's inkrom_words.bin: words added to the dictionary. */
  words?: Source | null;
  /** A writer file for this model, from `inkrom adapt` or the pad. */
  writer?: Source | null;
  /** The letters are written one on top of another. */
  overlaid?: boolean | null;
  /** A language is part of the model, so this only checks it. Give another export's `model`. */
  language?: string | null;
  /** In place of the inkrom_model.bin beside inkrom.js. */
  model?: Source;
  /** In place of the inkrom.wasm beside inkrom.js. */
  wasm?: Source;
  /** For benchmarks. All give the same results, and "fast" is the default. */
  kernel?: "fast" | "plain" | "portable";
}

export interface Word {
  text: string;
  /** The chance that `text` is right, from 0 to 1. */
  confidence: number;
  /** Other readings, likeliest first. */
  alternatives: string[];
  /** Numbered from 0, as they were given. */
  strokes: number[];
  box: Box;
  /** From 1. */
  line: number;
  /** Always 1. */
  page: number;
  /** Its paragraph, note, label or table cell; from 1, in reading order. */
  block: number;
  /** How far its writing is turned, in degrees clockwise. */
  turn: 0 | 90 | 180 | 270;
}

/** As `inkrom recognize --json` prints it. */
export interface Result {
  id: string | number;
  /** Words joined by spaces, lines by newlines. */
  text: string;
  words: Word[];
  /** The strokes that were taken for drawing. */
  drawing: number[];
  /** The strokes of words that were struck out, and those that struck them. */
  struck: number[];
  /** The model's, such as "en", or those of a mix, with commas between. */
  language: string;
}

export interface StreamOptions {
  /** Report editing gestures. */
  gestures?: boolean;
  /** The least to expect. Without it, the first stroke is never a gesture. */
  letterHeight?: number;
  /** How many points to hold before thinning them. */
  points?: number;
}

export interface Update {
  /** With the space or newline before it: append it to the text so far. */
  text: string;
  /** Their strokes are numbered from 0 at the last reset. */
  words: Word[];
  /** It follows the words. */
  gesture: "scratch_out" | "space" | "new_line" | "delete" | null;
  gestureBox: Box | null;
}

/** Reads while the pen writes. */
export interface Stream {
  /** Adds points to the stroke under way. One outside the area is moved to its edge. */
  add(points: Stroke): void;
  /** Ends the stroke, and gives the words that have now settled. */
  lift(): Update;
  /** The same, and settles all the rest. Whatever is written next is a new text. */
  finish(): Update;
  /** What `finish` would give now. It changes nothing. */
  peek(): Update;
  /** Forgets all the ink. */
  reset(): void;
}

export class Recognizer {
  private constructor();
  /** Loads the WebAssembly and the model. */
  static open(options?: Options): Promise<Recognizer>;
  recognize(ink: Ink): Result;
  /** `area` is the left, top, right and bottom of the writing surface. */
  stream(area: Readonly<Box>, options?: StreamOptions): Stream;
}

/** Bad ink, a bad option, or a file that could not be loaded. */
export class InkromError extends Error {}
