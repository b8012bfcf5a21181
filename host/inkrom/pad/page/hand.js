// The writer file that a sheet's lessons make for a ROM.

import { counted } from "./dom.js";
import * as server from "./server.js";

let last = { inputs: [] };

/** Gives `writer`, in base 64 or null, and `refusals`: for each lesson, why it was refused or null. */
export async function handOf({ lessons, opened }, rom) {
  const start = opened[rom] ?? null;
  if (!lessons.length) return { writer: start, refusals: [] };
  const inputs = [rom, start, lessons];
  if (inputs.every((input, i) => input === last.inputs[i])) return last.hand;
  const hand = await server.learn({ rom, writer: start, lessons });
  last = { inputs, hand };
  return hand;
}

export function describeHand({ opened }, rom, { refusals }) {
  const taught = refusals.filter((refusal) => !refusal).length;
  const sources = [opened[rom] && "a writer file", taught && counted(taught, "sample")].filter(
    Boolean,
  );
  if (sources.length) return `It knows your hand from ${sources.join(" and ")}.`;
  if (Object.keys(opened).length) return `The writer file that you opened is not for ${rom}.`;
  return "It learns from your corrections, or from a few lines that you copy out.";
}
