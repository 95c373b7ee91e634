// The chosen solutions as a table that sorts, picks and downloads.

import { element } from "./values.js";

const MOST_ROWS = 100;
const MOST_COLUMNS = 60;

export class SolutionTable {
  constructor(parent, { onPick, onClear }) {
    const box = element("div", "linked-table", parent);
    this.bar = element("div", "linked-bar", box);
    this.count = element("span", "", this.bar, { role: "status" });
    for (const [text, action] of [["Clear", onClear], ["Download the selection", () => this.download()]]) {
      Object.assign(element("button", "", this.bar), { textContent: text, onclick: action });
    }
    this.table = element("table", "", element("div", "linked-scroll", box));
    this.onPick = onPick;
  }

  load({ names, rows, csv }) {
    Object.assign(this, { names, rows, csv, column: 1, direction: 1 });
  }

  sortBy(column) {
    this.direction = column === this.column ? -this.direction : 1;
    this.column = column;
    this.show(this.chosen, this.picked);
  }

  // The picked row comes first, whether it is chosen or not.
  show(chosen, picked) {
    Object.assign(this, { chosen, picked });
    const value = (row) => this.rows[row][this.column];
    const sorted = chosen.toSorted((a, b) => this.direction * ((value(a) > value(b)) - (value(a) < value(b))));
    const listed = chosen.length > MOST_ROWS ? `, ${MOST_ROWS} listed` : "";
    this.count.textContent = `${chosen.length.toLocaleString("en")} of ${this.rows.length.toLocaleString("en")} selected${listed}`;
    this.table.replaceChildren();
    const head = this.table.createTHead().insertRow();
    for (const [column, name] of this.names.slice(0, MOST_COLUMNS).entries()) {
      const arrow = column !== this.column ? "" : this.direction > 0 ? " ↑" : " ↓";
      const button = element("button", "", element("th", "", head));
      Object.assign(button, { textContent: name + arrow, onclick: () => this.sortBy(column) });
    }
    const body = this.table.createTBody();
    for (const row of new Set([picked, ...sorted.slice(0, MOST_ROWS)])) {
      const [id, ...values] = this.rows[row].slice(0, MOST_COLUMNS);
      const line = element("tr", row === picked ? "linked-picked" : "", body);
      line.onclick = () => this.onPick(id);
      element("button", "", line.insertCell()).textContent = row === picked ? `◆ ${id}` : id;
      for (const each of values) line.insertCell().textContent = typeof each === "number" ? Number(each.toPrecision(5)) : (each ?? "");
    }
  }

  download() {
    const text = [this.csv.head, ...this.chosen.map((row) => this.csv.records[row]), ""].join("\r\n");
    const mark = /[^\p{ASCII}]/u.test(text) ? "\ufeff" : ""; // or Excel garbles it
    const link = Object.assign(document.createElement("a"), { download: "selection.csv" });
    link.href = URL.createObjectURL(new Blob([mark + text], { type: "text/csv" }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  }
}
