// An animation: a caption, the picture, curves with a cursor, and the controls below.

import { Plot } from "./plot.js";
import { element, merged } from "./values.js";
import { FrameBuffer } from "./frame_buffer.js";
import { PlaybackControls } from "./playback_controls.js";
import { ringed } from "./rings.js";

const SETTLE_MS = 250;
const LEAVE_MS = 3000;

export class Player {
  // `onPick(id, index)` reports a click, and `onRest(index)` where the user has come to rest.
  // That report waits while `isBusy()`.
  constructor(parent, { onPick, onRest, isBusy } = {}) {
    Object.assign(this, { onRest, isBusy, index: 0, playing: false, speed: 1, selected: [], marked: [] });
    this.listeners = new AbortController();
    this.caption = element("p", "scene-caption", parent);
    this.stage = element("div", "scene-stage", parent);
    this.plot = new Plot(this.stage, {
      onPick: (id) => {
        this.halt();
        onPick?.(id, this.index);
      },
      onDrawn: () => {
        if (!this.plot.stale) parent.dataset.drawn = this.shown.index + 1;
      },
    });
    this.side = element("div", "scene-curves", this.stage);
    this.curves = new Plot(this.side, { tools: false, onDrawn: () => this.curvesDrawn() });
    this.cursor = element("div", "scene-cursor", this.side);
    this.side.addEventListener("pointerdown", (event) => this.seekOnCurves(event), true);
    this.controls = new PlaybackControls(parent, this, this.listeners.signal);
    const options = { capture: true, signal: this.listeners.signal };
    if (onRest) document.addEventListener("click", (event) => this.beforeLeaving(event), options);
    addEventListener("popstate", () => this.stay(), options);
  }

