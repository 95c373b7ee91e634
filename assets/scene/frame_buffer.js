// The frames of an animation, fetched only as far ahead as they are about to be looked at.

const BATCH = 20;
const AHEAD = { playing: 2 * BATCH, resting: 3 };
const MOST_BYTES = 150e6;
const POLL_MS = 150;
const RETRY_MS = 1500;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
// The frame at hand comes first. A hidden tab paints nothing, and so fetches nothing.
const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

export class FrameBuffer {
  // `animation` holds length, planned, growing and the frames at hand; `url` serves the rest.
  constructor(animation, onChange, showsCurves) {
    Object.assign(this, animation, { onChange, showsCurves, wanted: animation.first, bytes: 0, closed: false });
    this.frames = new Map(animation.frames.map((frame, offset) => [animation.first + offset, frame]));
    this.sizes = new Map();
    if (!this.url) return;
    this.fetchFrames();
    if (animation.hasCurves) this.fetchCurves();
  }

  get(index) {
    this.wanted = index;
    if (this.url && this.nextMissing() !== undefined) this.wake?.();
    return this.frames.get(index);
  }

  nextMissing() {
    const end = Math.min(this.wanted + AHEAD[this.playing ? "playing" : "resting"], this.length);
    for (let index = this.wanted; index < end; index++) {
      if (!this.frames.has(index)) return index;
    }
    return undefined;
  }

  async request(path) {
    try {
      const response = await fetch(`.${this.url}/${path}`);
      if (!response.ok) throw new Error((await response.text()) || response.statusText);
      const text = await response.text();
      this.problem = "";
      return { ...JSON.parse(text), bytes: text.length };
    } catch (error) {
      this.problem = `The frames cannot be loaded: ${error.message}`;
      await pause(RETRY_MS); // an animation that is merely being replaced is closed by then
      if (!this.closed) this.onChange();
      return undefined;
    }
  }

  async fetchFrames() {
    await painted();
    while (!this.closed) {
      const missing = this.nextMissing();
      if (missing === undefined && !this.growing) {
        await new Promise((resolve) => (this.wake = resolve));
        continue;
      }
      const start = missing ?? this.length;
      const ahead = this.playing ? BATCH : AHEAD.resting;
      const count = start < this.wanted + AHEAD[this.playing ? "playing" : "resting"] ? ahead : 0;
      const reply = await this.request(`frames?start=${start}&count=${count}`);
      if (!reply || this.closed) continue;
      this.store(start, reply);
      this.onChange();
      if (missing === undefined && reply.frames.length < BATCH) await pause(POLL_MS);
    }
  }

  store(start, { frames, bytes, length, planned, growing }) {
    Object.assign(this, { length, planned, growing });
    frames.forEach((frame, offset) => {
      this.bytes += bytes / frames.length - (this.sizes.get(start + offset) ?? 0);
      this.sizes.set(start + offset, bytes / frames.length);
      this.frames.set(start + offset, frame);
    });
    for (const [index, size] of this.sizes) {
      if (this.bytes < 1.2 * MOST_BYTES) break;
      if (Math.abs(index - this.wanted) <= 2 * BATCH) continue;
      this.frames.delete(index);
      this.sizes.delete(index);
      this.bytes -= size;
    }
  }

  async fetchCurves() {
    await painted();
    while (!this.closed) {
      await pause(POLL_MS);
      if (!this.showsCurves()) continue;
      const reply = await this.request("curves");
      if (!reply || this.closed) continue;
      this.curves = reply.figure;
      this.onChange();
      if (reply.final) return;
      await pause(POLL_MS);
    }
  }

  close() {
    this.closed = true;
    this.wake?.();
  }
}
