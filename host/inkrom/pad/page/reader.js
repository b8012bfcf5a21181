// Keeps the text up with the ink. While the pen is at work, only the newest words are read, as a
// stream, which is quick on any page. When it rests, the whole page is read.

import { AUTO, chosen } from "./choices.js";
import { byId } from "./dom.js";
import { obey, shapeOf } from "./gestures.js";
import { handOf } from "./hand.js";
import { reporting, say } from "./notice.js";
import { BLANK_PAGE, continues } from "./page.js";
import * as server from "./server.js";
import { shownWords } from "./words.js";

const REST_MS = 700;
const MOST_STREAMED_STROKES = 60;

export class Reader {
  /** The latest whole reading: the server's answer, and its words as corrected. */
  last = { page: BLANK_PAGE, answer: null, words: [] };
  #notebook;
  #listener;
  #work = null; // a promise, while there is any
  #stale = false;
  #suspects = []; // strokes that may be gestures
  #restAt = 0;
  #wake = () => {};

  /** `listener` has onHand(state, rom, hand), onReading(last) and onUnsettled(words). */
  constructor(notebook, listener) {
    this.#notebook = notebook;
    this.#listener = listener;
  }

  /** Takes a stroke from the pen. */
  write(stroke, mayBeGesture) {
    if (mayBeGesture) this.#suspects.push(stroke);
    this.#notebook.add(stroke);
    this.#restAt = performance.now() + REST_MS;
  }

  refresh() {
    this.#stale = true;
    this.#hurry();
    this.#work ??= this.#readUntilFresh();
  }

  /** Waits until `last` is of the page that shows. */
  async settle() {
    this.#hurry();
    await this.#work;
  }

  async read(page, trace = false) {
    const choices = await this.#choices();
    const { strokes, breaks } = page;
    const answer = strokes.length
      ? await server.read({ ...choices, strokes, breaks, trace })
      : null;
    return { page, answer, words: shownWords(answer?.words ?? [], page.corrections) };
  }

  #hurry() {
    this.#restAt = 0;
    this.#wake();
  }

  async #choices() {
    const [state, choices] = [this.#notebook.now, chosen()];
    const hand = await handOf(state, choices.rom);
    this.#listener.onHand(state, choices.rom, hand);
    return { ...choices, writer: hand.writer };
  }

  /** One request at a time, so that a slow backend skips the ink that is already out of date. */
  async #readUntilFresh() {
    byId("text").ariaBusy = "true";
    while (this.#stale) {
      this.#stale = false;
      for (const step of [this.#obeyGestures, this.#stream, this.#rest, this.#readWhole])
        if (!this.#stale) await reporting(() => step.call(this))();
    }
    byId("text").ariaBusy = "false";
    this.#work = null;
  }

  async #obeyGestures() {
    const notebook = this.#notebook;
    while (this.#suspects.length) {
      const [stroke, page] = [this.#suspects.shift(), notebook.page];
      const gesture = await shapeOf(page, stroke, chosen().rom);
      const wordsOf = async (part) => (await this.read(part)).words;
      const outcome = gesture && (await obey(page, stroke, gesture, wordsOf));
      if (outcome && page !== notebook.page) {
        this.#suspects.unshift(stroke); // the page has changed meanwhile
      } else if (outcome) {
        notebook.editInsteadOf(stroke, outcome.page);
        say(outcome.notice);
      }
    }
  }

  /** The word that was written last is read again with the new strokes, which may be part of it. */
  async #stream() {
    const [{ page }, { page: earlier, words }] = [this.#notebook, this.last];
    const known = earlier.strokes.length;
    const latest = words.find((word) => word.strokes.includes(known - 1));
    const broken = page.breaks.find(({ before }) => before === known);
    const reopened = latest && !latest.corrected && !broken;
    const strokes = page.strokes.slice(reopened ? latest.strokes[0] : known);
    if (strokes.length > MOST_STREAMED_STROKES || !continues(page, earlier)) this.#restAt = 0;
    if (!this.#restAt) return;
    const choices = await this.#choices();
    if (choices.language === AUTO) choices.language = this.last.answer?.language ?? null;
    const text = await server.peek({ ...choices, strokes });
    if (!continues(this.#notebook.page, page)) return;
    const beside = latest ?? words.at(-1);
    const line = (beside?.line ?? 1) + (broken?.text === "\n" ? 0.5 : 0);
    const streamed = { ...text, line, block: beside?.block };
    const place = words.indexOf(beside) + (reopened ? 0 : 1);
    this.#listener.onUnsettled(words.toSpliced(place, reopened ? 1 : 0, streamed));
  }

  async #rest() {
    const wait = this.#restAt - performance.now();
    if (wait > 0) await new Promise((wake) => setTimeout((this.#wake = wake), wait));
  }

  /** Words for earlier ink may show while the person writes on, but not once that ink has gone. */
  async #readWhole() {
    const { page } = this.#notebook;
    let reading = { page, answer: null, words: [] };
    await reporting(async () => (reading = await this.read(page, byId("how").open)))();
    if (continues(this.#notebook.page, page)) this.#listener.onReading((this.last = reading));
  }
}
