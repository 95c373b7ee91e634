// One plotly figure that keeps its element, camera and zoom through every update.

import { cueDepth } from "./depth.js";
import { liftLabels } from "./labels.js";
import { isInSpace, Picking } from "./picking.js";
import { nearestPoint } from "./touch.js";
import { element, numbers } from "./values.js";

export const INK = "#010203"; // figures/common/style.py
const GRID = "#d9dde3";
const DARK_GRID = "#39414d";
const PRINT_INK = "rgb(28, 36, 48)";
const CLICK_SLACK = { mouse: 4, touch: 12 }; // pixels that the pointer may travel within a click
const SMALL_SCENE = 460; // pixels high
const [COLOUR_BAR, AXIS_TITLE] = [90, 40]; // pixels wide
const SETTLED_FRAMES = 5;
const NARROW = 480; // pixels
const SCENE = /^scene\d*$/;
const AXIS = /^[xy]axis\d*$/;

const isLight = (colour) => Number(colour.match(/\d+/)[0]) > 128;

// A copy for plotly to scribble on, in the theme's ink, with text and markers enlarged by `scale`.
function dressed(value, ink, scale, key = "") {
  if (value === INK) return ink;
  if (value === GRID) return isLight(ink) ? DARK_GRID : GRID;
  if (key === "size" && value?.bdata) return Array.from(numbers(value), (size) => size * scale);
  if (typeof value === "number") return key === "size" || key === "width" ? value * scale : value;
  if (Array.isArray(value)) return value.map((item) => dressed(item, ink, scale, key));
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(entries.map(([name, item]) => [name, dressed(item, ink, scale, name)]));
}

// A scene's own camera, drawn back if the scene is too narrow for its axis labels.
function fitted(layout, key) {
  const { camera, domain } = layout[key];
  if (!camera?.eye) return camera;
  const [left, right] = domain?.x ?? [0, 1];
  const taken = COLOUR_BAR * Boolean(layout.coloraxis) + AXIS_TITLE * (layout.width < NARROW);
  const narrowness = (1.25 * layout.height) / ((layout.width - taken) * (right - left));
  const isWordy = ["xaxis", "yaxis"].some((axis) => layout[key][axis]?.title?.text?.length > 4);
  const forLabels = 1 + 0.1 * (layout.height < SMALL_SCENE) + 0.1 * isWordy; // they keep their size
  const back = Math.max(narrowness || 1, forLabels);
  return { ...camera, eye: { x: camera.eye.x * back, y: camera.eye.y * back, z: camera.eye.z * back } };
}

function isAt(camera, home) {
  const near = (part) => [..."xyz"].every((k) => Math.abs(camera[part][k] - (home[part]?.[k] ?? 0)) < 1e-6);
  return Boolean(camera && home?.eye) && near("eye") && near("center");
}

