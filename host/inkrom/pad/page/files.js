// Opening ink and writer files, and saving them as downloads.

import { byId, html } from "./dom.js";
import { toPaperSize } from "./geometry.js";
import { reporting, say } from "./notice.js";
import * as server from "./server.js";

const INK_FORMAT = 1;

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveInk(strokes, text) {
  download(
    "ink.json",
    `${JSON.stringify({ version: INK_FORMAT, text: text || undefined, strokes })}\n`,
  );
}

export function saveWriter(writer, rom) {
  const name = `my-hand-${rom}.writer`;
  download(
    name,
    Uint8Array.from(atob(writer), (byte) => byte.charCodeAt(0)),
  );
  say(`Saved ${name}. Open it here next time, or give it to --writer.`);
}

/** Through the Open button, or dropped on the page. */
export function listenForFiles(sheet) {
  const [picker, page] = [byId("file"), byId("page")];

  const open = reporting(async (file, number) => {
    const { writers, strokes, pages } = await server.open(file, number);
    if (writers) return sheet.openWriter(writers);
    sheet.replaceInk(toPaperSize(strokes));
    byId("pages").hidden = pages < 2;
    byId("file-name").textContent = `${file.name}:`;
    byId("page-count").textContent = page.max = pages;
    page.value = number;
    page.onchange = () => page.reportValidity() && open(file, page.valueAsNumber);
  });

  byId("open").addEventListener("click", () => picker.click());
  byId("clear").addEventListener("click", () => (byId("pages").hidden = true));
  picker.addEventListener("change", async () => {
    if (picker.files.length) await open(picker.files[0], 1);
    picker.value = ""; // so that the same file can be opened again
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0], 1);
  });
}
