// The file that Save writes: inkrom's own JSON ink, which every command reads, with the pad's
// corrections and breaks beside each page's strokes. docs/guides/pad.md describes it.

const INK_VERSION = 1;
const PAD_VERSION = 1;
const FARTHEST = 1e6;

/** `labelOf(page)` gives its text, if it has been read. */
export function toSaved(pages, labelOf) {
  const records = pages.map((page) => ({
    text: labelOf(page) || undefined,
    strokes: page.strokes,
    pad: { version: PAD_VERSION, corrections: page.corrections, breaks: page.breaks },
  }));
  const content = records.length > 1 ? { pages: records } : records[0];
  return `${JSON.stringify({ version: INK_VERSION, ...content })}\n`;
}

/** The pages, or null for a file that the pad did not write. */
export function fromSaved(text) {
  let content;
  try {
    content = JSON.parse(text);
  } catch {
    return null;
  }
  const records = content?.pages ?? [content];
  if (!isListOf(records, (record) => record?.pad) || !records.length) return null;
  if (content.version > INK_VERSION || records.some(({ pad }) => pad.version > PAD_VERSION))
    throw new Error("a newer inkrom saved it");
  return records.map(pageOf);
}

const isListOf = (value, test) => Array.isArray(value) && value.every(test);
const isPoint = (point) =>
  isListOf(point, Number.isFinite) && [0, 1].every((i) => point[i] >= 0 && point[i] < FARTHEST);

function pageOf({ strokes, pad: { corrections, breaks } }, at) {
  const isStroke = (number) => Number.isInteger(number) && number in strokes;
  const isCorrection = (made) =>
    typeof made?.text === "string" && isListOf(made.strokes, isStroke) && made.strokes.length;
  const isBreak = (made) => isStroke(made?.before - 1) && [" ", "\n"].includes(made.text);
  if (!isListOf(strokes, (stroke) => isListOf(stroke, isPoint) && stroke.length))
    throw new Error(`the strokes of page ${at + 1} are not as the pad saved them`);
  if (!isListOf(corrections, isCorrection) || !isListOf(breaks, isBreak))
    throw new Error(`the corrections of page ${at + 1} do not fit its strokes`);
  const identified = corrections.map((made) => ({ ...made, id: made.id ?? crypto.randomUUID() }));
  return { strokes, corrections: identified, breaks };
}
