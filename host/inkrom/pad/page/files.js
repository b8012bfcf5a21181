// Opening ink and writer files, and saving them as downloads.

import { byId, html } from "./dom.js";
import { toPaperSize } from "./geometry.js";
import { reporting, say } from "./notice.js";
import { BLANK_PAGE } from "./page.js";
import { fromSaved } from "./saved.js";
import * as server from "./server.js";

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveWriter(writer, rom) {
  const name = `my-hand-${rom}.writer`;
  download(
    name,
    Uint8Array.from(atob(writer), (byte) => byte.charCodeAt(0)),
  );
  say(`Saved ${name}. Open it here next time, or give it to --writer.`);
}

/** `wordsOf(page)` reads it, with its corrections. */
export async function savePdf({ pages, name }, wordsOf) {
  const read = [];
  for (const page of pages) {
    if (pages.length > 1) say(`Reading page ${read.length + 1} of ${pages.length}…`);
    read.push({ strokes: page.strokes, words: await wordsOf(page) });
  }
  download(`${name}.pdf`, await server.pdf({ pages: read, title: name }));
  say(`Saved ${name}.pdf.`);
}

async function open(file, notebook) {
  const name = file.name.replace(/(?<=.)\.[^.]*$/, "");
  const own = /^\s*\{/.test(await file.slice(0, 99).text()) && fromSaved(await file.text());
  if (own) return notebook.openInk(own, name);
  const { writers, pages } = await server.open(file);
  if (writers) return notebook.openWriter(writers);
  notebook.openInk(
    pages.map((strokes) => ({ ...BLANK_PAGE, strokes: toPaperSize(strokes) })),
    name,
  );
}

/** Through the Open button, or dropped on the page. */
export function listenForFiles(notebook) {
  const picker = byId("file");
  const take = reporting((file) =>
    open(file, notebook).catch(({ message }) => {
      throw new Error(message.startsWith(file.name) ? message : `${file.name}: ${message}`);
    }),
  );
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    if (picker.files.length) await take(picker.files[0]);
    picker.value = ""; // so that the same file can be opened again
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
}
