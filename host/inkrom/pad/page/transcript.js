// The text as a button for each word, and what reading it cost.

import { byId, html } from "./dom.js";
import { openEditor } from "./editor.js";
import { inLines } from "./words.js";

const DOUBTFUL = 0.6;

export class Transcript {
  words = [];
  #buttons = [];
  #paper;
  #onCorrection;

  constructor(paper, onCorrection) {
    this.#paper = paper;
    this.#onCorrection = onCorrection;
  }

  show(words) {
    const focused = this.#buttons.indexOf(document.activeElement);
    this.words = words;
    this.#buttons = words.map((word) => this.#button(word));
    const spaced = (word) => [this.#buttons[words.indexOf(word)], " "];
    byId("text").replaceChildren(
      ...inLines(words).map((line) => html("p", {}, ...line.flatMap(spaced))),
    );
    this.#light([]);
    this.#buttons[focused]?.focus();
  }

  #button(word) {
    const kind = word.corrected ? "corrected" : word.confidence < DOUBTFUL ? "doubtful" : "";
    const unlessEditing = (strokes) => () =>
      byId("editor").matches(":popover-open") || this.#light(strokes);
    const attributes = {
      class: `word ${kind}`,
      "aria-haspopup": "dialog",
      click: ({ target }) => this.#edit(word, target),
      pointerenter: unlessEditing(word.strokes),
      pointerleave: unlessEditing([]),
    };
    return html("button", attributes, word.text);
  }

  #edit(word, button) {
    const place = this.words.indexOf(word);
    openEditor(button, word, {
      following: this.words.slice(place + 1).filter(({ line }) => line === word.line),
      onSelection: (strokes) => this.#light(strokes),
      onCorrection: (correction) => {
        this.#buttons[place]?.focus();
        this.#onCorrection(correction);
      },
    });
  }

  #light(strokes) {
    this.#paper.light(strokes);
    this.words.forEach((word, i) =>
      this.#buttons[i].classList.toggle("lit", strokes.includes(word.strokes[0])),
    );
  }
}

/** `reading` is the server's answer, or null. */
export function showFigures(reading) {
  const bold = (text) => html("b", {}, text);
  const parts = [];
  if (reading?.modelled) {
    const { seconds, megahertz, ram_bytes } = reading.modelled;
    parts.push(`ARM610 at ${megahertz} MHz, modelled: `, bold(`${seconds.toFixed(2)} s`));
    parts.push(" and ", bold(`${ram_bytes.toLocaleString("en")} bytes`), " of RAM");
  }
  byId("figures").replaceChildren(...parts);
}
