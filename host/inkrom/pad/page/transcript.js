// The text as a button for each word, and what reading it found and cost.

import { AUTO, chosen, nameOfLanguage } from "./choices.js";
import { byId, counted, html } from "./dom.js";
import { openEditor } from "./editor.js";
import { grouped } from "./words.js";

const DOUBTFUL = 0.6;

export class Transcript {
  #words = [];
  #buttons = [];
  #paper;
  #onCorrection;

  constructor(paper, onCorrection) {
    this.#paper = paper;
    this.#onCorrection = onCorrection;
  }

  /** Among the words may be a stream's text, as {settled, unsettled, line, block}. */
  show(items) {
    const focused = this.#buttons.indexOf(document.activeElement);
    this.#words = items.filter((item) => item.strokes);
    const buttons = new Map(this.#words.map((word) => [word, this.#button(word)]));
    this.#buttons = [...buttons.values()];
    const spaced = (item) => [buttons.get(item) ?? streamed(item), " "];
    const lines = (block) =>
      grouped(block, "line").map((line) => html("p", {}, ...line.flatMap(spaced)));
    byId("text").replaceChildren(
      ...grouped(items, "block").map((block) => html("div", {}, ...lines(block))),
    );
    followStream();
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
    const place = this.#words.indexOf(word);
    this.#paper.view.reveal(word.box);
    openEditor(button, word, {
      following: this.#words.slice(place + 1).filter(({ line }) => line === word.line),
      onSelection: (strokes) => this.#light(strokes),
      onCorrection: (correction) => {
        this.#buttons[place]?.focus();
        this.#onCorrection(correction);
      },
    });
  }

  #light(strokes) {
    this.#paper.mark("lit", strokes);
    this.#words.forEach((word, i) =>
      this.#buttons[i].classList.toggle("lit", strokes.includes(word.strokes[0])),
    );
  }
}

const streamed = ({ settled, unsettled }) =>
  html("span", { class: "streamed" }, settled, html("span", { class: "unsettled" }, unsettled));

/** Scrolls the text alone, since the page must stay still under the pen. */
function followStream() {
  const [frame, text] = [byId("text-frame"), byId("text").querySelector(".streamed")];
  if (!text) return;
  const [outer, inner] = [frame, text].map((element) => element.getBoundingClientRect());
  frame.scrollTop += Math.max(inner.bottom - outer.bottom, 0) + Math.min(inner.top - outer.top, 0);
}

/** `answer` is the server's, or null. */
export function showFigures(answer, blocks) {
  const bold = (text) => html("b", {}, text);
  const key = (kind, count, meaning) =>
    count ? [html("span", { class: `key ${kind}` }, meaning)] : [];
  const [drawing, struck] = [answer?.drawing.length, answer?.struck.length];
  byId("legend").replaceChildren(
    ...key("block", blocks > 1, counted(blocks, "block")),
    ...key("drawing", drawing, `${counted(drawing, "stroke")} of drawing`),
    ...key("struck", struck, `${counted(struck, "stroke")} struck out`),
  );
  const parts = [];
  if (answer && chosen().language === AUTO)
    parts.push(`Read as ${nameOfLanguage(answer.language)}. `);
  if (answer?.modelled) {
    const { seconds, megahertz, ram_bytes } = answer.modelled;
    parts.push(`ARM610 at ${megahertz} MHz, modelled: `, bold(`${seconds.toFixed(2)} s`));
    parts.push(" and ", bold(`${ram_bytes.toLocaleString("en")} bytes`), " of RAM");
  }
  byId("figures").replaceChildren(...parts);
}
