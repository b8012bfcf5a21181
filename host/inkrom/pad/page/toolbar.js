// The buttons around the paper: tools, undo and redo, pages and zoom.

import { byId, percent } from "./dom.js";
import { LEAST_ZOOM, MOST_ZOOM } from "./view.js";

const TOOLS = ["pen", "eraser", "move"];
const ZOOM_STEP = 1.25;

export const gesturesAreOn = () => byId("gestures").ariaPressed === "true";

export function listenToToolbar(notebook, paper) {
  const { view } = paper;
  const choose = (tool) => () => {
    paper.tool = tool;
    for (const id of TOOLS) byId(id).ariaPressed = id === tool;
  };
  const actions = {
    ...Object.fromEntries(TOOLS.map((tool) => [tool, choose(tool)])),
    gestures: () => (byId("gestures").ariaPressed = !gesturesAreOn()),
    undo: () => notebook.undo(),
    redo: () => notebook.redo(),
    clear: () => notebook.clear(),
    "previous-page": () => notebook.turnTo(notebook.now.at - 1),
    "next-page": () => notebook.turnTo(notebook.now.at + 1),
    "add-page": () => notebook.addPage(),
    "zoom-out": () => view.zoomTo(view.zoom / ZOOM_STEP),
    "zoom-in": () => view.zoomTo(view.zoom * ZOOM_STEP),
    zoom: () => view.zoomTo(1),
    fit: () => view.fit(true),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  byId("page").addEventListener("change", ({ target }) => {
    if (target.checkValidity()) notebook.turnTo(target.valueAsNumber - 1);
    else target.value = notebook.now.at + 1;
  });
  view.onZoom = () => {
    byId("zoom").textContent = percent(view.zoom);
    byId("zoom-out").disabled = view.zoom <= LEAST_ZOOM;
    byId("zoom-in").disabled = view.zoom >= MOST_ZOOM;
  };
}

export function updateToolbar(notebook) {
  const { pages, at } = notebook.now;
  const enabled = {
    undo: notebook.canUndo,
    redo: notebook.canRedo,
    clear: notebook.page.strokes.length || pages.length > 1,
    save: notebook.hasInk,
    pdf: notebook.hasInk,
    "previous-page": at > 0,
    "next-page": at + 1 < pages.length,
  };
  for (const [id, is] of Object.entries(enabled)) byId(id).disabled = !is;
  byId("page-count").textContent = byId("page").max = pages.length;
  byId("page").value = at + 1;
}
