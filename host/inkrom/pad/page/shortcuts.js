// Keys that press the page's buttons.

import { byId } from "./dom.js";

const WITH_CONTROL = { z: "undo", c: "copy", o: "open", s: "save" };
const ALONE = { delete: "clear" };

export function listenForShortcuts() {
  addEventListener("keydown", (event) => {
    if (event.target.closest("input, dialog, [popover]") || event.altKey || event.shiftKey) return;
    const id = (event.ctrlKey || event.metaKey ? WITH_CONTROL : ALONE)[event.key.toLowerCase()];
    if (!id || (id === "copy" && !getSelection().isCollapsed)) return;
    event.preventDefault();
    byId(id).click();
  });
}
