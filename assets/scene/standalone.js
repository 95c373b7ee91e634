// Plays the animation that is embedded in an exported page.

import { Player } from "./player.js";

const { baseFigure, ...embedded } = JSON.parse(document.getElementById("animation").textContent);
const standalone = new Player(document.querySelector(".scene"));
standalone.load(embedded, baseFigure);
standalone.cue(0, true);
