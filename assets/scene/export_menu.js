// The menu that saves a figure for a paper or for slides. The server draws it from the same data.

import { element } from "./values.js";

const FORMS = [
  ["PDF, one column", { format: "pdf", width: "column" }],
  ["PDF, full width", { format: "pdf", width: "page" }],
  ["SVG, one column", { format: "svg", width: "column" }],
  ["SVG, full width", { format: "svg", width: "page" }],
  ["Data, as CSV", { format: "csv" }],
];

export class ExportMenu {
  // `view` is a Plot, or a Player with its picture, its curves and its frames.
  constructor(parent, view) {
    this.choices = [];
    this.menu = element("select", "scene-export", parent, { "aria-label": "Export" });
    this.problem = element("p", "scene-problem", parent, { role: "alert" });
    this.menu.add(new Option("Export", ""));
    const offer = (group, label, request) => {
      group.append(new Option(label, String(this.choices.length)));
      this.choices.push(request);
    };
    const picture = element("optgroup", "", this.menu, { label: "This picture" });
    for (const [label, form] of FORMS) offer(picture, label, () => ({ ...form, figure: (view.plot ?? view).asSeen() }));
    if (view.plot) {
      const frames = () => ({ format: "gif", animation: view.buffer.url.split("/").pop(), hidden: [...view.plot.hidden] });
      offer(picture, "Animated GIF", () => ({ ...frames(), figure: { ...view.plot.asSeen(), data: [] } }));
      const curves = element("optgroup", "", this.menu, { label: "The curves" });
      for (const [label, form] of FORMS) offer(curves, `Curves: ${label}`, () => ({ ...form, figure: view.curves.asSeen() }));
      this.menu.onfocus = () => (curves.hidden = curves.disabled = !view.curves.figure);
    }
    this.menu.onchange = () => this.save(this.choices[this.menu.value]);
  }

  async save(request) {
    const [heading] = this.menu.options;
    Object.assign(this.menu, { value: "", disabled: true });
    [heading.text, this.problem.textContent] = ["Drawing …", ""];
    try {
      const { animation = "", ...wanted } = request();
      const response = await fetch(`explorer/export?animation=${animation}`, { method: "POST", body: JSON.stringify(wanted) });
      if (!response.ok) throw new Error(await response.text());
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: `pareto-explorer.${wanted.format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch (error) {
      this.problem.textContent = `It was not exported. ${error.message}`;
    }
    [heading.text, this.menu.disabled] = ["Export", false];
  }
}
