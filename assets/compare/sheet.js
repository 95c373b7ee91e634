// A printed table. With `data.pickable`, the cells listed there are buttons.

function add(parent, tag, text = "") {
  const made = parent.appendChild(document.createElement(tag));
  made.textContent = text;
  return made;
}

const MARKS = { "+": "better", "≈": "similar", "−": "worse" };

function write(target, words) {
  const mark = MARKS[words.match(/ (.)$/)?.[1]];
  target.textContent = mark ? words.slice(0, -1) : words;
  if (mark) add(target, "span", words.at(-1)).className = `sheet-${mark}`;
}

function build(data, onPick) {
  const table = document.createElement("table");
  table.setAttribute("aria-label", data.label);
  const head = add(add(table, "thead"), "tr");
  for (const words of data.head) add(head, "th", words).scope = "col";
  const pickable = new Set(data.pickable.map(String));
  for (const [part, lines] of [["tbody", data.body], ["tfoot", data.foot]]) {
    const section = add(table, part);
    lines.forEach((cells, row) => {
      const line = add(section, "tr");
      cells.forEach(([words, bold], column) => {
        let cell = add(line, column ? "td" : "th");
        cell.classList.toggle("sheet-bold", bold);
        if (part === "tbody") cell.dataset.tint = data.tints[[row, column]] ?? "";
        if (part === "tbody" && pickable.has(String([row, column]))) {
          cell = add(cell, "button");
          cell.dataset.place = [row, column];
          cell.setAttribute("aria-pressed", String([row, column]) === String(data.picked));
          cell.onclick = () => onPick({ row, column });
        }
        write(cell, words);
      });
    });
  }
  return table;
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".sheet") ?? add(parentElement, "div");
  const shown = JSON.stringify(data);
  Object.assign(root, { className: "sheet", send: setTriggerValue, tabIndex: 0 });
  root.style.maxHeight = data.height;
  // A table that changed under a pressed pointer would swallow the click.
  const show = () => {
    const focus = root.contains(document.activeElement) && document.activeElement.dataset.place;
    root.replaceChildren(build(data, (place) => root.send("pick", place)));
    root.shown = shown;
    if (focus) root.querySelector(`[data-place="${focus}"]`)?.focus({ preventScroll: true });
  };
  if (root.shown === shown) return;
  if (root.matches(":active")) window.addEventListener("pointerup", () => setTimeout(show), { once: true });
  else show();
}
