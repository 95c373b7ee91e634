// plotly draws a text in space among the points, where nearer ones cut into it. A note lies on top.

import { numbers } from "./values.js";

const GAP = 12; // pixels between a point and its label
const ANCHORS = { top: "bottom", bottom: "top", left: "right", right: "left" };

// Gives the texts of `data` to their scenes as notes, and returns the other traces.
export function liftLabels(data, layout, onDark) {
  const isText = ({ type, mode }) => type === "scatter3d" && mode === "text";
  const bgcolor = onDark ? "rgba(17,21,28,0.75)" : "rgba(255,255,255,0.75)";
  for (const trace of data.filter((each) => isText(each) && each.visible !== "legendonly")) {
    const scene = layout[trace.scene ?? "scene"];
    const [x, y, z] = [..."xyz"].map((axis) => numbers(trace[axis]));
    const notes = trace.text.map((text, k) => {
      const [yanchor, xanchor] = trace.textposition[k].split(" ").map((word) => ANCHORS[word] ?? word);
      const place = { x: x[k], y: y[k], z: z[k], xanchor, yanchor, xshift: xanchor === "left" ? GAP : -GAP };
      return { text: text.trim(), font: trace.textfont, showarrow: false, borderpad: 0, bgcolor, ...place };
    });
    scene.annotations = [...(scene.annotations ?? []), ...notes];
  }
  return data.filter((trace) => !isText(trace));
}
