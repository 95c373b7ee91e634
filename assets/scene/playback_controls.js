// Play, pause, step, speed and the timeline, by pointer and by keyboard.

import { element } from "./values.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10];
const ICONS = {
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  back: "M6 5h2v14H6zM19 5v14l-10-7z",
  forward: "M16 5h2v14h-2zM5 5v14l10-7z",
};
const OWNS_ITS_KEYS = "input, textarea, select, button, a, summary, canvas[data-testid], [contenteditable]," +
  " [role=slider], [role=tab], [role=radio], [role=option], [role=combobox], [role=menuitem]";

export class PlaybackControls {
  // `player` has toggle(), step(by), seek(index), settle() and a `speed`.
  constructor(parent, player, signal) {
    const bar = element("div", "scene-controls", parent);
    this.bar = bar;
    const button = (label, icon, action) => {
      const made = element("button", "", bar, { type: "button", "aria-label": label, title: label });
      made.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[icon]}"/></svg>`;
      made.onclick = action;
      return made;
    };
    this.play = button("Play", "play", () => player.toggle());
    this.play.className = "scene-play";
    button("Step back", "back", () => player.step(-1));
    button("Step forward", "forward", () => player.step(1));
    this.timeline = element("input", "", bar, { type: "range", min: 1, "aria-label": "Timeline" });
    this.timeline.oninput = () => player.seek(this.timeline.valueAsNumber - 1);
    this.timeline.onchange = () => player.settle();
    this.position = element("span", "scene-position", bar);
    const speed = element("select", "", bar, { "aria-label": "Speed", title: "Speed" });
    for (const value of SPEEDS) speed.add(new Option(`${value}×`, value, false, value === 1));
    speed.onchange = () => (player.speed = Number(speed.value));
    document.addEventListener("keydown", (event) => this.key(event, player, bar), { signal });
  }

  key(event, player, bar) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const owner = event.target.closest?.(OWNS_ITS_KEYS);
    const ours = bar.contains(owner) && owner.tagName !== "SELECT";
    if (owner ? !ours : document.querySelector(".scene-controls") !== bar) return;
    const stride = event.shiftKey ? 10 : 1;
    if (event.key === " " && owner?.tagName !== "BUTTON") player.toggle();
    else if (event.key === "ArrowLeft") player.step(-stride);
    else if (event.key === "ArrowRight") player.step(stride);
    else return;
    event.preventDefault();
  }

  show({ index, playing }, frame, { length, planned, unit }) {
    const label = playing ? "Pause" : "Play";
    if (this.play.title !== label) {
      this.play.title = label;
      this.play.setAttribute("aria-label", label);
      this.play.querySelector("path").setAttribute("d", playing ? ICONS.pause : ICONS.play);
    }
    const end = Math.max(planned, length);
    const share = (frames) => `${(100 * (frames - 1)) / Math.max(end - 1, 1)}%`;
    this.timeline.max = end;
    this.timeline.value = index + 1;
    this.timeline.style.setProperty("--played", share(index + 1));
    this.timeline.style.setProperty("--ready", share(length));
    this.position.textContent = frame?.position || `${unit} ${index + 1} of ${length}`;
  }
}
