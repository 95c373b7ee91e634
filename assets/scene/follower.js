// What a guest sees who follows the lecturer: the lecturer's pictures and question, as they change.
// It asks the server directly, so that a step costs one page run however many are following.

import { mountOrUpdate } from "./mounting.js";
import { paragraph, SlideView } from "./slide.js";
import { element } from "./values.js";

const LECTURE = "explorer/lecture";
const ASK_AGAIN_MS = 2000;
const PATIENCE_MS = 8000;
const READING_MS = 5000;
const REFUSED = 409;

const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

class Follower {
  constructor(root) {
    this.view = new SlideView(root, { onDrawn: () => (root.dataset.drawn = this.slide.version) });
    Object.assign(this, { card: this.view.card, listeners: new AbortController() });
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
        this.view.words.textContent = "The lecture cannot be reached. Trying again…";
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
    this.view.show(slide);
    this.showQuestion();
  }

  showQuestion() {
    const { title, question, tally } = this.slide;
    this.card.replaceChildren();
    paragraph(this.card, `**${question?.title ?? title}**`);
    if (!question) return;
    paragraph(this.card, question.text);
    const votes = tally?.reduce((sum, count) => sum + count, 0);
    const options = element("div", "slide-options", this.card);
    question.options.forEach((option, k) => {
      const button = element("button", "", options, { type: "button", "aria-pressed": k === this.prediction });
      button.textContent = tally ? `${option === question.answer ? "✓ " : ""}${option} · ${tally[k]}` : option;
      button.style.setProperty("--share", `${votes ? (100 * tally[k]) / votes : 0}%`);
      button.disabled = Boolean(tally);
      button.onclick = () => this.predict(question, k);
    });
    element("p", "slide-notice", this.card).textContent = this.notice?.text ?? "";
    if (question.explanation) paragraph(this.card, question.explanation);
  }

  // A notice goes with its question, but not before `ms` have passed.
  tell(text, ms = 0) {
    this.notice = { text, until: Date.now() + ms };
    this.showQuestion();
    this.card.querySelector(".slide-notice")?.scrollIntoView({ block: "nearest" });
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
    this.view.release();
  }
}

export default (component) => mountOrUpdate(component, (root) => (root.view ??= new Follower(root)));
