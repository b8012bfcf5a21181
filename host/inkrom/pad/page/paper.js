// A surface that shows strokes, and on which a pen, a finger or a mouse writes, erases and moves.

import { svg } from "./dom.js";
import { bounds, comesWithin, outline, widened } from "./geometry.js";
import { listenForPointers, samplesOf } from "./pointers.js";
import { View } from "./view.js";

const ERASER_PIXELS = 9; // its radius
const BLOCK_MARGIN = 12;

export class Paper {
  view;
  #element;
  #layers = { blocks: svg("g"), ink: svg("g"), wet: svg("g") };
  #strokes = [];
  #paths = [];

  /** `onErase` gets strokes' numbers. Without it the paper only takes writing. */
  constructor(element, onStroke, onErase) {
    this.#element = element;
    this.view = new View(element);
    element.append(...Object.values(this.#layers));
    const tools = { pen: (event) => this.#write(event, onStroke) };
    if (onErase) {
      tools.eraser = (event) => this.#erase(event, onErase);
      tools.move = (...events) => this.#move(events);
    }
    listenForPointers(element, tools, () => element.dataset.tool ?? "pen");
  }

  set tool(name) {
    this.#element.dataset.tool = name;
  }

  show(strokes) {
    const drawn = new Map(this.#strokes.map((stroke, i) => [stroke, this.#paths[i]]));
    const appended = this.#strokes.every((stroke, i) => stroke === strokes[i]);
    const kept = appended ? this.#strokes.length : 0;
    this.#strokes = strokes;
    this.#paths = strokes.map((stroke) => drawn.get(stroke) ?? svg("path", { d: outline(stroke) }));
    if (!appended) {
      this.#layers.ink.replaceChildren();
      this.showBlocks([]);
    }
    this.#layers.ink.append(...this.#paths.slice(kept));
    this.view.hold(bounds(strokes));
  }

  /** Gives a class to the strokes with these numbers, and to no others. */
  mark(kind, numbers) {
    const marked = new Set(numbers);
    this.#paths.forEach((path, number) => path.classList.toggle(kind, marked.has(number)));
  }

  /** Frames and numbers each box. */
  showBlocks(boxes) {
    const frames = boxes.flatMap((box, i) => {
      const [x, y, right, bottom] = widened(box, BLOCK_MARGIN);
      const frame = svg("rect", { x, y, width: right - x, height: bottom - y, rx: BLOCK_MARGIN });
      return [frame, svg("circle", { cx: x, cy: y }), svg("text", { x, y }, `${i + 1}`)];
    });
    this.#layers.blocks.replaceChildren(...frames);
  }

  #write(first, onStroke) {
    const [points, path] = [[], svg("path")];
    const move = (event) => {
      for (const sample of samplesOf(event)) {
        const [[x, y], last] = [this.view.inkAt(sample), points.at(-1)];
        if (x !== last?.[0] || y !== last?.[1]) points.push([x, y, Math.round(sample.timeStamp)]);
      }
      path.setAttribute("d", outline(points));
    };
    this.#layers.wet.append(path);
    move(first);
    return { move, cancel: () => path.remove(), end: () => (path.remove(), onStroke(points)) };
  }

  /** Whole strokes fade as the eraser meets them, and go when it is lifted. */
  #erase(first, onErase) {
    const met = new Set();
    const numbers = () => this.#strokes.flatMap((stroke, i) => (met.has(stroke) ? [i] : []));
    let from = this.view.inkAt(first);
    const move = (event) => {
      const radius = ERASER_PIXELS / this.view.zoom;
      for (const to of samplesOf(event).map((sample) => this.view.inkAt(sample))) {
        const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / radius) || 1;
        for (let step = 1; step <= steps; step++) {
          const place = from.map((start, axis) => start + ((to[axis] - start) * step) / steps);
          for (const stroke of this.#strokes)
            if (comesWithin(stroke, place, radius)) met.add(stroke);
        }
        from = to;
      }
      this.mark("fading", numbers());
    };
    const cancel = () => this.mark("fading", []);
    move(first);
    return { move, cancel, end: () => (cancel(), met.size && onErase(numbers())) };
  }

  /** One pointer drags the paper. Two also zoom it. */
  #move(first) {
    const middle = ([a, b = a]) => ({
      clientX: (a.clientX + b.clientX) / 2,
      clientY: (a.clientY + b.clientY) / 2,
    });
    const spread = ([a, b = a]) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
    const [grip, zoom] = [this.view.inkAt(middle(first)), this.view.zoom];
    return {
      move: (...events) =>
        this.view.pin(grip, middle(events), (zoom * spread(events)) / spread(first)),
    };
  }
}