// For a narrow plot: a small legend on top, and short titles for panels.
function compact(layout) {
  layout.font.size = 12;
  layout.legend = { ...layout.legend, font: { size: 11 }, itemwidth: 30, tracegroupgap: 0 };
  if (layout.legend.orientation !== "h") {
    Object.assign(layout.legend, { orientation: "h", x: 0, xanchor: "left", y: 1, yanchor: "bottom" });
    layout.margin = { ...layout.margin, r: 8 };
  }
  const titles = (layout.annotations ?? []).filter((note) => note.text?.startsWith("<b>"));
  for (const title of titles) {
    title.font = { ...title.font, size: 11 };
    if (titles.length > 4) title.text = title.text.split("<br>")[0].replace(/ \(.*\)/, "");
  }
  // On a phone a finger that drags in the plane means to scroll the page.
  if (!layout.scene && matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
}

// Without one, drawing at plotly's usual double resolution takes four times the work.
function hasGraphicsCard() {
  if (window.explorerGraphics === undefined) {
    const gl = document.createElement("canvas").getContext("webgl");
    const info = gl?.getExtension("WEBGL_debug_renderer_info");
    const renderer = info ? gl.getParameter(info.UNMASKED_RENDERER_WEBGL) : "";
    window.explorerGraphics = !/swiftshader|llvmpipe|software|basic render/i.test(renderer);
    gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return window.explorerGraphics;
}

export class Plot {
  constructor(parent, { onPick, onDrawn, tools = true } = {}) {
    this.div = element("div", "scene-plot", parent, { role: "img" });
    Object.assign(this, { onPick, onDrawn, tools, scale: 1, zoom: {}, hidden: new Set() });
    this.listeners = new AbortController();
    this.picking = new Picking(this.div, () => Object.values(this.scenes()), this.listeners.signal);
    this.watchPointer();
    this.resizer = new ResizeObserver(() => this.drawnSize === this.size || this.redraw());
    this.resizer.observe(this.div);
    // Streamlit announces no change of theme, but the inherited text colour follows it.
    this.div.addEventListener("transitionend", (event) => event.target === this.div && this.redraw());
  }

  // A zoom lasts for as long as the `subject` and the figure's `uirevision` stay the same.
  show(figure, subject) {
    Object.assign(this, { figure, subject });
    this.redraw();
  }

  get busy() {
    return Boolean(this.drawing || this.press);
  }

  get size() {
    return `${this.div.clientWidth} ${this.div.clientHeight}`;
  }

  async redraw() {
    this.stale = true;
    this.drawnSize = undefined;
    if (this.busy || this.gone || !this.figure || !this.div.clientWidth) return;
    this.stale = false;
    this.drawing = true;
    try {
      await this.draw();
    } finally {
      this.drawing = false;
    }
    if (this.gone) return this.release();
    this.onDrawn?.();
    if (this.stale) this.redraw();
  }

  async draw() {
    const { color: ink, fontFamily: family } = getComputedStyle(this.div);
    const { data, layout } = dressed(this.figure, ink, this.scale);
    layout.font = { color: ink, ...layout.font, family };
    layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#8b929c", activecolor: ink, orientation: "v" };
    this.drawnSize = this.size;
    layout.width = this.div.clientWidth;
    layout.height = this.div.clientHeight;
    this.restoreView(data, layout);
    const inSpace = data.some(isInSpace);
    if (inSpace) cueDepth(data, layout, isLight(ink));
    else this.releaseScenes();
    if (layout.width < NARROW) compact(layout);
    const first = !this.div.on;
    if (inSpace && !Object.keys(this.scenes()).length) {
      await Plotly.react(this.div, Picking.blanks(data), structuredClone(layout), this.config(inSpace));
      this.picking.watch();
    }
    await Plotly.react(this.div, liftLabels(data, layout, isLight(ink)), layout, this.config(inSpace));
    if (first) this.watchPlot();
    // On every update plotly sets the drag mode again, which makes the camera ignore drags for half
    // a second. Ours never changes, so only the other half of that step is kept.
    for (const scene of Object.values(this.scenes())) {
      scene.updateFx = (_dragmode, hovermode) => Object.assign(scene.fullSceneLayout, { hovermode });
    }
  }

  // What the user has done to the view outlives the figure: camera, zoom, layers switched off.
  restoreView(data, layout) {
    const revision = `${this.subject} ${layout.uirevision}`;
    if (revision !== this.revision) this.zoom = {};
    this.revision = revision;
    delete layout.uirevision;
    const scenes = this.scenes();
    this.camera = (scenes[this.steered] ?? Object.values(scenes)[0])?.getCamera() ?? this.camera;
    // One that the user has not moved is fitted anew, as when a phone is turned.
    if (isAt(this.camera, this.home)) this.camera = undefined;
    for (const key of Object.keys(layout)) {
      if (SCENE.test(key)) {
        this.home = fitted(layout, key) ?? this.home;
        layout[key].camera = structuredClone(this.camera ?? this.home);
      }
    }
    for (const [axis, range] of Object.entries(this.zoom)) {
      layout[axis] = { ...layout[axis], range: [...range], autorange: false };
    }
    for (const trace of data) {
      if (this.hidden.has(trace.legendgroup || trace.name)) trace.visible = "legendonly";
    }
  }

  scenes() {
    const entries = Object.entries(this.div._fullLayout ?? {});
    const drawn = entries.filter(([key, value]) => SCENE.test(key) && value._scene?.glplot);
    return Object.fromEntries(drawn.map(([key, value]) => [key, value._scene]));
  }

  config(inSpace) {
    this.configs ??= {};
    this.configs[inSpace] ??= {
      displaylogo: false,
      displayModeBar: this.tools ? "hover" : false,
      plotGlPixelRatio: !inSpace || hasGraphicsCard() ? 2 : devicePixelRatio,
      doubleClick: false,
      showTips: false,
      modeBarButtons: [[
        { name: "Reset the view", icon: Plotly.Icons.home, click: () => this.resetView() },
        ...(inSpace ? [] : ["zoom2d", "pan2d"]),
        { name: "Save as PNG", icon: Plotly.Icons.camera, click: () => this.save("png") },
        ...(inSpace ? [] : [{ name: "Save as SVG", icon: Plotly.Icons.disk, click: () => this.save("svg") }]),
      ]],
    };
    return this.configs[inSpace];
  }

  // The figure as it is on screen, with the user's camera, zoom and layers.
  asSeen() {
    const { data, layout } = structuredClone(this.figure);
    const { width, height, _size: { w, h } } = this.div._fullLayout; // w and h leave out the legend
    this.restoreView(data, Object.assign(layout, { width, height })); // a camera is fitted to them
    return { data: data.filter(({ visible }) => visible !== "legendonly"), layout, aspect: h / w };
  }

  // What the user has done to the view, for an exported page to open with.
  adjustments() {
    if (this.div._fullLayout) this.asSeen(); // which reads the camera
    const { camera, zoom, revision } = this;
    return { camera, zoom, revision, hidden: [...this.hidden] };
  }

  // Call it before the first `show`.
  adjust({ camera, zoom, revision, hidden }) {
    Object.assign(this, { camera, zoom, revision, hidden: new Set(hidden) });
  }

  // Always dark on white, whatever the theme: saved figures go into papers and slides.
  save(format) {
    const { data, layout } = dressed(this.figure, PRINT_INK, this.scale);
    const { clientWidth: width, clientHeight: height } = this.div;
    this.restoreView(data, Object.assign(layout, { width, height }));
    layout.font = { ...layout.font, color: PRINT_INK };
    layout.paper_bgcolor = "#ffffff";
    const options = { format, width, height, scale: format === "png" ? 2 : 1, filename: "pareto-explorer" };
    return Plotly.downloadImage({ data, layout }, options);
  }

  resetView() {
    this.zoom = {};
    for (const scene of this.home ? Object.values(this.scenes()) : []) this.aim(scene, this.home);
    this.redraw();
  }

  aim(scene, camera) {
    const up = { x: 0, y: 0, z: 1 };
    const whole = { up, center: { x: 0, y: 0, z: 0 }, projection: { type: "perspective" }, ...camera };
    scene.setViewport({ camera: whole, aspectratio: scene.glplot.getAspectratio() });
  }

  watchPlot() {
    this.div.on("plotly_hover", ({ points }) => (this.hovered = points[0]?.customdata));
    this.div.on("plotly_unhover", () => (this.hovered = undefined));
    this.div.on("plotly_relayouting", (change) => this.viewChanged(change));
    this.div.on("plotly_relayout", (change) => this.viewChanged(change));
    this.div.on("plotly_legenddoubleclick", () => false);
    this.div.on("plotly_legendclick", ({ data, curveNumber }) => {
      const layer = data[curveNumber].legendgroup || data[curveNumber].name;
      if (!this.hidden.delete(layer)) this.hidden.add(layer);
      this.redraw();
      return false;
    });
  }

  viewChanged(change) {
    for (const key of Object.keys(change)) {
      const [name, setting] = key.split(".");
      if (AXIS.test(name) && setting?.startsWith("range")) {
        this.zoom[name] = [...this.div._fullLayout[name].range];
      } else if (SCENE.test(name) && setting === "camera") {
        this.steered = name;
        this.shareCamera();
      }
    }
  }

  // A camera glides on after plotly's last report, so the other scenes follow until it rests.
  shareCamera() {
    cancelAnimationFrame(this.sharing);
    let [last, stillFor] = ["", 0];
    const follow = () => {
      const { [this.steered]: leader, ...others } = this.scenes();
      if (!leader || !Object.keys(others).length || stillFor > SETTLED_FRAMES) return;
      const camera = leader.getCamera();
      for (const scene of Object.values(others)) this.aim(scene, structuredClone(camera));
      const now = JSON.stringify(camera);
      [last, stillFor] = [now, now === last ? stillFor + 1 : 0];
      this.sharing = requestAnimationFrame(follow);
    };
    follow();
  }

  // plotly reports no click on a 3-D point, so a click is a short press on the last hovered one.
  // Updates wait while the pointer is down, as they would break off the drag.
  watchPointer() {
    const options = { capture: true, signal: this.listeners.signal };
    const press = ({ clientX, clientY, button }) => {
      if (button === 0) this.press = { clientX, clientY, point: this.hovered };
    };
    const lift = ({ clientX, clientY, type, pointerType }) => {
      if (!this.press) return;
      const kind = pointerType === "mouse" ? "mouse" : "touch";
      const { point: hovered = this.hovered, ...from } = this.press;
      const still = Math.hypot(clientX - from.clientX, clientY - from.clientY) <= CLICK_SLACK[kind];
      const point = kind === "mouse" ? hovered : nearestPoint(this.div, clientX, clientY);
      this.stale ||= !still && "scene" in this.scenes(); // the depths have changed
      const id = Array.isArray(point) ? point[0] : point;
      if (type === "pointerup" && still && id !== undefined) this.onPick?.(id);
      setTimeout(() => { // after plotly has seen the same event
        this.press = undefined;
        if (this.stale) this.redraw();
      });
    };
    this.div.addEventListener("pointerdown", press, options);
    this.div.addEventListener("dblclick", () => this.resetView(), options);
    window.addEventListener("pointerup", lift, options);
    window.addEventListener("pointercancel", lift, options);
  }

  // Browsers allow few WebGL contexts and free them late, unless told to.
  releaseScenes() {
    const contexts = Object.values(this.scenes()).map((scene) => scene.glplot.gl);
    if (!contexts.length) return;
    Plotly.purge(this.div);
    for (const gl of contexts) gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  release() {
    this.gone = true;
    this.listeners.abort();
    this.resizer.disconnect();
    if (this.drawing) return; // `redraw` comes back here
    const flat = this.div._fullLayout?._glcanvas?.data().flatMap(({ regl }) => regl?._gl ?? []) ?? [];
    this.releaseScenes();
    Plotly.purge(this.div);
    for (const gl of flat) gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
