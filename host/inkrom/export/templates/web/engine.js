// The calls of inkrom.h, on one instance of the WebAssembly.

import { STRUCTS } from "./exported.js";

export class InkromError extends Error {
  name = "InkromError";
}

export const NO_WORD = -1;
const HELD_STROKES = 64;
const ARENA_BYTES = 16 << 20; // ample: pages that the engine never touches cost nothing
const PAGE_BYTES = 1 << 16;
const RESULT_FULL = 5;
const REFUSALS = {
  2: "the model, a word list or the writer file is damaged, or is not one",
  3: "the model, a word list or the writer file needs a newer inkrom",
  4: "the engine has no room for this",
  5: "the result is too long",
  6: "the model has no such context",
  7: "the charset has a character that the model lacks",
  8: "a word list or the writer file was made for another model",
  11: "the model needs code that this WebAssembly leaves out",
};

function check(status) {
  if (status) throw new InkromError(REFUSALS[status] ?? `the engine returned status ${status}`);
}

export class Engine {
  #exports;
  #handle;
  #free; // memory is handed out upward from here
  #kept; // what lies above this lasts for one call

  /** `options` are inkrom_options' fields: strings, bytes and numbers. */
  constructor(module, model, options) {
    this.#exports = new WebAssembly.Instance(module).exports;
    this.#free = this.#exports.memory.buffer.byteLength;
    const image = (bytes) => [this.#place(bytes), bytes.length];
    const field = (value) => {
      if (typeof value === "string") return this.#place(new TextEncoder().encode(`${value}\0`));
      return value instanceof Uint8Array ? image(value) : Number(value);
    };
    const fields = Object.entries(options).map(([name, value]) => [name, field(value)]);
    const [handle, arena] = [this.#reserve(4), this.#reserve(ARENA_BYTES)];
    const modelImage = this.#place(Int32Array.from(image(model)));
    const settings = this.#placeStruct("inkrom_options", Object.fromEntries(fields));
    check(this.#exports.inkrom_open(handle, arena, ARENA_BYTES, modelImage, settings));
    [this.#handle] = this.#view(Int32Array, handle, 1);
    this.#kept = this.#free;
  }

  /** `points` is an Int16Array of x and y in turn. */
  recognize({ points, strokeEnds, magnification }) {
    const strokes = strokeEnds.length;
    // Alternatives get only the room that is left, so it is the same as in Python.
    for (const room of [1, 8, 64]) {
      this.#free = this.#kept;
      const ink = this.#placeStruct("inkrom_ink", {
        points: this.#place(points),
        stroke_ends: this.#place(strokeEnds),
        stroke_count: strokes,
        magnification,
      });
      const text = 4096 + 64 * strokes + points.length;
      const result = this.#placeResult(room * text, room * (16 + strokes), strokes);
      const status = this.#exports.inkrom_recognize(this.#handle, ink, result);
      if (status === RESULT_FULL) continue;
      check(status);
      return this.#readResult(result, strokes);
    }
    check(RESULT_FULL);
  }

  streamReset(options) {
    this.#free = this.#kept;
    const settings = this.#placeStruct("inkrom_stream_options", options);
    check(this.#exports.inkrom_stream_reset(this.#handle, settings));
  }

  streamAdd(points) {
    this.#free = this.#kept;
    check(this.#exports.inkrom_stream_add(this.#handle, this.#place(points), points.length / 2));
  }

  /** `call` is lift, finish or peek. A peek leaves `update` as zeros. */
  streamRead(call) {
    this.#free = this.#kept;
    const result = this.#placeResult(256 * HELD_STROKES, 8 * HELD_STROKES, HELD_STROKES);
    const update = this.#placeStruct("inkrom_update", {});
    check(this.#exports[`inkrom_stream_${call}`](this.#handle, result, update));
    const [found] = this.#readStructs("inkrom_update", update, 1);
    return { ...this.#readResult(result, HELD_STROKES), update: found };
  }

  #placeResult(textBytes, words, strokes) {
    return this.#placeStruct("inkrom_result", {
      text: this.#reserve(textBytes),
      words: this.#reserve(4 * words * STRUCTS.inkrom_word.length),
      stroke_words: this.#reserve(4 * strokes),
      stroke_roles: this.#place(new Uint8Array(strokes)),
      text_capacity: textBytes,
      word_capacity: words,
    });
  }

  #readResult(address, strokes) {
    const [result] = this.#readStructs("inkrom_result", address, 1);
    const decoder = new TextDecoder();
    const spelling = (start, size) =>
      decoder.decode(this.#view(Uint8Array, result.text + start, size));
    const words = this.#readStructs("inkrom_word", result.words, result.word_count).map((word) => ({
      ...word,
      readings: Array.from({ length: word.reading_count }, (_, i) =>
        spelling(...word.readings.slice(3 * i)),
      ),
    }));
    return {
      text: spelling(0, result.text_size),
      words,
      owners: [...this.#view(Int32Array, result.stroke_words, strokes)],
      roles: [...this.#view(Uint8Array, result.stroke_roles, strokes)],
    };
  }

  /** Fields that are not given are zero. One of several values is a list. */
  #placeStruct(name, fields) {
    const names = STRUCTS[name];
    const values = new Int32Array(names.length);
    for (const [field, value] of Object.entries(fields))
      values.set([value].flat(), names.indexOf(field));
    return this.#place(values);
  }

  #readStructs(name, address, count) {
    const names = STRUCTS[name];
    const spans = [...new Set(names)].map((field) => [
      field,
      names.indexOf(field),
      names.lastIndexOf(field),
    ]);
    return Array.from({ length: count }, (_, number) => {
      const values = this.#view(Int32Array, address + 4 * number * names.length, names.length);
      const fields = {};
      for (const [field, first, last] of spans)
        fields[field] = first === last ? values[first] : values.slice(first, last + 1);
      return fields;
    });
  }

  /** It lasts until the memory grows. */
  #view(Kind, address, count) {
    return new Kind(this.#exports.memory.buffer, address, count);
  }

  #place(values) {
    const address = this.#reserve(values.byteLength);
    this.#view(values.constructor, address, values.length).set(values);
    return address;
  }

  #reserve(size) {
    const [{ memory }, address] = [this.#exports, this.#free];
    this.#free += (size + 63) & -64;
    const lacking = this.#free - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return address;
  }
}
