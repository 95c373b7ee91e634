// The Sandbox's component: tools, a plot with handles, and sentences. The server computes every
// picture. Edits are previewed past Streamlit, and sent to the page when the hand lets go.

import { Plot } from "./plot.js";
import { element } from "./values.js";
import { ExportMenu } from "./export_menu.js";
import { Gestures } from "./gestures.js";
import { mountOrUpdate } from "./mounting.js";
import { ringed } from "./rings.js";

const TOOLS = {
  move: ["Move", "Drag a point. The arrow keys nudge it."],
  add: ["Add", "Touch the place for a new point."],
  remove: ["Remove", "Touch the point to remove."],
  sketch: ["Sketch", "Draw a front in place of the points. Each further stroke adds a piece."],
  igd_front: ["Reference", "Draw IGD's reference front, in one stroke or several."],
};
const RESEND_MS = 3000;

class SandboxEditor {
  constructor(root) {
    Object.assign(this, { root, unconfirmed: [], number: 0 });
    const body = element("div", "sandbox-body", root);
    this.bar = element("div", "sandbox-tools", body);
    const stage = element("div", "scene-stage", body);
    this.plot = new Plot(stage, {
      onPick: (row) => this.commit({ kind: "choose", name: this.picture.names[row] }),
      onDrawn: () => {
        this.gestures.place();
        root.dataset.drawn = Number(root.dataset.drawn ?? 0) + 1;
      },
    });
    this.gestures = new Gestures(stage, this.plot, {
      onMove: (edit) => this.preview(edit),
      onDrop: (edit) => this.commit(edit),
    });
    const words = element("div", "sandbox-words", body);
    this.problem = element("p", "sandbox-problem", words, { role: "alert" });
    this.sentences = element("div", "sandbox-sentences", words, { "aria-live": "polite" });
    this.hint = element("p", "sandbox-hint", words);
    this.addTools();
    this.exports = new ExportMenu(root, this.plot);
  }

  addTools() {
    const button = (label, onclick) =>
      Object.assign(element("button", "", this.bar, { type: "button" }), { textContent: label, onclick });
    this.tools = Object.entries(TOOLS).map(([tool, [label]]) => [tool, button(label, () => this.use(tool))]);
    this.undo = button("Undo", () => {
      this.gestures.strokes.pop();
      this.commit({ kind: "undo" });
    });
    this.name = element("input", "", this.bar, { "aria-label": "Name of the chosen point", placeholder: "Name", maxlength: 24 });
    this.name.onchange = () => this.commit({ kind: "rename", name: this.name.dataset.of, to: this.name.value });
    this.use("move");
  }

  use(tool) {
    this.gestures.use(tool);
    this.hint.textContent = TOOLS[tool][1];
    for (const [each, button] of this.tools) button.setAttribute("aria-pressed", each === tool);
  }

  update(data) {
    const before = this.data ?? {};
    this.data = data;
    this.plot.scale = data.scale;
    this.root.style.setProperty("--scale", data.scale);
    this.plot.div.setAttribute("aria-label", data.label);
    if (data.url === before.url && data.scale === before.scale) return;
    this.number = Math.max(this.number, data.taken);
    this.unconfirmed = this.unconfirmed.filter(({ number }) => number > data.taken);
    this.root.dataset.unconfirmed = this.unconfirmed.length;
    this.undo.disabled = !data.canUndo && !this.unconfirmed.length;
    if (data.problem && data.taken !== before.taken) this.gestures.strokes.pop();
    if (this.unconfirmed.length || this.live) return this.preview(this.live);
    this.version = (this.version ?? 0) + 1; // an answer on its way is older than this
    this.show(JSON.parse(data.picture), data.problem);
  }

  show(picture, problem = "") {
    this.picture = picture;
    const { figure, handles, box, sentences, chosen } = picture;
    this.gestures.show(handles, box);
    this.plot.show({ ...figure, data: ringed(figure.data, [], this.data.marked) }, this.data.subject);
    this.problem.textContent = problem;
    this.sentences.replaceChildren();
    for (const [lead, text] of sentences) {
      const line = element("p", "", this.sentences);
      element("strong", "", line).textContent = lead;
      line.append(` ${text}`);
    }
    for (const [tool, button] of this.tools) {
      button.hidden = !handles.length || (tool === "igd_front" && !this.data.layers.includes("igd"));
      if (button.hidden && tool === this.gestures.tool) this.use("move");
    }
    this.hint.hidden = !handles.length;
    this.name.disabled = !chosen;
    if (this.name.dataset.of !== chosen || !this.name.matches(":focus")) this.name.value = this.name.dataset.of = chosen;
  }

  // Streamlit may lose an event, so each carries all the edits that the page has not confirmed.
  commit(edit) {
    if (edit) this.unconfirmed.push({ ...edit, number: ++this.number });
    this.root.dataset.unconfirmed = this.unconfirmed.length;
    this.preview();
    this.send();
  }

  send() {
    clearTimeout(this.resending);
    if (!this.unconfirmed.length) return;
    this.root.send("event", { edits: this.unconfirmed });
    this.sendAgainSoon();
  }

  // Not while the page is being made, as an event would start that anew.
  sendAgainSoon() {
    const isRunning = () => document.querySelector("[data-test-script-state=running]");
    this.resending = setTimeout(() => (isRunning() ? this.sendAgainSoon() : this.send()), RESEND_MS);
  }

  // One request at a time. Of the moves that are made meanwhile, only the last is asked for.
  async preview(live) {
    this.live = live;
    this.isStale = true;
    if (this.isAsking) return;
    this.isAsking = true;
    while (this.isStale && !this.plot.gone) {
      this.isStale = false;
      const edits = [...this.unconfirmed, ...(this.live ? [this.live] : [])];
      if (!edits.length) this.show(JSON.parse(this.data.picture), this.data.problem);
      else if (this.picture?.handles.length && !edits.some(({ kind }) => kind === "undo")) await this.ask(edits);
    }
    this.isAsking = false;
  }

  async ask(edits) {
    const { version } = this;
    try {
      const response = await fetch(this.data.url, { method: "POST", body: JSON.stringify(edits) });
      if (!response.ok) throw new Error(await response.text());
      const picture = response.status === 204 ? undefined : await response.json();
      if (picture && version === this.version) this.show(picture);
    } catch (error) {
      if (version === this.version) this.problem.textContent = error instanceof TypeError ? "The server does not answer." : error.message;
    }
  }

  release() {
    clearTimeout(this.resending);
    this.plot.release();
  }
}

export default (component) =>
  mountOrUpdate(component, (root, data) => {
    root.view ??= new SandboxEditor(root);
    root.view.update(data);
  });
