// plotly.js, fetched once for a page.

import { element } from "./values.js";

export function plotlyLoaded() {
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
