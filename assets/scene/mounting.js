// What every Streamlit component with a plot shares. It is called again on every rerun.

import { element } from "./values.js";
import { plotlyLoaded } from "./plotly_loading.js";

// `update(root, data)` keeps what it has made in `root.view`, whose `release` is called at the end.
export function mountOrUpdate({ parentElement, data, setTriggerValue }, update) {
  const root = parentElement.querySelector(".scene") ?? element("div", "scene", parentElement);
  root.send = (name, value) => setTriggerValue(name, { ...value, run: data.run });
  root.dataset.scene = data.name;
  root.dataset.screen = data.screen;
  root.dataset.hides = data.hidden.join(" ");
  root.style.setProperty("--height", data.height);
  plotlyLoaded().then(
    () => root.isConnected && update(root, data),
    (error) => (root.textContent = error.message),
  );
  return () => setTimeout(() => root.isConnected || root.view?.release());
}
