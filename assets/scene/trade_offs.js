// The Streamlit component of the Trade-offs view.

import { ExportMenu } from "./export_menu.js";
import { LinkedPlots } from "./linked_plots.js";
import { mountOrUpdate } from "./mounting.js";

function mount(root) {
  const view = new LinkedPlots(root, (id) => root.send("event", { id }));
  view.exports = new ExportMenu(view.table.bar, view);
  return view;
}

function update(root, data) {
  root.view ??= mount(root);
  const { view, data: before = {} } = root;
  root.data = data;
  for (const plot of view.plots) plot.scale = data.scale;
  if (data.linked !== before.linked) view.load(JSON.parse(data.linked));
  view.picked = data.picked;
  if (["linked", "picked", "scale"].some((name) => data[name] !== before[name])) view.render();
}

export default (component) => mountOrUpdate(component, update);
