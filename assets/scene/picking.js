// plotly draws a 3-D scene twice: to be seen, and to find what lies under the pointer. The second
// drawing doubles the work, so it is made only while a pointer is over the plot.

export class Picking {
  constructor(div, scenes, signal) {
    this.scenes = scenes;
    const options = { capture: true, signal };
    for (const kind of ["pointermove", "pointerdown"]) div.addEventListener(kind, () => this.resume(), options);
    div.addEventListener("pointerleave", () => (this.wanted = false), { signal });
  }

  // Traces without points, which make the scenes that `data` needs.
  static blanks(data) {
    const names = data.filter(isInSpace).map(({ scene }) => scene ?? "scene");
    return [...new Set(names)].map((scene) => ({ type: "scatter3d", scene, x: [], y: [], z: [] }));
  }

  // Call it before anything is added to the scenes.
  watch() {
    for (const { glplot } of this.scenes()) {
      const { add } = glplot;
      glplot.add = (object) => {
        const { drawPick } = object;
        const isVeil = () => object.triangleCount && object.opacity < 1; // what shows through it can be picked
        if (drawPick) object.drawPick = (camera) => this.wanted && !isVeil() && drawPick.call(object, camera);
        add(object);
      };
    }
  }

  resume() {
    if (this.wanted) return;
    this.wanted = true;
    for (const { glplot } of this.scenes()) {
      for (const object of glplot.objects) object.dirty = true;
      glplot.redraw();
    }
  }
}

export function isInSpace({ type }) {
  return /3d$|^surface$/.test(type);
}
