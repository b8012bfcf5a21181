// A few lines to copy out, which teach it every small letter, capital and digit.

import { byId } from "./dom.js";
import { handOf } from "./hand.js";
import { Paper } from "./paper.js";

const PROMPTS = [
  "the quick",
  "brown fox",
  "jumps over",
  "a lazy dog",
  "THE QUICK",
  "BROWN FOX",
  "JUMPS OVER",
  "A LAZY DOG",
  "01234",
  "56789",
];

export class Enrolment {
  #paper = new Paper(byId("enrolment-paper"), (stroke) => this.#show([...this.#strokes, stroke]));
  #strokes = [];
  #lessons = [];
  #step = 0;
  #rom;

  /** `onEnd` gets the lessons, and whether the last line was reached. Closing early loses none. */
  constructor(onEnd) {
    const dialog = byId("enrolment");
    byId("again").addEventListener("click", () => this.#show([]));
    byId("skip").addEventListener("click", () => this.#goTo(this.#step + 1));
    byId("next").addEventListener("click", () => this.#accept());
    byId("enrolment-close").addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => {
      if (this.#lessons.length) onEnd(this.#lessons, this.#step === PROMPTS.length);
    });
    dialog.addEventListener("keydown", (event) => {
      if (event.key === "z" && (event.ctrlKey || event.metaKey))
        this.#show(this.#strokes.slice(0, -1));
    });
  }

  begin(rom) {
    this.#rom = rom;
    this.#lessons = [];
    this.#goTo(0);
    byId("enrolment").showModal();
    byId("skip").focus();
  }

  #goTo(step) {
    this.#step = step;
    if (step === PROMPTS.length) return byId("enrolment").close();
    byId("progress").value = step / PROMPTS.length;
    byId("step").textContent = `${step + 1} of ${PROMPTS.length}. Write this as you usually would:`;
    byId("prompt").textContent = PROMPTS[step];
    byId("next").textContent = step + 1 < PROMPTS.length ? "Next" : "Finish";
    this.#show([]);
  }

  #show(strokes, problem = "") {
    this.#strokes = strokes;
    this.#paper.show(strokes);
    byId("enrolment-problem").textContent = problem;
    byId("again").disabled = byId("next").disabled = !strokes.length;
    if (strokes.length) byId("next").focus();
  }

  async #accept() {
    const lesson = { text: PROMPTS[this.#step], strokes: this.#strokes };
    let problem;
    try {
      const {
        refusals: [refusal],
      } = await handOf({ lessons: [lesson], opened: {} }, this.#rom);
      if (refusal) problem = `Not learned: ${refusal}. Try again, or skip it.`;
    } catch (error) {
      problem = error.message;
    }
    if (lesson.strokes !== this.#strokes) return; // they wrote on, or pressed twice
    if (problem) return this.#show(this.#strokes, problem);
    this.#lessons.push(lesson);
    this.#goTo(this.#step + 1);
  }
}
