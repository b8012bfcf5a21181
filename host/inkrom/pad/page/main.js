// Joins the parts: every change to the sheet or the menus leads to a new reading.

import { chosen, offerChoices } from "./choices.js";
import { byId } from "./dom.js";
import { closeEditor } from "./editor.js";
import { Enrolment } from "./enrolment.js";
import { listenForFiles, saveInk, saveWriter } from "./files.js";
import { describeHand, handOf } from "./hand.js";
import { showTrace } from "./inspector.js";
import { reporting, say } from "./notice.js";
import { Paper } from "./paper.js";
import * as server from "./server.js";
import { Sheet } from "./sheet.js";
import { listenForShortcuts } from "./shortcuts.js";
import { showFigures, Transcript } from "./transcript.js";
import { shownWords, textOf } from "./words.js";

const sheet = new Sheet(refresh);
const paper = new Paper(byId("paper"), (stroke) => sheet.add(stroke));
const transcript = new Transcript(paper, reporting(correct));
const enrolment = new Enrolment(reporting(enrol));
let reading = null; // a promise, while one is under way
let stale = false;
let shownInk = [];

/** Words for earlier ink may show while the person writes on, but not once that ink has gone. */
const isOnPaper = (strokes) => strokes.every((stroke, i) => stroke === sheet.now.strokes[i]);

function refresh() {
  closeEditor();
  paper.show(sheet.now.strokes);
  byId("undo").disabled = !sheet.canUndo;
  byId("clear").disabled = byId("save").disabled = !sheet.now.strokes.length;
  byId("text").inert = !isOnPaper(shownInk);
  stale = true;
  reading ??= readUntilFresh();
}

/** One request at a time, so that a slow backend skips the ink that is already out of date. */
async function readUntilFresh() {
  byId("text").ariaBusy = "true";
  while (stale) {
    stale = false;
    const [state, choices] = [sheet.now, chosen()];
    let answer = null;
    await reporting(async () => (answer = await read(state, choices)))();
    if (isOnPaper(state.strokes)) show(state.strokes, answer);
  }
  byId("text").ariaBusy = "false";
  reading = null;
}

async function read(state, choices) {
  const hand = await handOf(state, choices.rom);
  byId("learned").textContent = describeHand(state, choices.rom, hand);
  byId("save-writer").hidden = byId("forget").hidden = !hand.writer;
  if (!state.strokes.length) return null;
  return server.read({
    ...choices,
    strokes: state.strokes,
    writer: hand.writer,
    trace: byId("how").open,
  });
}

function show(strokes, answer) {
  shownInk = strokes;
  byId("text").inert = false;
  transcript.show(shownWords(answer?.words ?? [], sheet.now.corrections));
  byId("copy").disabled = !transcript.words.length;
  showFigures(answer);
  showTrace(answer?.trace);
}

async function settledText() {
  await reading;
  return textOf(transcript.words);
}

async function correct(word) {
  sheet.correct(word);
  const state = sheet.now;
  await reading;
  const refusal = (await handOf(state, chosen().rom)).refusals.at(-1);
  say(refusal ? `Corrected, but not learned: ${refusal}.` : `Learned “${word.text}”.`);
}

async function enrol(lessons, finished) {
  sheet.teach(lessons);
  await reading;
  if (finished) await saveHand();
}

async function saveHand() {
  const { rom } = chosen();
  saveWriter((await handOf(sheet.now, rom)).writer, rom);
}

const actions = {
  undo: () => sheet.undo(),
  clear: () => sheet.replaceInk([]),
  copy: async () => {
    await navigator.clipboard.writeText(await settledText());
    say("Copied.");
  },
  save: async () => {
    const text = await settledText();
    saveInk(sheet.now.strokes, text);
  },
  enrol: () => enrolment.begin(chosen().rom),
  forget: () => sheet.forget(),
  "save-writer": saveHand,
};
for (const [id, action] of Object.entries(actions))
  byId(id).addEventListener("click", reporting(action));
byId("how").addEventListener("toggle", refresh);
listenForFiles(sheet);
listenForShortcuts();

reporting(async () => {
  offerChoices(await server.choices(), refresh);
  refresh();
})();
