// An exported page. Each step has an `opening` slide. A lesson's also has a `card` with its words,
// and may have a `closing` slide, which comes with the answer.

import { paragraph, SlideView } from "./slide.js";
import { element } from "./values.js";

const embedded = (id) => JSON.parse(document.getElementById(id).textContent);

function addButton(parent, text, onclick, className = "") {
  return Object.assign(element("button", className, parent, { type: "button" }), { textContent: text, onclick });
}

function addTable(parent, { head, body, length }) {
  const table = element("table", "", element("div", "slide-table", parent));
  const titles = table.createTHead().insertRow();
  const rows = table.createTBody();
  const list = (ordered) => {
    rows.replaceChildren();
    for (const cells of ordered) {
      const row = rows.insertRow();
      for (const text of cells) row.insertCell().textContent = text;
    }
  };
  head.forEach((name, k) => {
    let direction = -1;
    addButton(element("th", "", titles), name, () => {
      direction = -direction;
      list(body.toSorted((a, b) => direction * (a[k] - b[k] || a[k].localeCompare(b[k], "en", { numeric: true }))));
    });
  });
  list(body);
  if (length > body.length) table.createCaption().textContent = `The first ${body.length} of ${length} rows`;
}

class Standalone {
  constructor(root, steps) {
    root.replaceChildren();
    this.view = new SlideView(root, { onPick: (id) => this.pick(id) });
    this.numbers = element("div", "slide-numbers", this.view.grid);
    // `answers` holds each step's prediction, or "" once a task's solution is shown.
    Object.assign(this, { steps, answers: new Map(), index: 0 });
    this.view.card.hidden = !steps[0].card;
    addEventListener("hashchange", () => this.open());
    this.open();
  }

  // The address holds the step, so that Back, a reload and a link all work.
  open() {
    const number = Number(location.hash.slice(1));
    this.index = Number.isInteger(number) && number >= 1 && number <= this.steps.length ? number - 1 : 0;
    this.isFinished = location.hash === "#end";
    if (this.isFinished) this.index = this.steps.length - 1;
    this.show();
  }

  show() {
    const { opening, closing, card } = this.steps[this.index];
    const slide = (this.answers.has(this.index) && closing) || opening;
    const pictures = slide.pictures.map((each) => ({ ...each, animation: each.animation && embedded(each.animation) }));
    // An animation has a sentence for each frame, and the page's own stand under it.
    const plays = pictures.some(({ animation }) => animation);
    this.slide = { ...slide, pictures, findings: plays ? [] : slide.findings };
    this.view.show(this.slide);
    this.showNumbers({ ...slide, findings: plays ? slide.findings : [] });
    if (!card) return;
    this.view.card.replaceChildren();
    if (this.isFinished) this.showEnd();
    else this.showCard(card, Boolean(closing));
  }

  pick(id) {
    const sentence = this.slide.clicks?.[id];
    if (!sentence) return;
    const pictures = this.slide.pictures.map((each) => ({ ...each, selected: [id] }));
    this.view.show({ ...this.slide, pictures, remarks: [sentence] });
  }

  showNumbers({ source, pictures, findings, remarks, metrics = [], tables = [], captions, clicks = {} }) {
    const say = (text, className) => text && element("p", className, this.numbers).append(text);
    this.numbers.replaceChildren();
    if (!captions) return; // a bare animation
    if (!remarks.length && Object.keys(clicks).length) this.view.remarks.textContent = "Click or tap a point to read about it.";
    if (!pictures.length && !this.slide.findings.length) this.view.remarks.textContent = "This page needs the app.";
    say(findings.join(" "), "");
    say(metrics.join(" · "), "slide-metrics");
    for (const table of tables) addTable(this.numbers, table);
    const thinned = pictures.flatMap(({ frames: [some, all] = [] }) => (some < all ? [`The animation has ${some} of its ${all} frames.`] : []));
    say([source && `${source}.`, ...captions, ...thinned].filter(Boolean).join(" "), "slide-small");
    say("Made with Pareto Explorer. Other views, other settings and moving points need the app.", "slide-small");
  }

  showCard({ look, question, task, options, answer, explanation, in_app: inApp }, hasSolution) {
    const { card } = this.view;
    const said = this.answers.get(this.index);
    const isOpen = said === undefined;
    paragraph(card, `Step ${this.index + 1} of ${this.steps.length}`, "slide-small");
    if (look && (isOpen || !question)) paragraph(card, look);
    if (question || task) paragraph(card, `**${question || task}**`);
    if (question && isOpen) {
      const row = element("div", "slide-options", card);
      for (const option of options) addButton(row, option, () => this.answer(option));
    } else if (question) {
      const verdict = said === answer ? `✓ **Right: ${answer}.**` : `✗ You said: ${said}. **The answer: ${answer}.**`;
      paragraph(card, verdict, said === answer ? "slide-right" : "slide-wrong");
    } else if (task && isOpen) {
      paragraph(card, "This task needs the app. Here you can only think it through.", "slide-notice");
      if (hasSolution) addButton(element("div", "slide-options", card), "Show a solution", () => this.answer(""));
    } else if (task) {
      paragraph(card, "**This is a solution.**");
    }
    if (!isOpen && explanation) paragraph(card, explanation);
    if (inApp && !(isOpen && (question || task))) paragraph(card, `Only in the app: ${inApp}`, "slide-notice");
    const ways = element("div", "slide-ways", card);
    if (this.index) addButton(ways, "Back", () => this.go(this.index), "slide-quiet");
    if (!isOpen) addButton(ways, question ? "Ask again" : "Hide it", () => this.answer(undefined), "slide-quiet");
    if (question && isOpen) return;
    const isLast = this.index + 1 === this.steps.length;
    addButton(ways, isLast ? "Finish" : "Next step", () => this.go(isLast ? "end" : this.index + 2), "slide-onward");
  }

  showEnd() {
    const { card } = this.view;
    const asked = [...this.answers].filter(([index]) => this.steps[index].card.question);
    const right = asked.filter(([index, said]) => said === this.steps[index].card.answer);
    paragraph(card, "**You have finished the lesson.**");
    if (asked.length) paragraph(card, `${right.length} of your ${asked.length} predictions ${right.length === 1 ? "was" : "were"} right.`);
    addButton(element("div", "slide-ways", card), "Start again", () => {
      this.answers.clear();
      this.go(1);
    });
  }

  answer(said) {
    if (said === undefined) this.answers.delete(this.index);
    else this.answers.set(this.index, said);
    this.show();
    this.view.card.querySelector(".slide-options button, .slide-onward")?.focus({ preventScroll: true });
  }

  go(place) {
    location.hash = place;
    if (place !== "end") scrollTo(0, 0);
  }
}

new Standalone(document.querySelector("main"), embedded("steps"));
