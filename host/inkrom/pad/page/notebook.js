// Everything that the person has made, with undo and redo. It outlives a reload, but not the tab.
//
//   pages    see page.js
//   at       the number of the page that shows, from 0
//   name     for downloads: that of the opened file, less its extension
//   lessons  {id, text, strokes}, from corrections and enrolment; they outlast the ink
//   opened   by ROM, a writer file that the lessons add to, in base 64

import { BLANK_PAGE, withStroke } from "./page.js";
import { overlap } from "./words.js";

const KEY = "inkrom pad 2";
const BLANK = { pages: [BLANK_PAGE], at: 0, name: "ink", lessons: [], opened: {} };

export class Notebook {
  now = BLANK;
  #done = []; // steps: {before, after}
  #undone = [];
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
    withStorage((storage) => (this.now = { ...BLANK, ...JSON.parse(storage.getItem(KEY)) }));
    addEventListener("pagehide", () => this.#store());
    addEventListener("beforeunload", (event) => this.#store() || event.preventDefault());
  }

  get page() {
    return this.now.pages[this.now.at];
  }

  get hasInk() {
    return this.now.pages.some((page) => page.strokes.length);
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  undo() {
    this.#undone.push(this.#done.pop());
    this.#become(this.#undone.at(-1).before);
  }

  redo() {
    this.#done.push(this.#undone.pop());
    this.#become(this.#done.at(-1).after);
  }

  add(stroke) {
    this.edit(withStroke(this.page, stroke));
  }

  /** Puts `page` in place of the one that shows. */
  edit(page, parts = {}) {
    this.#change({ pages: this.now.pages.with(this.now.at, page), ...parts });
  }

  /** As edit, but one undo also takes back the stroke, which has turned out to be a gesture. */
  editInsteadOf(stroke, page) {
    const last = this.#done.at(-1);
    const endsWithIt = ({ pages, at }) => pages[at].strokes.at(-1) === stroke;
    if (last?.after === this.now && endsWithIt(last.after) && !endsWithIt(last.before))
      this.now = this.#done.pop().before;
    this.edit(page);
  }

  /** Empties the page. One that is empty already is taken out. */
  clear() {
    const { pages, at } = this.now;
    if (this.page.strokes.length)
      this.edit(BLANK_PAGE, pages.length > 1 ? {} : { name: BLANK.name });
    else this.#change({ pages: pages.toSpliced(at, 1), at: Math.max(at - 1, 0) });
  }

  turnTo(at) {
    this.#become({ ...this.now, at });
  }

  addPage() {
    const at = this.now.at + 1;
    this.#change({ pages: this.now.pages.toSpliced(at, 0, BLANK_PAGE), at });
  }

  /** Saved corrections teach again, so that the ink reads as it did when they were made. */
  openInk(pages, name) {
    const known = new Set(this.now.lessons.map(({ id }) => id));
    const lessons = pages.flatMap((page) => page.corrections.map((made) => lessonOf(page, made)));
    const fresh = lessons.filter(({ id }) => !known.has(id));
    this.#change({ pages, at: 0, name, lessons: [...this.now.lessons, ...fresh] });
  }

  /** A second correction of the same ink takes back the first, and its lesson. */
  correct(word) {
    const page = this.page;
    const withdrawn = page.corrections.filter((old) => overlap(old, word)).map(({ id }) => id);
    const stands = ({ id }) => !withdrawn.includes(id);
    const correction = { ...word, id: crypto.randomUUID() };
    this.edit(
      { ...page, corrections: [...page.corrections.filter(stands), correction] },
      { lessons: [...this.now.lessons.filter(stands), lessonOf(page, correction)] },
    );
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
    this.#done.push({ before: this.now, after: { ...this.now, ...parts } });
    this.#undone = [];
    this.#become(this.#done.at(-1).after);
  }

  #become(state) {
    this.now = state;
    this.#onChange();
  }

  /** False if there is ink that a reload would lose. */
  #store() {
    const stored = withStorage((storage) => {
      storage.removeItem(KEY);
      storage.setItem(KEY, JSON.stringify(this.now));
    });
    return stored || !this.hasInk;
  }
}

const lessonOf = (page, correction) => ({
  ...correction,
  strokes: correction.strokes.map((number) => page.strokes[number]),
});

/** False if storage is full or switched off. The pad works without it. */
function withStorage(action) {
  try {
    action(sessionStorage);
    return true;
  } catch {
    return false;
  }
}
