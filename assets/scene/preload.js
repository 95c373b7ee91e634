// Runs as the page opens, before there is a figure to draw.

import { plotlyLoaded } from "./plotly_loading.js";

plotlyLoaded().catch(() => {}); // the first figure tries again, and reports a failure
