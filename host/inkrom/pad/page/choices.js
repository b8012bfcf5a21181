// The language, context, ROM and backend menus.

import { byId } from "./dom.js";

const { language, context, rom, backend } = byId("choices").elements;
export const AUTO = "auto";

const LANGUAGE_NAMES = new Intl.DisplayNames("en", { type: "language" });
const isLanguageCode = (name) => /^[a-z]{2,3}$/.test(name); // a recipe may use any name

export function nameOfLanguage(choice) {
  const named = (name) => (isLanguageCode(name) ? LANGUAGE_NAMES.of(name) : name);
  return choice === AUTO ? "Automatic" : choice.split(",").map(named).join(" and ");
}

function offer(menu, values, wanted, nameOf = String) {
  const option = (value) => new Option(nameOf(value), value, false, value === wanted);
  menu.replaceChildren(...values.map(option));
}

/** `roms` gives each ROM's contexts and languages. The default ROM and language come first. */
export function offerChoices({ roms, backends }, onChange) {
  function offerWhatTheRomHas() {
    const { contexts, languages } = roms.find(({ name }) => name === rom.value);
    const [own, ...others] = languages;
    const more = others.length ? [AUTO, ...others, ...others.map((one) => `${one},${own}`)] : [];
    offer(language, [own, ...more], language.value, nameOfLanguage);
    offer(context, contexts, context.value || "general");
  }
  offer(
    rom,
    roms.map(({ name }) => name),
  );
  offer(backend, backends);
  offerWhatTheRomHas();
  rom.addEventListener("change", offerWhatTheRomHas);
  byId("choices").addEventListener("change", onChange);
}

export const chosen = () => Object.fromEntries(new FormData(byId("choices")));
