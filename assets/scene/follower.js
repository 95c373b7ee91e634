// What a guest sees who follows the lecturer: the lecturer's pictures and question, as they change.
// It asks the server directly, so that a step costs one page run however many are following.

import { mountOrUpdate } from "./mounting.js";
import { Plot } from "./plot.js";
import { ringed } from "./rings.js";
import { element, merged } from "./values.js";

const LECTURE = "explorer/lecture";
const ASK_AGAIN_MS = 2000;

// A lesson's only markup is **bold** and *italic*.
function paragraph(parent, text) {
  const made = element("p", "", parent);
  for (const part of text.split(/(\*{1,2}[^*]+\*{1,2})/)) {
    const stars = part.match(/^\*{0,2}/)[0].length;
    element(["span", "i", "b"][stars], "", made).textContent = part.slice(stars, part.length - stars);
  }
}

class Follower {
  constructor(root) {
    const grid = element("div", "follower", root);
    this.words = element("div", "follower-words", grid);
    this.stage = element("div", "scene-stage", grid);
    this.card = element("div", "follower-card", grid, { "aria-live": "polite" });
    Object.assign(this, { root, plots: [], listeners: new AbortController() });
    this.listen();
  }

  async listen() {
    const { signal } = this.listeners;
    while (!signal.aborted) {
      try {
        const response = await fetch(`${LECTURE}?after=${this.slide?.version ?? 0}`, { signal });
        if (!response.ok) throw new Error(await response.text());
        this.prediction = Number(response.headers.get("X-Prediction"));
        if (response.status === 200) this.show(await response.json());
      } catch (error) {
        this.words.textContent = `The lecture cannot be reached: ${error.message}`;
        this.slide = undefined;
        await new Promise((resolve) => setTimeout(resolve, ASK_AGAIN_MS));
      }
    }
  }

  show(slide) {
    this.slide = slide;
    const pictures = slide.pictures.map((picture) => ({ ...picture, frame: JSON.parse(picture.frame) }));
    const { marked, hidden } = slide;
    const captions = hidden.includes("sentences") ? [] : pictures.map(({ frame }) => frame.caption);
    this.words.textContent = captions.join(" ").trim() || slide.findings.join(" ");
    for (const plot of this.plots.splice(pictures.length)) {
      plot.release();
      plot.div.remove();
    }
    pictures.forEach(({ figure, frame: { traces = [], layout }, selected, label }, k) => {
      const base = JSON.parse(figure);
      this.plots[k] ??= new Plot(this.stage, { onDrawn: () => (this.root.dataset.drawn = this.slide?.version) });
      this.plots[k].div.setAttribute("aria-label", label);
      const data = traces.length ? [...base.data, ...ringed(traces, selected, marked)] : ringed(base.data, [], marked);
      this.plots[k].show({ data, layout: merged(base.layout, layout) });
    });
    this.showQuestion();
  }

  showQuestion() {
    const { title, question, tally } = this.slide;
    this.card.replaceChildren();
    paragraph(this.card, `**${question?.title ?? title}**`);
    if (!question) return;
    paragraph(this.card, question.text);
    const votes = tally?.reduce((sum, count) => sum + count, 0);
    question.options.forEach((option, k) => {
      const button = element("button", "", this.card, { type: "button", "aria-pressed": k === this.prediction });
      button.textContent = tally ? `${option === question.answer ? "✓ " : ""}${option} · ${tally[k]}` : option;
      button.style.setProperty("--share", `${votes ? (100 * tally[k]) / votes : 0}%`);
      button.disabled = Boolean(tally);
      button.onclick = () => this.predict(question.key, k);
    });
  }

  async predict(question, option) {
    const response = await fetch(`${LECTURE}?${new URLSearchParams({ question, option })}`, { method: "POST" });
    if (response.ok) this.prediction = option;
    this.showQuestion();
    paragraph(this.card, response.ok ? "Counted. You can change it until the answer is shown." : await response.text());
  }

  release() {
    this.listeners.abort();
    for (const plot of this.plots) plot.release();
  }
}

export default (component) => mountOrUpdate(component, (root) => (root.view ??= new Follower(root)));
