// Choosing one of a word's alternatives, or typing the right text.

import { byId, html, percent } from "./dom.js";
import { joinWords } from "./words.js";

const EDGE = 8;

/** `following` are the rest of the line's words, which may be parts of this one. */
export function openEditor(button, word, { following, onSelection, onCorrection }) {
  const editor = byId("editor");
  const spelling = byId("spelling");

  function choose(text) {
    editor.hidePopover();
    onCorrection({ strokes: word.strokes, text });
  }

  const choices = word.alternatives.map((text) =>
    html("button", { click: () => choose(text) }, text),
  );
  byId("alternatives").replaceChildren(...choices);
  byId("confidence").textContent = "confidence" in word ? `${percent(word.confidence)} sure` : "";
  byId("join").hidden = !following.length;
  byId("join").onclick = () => {
    const [next, ...rest] = following;
    openEditor(button, joinWords(word, next), { following: rest, onSelection, onCorrection });
  };
  spelling.value = word.text;
  spelling.form.onsubmit = (event) => {
    event.preventDefault();
    const text = spelling.value.trim().replace(/\s+/g, " ").normalize();
    if (text) choose(text);
  };
  editor.ontoggle = ({ newState }) => newState === "closed" && onSelection([]);

  editor.togglePopover(true);
  placeBeside(button, editor);
  onSelection(word.strokes);
  // On a touch screen, focus in the field would raise a keyboard over the alternatives.
  const first = (matchMedia("(pointer: coarse)").matches && choices[0]) || spelling;
  first.focus();
  first.select?.();
}

export const closeEditor = () => byId("editor").togglePopover(false);

function placeBeside(button, editor) {
  const { left, top, bottom } = button.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = editor;
  const fitsBelow = bottom + height + EDGE < innerHeight || top < height + EDGE;
  const rightmost = document.documentElement.clientWidth - width - EDGE;
  editor.style.left = `${scrollX + Math.max(EDGE, Math.min(left, rightmost))}px`;
  editor.style.top = `${scrollY + (fitsBelow ? bottom + 4 : top - height - 4)}px`;
}
