// A page's sentence, pictures and remarks, beside a card for a question. Followers see the
// lecturer's page this way, and an exported file its own.

import { LinkedPlots } from "./linked_plots.js";
import { Player } from "./player.js";
import { Plot } from "./plot.js";
import { ringed } from "./rings.js";
import { element, merged } from "./values.js";

// A lesson's only markup is **bold** and *italic*.
export function paragraph(parent, text, className = "") {
  const made = element("p", className, parent);
  for (const part of text.split(/(\*{1,2}[^*]+\*{1,2})/)) {
    const stars = /^\*.+\*$/s.test(part) ? part.match(/^\*{1,2}/)[0].length : 0;
    element(["span", "i", "b"][stars], "", made).textContent = part.slice(stars, part.length - stars);
  }
  return made;
}

// Each kind of picture is made once, and then drawn again and again, so that its camera stays.
const PICTURES = {
  still: {
    make: (box, events) => new Plot(element("div", "scene-stage", box), events),
    draw(plot, { figure, frame = "{}", selected, label, subject }, marked) {
      const [base, { traces = [], layout }] = [JSON.parse(figure), JSON.parse(frame)];
      const data = traces.length ? [...base.data, ...ringed(traces, selected, marked)] : ringed(base.data, selected, marked);
      plot.div.setAttribute("aria-label", label);
      plot.show({ data, layout: merged(base.layout, layout) }, subject);
    },
  },
  animation: {
    make: (box, { onPick }) => new Player(box, { onPick }),
    draw(player, { animation, index, play, selected = [], label, subject }, marked) {
      Object.assign(player, { selected, marked });
      player.plot.div.setAttribute("aria-label", label);
      if (player.embedded === animation) return player.render();
      player.embedded = animation;
      player.load(animation, animation.baseFigure, subject);
      player.cue(index, Boolean(play));
    },
  },
  linked: {
    make: (box, { onPick }) => new LinkedPlots(box, onPick),
    draw(view, { linked, picked, selected = [picked] }) {
      if (view.linked !== linked) view.load(JSON.parse(linked));
      view.linked = linked;
      view.picked = selected[0];
      view.render();
    },
  },
};

export class SlideView {
  // `onPick(id)` reports a click on a point.
  constructor(root, { onPick, onDrawn } = {}) {
    this.grid = element("div", "slide", root);
    this.words = element("div", "slide-words", this.grid);
    this.stage = element("div", "slide-pictures", this.grid);
    this.card = element("div", "slide-card", this.grid, { "aria-live": "polite" });
    this.remarks = element("div", "slide-remarks", this.grid);
    Object.assign(this, { onPick, onDrawn, shown: [] });
  }

  show({ position, findings = [], remarks = [], pictures, marked = [], hidden = [] }) {
    const captions = pictures.map(({ frame }) => frame && JSON.parse(frame).caption).join(" ").trim();
    this.words.textContent = [position, captions || findings.join(" ")].filter(Boolean).join(": ");
    this.remarks.textContent = remarks.join(" ");
    const kinds = pictures.map((picture) => ["animation", "linked"].find((kind) => picture[kind]) ?? "still");
    const differs = this.shown.findIndex(({ kind, name }, k) => kind !== kinds[k] || name !== pictures[k]?.name);
    if (differs >= 0) this.release(differs);
    this.shown = pictures.map((picture, k) => this.shown[k] ?? this.add(kinds[k], picture));
    pictures.forEach((picture, k) => {
      const { box, view } = this.shown[k];
      box.dataset.hides = hidden.join(" ");
      PICTURES[kinds[k]].draw(view, picture, marked);
    });
  }

  add(kind, { name, adjustments }) {
    const box = element("div", "scene", this.stage, { "data-picture": name ?? "" });
    const onDrawn = () => {
      box.dataset.drawn = 1;
      this.onDrawn?.();
    };
    box.view = PICTURES[kind].make(box, { onPick: this.onPick, onDrawn });
    if (adjustments) box.view.adjust(adjustments);
    return { kind, name, box, view: box.view };
  }

  release(from = 0) {
    for (const { view, box } of this.shown.splice(from)) {
      view.release();
      box.remove();
    }
  }
}
