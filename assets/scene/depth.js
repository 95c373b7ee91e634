// A cue of depth for points in space: the farther ones fade, and each has a rim.

import { numbers } from "./values.js";

const FEWEST = 12;
const FADE = 0.55;

function blended(colour, paper) {
  const parts = [1, 3, 5].map((at, k) => (1 - FADE) * parseInt(colour.slice(at, at + 2), 16) + FADE * paper[k]);
  return `rgb(${parts.map(Math.round)})`;
}

// `data` is changed in place. Points that are coloured by a value keep their colours, and so do
// those on a sheet in their own colours, into which they would fade.
export function cueDepth(data, layout, onDark) {
  const paper = onDark ? [17, 21, 28] : [255, 255, 255];
  const onSheet = data.some(({ vertexcolor }) => vertexcolor);
  for (const trace of data.filter(({ type, mode }) => type === "scatter3d" && mode === "markers")) {
    const { marker } = trace;
    const scene = layout[trace.scene ?? "scene"];
    const columns = ["x", "y", "z"].map((axis) => numbers(trace[axis]));
    if (columns[0].length < FEWEST || !scene?.camera?.eye || marker.symbol !== "circle") continue;
    marker.line ??= { width: 1, color: `rgb(${paper})` };
    if (onSheet || !/^#[\da-f]{6}$/i.test(marker.color)) continue;
    const slopes = ["x", "y", "z"].map((axis, j) => {
      const [low, high] = scene[`${axis}axis`]?.range ?? [Math.min(...columns[j]), Math.max(...columns[j])];
      return scene.camera.eye[axis] / (high - low || 1);
    });
    const nearness = Array.from(columns[0], (_, k) => slopes.reduce((sum, slope, j) => sum + slope * columns[j][k], 0));
    const [cmin, cmax] = [Math.min(...nearness), Math.max(...nearness)];
    const colorscale = [[0, blended(marker.color, paper)], [1, marker.color]];
    nearness[0] = cmax; // the legend shows the first point's colour
    Object.assign(marker, { color: nearness, colorscale, cmin, cmax });
  }
}
