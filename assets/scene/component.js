// The Streamlit component. It is called again on every rerun, and updates what is already there.

import { Plot } from "./plot.js";
import { element } from "./values.js";
import { ExportMenu } from "./export_menu.js";
import { mountOrUpdate } from "./mounting.js";
import { Player } from "./player.js";
import { ringed } from "./rings.js";

const CONTROLS = "button, input, textarea, label, [role=option]";
const UNANSWERED_MS = 1000;
const LONGEST_ANSWER_MS = 10000;

// Streamlit loses a click if another rerun follows before the script has read it.
function anActionIsUnderWay(root) {
  const since = performance.now() - (root.lastAction ?? -Infinity);
  const running = document.querySelector("[data-test-script-state=running]");
  return since < (running ? LONGEST_ANSWER_MS : UNANSWERED_MS);
}

function noteActions(root, signal) {
  const note = ({ target }) => {
    if (target.closest?.(CONTROLS) && !root.contains(target)) root.lastAction = performance.now();
  };
  for (const kind of ["click", "keydown"]) document.addEventListener(kind, note, { capture: true, signal });
  addEventListener("popstate", () => (root.lastAction = performance.now()), { signal });
}

function mount(root, isAnimation) {
  const tell = (name, value) => root.send(name, value);
  if (isAnimation) {
    const player = new Player(root, {
      onPick: (id, index) => tell("event", { id, index }),
      onRest: (index) => tell("event", { index }),
      isBusy: () => anActionIsUnderWay(root),
    });
    noteActions(root, player.listeners.signal);
    player.exports = new ExportMenu(player.controls.bar, player);
    return player;
  }
  const stage = element("div", "scene-stage", root);
  const plot = new Plot(stage, {
    onPick: (id) => tell("event", { id }),
    onDrawn: () => (root.dataset.drawn = Number(root.dataset.drawn ?? 0) + 1),
  });
  plot.exports = new ExportMenu(root, plot);
  return plot;
}

function update(root, data) {
  root.view ??= mount(root, Boolean(data.animation));
  const { view } = root;
  const before = root.data ?? {};
  root.data = data;
  const plots = data.animation ? [view.plot, view.curves] : [view];
  plots[0].div.setAttribute("aria-label", data.label);
  for (const plot of plots.filter(({ scale }) => scale !== data.scale)) {
    plot.scale = data.scale;
    plot.redraw();
  }
  if (!data.animation) {
    if (data.figure === before.figure && String(data.marked) === String(before.marked)) return;
    const figure = JSON.parse(data.figure);
    view.show({ ...figure, data: ringed(figure.data, [], data.marked) }, data.subject);
    return;
  }
  Object.assign(view, { selected: data.selected, marked: data.marked });
  if (data.animation !== before.animation) view.load(JSON.parse(data.animation), JSON.parse(data.figure), data.subject);
  if (data.cue !== before.cue) view.cue(data.index, data.play);
  else view.render();
  view.confirm(data.rested);
}

export default (component) => mountOrUpdate(component, update);
