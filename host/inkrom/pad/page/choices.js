// The ROM, context and backend menus.

import { byId } from "./dom.js";

const { rom, context, backend } = byId("choices").elements;

function offer(menu, names, wanted) {
  menu.replaceChildren(...names.map((name) => new Option(name, name, false, name === wanted)));
}

/** `roms` gives each ROM's contexts, the default ROM first. */
export function offerChoices({ roms, backends }, onChange) {
  const offerContexts = () =>
    offer(
      context,
      roms.find(({ name }) => name === rom.value).contexts,
      context.value || "general",
    );
  offer(
    rom,
    roms.map(({ name }) => name),
  );
  offer(backend, backends);
  offerContexts();
  rom.addEventListener("change", offerContexts);
  byId("choices").addEventListener("change", onChange);
}

export const chosen = () => ({ rom: rom.value, context: context.value, backend: backend.value });
