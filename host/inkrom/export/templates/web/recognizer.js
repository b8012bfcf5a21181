// The public classes. inkrom.d.ts describes them.

import { Engine, InkromError, NO_WORD } from "./engine.js";
import { CONTEXTS, DEFAULTS } from "./exported.js";
import { languageOf } from "./model.js";
import { ScaledArea, ScaledInk } from "./scaling.js";

const GESTURES = [null, "scratch_out", "space", "new_line", "delete"];
const ROLES = { drawing: 1, struck: 2 };
const KERNELS = { fast: 3, plain: 1, portable: 2 };
const MOST_POINTS = 1 << 20;

/** From bytes, a URL, or in Node a path. */
async function bytesOf(source) {
  if (source instanceof ArrayBuffer || source instanceof Uint8Array) return new Uint8Array(source);
  if (typeof source !== "string" && !(source instanceof URL))
    throw new InkromError(
      "a word list or model is a file that `inkrom export` compiled: give its URL or its bytes",
    );
  try {
    if (globalThis.process?.versions?.node && !/^(https?|data|blob):/.test(source)) {
      const files = "node:fs/promises"; // in a variable, so that bundlers leave it alone
      const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ files);
      return new Uint8Array(await readFile(/^file:/.test(source) ? new URL(source) : source));
    }
    const response = await fetch(source);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new InkromError(`${source}: ${cause.message}`, { cause });
  }
}

async function compile(source) {
  try {
    return await WebAssembly.compile(await bytesOf(source));
  } catch (cause) {
    if (!(cause instanceof WebAssembly.CompileError)) throw cause;
    throw new InkromError("inkrom.wasm is damaged, or WebAssembly here lacks SIMD", { cause });
  }
}

function oneOf(names, name, kind) {
  if (names.includes(name)) return name;
  throw new InkromError(`no ${kind} ${JSON.stringify(name)}; there are ${names.join(", ")}`);
}

function charsetOf(text) {
  const characters = new Set(String(text).normalize().replace(/\s/g, ""));
  if (!characters.size || characters.has("\0"))
    throw new InkromError("the charset is empty, or holds a NUL");
  return [...characters].join("");
}

/** How each option that is set becomes the engine's. */
const READY = {
  wasm: compile,
  model: bytesOf,
  context: (name) => oneOf(CONTEXTS, String(name).toLowerCase(), "context"),
  charset: charsetOf,
  lexicon: bytesOf,
  words: bytesOf,
  writer: bytesOf,
  overlaid: Boolean,
  language: (name) => String(name).toLowerCase(),
  kernel: (name) => KERNELS[oneOf(Object.keys(KERNELS), name, "kernel")],
};

/** `scaled` gives the boxes in the caller's coordinates, and `numberOf` a stroke's number. */
function wordsOf({ words, owners }, scaled, numberOf) {
  const strokes = words.map((word) => (word.shared_stroke ? [word.shared_stroke - 1] : []));
  owners.forEach((owner, i) => owner === NO_WORD || strokes[owner].push(i));
  const boxes = scaled.unscale(words.map(boxOf));
  return words.map((word, i) => ({
    text: word.readings[0],
    confidence: word.confidence / 1000,
    alternatives: word.readings.slice(1),
    strokes: strokes[i].sort((a, b) => a - b).map(numberOf),
    box: boxes[i],
    line: word.line + 1,
    page: 1,
    block: word.block + 1,
    turn: word.turn,
  }));
}

const boxOf = ({ left, top, right, bottom }) => [left, top, right, bottom];

export class Recognizer {
  #openEngine;
  #engine;
  #language;

  static async open(options = {}) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const chosen = Object.entries({ kernel: "fast", ...DEFAULTS, ...Object.fromEntries(given) });
    const ready = chosen
      .filter(([, value]) => value !== null)
      .map(async ([name, value]) => [
        name,
        await READY[oneOf(Object.keys(READY), name, "option")](value),
      ]);
    const { wasm, model, language, ...settings } = Object.fromEntries(await Promise.all(ready));
    if (!wasm || !model) throw new InkromError("`wasm` and `model` cannot be null");
    const recognizer = new Recognizer(() => new Engine(wasm, model, settings));
    const own = (recognizer.#language = languageOf(model));
    if (language && language !== own)
      throw new InkromError(`the model reads ${own}; export one with --language ${language}`);
    return recognizer;
  }

  constructor(openEngine) {
    if (typeof openEngine !== "function") throw new InkromError("use `await Recognizer.open()`");
    this.#openEngine = openEngine;
    this.#engine = openEngine();
  }

  recognize(ink) {
    const scaled = new ScaledInk(ink?.strokes ?? ink);
    const raw = this.#engine.recognize(scaled);
    const words = wordsOf(raw, scaled, (i) => scaled.numbers[i]);
    const withRole = (role) => scaled.numbers.filter((_, i) => raw.roles[i] === role);
    const [drawing, struck] = [withRole(ROLES.drawing), withRole(ROLES.struck)];
    return { id: ink.id ?? "", text: raw.text, words, drawing, struck, language: this.#language };
  }

  stream(area, options) {
    return new Stream(this.#openEngine(), area, options);
  }
}

class Stream {
  #engine;
  #area;
  #options;
  #firstStroke;

  constructor(engine, area, { gestures = false, letterHeight = 0, points = 0 } = {}) {
    this.#engine = engine;
    this.#area = new ScaledArea(area);
    if (!(letterHeight >= 0 && letterHeight <= this.#area.span))
      throw new InkromError(`a letter height of ${letterHeight} does not fit the area`);
    if (!(points >= 0 && points <= MOST_POINTS))
      throw new InkromError(`a stream holds up to ${MOST_POINTS} points, not ${points}`);
    this.#options = {
      gestures: gestures ? 1 : 0,
      letter_height: this.#area.length(letterHeight),
      points,
      magnification: this.#area.magnification,
    };
    this.reset();
  }

  reset() {
    this.#engine.streamReset(this.#options);
    this.#firstStroke = 0;
  }

  add(points) {
    this.#engine.streamAdd(this.#area.scale(points));
  }

  lift() {
    return this.#read("lift");
  }

  finish() {
    return this.#read("finish");
  }

  peek() {
    return this.#read("peek");
  }

  #read(call) {
    const { update, ...raw } = this.#engine.streamRead(call);
    if (call !== "peek") this.#firstStroke = update.first_stroke;
    return {
      text: raw.text,
      words: wordsOf(raw, this.#area, (i) => this.#firstStroke + i),
      gesture: GESTURES[update.gesture],
      gestureBox: update.gesture ? this.#area.unscale([boxOf(update)])[0] : null,
    };
  }
}
