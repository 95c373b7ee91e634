// Picking by touch. A finger hovers over nothing, and covers more than a marker.

import { numbers } from "./values.js";

const REACH = 26; // pixels

// From a trace's point to its place on the screen.
function placer(div, trace) {
  const layout = div._fullLayout;
  if (trace.type === "scatter") {
    const [x, y] = [trace.xaxis, trace.yaxis].map((axis) => layout[`${axis[0]}axis${axis.slice(1)}`]);
    const box = div.getBoundingClientRect();
    return ([a, b]) => [box.x + x._offset + x.d2p(a), box.y + y._offset + y.d2p(b)];
  }
  const scene = layout[trace.scene]._scene;
  const { model, view, projection } = scene.glplot.cameraParams;
  const box = scene.container.getBoundingClientRect();
  const times = (vector, matrix) => [0, 1, 2, 3].map((r) => vector.reduce((sum, x, c) => sum + matrix[4 * c + r] * x, 0));
  return (point) => {
    const [x, y, , w] = [model, view, projection].reduce(times, [...point.map((v, j) => v * scene.dataScale[j]), 1]);
    return [box.x + (box.width * (1 + x / w)) / 2, box.y + (box.height * (1 - y / w)) / 2];
  };
}

// The id of the clickable point nearest to a place, if one is within reach.
export function nearestPoint(div, clientX, clientY) {
  let [id, least] = [undefined, REACH];
  for (const trace of div._fullData ?? []) {
    if (trace.visible !== true || !trace.customdata || !trace.type.startsWith("scatter")) continue;
    const place = placer(div, trace);
    const columns = [trace.x, trace.y, trace.z].filter(Boolean).map(numbers);
    numbers(trace.customdata).forEach((each, k) => {
      const [x, y] = place(columns.map((column) => column[k]));
      const gap = Math.hypot(x - clientX, y - clientY);
      if (gap < least) [id, least] = [each, gap];
    });
  }
  return id;
}
