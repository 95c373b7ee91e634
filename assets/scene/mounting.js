// What every Streamlit component with a plot shares. It is called again on every rerun.

import { element } from "./values.js";

function plotlyLoaded() {
  window.explorerPlotly ??= new Promise((resolve, reject) => {
    // Our addresses are relative to the page, which a proxy may serve under a prefix.
    const script = element("script", "", document.head, { src: "explorer/plotly.min.js" });
    script.onload = resolve;
    script.onerror = () => {
      delete window.explorerPlotly;
      reject(new Error("plotly.js could not be loaded from the server. Reload the page."));
    };
  });
  return window.explorerPlotly;
}

// `update(root, data)` keeps what it has made in `root.view`, whose `release` is called at the end.
export function mountOrUpdate({ parentElement, data, setTriggerValue }, update) {
  const root = parentElement.querySelector(".scene") ?? element("div", "scene", parentElement);
  root.send = setTriggerValue;
  root.dataset.scene = data.name;
  root.style.setProperty("--height", data.height);
  plotlyLoaded().then(
    () => root.isConnected && update(root, data),
    (error) => (root.textContent = error.message),
  );
  return () => setTimeout(() => root.isConnected || root.view?.release());
}
