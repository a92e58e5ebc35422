"use strict";

// The table of trials. Cells are only ever set as text.
(() => {
  const { columns, rows, best, pageRows } = JSON.parse(document.getElementById("trial-data").textContent);
  const [form, filter, allColumns, table, count, more] =
    ["filters", "filter", "columns", "table", "count", "more"].map(id => document.getElementById("trial-" + id));
  const bestRows = new Set(best);
  const collator = new Intl.Collator("en", { numeric: true });
  const relations = { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b };
  let sorted = -1, descending = false, limit = pageRows;

  const shown = () => columns.map((_, c) => c).filter(c => allColumns.checked || columns[c].main);

  // A word is "column<op>value", or else text to find in a column that shows.
  function test(word) {
    const [, name, op, value] = word.match(/^(.+?)(<=|>=|!=|=|<|>)(.+)$/) ?? [];
    const c = columns.findIndex(column => column.name.toLowerCase() === name);
    if (c < 0) {
      const among = shown();
      return row => among.some(i => row[i].toLowerCase().includes(word));
    }
    if (op in relations) return row => row[c] !== "" && relations[op](Number(row[c]), Number(value));
    const equal = cell => cell.toLowerCase() === value || (columns[c].numeric && cell !== "" && Number(cell) === Number(value));
    return row => equal(row[c]) === (op === "=");
  }

  function matches() {
    const words = filter.value.toLowerCase().replace(/(\w) *(<=|>=|!=|=|<|>) +/g, "$1$2").split(/\s+/).filter(Boolean);
    const tests = words.map(test);
    for (const select of form.querySelectorAll("select")) {
      if (select.value) tests.push(row => row[select.dataset.column] === select.value);
    }
    return rows.map((_, r) => r).filter(r => tests.every(passes => passes(rows[r])));
  }

  // Empty cells come last in both directions.
  function compare(r, s) {
    const a = rows[r][sorted], b = rows[s][sorted];
    if (a === "" || b === "") return (a === "") - (b === "");
    return (descending ? -1 : 1) * (columns[sorted].numeric ? a - b : collator.compare(a, b));
  }

  function drawHead() {
    table.tHead.rows[0].replaceChildren(...shown().map(c => {
      const th = document.createElement("th"), button = th.appendChild(document.createElement("button"));
      Object.assign(th, { scope: "col", className: columns[c].numeric ? "n" : "" });
      Object.assign(button, { type: "button", textContent: columns[c].name, title: columns[c].doc ?? "" });
      if (c === sorted) th.ariaSort = descending ? "descending" : "ascending";
      th.addEventListener("click", () => {
        descending = c === sorted ? !descending : columns[c].numeric;
        sorted = c;
        for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
        th.setAttribute("aria-sort", descending ? "descending" : "ascending");
        drawBody();
      });
      return th;
    }));
  }

  function drawBody() {
    const found = matches(), among = shown();
    if (sorted >= 0) found.sort(compare);
    table.tBodies[0].replaceChildren(...found.slice(0, limit).map(r => {
      const tr = document.createElement("tr");
      tr.className = bestRows.has(r) ? "best" : "";
      for (const c of among) Object.assign(tr.insertCell(), { textContent: rows[r][c], className: columns[c].numeric ? "n" : "" });
      return tr;
    }));
    const number = n => n.toLocaleString("en");
    count.textContent = `${number(found.length)} of ${number(rows.length)} trials match` +
      (found.length > limit ? `; the first ${number(limit)} are shown.` : ".") + (best.length ? " The best are bold." : "");
    more.hidden = found.length <= limit;
  }

  form.hidden = false;
  form.addEventListener("submit", event => event.preventDefault());
  form.addEventListener("input", event => {
    limit = pageRows;
    if (event.target === allColumns) drawHead();
    drawBody();
  });
  more.addEventListener("click", () => {
    limit += 4 * pageRows;
    drawBody();
    if (more.hidden) table.parentElement.focus();
  });
  drawHead();
  drawBody();
})();

// Pointing at a series, or at its name in the legend, dims the others.
for (const svg of document.querySelectorAll(".drawing svg")) {
  const series = svg.querySelectorAll("[data-series]");
  const single = name => series.forEach(g => g.classList.toggle("dim", name !== undefined && g.dataset.series !== name));
  svg.addEventListener("pointerover", event => single(event.target.closest("[data-series]")?.dataset.series));
  svg.addEventListener("pointerleave", event => event.pointerType === "mouse" && single());
}
