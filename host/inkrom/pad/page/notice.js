// A line that shows for a while at the foot of the page.

import { byId } from "./dom.js";

let timer;

export function say(message, isProblem = false) {
  const notice = byId("notice");
  notice.textContent = message;
  notice.classList.toggle("problem", isProblem);
  clearTimeout(timer);
  timer = setTimeout(() => notice.replaceChildren(), Math.max(2500, 80 * message.length));
}

/** The action, with its failure shown instead of thrown. */
export const reporting =
  (action) =>
  async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      say(error.message, true);
    }
  };
