// What the engine does not say of a model. docs/reference/stored-formats.md has its layout.

const [SECTION_COUNT_AT, TABLE_AT, ENTRY_BYTES] = [16, 20, 12];

/** Of a model that the engine has accepted. The first models name none. */
export function languageOf(model) {
  const number = (at) => new DataView(model.buffer).getUint32(at);
  const text = (start, end) => new TextDecoder().decode(model.subarray(start, end));
  for (let i = 0, entry = TABLE_AT; i < number(SECTION_COUNT_AT); i++, entry += ENTRY_BYTES) {
    const [start, size] = [number(entry + 4), number(entry + 8)];
    if (text(entry, entry + 4) === "LOCL") return text(start + 4, start + size) || "en";
  }
  return "en";
}
