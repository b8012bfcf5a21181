// How it read the ink: each phrase's diagram, beside the top classes of the look pointed at.

import { drawPhrase } from "./diagram.js";
import { byId, html, percent } from "./dom.js";

const NAMES = { "": "none", " ": "space" };
const STEPS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
const LEGENDS = {
  Segment:
    "The ink is levelled and cut into pieces. Each cell is a run of pieces that the net tried as a character",
  Frame:
    "The ink is levelled, and the net scores a frame at each dot along the pen's path. Each cell is a frame",
};

const kindOf = (look) => (look?.pen ? "Frame" : "Segment");

/** `trace` is the server's, or undefined. */
export function showTrace(trace) {
  const view = byId("inspector");
  const phrases = trace?.phrases.filter((phrase) => phrase.looks.length) ?? [];
  if (!phrases.length) {
    view.replaceChildren(
      html("p", {}, "Write something, and the engine's work on it appears here."),
    );
    return;
  }
  const legend =
    `${LEGENDS[kindOf(phrases[0].looks[0])]}, with its top class; · is no character. ` +
    "Beneath is the path that won once the language had its say. Point at a cell, or use the arrow keys.";
  const omission = trace.omitted ? ` Only the last ${trace.phrases.length} phrases are shown.` : "";
  view.replaceChildren(html("p", {}, legend + omission), ...phrases.map(figureOf));
}

function figureOf(phrase) {
  const { looks, path } = phrase;
  const { picture, mark } = drawPhrase(phrase, choose);
  const caption = html("figcaption");
  const attributes = {
    class: "diagram",
    tabindex: 0,
    role: "slider",
    "aria-label": `The reading of ${path.map((step) => step.text).join("")}`,
    "aria-valuemin": 1,
    "aria-valuemax": looks.length,
    keydown: (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      const next = Math.min(Math.max(chosen + STEPS[event.key], 0), looks.length - 1);
      choose(next).scrollIntoView({ block: "nearest", inline: "nearest" });
    },
  };
  const diagram = html("div", attributes, picture);
  let chosen;

  function choose(number) {
    chosen = number;
    const title = `${kindOf(looks[number])} ${number + 1} of ${looks.length}`;
    const classes = looks[number].classes.map(([name, chance]) => [
      NAMES[name] ?? name,
      percent(chance),
    ]);
    caption.replaceChildren(title, ...classes.map(rowOf));
    diagram.setAttribute("aria-valuenow", number + 1);
    diagram.setAttribute("aria-valuetext", `${title}: ${classes.flat().join(" ")}`);
    return mark(number);
  }

  choose(path[0]?.look ?? 0);
  return html("figure", { class: "phrase" }, diagram, caption);
}

function rowOf([name, chance]) {
  const bar = html("i");
  bar.style.width = chance;
  return html("div", { class: "class" }, html("b", {}, name), bar, html("span", {}, chance));
}
