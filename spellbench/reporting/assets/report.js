"use strict";

function sortBy(header) {
  const table = header.closest("table");
  const isText = header.classList.contains("label");
  const before = header.getAttribute("aria-sort");
  const ascending = before ? before === "descending" : isText;
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const sign = ascending ? 1 : -1;
  const text = (row) => row.cells[header.cellIndex].textContent;
  const rows = [...table.tBodies[0].rows].sort((first, second) => {
    if (isText) return sign * text(first).localeCompare(text(second), undefined, { numeric: true });
    const [a, b] = [first, second].map((row) => parseFloat(text(row)));
    return isNaN(a) - isNaN(b) || sign * (a - b) || 0; // a row without this figure comes last either way
  });
  table.tBodies[0].append(...rows);
}

function make(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function offer(select, values) {
  const chosen = select.value;
  select.replaceChildren(...[...new Set(values)].map((value) => new Option(value || "all", value)));
  if (values.includes(chosen)) select.value = chosen;
}

function markedSentence(text, marks, isRightToLeft) {
  const letters = Array.from(text); // offsets count code points, and JavaScript's strings do not
  const line = make("div", "", "text");
  line.dir = isRightToLeft ? "rtl" : "ltr";
  let done = 0;
  for (const { start, end, outcome, kind, right, proposed } of marks) {
    const from = Math.max(start, done);
    const mark = make("mark", letters.slice(from, end).join("") || "∅", outcome.replace(" ", "-"));
    mark.title = `${outcome}, ${kind}`;
    line.append(letters.slice(done, from).join(""), mark);
    const arrow = isRightToLeft ? "←" : "→";
    for (const [sign, words] of [[arrow, proposed], ["✓", right === proposed ? null : right]]) {
      if (words === null) continue;
      const note = make("small", `${sign} `);
      note.append(make("bdi", words || "∅"));
      line.append(note);
    }
    done = Math.max(done, end);
  }
  line.append(letters.slice(done).join(""));
  return line;
}

function browse({ texts, rtl, cells }) {
  const PAGE = 50;
  const byId = (id) => document.getElementById(id);
  const [set, model, outcome, kind, search] = ["set", "model", "outcome", "kind", "search"].map(byId);
  const rightToLeft = new Set(rtl);
  const named = ([start, end, outcome, kind, , right, proposed]) => ({ start, end, outcome, kind, right, proposed });
  const isWanted = (mark) => ["", mark.outcome].includes(outcome.value) && ["", mark.kind].includes(kind.value);
  let shown = PAGE;

  function show() {
    const ofSet = cells.filter((cell) => cell.set === set.value);
    offer(model, ofSet.map((cell) => cell.model));
    const cell = ofSet.find((cell) => cell.model === model.value);
    const rows = cell.rows.map(([id, text, marks]) => ({ id, text, marks: marks.map(named) }));
    offer(kind, ["", ...rows.flatMap((row) => row.marks.map((mark) => mark.kind)).sort()]);
    const wanted = search.value.toLowerCase();
    const found = rows.filter((row) => row.marks.some(isWanted) && texts[row.text].toLowerCase().includes(wanted));
    const [covered, all] = cell.covered;
    byId("count").textContent = `${found.length} of ${covered < all ? "the first " : ""}${covered} sentences`;
    byId("sentences").replaceChildren(
      ...found.slice(0, shown).map(({ id, text, marks }) => {
        const item = make("li", "");
        item.append(make("span", id, "id"), markedSentence(texts[text], marks, rightToLeft.has(text)));
        return item;
      }),
    );
    byId("more").hidden = shown >= found.length;
  }

  function showFirst(count) {
    shown = count;
    show();
  }

  offer(set, cells.map((cell) => cell.set));
  offer(outcome, ["", "hit", "wrong fix", "miss", "false alarm"]);
  for (const menu of [set, model, outcome, kind]) menu.addEventListener("change", () => showFirst(PAGE));
  search.addEventListener("input", () => showFirst(PAGE));
  byId("more").addEventListener("click", () => showFirst(shown + PAGE));
  show();
}

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.parentElement));
}
const data = document.getElementById("data");
if (data) browse(JSON.parse(data.textContent));
