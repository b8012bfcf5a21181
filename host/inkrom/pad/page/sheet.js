// Everything that the person has made, with undo. It outlives a reload, but not the tab.
//
//   strokes      the ink
//   corrections  {id, text, strokes}, where the strokes are numbers
//   lessons      {id, text, strokes}, from corrections and enrolment; they outlast the ink
//   opened       by ROM, a writer file that the lessons add to, in base 64

import { overlap } from "./words.js";

const KEY = "inkrom pad 1";
const BLANK = { strokes: [], corrections: [], lessons: [], opened: {} };

export class Sheet {
  now = BLANK;
  #earlier = [];
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
    withStorage((storage) => (this.now = { ...BLANK, ...JSON.parse(storage.getItem(KEY)) }));
    addEventListener("pagehide", () =>
      withStorage((storage) => storage.setItem(KEY, JSON.stringify(this.now))),
    );
  }

  get canUndo() {
    return this.#earlier.length > 0;
  }

  undo() {
    this.now = this.#earlier.pop();
    this.#onChange();
  }

  add(stroke) {
    this.#change({ strokes: [...this.now.strokes, stroke] });
  }

  replaceInk(strokes) {
    this.#change({ strokes, corrections: [] });
  }

  /** A second correction of the same ink takes back the first, and its lesson. */
  correct(word) {
    const { strokes, corrections, lessons } = this.now;
    const withdrawn = corrections.filter((old) => overlap(old, word)).map(({ id }) => id);
    const stands = ({ id }) => !withdrawn.includes(id);
    const correction = { ...word, id: crypto.randomUUID() };
    const lesson = { ...correction, strokes: word.strokes.map((number) => strokes[number]) };
    this.#change({
      corrections: [...corrections.filter(stands), correction],
      lessons: [...lessons.filter(stands), lesson],
    });
  }

  teach(lessons) {
    this.#change({ lessons: [...this.now.lessons, ...lessons] });
  }

  openWriter(opened) {
    this.#change({ opened, lessons: [] });
  }

  forget() {
    this.openWriter({});
  }

  #change(parts) {
    this.#earlier.push(this.now);
    this.now = { ...this.now, ...parts };
    this.#onChange();
  }
}

function withStorage(action) {
  try {
    action(sessionStorage);
  } catch {
    // Storage is full or switched off, and the pad works without it.
  }
}
