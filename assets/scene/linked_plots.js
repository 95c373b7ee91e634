// Parallel coordinates, a projection, a scatter matrix and a table with one selection among them.
// Selecting never asks the server; only picking one solution does.

import { INK, Plot } from "./plot.js";
import { element } from "./values.js";
import { SolutionTable } from "./solution_table.js";

const LEFT_OUT = "rgba(139,146,156,0.25)";
const SHADES = ["#440154", "#3b528b", "#21918c", "#5ec962", "#d4c81c"];
const PICKED = "#e0600f";
const MOST_IN_MATRIX = 4;

export class LinkedPlots {
  constructor(root, onPick) {
    this.root = root;
    const grid = element("div", "linked", root);
    const plot = (name, label, events) => {
      const made = new Plot(element("div", `scene-stage linked-${name}`, grid), {
        onPick,
        tools: false,
        onDrawn: () => this.drawn(made, events),
      });
      made.div.setAttribute("aria-label", label);
      return made;
    };
    const lasso = { plotly_selected: (event) => this.lassoed(event), plotly_deselect: () => this.lassoed() };
    this.parallel = plot("parallel", "Parallel coordinates", { plotly_restyle: () => this.brushed() });
    this.projection = plot("projection", "Principal components", lasso);
    this.matrix = plot("matrix", "Each objective against each other", lasso);
    this.plots = [this.parallel, this.projection, this.matrix];
    this.table = new SolutionTable(grid, { onPick, onClear: () => this.clear() });
  }

  drawn(plot, events) {
    if (!plot.listening) for (const [name, listener] of Object.entries(events)) plot.div.on(name, listener);
    plot.listening = true;
    if (this.plots.every((each) => each.listening && !each.stale)) this.root.dataset.drawn = this.chosen.length;
  }

  load(data) {
    const before = new Map(this.axes?.map((axis) => [axis.label + axis.range, axis.constraintrange]));
    this.data = data;
    this.ids = data.rows.map(([id]) => id);
    this.axes = data.parallel.data[0].dimensions.map((axis) => ({
      ...axis,
      constraintrange: before.get(axis.label + axis.range),
    }));
    this.inLasso = this.opening?.lasso && new Set(this.opening.lasso);
    if (this.opening) this.setBrushes(this.opening.brushes);
    this.opening = undefined;
    this.table.load(data);
  }

  // What the user has selected, and the order of the axes.
  adjustments() {
    const brushes = this.axes.map(({ name, constraintrange }) => ({ name, constraintrange }));
    return { brushes, lasso: this.inLasso && [...this.inLasso] };
  }

  // Call it before the first `load`.
  adjust(adjustments) {
    this.opening = adjustments;
  }

  // plotly has just changed a brush, or the order of the axes.
  brushed() {
    this.setBrushes(this.parallel.div.data[0].dimensions);
    this.render();
  }

  setBrushes(brushes) {
    const byName = new Map(this.axes.map((axis) => [axis.name, axis]));
    this.axes = brushes.map(({ name, constraintrange }) => ({
      ...byName.get(name),
      constraintrange,
    }));
  }

  lassoed(event) {
    if (event && !event.points.length && !event.lassoPoints && !event.range) return; // a mere click
    const rows = event?.points.filter((point) => !point.curveNumber).map((point) => point.pointIndex ?? point.pointNumber);
    if (!rows && !this.inLasso) return;
    this.inLasso = rows && new Set(rows);
    this.render();
  }

  clear() {
    this.inLasso = undefined;
    this.axes = this.axes.map((axis) => ({ ...axis, constraintrange: undefined }));
    this.render();
  }

  isChosen(row) {
    const within = ({ values, constraintrange: brush }) =>
      !brush?.length ||
      (Array.isArray(brush[0]) ? brush : [brush]).some(
        (ends) => Math.min(...ends) <= values[row] && values[row] <= Math.max(...ends),
      );
    return (this.inLasso?.has(row) ?? true) && this.axes.every(within);
  }

