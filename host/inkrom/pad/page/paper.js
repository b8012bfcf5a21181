// A surface that shows strokes, and takes new ones from a pen, a finger or a mouse.

import { svg } from "./dom.js";
import { bounds, outline } from "./geometry.js";

const PALM_MS = 1500; // a touch this soon after the pen was near is the hand that holds it
const MARGIN = 24;

export class Paper {
  #element;
  #onStroke;
  #strokes = [];
  #paths = [];
  #zoom = 1; // units of ink to a pixel
  #wet = null; // the stroke being written
  #penSeen = -Infinity;

  constructor(element, onStroke) {
    this.#element = element;
    this.#onStroke = onStroke;
    element.addEventListener("pointerdown", (event) => this.#begin(event));
    element.addEventListener("pointermove", (event) => this.#extend(event));
    element.addEventListener("pointerup", (event) => this.#end(event));
    element.addEventListener("pointercancel", (event) => this.#holds(event) && this.#drop());
    element.addEventListener("contextmenu", (event) => event.preventDefault());
    // Or Chromium takes a quick stroke for a fling, and spends the next tap on stopping it.
    element.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    new ResizeObserver(() => this.#fit()).observe(element);
  }

  show(strokes) {
    const drawn = new Map(this.#strokes.map((stroke, i) => [stroke, this.#paths[i]]));
    this.#strokes = strokes;
    this.#paths = strokes.map((stroke) => drawn.get(stroke) ?? svg("path", { d: outline(stroke) }));
    this.#element.replaceChildren(...this.#paths, ...(this.#wet ? [this.#wet.path] : []));
    this.#fit();
  }

  /** Colours the strokes with these numbers, and no others. */
  light(numbers) {
    this.#paths.forEach((path, i) => path.classList.toggle("lit", numbers.includes(i)));
  }

  /** Shrinks ink that would not fit, as from a file or after the window has narrowed. */
  #fit() {
    const { width, height } = this.#element.getBoundingClientRect();
    if (!width || !height) return;
    const { right, bottom } = bounds(this.#strokes);
    const reach = Math.max(right / width, bottom / height);
    // Ink that fits is left still, so that the paper never moves under the pen.
    if (reach > this.#zoom + 0.001 || reach < this.#zoom / 2)
      this.#zoom = Math.max(1, right / (width - MARGIN), bottom / (height - MARGIN));
    this.#element.setAttribute("viewBox", `0 0 ${width * this.#zoom} ${height * this.#zoom}`);
    this.#element.style.setProperty("--nib", `${Math.max(3, this.#zoom)}px`);
  }

  #holds(event) {
    if (event.pointerType === "pen") this.#penSeen = event.timeStamp;
    return this.#wet?.pointer === event.pointerId;
  }

  #begin(event) {
    const isPalm = event.pointerType === "touch" && event.timeStamp - this.#penSeen < PALM_MS;
    if (event.button !== 0 || isPalm || (this.#wet && event.pointerType === "touch")) return;
    this.#drop(); // a palm that landed before the pen
    this.#element.setPointerCapture(event.pointerId);
    this.#wet = { pointer: event.pointerId, points: [], path: svg("path") };
    this.#element.append(this.#wet.path);
    this.#extend(event);
  }

  #extend(event) {
    if (!this.#holds(event)) return;
    const { points, path } = this.#wet;
    const { left, top, width, height } = this.#element.getBoundingClientRect();
    const place = (pixels, limit) =>
      Math.round(Math.min(Math.max(pixels, 0), limit) * this.#zoom * 100) / 100;
    const samples = event.getCoalescedEvents?.() ?? [];
    for (const { clientX, clientY, timeStamp } of samples.length ? samples : [event]) {
      const [x, y] = [place(clientX - left, width), place(clientY - top, height)];
      const last = points.at(-1);
      if (x !== last?.[0] || y !== last?.[1]) points.push([x, y, Math.round(timeStamp)]);
    }
    path.setAttribute("d", outline(points));
  }

  #end(event) {
    if (!this.#holds(event)) return;
    this.#extend(event);
    const { points } = this.#wet;
    this.#drop();
    this.#onStroke(points);
  }

  #drop() {
    this.#wet?.path.remove();
    this.#wet = null;
  }
}
