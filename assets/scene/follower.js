// What a guest sees who follows the lecturer: the lecturer's pictures and question, as they change.
// It asks the server directly, so that a step costs one page run however many are following.

import { mountOrUpdate } from "./mounting.js";
import { Plot } from "./plot.js";
import { ringed } from "./rings.js";
import { element, merged } from "./values.js";

const LECTURE = "explorer/lecture";
const ASK_AGAIN_MS = 2000;
const PATIENCE_MS = 8000;
const READING_MS = 5000;
const REFUSED = 409;

const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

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
    this.remarks = element("div", "follower-remarks", grid);
    this.card = element("div", "follower-card", grid, { "aria-live": "polite" });
    Object.assign(this, { root, plots: [], listeners: new AbortController() });
    this.listen();
  }

  // A guest whose code no longer holds gets the server's own page, which says to scan again.
  async ask(query, method, signal) {
    const response = await fetch(`${LECTURE}?${new URLSearchParams(query)}`, { method, signal });
    if (response.status === 403) location.reload();
    if (!response.ok && response.status !== REFUSED) throw new Error(response.statusText);
    return response;
  }

  async listen() {
    const { signal } = this.listeners;
    let version = 0;
    while (!signal.aborted) {
      try {
        const response = await this.ask({ after: version }, "GET", signal);
        this.prediction = Number(response.headers.get("X-Prediction"));
        if (response.status === 200) this.show(await response.json());
        version = this.slide.version;
      } catch {
        this.words.textContent = "The lecture cannot be reached. Trying again…";
        version = 0;
        await delay(ASK_AGAIN_MS);
      }
    }
  }

  show(slide) {
    const [was, is] = [this.slide?.question, slide.question];
    if (was?.key !== is?.key || was?.answer !== is?.answer) {
      if (this.notice?.until <= Date.now()) this.notice = undefined;
      this.card.scrollTop = 0;
    }
    this.slide = slide;
    const pictures = slide.pictures.map((picture) => ({ ...picture, frame: JSON.parse(picture.frame) }));
    const sentence = pictures.map(({ frame }) => frame.caption).join(" ").trim() || slide.findings.join(" ");
    this.words.textContent = [slide.position, sentence].filter(Boolean).join(": ");
    this.remarks.textContent = slide.remarks.join(" ");
    for (const plot of this.plots.splice(pictures.length)) {
      plot.release();
      plot.div.remove();
    }
    pictures.forEach(({ figure, frame: { traces = [], layout }, selected, label, subject }, k) => {
      const base = JSON.parse(figure);
      this.plots[k] ??= new Plot(this.stage, { onDrawn: () => (this.root.dataset.drawn = this.slide.version) });
      this.plots[k].div.setAttribute("aria-label", label);
      const data = traces.length ? [...base.data, ...ringed(traces, selected, slide.marked)] : ringed(base.data, [], slide.marked);
      this.plots[k].show({ data, layout: merged(base.layout, layout) }, subject);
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
    const options = element("div", "follower-options", this.card);
    question.options.forEach((option, k) => {
      const button = element("button", "", options, { type: "button", "aria-pressed": k === this.prediction });
      button.textContent = tally ? `${option === question.answer ? "✓ " : ""}${option} · ${tally[k]}` : option;
      button.style.setProperty("--share", `${votes ? (100 * tally[k]) / votes : 0}%`);
      button.disabled = Boolean(tally);
      button.onclick = () => this.predict(question, k);
    });
    element("p", "follower-notice", this.card).textContent = this.notice?.text ?? "";
    if (question.explanation) paragraph(this.card, question.explanation);
  }

  // A notice goes with its question, but not before `ms` have passed.
  tell(text, ms = 0) {
    this.notice = { text, until: Date.now() + ms };
    this.showQuestion();
    this.card.querySelector(".follower-notice")?.scrollIntoView({ block: "nearest" });
  }

  // It is sent until the server answers, or until another option is tapped.
  async predict({ key, options }, option) {
    const tap = {};
    this.tap = tap;
    this.tell("Sending…");
    while (this.tap === tap && !this.listeners.signal.aborted) {
      const patience = AbortSignal.timeout(PATIENCE_MS);
      const response = await this.ask({ question: key, option }, "POST", patience).catch(() => undefined);
      if (this.tap !== tap) return;
      if (response?.ok) {
        this.prediction = option;
        return this.tell("Counted. You can change it until the answer is shown.");
      }
      const cause = response ? await response.text() : "There is no connection. Trying again…";
      this.tell(`“${options[option]}” is not counted. ${cause}`, READING_MS);
      if (response) return;
      await delay(ASK_AGAIN_MS);
    }
  }

  release() {
    this.listeners.abort();
    for (const plot of this.plots) plot.release();
  }
}

export default (component) => mountOrUpdate(component, (root) => (root.view ??= new Follower(root)));
