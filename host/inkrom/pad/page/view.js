// Zoom and scrolling. The paper starts at its top left corner, and grows as far as it is needed.

import { clamp, MARGIN } from "./geometry.js";

export const [LEAST_ZOOM, MOST_ZOOM] = [0.01, 8];
const WHEEL_PIXELS = 250; // to zoom by a factor of e

export class View {
  zoom = 1; // pixels to a unit of ink
  onZoom = () => {};
  #sheet;
  #frame;
  #reach = [0, 0]; // the ink's right and bottom

  /** The sheet's parent is what scrolls. */
  constructor(sheet) {
    this.#sheet = sheet;
    this.#frame = sheet.parentElement;
    this.#frame.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /** The place on the paper under a pointer, or the nearest that is in sight. */
  inkAt({ clientX, clientY }) {
    const frame = this.#frame;
    const { left, top } = frame.getBoundingClientRect();
    return [
      clamp(clientX - left, 0, frame.clientWidth) + frame.scrollLeft,
      clamp(clientY - top, 0, frame.clientHeight) + frame.scrollTop,
    ].map((pixels) => Math.round((pixels / this.zoom) * 100) / 100);
  }

  /** Makes room for ink with this box. The paper never moves under the pen. */
  hold([, , right, bottom]) {
    this.#reach = [Math.max(right, 0), Math.max(bottom, 0)];
    this.#set(this.zoom, this.#frame.scrollLeft, this.#frame.scrollTop);
  }

  /** From the top, shrunk if need be, so that the ink's width shows; or with `whole`, all of it. */
  fit(whole = false) {
    const room = [this.#frame.clientWidth, this.#frame.clientHeight];
    const [across, down] = this.#reach.map((reach, axis) =>
      reach <= room[axis] ? 1 : room[axis] / (reach + MARGIN),
    );
    this.#set(Math.max(whole ? Math.min(across, down) : across, LEAST_ZOOM), 0, 0);
  }

  /** Zooms and scrolls so that a place on the paper comes under a pointer. */
  pin([x, y], { clientX, clientY }, zoom = this.zoom) {
    const { left, top } = this.#frame.getBoundingClientRect();
    zoom = clamp(zoom, LEAST_ZOOM, MOST_ZOOM);
    this.#set(zoom, x * zoom - (clientX - left), y * zoom - (clientY - top));
  }

  /** About the top left of what shows, where a line of writing starts. */
  zoomTo(zoom) {
    const { left: clientX, top: clientY } = this.#frame.getBoundingClientRect();
    this.pin(this.inkAt({ clientX, clientY }), { clientX, clientY }, zoom);
  }

  /** Scrolls a box to the middle, unless it is in sight. */
  reveal(box) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#frame;
    const [left, top, right, bottom] = box.map((edge) => edge * this.zoom);
    const toShow = (start, end, scrolled, room) =>
      start >= scrolled && end <= scrolled + room ? scrolled : (start + end - room) / 2;
    this.#frame.scrollTo(
      toShow(left, right, scrollLeft, clientWidth),
      toShow(top, bottom, scrollTop, clientHeight),
    );
  }

  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return; // a trackpad's pinch also comes with ctrlKey
    event.preventDefault();
    const factor = Math.exp(-clamp(event.deltaY, -60, 60) / WHEEL_PIXELS);
    this.pin(this.inkAt(event), event, this.zoom * factor);
  }

  #set(zoom, scrollLeft, scrollTop) {
    const [right, bottom] = this.#reach.map((reach) => reach * zoom);
    const margin = right > this.#frame.clientWidth ? MARGIN * zoom : 0;
    const { style } = this.#sheet;
    style.setProperty("--zoom", (this.zoom = zoom));
    style.width = `max(100% + ${Math.max(scrollLeft, 0)}px, ${right + margin}px)`;
    style.height = `max(100% + ${Math.max(scrollTop, 0)}px, 60% + ${bottom}px)`;
    this.#frame.scrollTo(scrollLeft, scrollTop);
    this.onZoom();
  }
}
