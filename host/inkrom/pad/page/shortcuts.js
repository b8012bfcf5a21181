// Keys that press the page's buttons, as each button's aria-keyshortcuts names them.

export function listenForShortcuts() {
  const buttons = new Map();
  for (const button of document.querySelectorAll("[aria-keyshortcuts]"))
    for (const keys of button.getAttribute("aria-keyshortcuts").split(" "))
      buttons.set(keys.toLowerCase(), button);

  addEventListener("keydown", (event) => {
    if (event.target.closest("input, select, dialog, [popover]") || event.altKey) return;
    const control =
      event.ctrlKey || event.metaKey ? `control+${event.shiftKey ? "shift+" : ""}` : "";
    const button = buttons.get(control + event.key.toLowerCase().replace("+", "plus"));
    if (!button || (button.id === "copy" && !getSelection().isCollapsed)) return;
    event.preventDefault();
    button.click();
  });
}