  // From 0, the best on the first axis, to 1; and -1 for a row that is not chosen.
  shades() {
    const { values, range: [best, worst] } = this.axes[0];
    return values.map((value, row) => (this.isChosen(row) ? (value - best) / (worst - best) : -1));
  }

  render() {
    const shades = this.shades();
    const steps = SHADES.map((shade, k) => [0.5 + (0.5 * k) / (SHADES.length - 1), shade]);
    const colours = { color: shades, cmin: -1, cmax: 1, colorscale: [[0, LEFT_OUT], [0.49, LEFT_OUT], ...steps] };
    const row = this.ids.indexOf(this.picked);
    this.chosen = [...shades.keys()].filter((each) => shades[each] >= 0);
    this.showParallel(colours, row);
    this.showProjection(colours, row);
    this.showMatrix(colours, row);
    this.table.show(this.chosen, row);
  }

  showParallel(colours, row) {
    const { data: [trace], layout } = this.data.parallel;
    const corners = this.axes.map(({ values, range: [best, worst] }, k) =>
      `${k / (this.axes.length - 1)},${(values[row] - best) / (worst - best)}`);
    const picked = { type: "path", path: `M${corners.join("L")}`, xref: "paper", yref: "paper" };
    const line = { ...colours, colorscale: colours.colorscale.map(([at, shade]) => [at, shade === LEFT_OUT ? "#c5c9d0" : shade]) };
    this.parallel.show({
      data: [{ ...trace, dimensions: this.axes, line }],
      layout: { ...layout, shapes: [{ ...picked, line: { color: PICKED, width: 4 } }] },
    });
  }

  showProjection(colours, row) {
    const { data: [trace], layout } = this.data.projection;
    const ring = { x: [trace.x[row]], y: [trace.y[row]], mode: "markers", marker: pickedMark(14), hoverinfo: "skip" };
    const marker = { ...colours, size: this.markerSize() };
    this.projection.show({ data: [{ ...trace, marker }, ring], layout });
  }

  showMatrix(colours, row) {
    const axes = this.axes.slice(0, MOST_IN_MATRIX);
    const all = { customdata: this.ids, hovertemplate: "<b>#%{customdata}</b><extra></extra>" };
    const titled = (k) => (axes.length === 2 ? { title: { text: axes[k].label } } : null);
    const { layout } = this.data.projection;
    const { gridcolor } = layout.xaxis;
    const small = { showticklabels: false, zeroline: false, gridcolor, title: { font: { size: 11 }, standoff: 4 } };
    this.matrix.show({
      data: [
        { ...pairs(axes), ...all, marker: { ...colours, size: this.markerSize() - 1 } },
        { ...pairs(axes.map(({ label, values }) => ({ label, values: [values[row]] }))), marker: pickedMark(10), hoverinfo: "skip" },
      ],
      layout: {
        ...layout,
        xaxis: titled(0),
        yaxis: titled(1),
        annotations: [],
        dragmode: "select",
        margin: { l: 40, r: 4, t: 4, b: 36 },
        template: { layout: { xaxis: small, yaxis: small } },
      },
    });
  }

  markerSize() {
    return this.ids.length > 400 ? 4 : 7;
  }

  release() {
    for (const plot of this.plots) plot.release();
  }
}

// Each axis against each other. plotly cannot draw a matrix of a single panel.
function pairs(axes) {
  if (axes.length === 2) return { type: "scatter", mode: "markers", x: axes[0].values, y: axes[1].values };
  const dimensions = axes.map(({ label, values }) => ({ label: label.replace(" ", "<br>"), values }));
  return { type: "splom", showupperhalf: false, diagonal: { visible: false }, dimensions };
}

function pickedMark(size) {
  return { color: PICKED, symbol: "diamond", size, line: { color: INK, width: 1.5 } };
}
