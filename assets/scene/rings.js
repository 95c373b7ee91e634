// Rings around points, wherever a figure's traces draw them.

import { INK } from "./plot.js";
import { numbers } from "./values.js";

// Those that the user has `selected`, and those that a lesson has `marked`, which get their numbers too,
// unless they have names.
export function ringed(traces, selected = [], marked = []) {
  if (!selected.length && !marked.length) return traces;
  const rings = new Map();
  for (const trace of traces.filter((each) => each.customdata)) {
    const { type, mode, scene, xaxis, yaxis } = trace;
    const panel = [type, mode, scene, xaxis].join();
    if (!rings.has(panel)) {
      const size = type === "scatter3d" ? 12 : 22;
      rings.set(panel, {
        type, scene, xaxis, yaxis, x: [], y: [], z: [], text: [],
        mode: marked.length && mode === "markers" ? "markers+text" : mode,
        marker: { symbol: "circle-open", size, color: INK, line: { width: 2.5 } },
        line: { color: INK, width: 3 },
        textposition: "top right", textfont: { color: INK, size: 16 }, cliponaxis: !marked.length,
        hoverinfo: "skip", showlegend: false, meta: { columns: [] }, // no data to export
      });
    }
    const ring = rings.get(panel);
    const ids = [...numbers(trace.customdata)];
    const rows = ids.flatMap((id, row) => (selected.includes(id) || marked.includes(id) ? [row] : []));
    ring.text.push(...rows.map((row) => (marked.includes(ids[row]) && !trace.hovertext ? `#${ids[row]}` : "")));
    for (const axis of ["x", "y", "z"].filter((name) => rows.length && trace[name])) {
      const values = numbers(trace[axis]);
      ring[axis].push(...rows.map((row) => values[row]));
    }
  }
  return [...traces, ...rings.values()];
}
