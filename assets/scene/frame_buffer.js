// The frames of an animation, fetched ahead in batches so that playing never waits for the server.

const BATCH = 20;
const MOST_BYTES = 150e6;
const POLL_MS = 150;
const RETRY_MS = 1500;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class FrameBuffer {
  // `animation` holds length, planned, growing and the frames at hand; `url` serves the rest.
  constructor(animation, onChange) {
    Object.assign(this, animation, { onChange, wanted: animation.first, bytes: 0, closed: false });
    this.frames = new Map(animation.frames.map((frame, offset) => [animation.first + offset, frame]));
    this.sizes = new Map();
    if (!this.url) return;
    this.fetchFrames();
    if (animation.hasCurves) this.fetchCurves();
  }

  get(index) {
    this.wanted = index;
    if (!this.frames.has(index)) this.wake?.();
    return this.frames.get(index);
  }

  // The nearest missing frame at or after the wanted one, then before it, while there is room.
  nextMissing() {
    const reach = this.bytes < MOST_BYTES ? this.length : Math.min(2 * BATCH, this.length);
    for (let step = 0; step < reach; step++) {
      const index = (this.wanted + step) % this.length;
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
    while (!this.closed) {
      const missing = this.nextMissing();
      if (missing === undefined && !this.growing) {
        await new Promise((resolve) => (this.wake = resolve));
        continue;
      }
      const start = missing ?? this.length;
      const count = missing === undefined && this.bytes >= MOST_BYTES ? 0 : BATCH;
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
    while (!this.closed) {
      await pause(POLL_MS); // the picture comes first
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
