// What a mouse, a finger or the keys do to a flat plot, as edits for analysis/sandbox/edits.py.
// A handle is a button above the plot, so that elsewhere a drag still zooms and a finger scrolls.

import { element } from "./values.js";

const TAP_SLACK = { mouse: 3, touch: 8, pen: 5 }; // pixels that a pointer may travel within a tap
const GRAB_REACH = 30; // pixels
const STROKE_STEP = 4; // pixels
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const SVG = "http://www.w3.org/2000/svg";

export class Gestures {
  constructor(stage, plot, { onMove, onDrop }) {
    Object.assign(this, { plot, onMove, onDrop, handles: [], strokes: [] });
    this.sheet = element("div", "sandbox-sheet", stage);
    this.ink = this.sheet.appendChild(document.createElementNS(SVG, "svg")).appendChild(document.createElementNS(SVG, "polyline"));
    this.buttons = element("div", "", this.sheet);
    this.sheet.onpointerdown = (event) => this.press(event);
    this.sheet.onpointermove = (event) => this.drag(event);
    this.sheet.onpointerup = this.sheet.onpointercancel = (event) => this.lift(event);
    this.sheet.onkeydown = (event) => this.key(event);
  }

  use(tool) {
    this.sheet.dataset.tool = this.tool = tool;
    this.strokes = [];
  }

  show(handles, box) {
    Object.assign(this, { handles, box });
  }

  get axes() {
    const { xaxis, yaxis } = this.plot.div._fullLayout ?? {};
    return xaxis?._length && this.handles.length ? [xaxis, yaxis] : [];
  }

  pixels(place) {
    return this.axes.map((axis, j) => axis._offset + axis.d2p(place[j]));
  }

  // A round step of some three pixels, so that zooming in gives finer values.
  step({ range: [low, high] }) {
    return 10 ** Math.floor(Math.log10(Math.abs(high - low) / 100));
  }

  within(value, j) {
    return Math.min(Math.max(Number(value.toPrecision(13)), this.box[0][j]), this.box[1][j]);
  }

  placeOf(pixels, isRounded = true) {
    return this.axes.map((axis, j) => {
      const value = axis.p2d(Math.min(Math.max(pixels[j] - axis._offset, 0), axis._length));
      return this.within(isRounded ? Math.round(value / this.step(axis)) * this.step(axis) : value, j);
    });
  }

  // After every drawing and every zoom. Buttons are reused, so that the focus stays.
  place() {
    if (this.watched !== this.plot.div._ev) this.plot.div.on("plotly_relayout", () => this.place());
    this.watched = this.plot.div._ev;
    const handles = this.axes.length ? this.handles : [];
    while (this.buttons.children.length > handles.length) this.buttons.lastChild.remove();
    handles.forEach((handle, k) => {
      const button = this.buttons.children[k] ?? element("button", "sandbox-handle", this.buttons, { type: "button" });
      const pixels = this.pixels(handle.at);
      const isSeen = this.axes.every((axis, j) => Math.abs(pixels[j] - axis._offset - axis._length / 2) <= axis._length / 2);
      const title = `${handle.label} (${handle.at.map((value) => Number(value.toPrecision(6))).join(", ")})`;
      Object.assign(button, { handle, title, hidden: !isSeen, ariaLabel: handle.label });
      if (button !== this.held?.button) this.put(button, pixels);
    });
  }

  put(button, [x, y]) {
    button.style.translate = `${x}px ${y}px`;
  }

  pointer({ clientX, clientY }) {
    const { x, y } = this.sheet.getBoundingClientRect();
    return [clientX - x, clientY - y];
  }

  // Handles overlap, so the nearest one counts and not the topmost.
  nearest([x, y]) {
    let [found, least] = [undefined, GRAB_REACH];
    for (const button of this.buttons.children) {
      const [a, b] = this.pixels(button.handle.at);
      const gap = Math.hypot(a - x, b - y);
      if (!button.hidden && gap <= least) [found, least] = [button, gap];
    }
    return found;
  }

  press(event) {
    if (event.button || this.held || !this.axes.length) return;
    const from = this.pointer(event);
    const button = ["move", "remove"].includes(this.tool) ? this.nearest(from) : undefined;
    const start = button && this.pixels(button.handle.at);
    this.held = { id: event.pointerId, from, start, button, handle: button?.handle, path: [from] };
    this.sheet.setPointerCapture(event.pointerId);
    event.preventDefault();
    button?.focus({ preventScroll: true });
  }

  drag(event) {
    const { held } = this;
    if (held?.id !== event.pointerId) return;
    const now = this.pointer(event);
    const far = (from, limit) => Math.hypot(now[0] - from[0], now[1] - from[1]) > limit;
    held.hasMoved ||= far(held.from, TAP_SLACK[event.pointerType] ?? 3);
    if (!held.hasMoved) return;
    if (this.tool === "move" && held.handle) {
      const { kind, name } = held.handle;
      const to = this.placeOf(now.map((value, j) => value + held.start[j] - held.from[j]), kind !== "weight");
      this.put(held.button, this.pixels(to));
      if (String(to) === String(held.edit?.to)) return;
      held.edit = { kind, name, to };
      this.onMove(held.edit);
    } else if (this.isDrawing && far(held.path.at(-1), STROKE_STEP)) {
      held.path.push(now);
      this.ink.setAttribute("points", held.path.join(" "));
    }
  }

  get isDrawing() {
    return ["sketch", "igd_front"].includes(this.tool);
  }

  lift(event) {
    const { held } = this;
    if (held?.id !== event.pointerId) return;
    this.held = undefined;
    this.ink.removeAttribute("points");
    this.onDrop(event.type === "pointerup" ? this.finished(held, this.pointer(event)) : undefined);
  }

  finished({ edit, handle, path }, end) {
    if (this.tool === "add") return { kind: "add", to: this.placeOf(end) };
    if (this.isDrawing && path.length > 1) {
      this.strokes.push([...path, end].map((pixels) => this.placeOf(pixels, false)));
      return { kind: this.tool, strokes: [...this.strokes] };
    }
    if (edit || handle?.kind !== "move") return edit;
    return { kind: this.tool === "remove" ? "remove" : "choose", name: handle.name };
  }

  key(event) {
    const { handle } = event.target;
    const { kind, name, at } = handle;
    const nudge = NUDGES[event.key];
    const action = { Delete: "remove", Backspace: "remove", Enter: "choose", " ": "choose" }[event.key];
    if (nudge) {
      const steps = event.shiftKey || kind === "weight" ? 5 : 1;
      handle.at = this.axes.map((axis, j) => this.within(at[j] + steps * nudge[j] * this.step(axis), j));
      this.onDrop({ kind, name, to: handle.at });
    } else if (action && kind === "move") this.onDrop({ kind: action, name });
    else return;
    event.preventDefault();
  }
}
