// The menu that saves a figure for a paper or for slides, or the whole view as a web page.
// The server makes them from the same data.

import { element } from "./values.js";

const DRAWINGS = [
  ["PDF, one column", { format: "pdf", width: "column" }],
  ["PDF, full width", { format: "pdf", width: "page" }],
  ["SVG, one column", { format: "svg", width: "column" }],
  ["SVG, full width", { format: "svg", width: "page" }],
];
const FORMS = [...DRAWINGS, ["Data, as CSV", { format: "csv" }]];
const MENU_STEPS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

function allAdjustments() {
  const scenes = [...document.querySelectorAll(".scene")];
  return Object.fromEntries(scenes.map(({ dataset, view }) => [dataset.scene, view?.adjustments?.()]));
}

// Not a <select>, in which an arrow key would already choose.
export class ExportMenu {
  // `view` is a Plot; a Player with its picture, its curves and its frames; or has `plots`.
  constructor(parent, view) {
    this.button = element("button", "scene-export", parent, { type: "button", "aria-haspopup": "menu" });
    this.menu = element("div", "scene-menu", parent, { popover: "", role: "menu" });
    this.problem = element("p", "scene-problem", parent, { role: "alert" });
    Object.assign(this.button, { textContent: "Export", popoverTargetElement: this.menu });
    this.button.onkeydown = this.menu.onkeydown = (event) => this.move(event);
    if (view.plots) {
      for (const plot of view.plots) this.offer(plot.div.getAttribute("aria-label"), plot, DRAWINGS);
    } else if (view.plot) {
      const frames = () => ({ format: "gif", animation: view.buffer.url.split("/").pop(), hidden: [...view.plot.hidden] });
      const picture = this.offer("This picture", view.plot, FORMS);
      this.item(picture, "Animated GIF", () => ({ ...frames(), figure: { ...view.plot.asSeen(), data: [] } }));
      this.curves = this.offer("The curves", view.curves, FORMS);
    } else {
      this.offer("This picture", view, FORMS);
    }
    const whole = element("div", "", this.menu, { role: "group", "aria-label": "The whole view" });
    const screen = () => parent.closest("[data-screen]").dataset.screen;
    this.item(whole, "Web page, works offline", () => ({ format: "html", screen: screen(), pictures: allAdjustments() }));
    this.menu.onbeforetoggle = () => {
      if (this.curves) this.curves.hidden = view.side.hidden || !view.curves.figure;
      this.place();
    };
  }

  offer(title, plot, forms) {
    const group = element("div", "", this.menu, { role: "group", "aria-label": title });
    for (const [label, form] of forms) this.item(group, label, () => ({ ...form, figure: plot.asSeen() }));
    return group;
  }

  item(group, label, request) {
    const item = element("button", "", group, { type: "button", role: "menuitem" });
    Object.assign(item, { textContent: label, onclick: () => this.save(request) });
  }

  // Above the button or below it, wherever there is more room.
  place() {
    const { top, right, bottom } = this.button.getBoundingClientRect();
    const [above, below] = top > innerHeight - bottom ? ["auto", `${innerHeight - top}px`] : [`${bottom}px`, "auto"];
    this.menu.style.inset = `${above} ${innerWidth - right}px ${below} auto`;
  }

  move(event) {
    const step = MENU_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    this.menu.togglePopover(true);
    const items = [...this.menu.querySelectorAll("[role=group]:not([hidden]) button")];
    const now = items.indexOf(document.activeElement);
    items.at(now < 0 ? Math.min(step, 0) : (now + step) % items.length).focus();
  }

  async save(request) {
    this.menu.hidePopover();
    Object.assign(this.button, { textContent: "Drawing …", disabled: true });
    this.problem.textContent = "";
    try {
      const { animation = "", screen = "", ...wanted } = request();
      const body = JSON.stringify(wanted.pictures ?? wanted);
      const response = await fetch(`explorer/export?animation=${animation}&screen=${screen}`, { method: "POST", body });
      if (!response.ok) throw new Error(await response.text());
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: `pareto-explorer.${wanted.format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch (error) {
      this.problem.textContent = `It was not exported. ${error.message}`;
    }
    Object.assign(this.button, { textContent: "Export", disabled: false });
  }
}