  // The next page should open at the frame on screen, so a link waits until the server knows it.
  beforeLeaving(event) {
    const link = event.target.closest?.("header a, [data-testid=stTopNavLink], [data-testid=stPageLink-NavLink]");
    const modified = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!link || modified || !event.isTrusted) return;
    this.stay();
    if (this.index === this.rested) return;
    event.preventDefault();
    event.stopPropagation();
    this.halt();
    this.onRest(this.index);
    this.impatience = setTimeout(() => this.leave(), LEAVE_MS);
    this.leave = () => {
      this.stay();
      const same = [...document.querySelectorAll("a")].find(({ href }) => href === link.href);
      (link.isConnected ? link : same)?.click();
    };
  }

  // A link that is still waiting gives way to the user's next move.
  stay() {
    clearTimeout(this.impatience);
    this.leave = undefined;
  }

  // The server has heard that the animation rests at `index`.
  confirm(index) {
    this.rested = index;
    if (index === this.index) this.leave?.();
  }

  load(animation, baseFigure, subject) {
    this.buffer?.close();
    Object.assign(this, { baseFigure, subject });
    // The last animation's curves must not stand beside this one until its own are measured.
    this.curves.show(undefined);
    this.side.style.visibility = "hidden";
    this.buffer = new FrameBuffer(animation, () => this.render(), () => this.side.clientWidth > 0);
    this.side.hidden = !animation.hasCurves;
    this.index = Math.min(this.index, animation.length - 1);
    this.render();
  }

  cue(index, playing) {
    clearTimeout(this.settling);
    this.index = Math.min(index, this.buffer.length - 1);
    if (playing) this.start();
    else this.halt();
    if (!playing) this.goOnTo(index);
  }

  // A frame that is still being computed: show the newest until it is there.
  goOnTo(index) {
    if (index > this.index) this.awaited = index;
  }

  toggle() {
    if (this.playing) {
      this.halt();
      this.settle();
      return;
    }
    if (this.index === this.buffer.length - 1 && !this.buffer.growing) this.index = 0;
    this.start();
  }

  step(by) {
    this.seek(this.index + by);
    this.settle();
  }

  seek(index) {
    this.index = Math.max(0, Math.min(index, this.buffer.length - 1));
    this.halt();
    if (this.buffer.growing) this.goOnTo(index);
  }

  settle() {
    clearTimeout(this.settling);
    const mustWait = () => this.isBusy?.() || (this.buffer.growing && this.awaited > this.index);
    this.settling = setTimeout(() => (mustWait() ? this.settle() : this.onRest?.(this.index)), SETTLE_MS);
  }

  start() {
    cancelAnimationFrame(this.ticking);
    Object.assign(this, { playing: true, owed: 0, lastTick: undefined, awaited: undefined });
    this.ticking = requestAnimationFrame((now) => this.tick(now));
    this.render();
  }

  halt() {
    cancelAnimationFrame(this.ticking);
    Object.assign(this, { playing: false, awaited: undefined });
    this.render();
  }

  // The clock sets the pace: a slow machine skips frames rather than falling behind.
  tick(now) {
    const seconds = Math.min((now - (this.lastTick ?? now)) / 1000, 0.25);
    const pace = this.buffer.rate * this.speed;
    this.lastTick = now;
    this.owed = Math.min(this.owed + seconds * pace, Math.max(1, pace / 2));
    const last = this.buffer.length - 1;
    const next = Math.min(this.index + Math.floor(this.owed), last);
    if (next > this.index && !this.plot.busy && this.buffer.get(next)) {
      this.owed %= 1;
      this.index = next;
      this.render();
    }
    if (this.index === last && !this.buffer.growing) this.toggle();
    else this.ticking = requestAnimationFrame((later) => this.tick(later));
  }

  render() {
    if (this.awaited !== undefined) this.index = Math.min(this.awaited, this.buffer.length - 1);
    const { buffer, index, selected, marked } = this;
    buffer.playing = this.playing;
    const frame = buffer.get(index);
    this.controls.show(this, frame, buffer);
    if (frame || buffer.problem) this.caption.textContent = buffer.problem || frame.caption;
    const rings = `${selected} ${marked}`;
    if (frame && (frame !== this.shown?.frame || rings !== this.shown.rings)) {
      this.shown = { frame, index, rings };
      const data = [...this.baseFigure.data, ...ringed(frame.traces, selected, marked)];
      this.plot.show({ data, layout: merged(this.baseFigure.layout, frame.layout) }, this.subject);
    }
    if (buffer.curves && buffer.curves !== this.curves.figure) this.curves.show(buffer.curves);
    this.placeCursor();
  }

  curvesDrawn() {
    if (!this.curves.stale) this.side.style.visibility = "";
    this.placeCursor();
  }

  placeCursor() {
    const { xaxis, _size: area } = this.curves.div._fullLayout ?? {};
    this.cursor.hidden = !xaxis?.l2p || !this.shown;
    if (this.cursor.hidden) return;
    const left = xaxis._offset + xaxis.l2p(this.shown.frame.at ?? this.shown.index + 1);
    Object.assign(this.cursor.style, { left: `${left}px`, top: `${area.t}px`, height: `${area.h}px` });
  }

  seekOnCurves({ clientX, target }) {
    const xaxis = this.curves.div._fullLayout?.xaxis;
    if (!xaxis?.p2l || target.closest(".legend")) return;
    const at = xaxis.p2l(clientX - this.side.getBoundingClientRect().left - xaxis._offset);
    const gap = ([index, frame]) => Math.abs((frame.at ?? index + 1) - at);
    const nearest = () => [...this.buffer.frames].reduce((best, other) => (gap(other) < gap(best) ? other : best))[0];
    this.seek(this.shown?.frame.at == null ? Math.round(at) - 1 : nearest());
    this.settle();
  }

  adjustments() {
    return this.plot.adjustments();
  }

  adjust(adjustments) {
    this.plot.adjust(adjustments);
  }

  release() {
    this.leave?.();
    cancelAnimationFrame(this.ticking);
    clearTimeout(this.settling);
    this.listeners.abort();
    this.buffer?.close();
    this.plot.release();
    this.curves.release();
  }
}
