// Joins the parts: every change to the notebook or the menus leads to a new reading.

import { chosen, offerChoices } from "./choices.js";
import { byId } from "./dom.js";
import { closeEditor } from "./editor.js";
import { Enrolment } from "./enrolment.js";
import { download, listenForFiles, savePdf, saveWriter } from "./files.js";
import { around } from "./geometry.js";
import { describeHand, handOf } from "./hand.js";
import { showTrace } from "./inspector.js";
import { Notebook } from "./notebook.js";
import { reporting, say } from "./notice.js";
import { BLANK_PAGE, continues, withoutStrokes } from "./page.js";
import { Paper } from "./paper.js";
import { Reader } from "./reader.js";
import { toSaved } from "./saved.js";
import * as server from "./server.js";
import { listenForShortcuts } from "./shortcuts.js";
import { gesturesAreOn, listenToToolbar, updateToolbar } from "./toolbar.js";
import { showFigures, Transcript } from "./transcript.js";
import { grouped, textOf } from "./words.js";

const notebook = new Notebook(refresh);
const paper = new Paper(
  byId("paper"),
  (stroke) => reader.write(stroke, gesturesAreOn()),
  (numbers) => notebook.edit(withoutStrokes(notebook.page, numbers)),
);
const transcript = new Transcript(paper, reporting(correct));
const reader = new Reader(notebook, {
  onHand: showHand,
  onReading: showReading,
  onUnsettled: (words) => transcript.show(words),
});
const enrolment = new Enrolment(reporting(enrol));
const labels = new WeakMap(); // by page, its text as it was last shown
let shown = { page: BLANK_PAGE, at: -1 };

function refresh() {
  const { page, now } = notebook;
  const before = new Set(shown.page.strokes);
  const isOtherInk = !page.strokes.some((stroke) => before.has(stroke));
  closeEditor();
  paper.show(page.strokes);
  if (now.at !== shown.at || (isOtherInk && page.strokes.length > 1)) paper.view.fit();
  shown = { page, at: now.at };
  updateToolbar(notebook);
  byId("text").inert = !continues(page, reader.last.page);
  reader.refresh();
}

function showHand(state, rom, hand) {
  byId("learned").textContent = describeHand(state, rom, hand);
  byId("save-writer").hidden = byId("forget").hidden = !hand.writer;
}

function showReading({ page, answer, words }) {
  const blocks = grouped(words, "block").map((block) => around(block.map((word) => word.box)));
  labels.set(page, textOf(words));
  byId("text").inert = false;
  byId("copy").disabled = !words.length;
  transcript.show(words);
  paper.showBlocks(blocks.length > 1 ? blocks : []);
  for (const kind of ["drawing", "struck"]) paper.mark(kind, answer?.[kind] ?? []);
  showFigures(answer, blocks.length);
  showTrace(answer?.trace);
}

async function correct(word) {
  notebook.correct(word);
  const state = notebook.now;
  await reader.settle();
  const refusal = (await handOf(state, chosen().rom)).refusals.at(-1);
  say(refusal ? `Corrected, but not learned: ${refusal}.` : `Learned “${word.text}”.`);
}

async function enrol(lessons, finished) {
  notebook.teach(lessons);
  await reader.settle();
  if (finished) await saveHand();
}

async function saveHand() {
  const { rom } = chosen();
  saveWriter((await handOf(notebook.now, rom)).writer, rom);
}

const actions = {
  copy: async () => {
    await reader.settle();
    await navigator.clipboard.writeText(textOf(reader.last.words));
    say("Copied.");
  },
  save: async () => {
    await reader.settle();
    const { pages, name } = notebook.now;
    download(
      `${name}.json`,
      toSaved(pages, (page) => labels.get(page)),
    );
  },
  pdf: async () => {
    await reader.settle();
    await savePdf(notebook.now, async (page) => (await reader.read(page)).words);
  },
  enrol: () => enrolment.begin(chosen().rom),
  forget: () => notebook.forget(),
  "save-writer": saveHand,
};
for (const [id, action] of Object.entries(actions))
  byId(id).addEventListener("click", reporting(action));
byId("how").addEventListener("toggle", refresh);
listenToToolbar(notebook, paper);
listenForFiles(notebook);
listenForShortcuts();

reporting(async () => {
  offerChoices(await server.choices(), refresh);
  refresh();
})();
