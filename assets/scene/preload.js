// Runs as the page opens, before there is a figure to draw.

import { keepOneEntryPerAction } from "./history.js";
import { plotlyLoaded } from "./plotly_loading.js";

keepOneEntryPerAction();
plotlyLoaded().catch(() => {}); // the first figure tries again, and reports a failure
