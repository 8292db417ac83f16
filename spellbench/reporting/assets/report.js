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

// Keeps the model's name in view, and as many of the labels after it as leave room for the figures.
function pinLabels(table) {
  const headers = [...table.tHead.lastElementChild.querySelectorAll(".label")];
  const first = Math.max(0, headers.findIndex((header) => header.textContent === "model"));
  let left = 0;
  for (const header of headers.slice(first)) {
    const width = header.getBoundingClientRect().width;
    const isPinned = left === 0 || left + width < 0.7 * table.parentElement.clientWidth;
    for (const row of [header.parentElement, ...table.tBodies[0].rows]) {
      row.cells[header.cellIndex].classList.toggle("pinned", isPinned);
      row.cells[header.cellIndex].style.left = `${left}px`;
    }
    left += width;
  }
}

function offer(select, values, ...preferred) {
  select.replaceChildren(...[...new Set(values)].map((value) => new Option(value || "all", value)));
  select.value = preferred.find((value) => values.includes(value)) ?? values[0];
}

// In a script with no spaces, a word may begin and end anywhere.
const UNSPACED = "[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}]";
const LETTER = "[\\p{L}\\p{M}\\p{N}]";
const WORD_EDGE = `(?:(?<!${LETTER})|(?!${LETTER})|(?<=${UNSPACED})|(?=${UNSPACED}))`;

function wholeWords(words) {
  const literal = (word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/['’]/g, " ?['’] ?");
  const spellings = words.flatMap((word) => [word.normalize("NFC"), word.normalize("NFD")]);
  return new RegExp(`${WORD_EDGE}(${spellings.map(literal).join("|")})${WORD_EDGE}`, "iu");
}

function markedSentence(text, marks, isRightToLeft, words) {
  const highlighted = (piece) =>
    words.length ? piece.split(wholeWords(words)).map((part, at) => (at % 2 ? make("span", part, "found") : part)) : [piece];
  const holding = (tag, piece, className) => {
    const element = make(tag, "", className);
    element.append(...highlighted(piece || "∅"));
    return element;
  };
  const letters = Array.from(text); // offsets count code points, and JavaScript's strings do not
  const line = make("div", "", "text");
  line.dir = isRightToLeft ? "rtl" : "ltr";
  let done = 0;
  for (const { start, end, outcome, kind, right, proposed } of marks) {
    const from = Math.max(start, done);
    const mark = holding("mark", letters.slice(from, end).join(""), outcome.replace(" ", "-"));
    mark.title = `${outcome}, ${kind}`;
    line.append(...highlighted(letters.slice(done, from).join("")), mark);
    const arrow = isRightToLeft ? "←" : "→";
    for (const [sign, written] of [[arrow, proposed], ["✓", right === proposed ? null : right]]) {
      if (written === null) continue;
      const note = make("small", `${sign} `);
      note.append(holding("bdi", written));
      line.append(note);
    }
    done = Math.max(done, end);
  }
  line.append(...highlighted(letters.slice(done).join("")));
  return line;
}

function fill(table, rows) {
  table.tBodies[0].replaceChildren();
  for (const row of rows) table.tBodies[0].insertRow().append(...row.map((text) => make("td", text)));
}

function browse({ texts, rtl, cells }) {
  const PAGE = 50;
  const IN_CLEAN = "false alarm in a clean sentence";
  const byId = (id) => document.getElementById(id);
  const [set, model, outcome, kind, search] = ["set", "model", "outcome", "kind", "search"].map(byId);
  const rightToLeft = new Set(rtl);
  const named = ([start, end, outcome, kind, , right, proposed]) => ({ start, end, outcome, kind, right, proposed });
  const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const chosen = { search: "", shown: PAGE, ...history.state }; // by the reader; the filters and the list follow from it

  function wantedMarks({ marks }) {
    const isClean = marks.every((mark) => mark.outcome === "false alarm");
    const hasOutcome = (mark) => (outcome.value === IN_CLEAN ? isClean : ["", mark.outcome].includes(outcome.value));
    return marks.filter((mark) => hasOutcome(mark) && ["", mark.kind].includes(kind.value));
  }

  function show() {
    offer(set, cells.map((cell) => cell.set), chosen.set);
    const ofSet = cells.filter((cell) => cell.set === set.value);
    offer(model, ofSet.map((cell) => cell.model), chosen.model, ofSet.find((cell) => cell.isBest).model);
    const cell = ofSet.find((cell) => cell.model === model.value);
    const rows = cell.rows.map(([id, text, marks]) => ({ id, text, marks: marks.map(named) }));
    offer(outcome, ["", ...cell.outcomes.map(([name]) => name)], chosen.outcome);
    offer(kind, ["", ...rows.flatMap((row) => row.marks.map((mark) => mark.kind)).sort()], chosen.kind);
    if (search.value !== chosen.search) search.value = chosen.search;
    fill(byId("outcomes"), cell.outcomes);
    fill(byId("fractions"), cell.fractions);
    byId("weighted").hidden = !cell.isWeighted;

    const words = search.value.split(/\s+/).filter(Boolean);
    const patterns = words.map((word) => wholeWords([word]));
    const allText = (row) => [texts[row.text], ...row.marks.flatMap((mark) => [mark.right, mark.proposed])].join("\n");
    const found = rows.filter((row) => wantedMarks(row).length && patterns.every((pattern) => pattern.test(allText(row))));
    const [covered, all] = cell.covered;
    const among = `${covered < all ? "the first " : ""}${counted(covered, "sentence")}`;
    byId("count").textContent = `${counted(found.flatMap(wantedMarks).length, "mark")} in ${found.length.toLocaleString("en")} of ${among}`;
    byId("sentences").replaceChildren(
      ...found.slice(0, chosen.shown).map(({ id, text, marks }) => {
        const item = make("li", "");
        item.append(make("span", id, "id"), markedSentence(texts[text], marks, rightToLeft.has(text), words));
        return item;
      }),
    );
    byId("more").hidden = chosen.shown >= found.length;
  }

  function choose(changes) {
    Object.assign(chosen, changes);
    show();
    remember();
  }

  const remember = () => history.replaceState(chosen, "");
  for (const filter of [set, model, outcome, kind, search]) {
    filter.addEventListener(filter === search ? "input" : "change", () => choose({ [filter.id]: filter.value, shown: PAGE }));
  }
  byId("more").addEventListener("click", () => choose({ shown: chosen.shown + PAGE }));
  addEventListener("hashchange", remember); // a link within the page opens a new entry of the history
  show();
}

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.parentElement));
}
for (const table of document.querySelectorAll(".wide table")) {
  new ResizeObserver(() => pinLabels(table)).observe(table.parentElement);
}
const data = document.getElementById("data");
if (data) browse(JSON.parse(data.textContent));
