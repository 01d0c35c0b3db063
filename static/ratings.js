// The grid of ratings: moving by keyboard, pasting from a spreadsheet, and drawing each row's range.
"use strict";

(() => {
  const form = document.getElementById("answers");
  const spread = document.getElementById("spread");
  const note = document.getElementById("paste-note");
  const rows = [...form.querySelectorAll(".rating[data-unit]")];
  const everyRow = JSON.parse(document.getElementById("every-row").textContent); // [id, name, min, likely, max]
  const low = Number(form.dataset.low ?? -Infinity), high = Number(form.dataset.high ?? Infinity);
  const boxes = (row) => [...row.querySelectorAll("input:not([type=hidden])")];
  const number = (text) => (text?.trim() ? Number(text.replace(",", ".").replace("−", "-")) : NaN);
  const folded = (name) => name.normalize("NFC").replace(/\s+/g, " ").trim().toLowerCase();
  const byName = new Map(everyRow.map((entry) => [folded(entry[1]), entry]));

  function draw(row) {
    const inputs = boxes(row), likely = number(inputs[1].value), margin = Math.max(0, number(spread?.value) || 0);
    const implied = [Math.max(low, likely - margin), likely, Math.min(high, likely + margin)];
    const values = inputs.map((input, at) => (input.value.trim() ? number(input.value) : implied[at]));
    const sound = low <= values[0] && values[0] <= values[1] && values[1] <= values[2] && values[2] <= high;
    inputs.forEach((input, at) => (input.placeholder = sound ? Number(implied[at].toPrecision(12)) : ""));
    const picture = row.querySelector("svg");
    picture?.classList.toggle("drawn", sound);
    if (!picture || !sound) return;
    const [from, middle, to] = values.map((value) => `${(100 * (value - low)) / (high - low)}%`);
    picture.querySelector(".span").setAttribute("x1", from);
    picture.querySelector(".span").setAttribute("x2", to);
    picture.querySelector("circle").setAttribute("cx", middle);
  }

  // Enter follows the way the row was filled in: across after a Min, down after a Likely alone.
  function afterEnter(row, column) {
    const withEnds = boxes(rows[row])[0].value !== "";
    if (column === 0 || (column === 1 && withEnds)) return [row, column + 1];
    return [row + 1, withEnds ? 0 : 1];
  }

  form.addEventListener("keydown", (event) => {
    const { target, key } = event, row = rows.indexOf(target.closest(".rating"));
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    let place = target === spread && (key === "Enter" || key === "ArrowDown") ? [0, 1] : null;
    if (row >= 0) {
      const column = boxes(rows[row]).indexOf(target);
      place = {
        Enter: afterEnter(row, column),
        ArrowDown: [row + 1, column],
        ArrowUp: [row - 1, column],
        ArrowLeft: target.selectionStart === 0 && [row, column - 1],
        ArrowRight: target.selectionEnd === target.value.length && [row, column + 1],
      }[key];
    }
    if (!place) return;
    event.preventDefault();
    const next = rows[place[0]] ? boxes(rows[place[0]])[place[1]] : key === "Enter" && document.getElementById("continue");
    if (!next) return;
    next.focus();
    next.select?.();
  });

  function fill(entry, column, cells) {
    const unit = `rate-${entry[0]}`, row = document.getElementById(unit);
    cells.forEach((text, at) => (row ? (boxes(row)[column + at].value = text) : (entry[2 + column + at] = text)));
    if (!row) return autosave.add(unit, Object.fromEntries(entry.slice(2).map((text, at) => [`${unit}.${at}`, text])));
    autosave.addUnit(row);
    draw(row);
  }

  // The last cell may hold all three numbers, as in (78, 83, 89).
  function cellsOf(line) {
    const cells = line.split("\t").map((cell) => cell.trim()), inner = cells.at(-1).match(/^\((.*)\)$/)?.[1];
    const parts = inner && [";", ", ", ","].map((mark) => inner.split(mark)).find((split) => split.length === 3);
    return parts ? [...cells.slice(0, -1), ...parts.map((part) => part.trim())] : cells;
  }

  form.addEventListener("paste", (event) => {
    const row = event.target.closest(".rating"), text = event.clipboardData.getData("text/plain");
    if (!row || !/[\t\r\n(]/.test(text)) return;
    event.preventDefault();
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|[\r\n]/).map(cellsOf);
    if (/^(likely|max)$/i.test(lines[0].at(-1))) lines.shift();
    const width = Math.max(...lines.map((cells) => cells.length)), named = width === 2 || width === 4;
    if (width > 4 || (width === 2 && lines.every((cells) => !Number.isNaN(number(cells[0])) && !byName.has(folded(cells[0]))))) {
      note.textContent = note.dataset.shape;
      return;
    }
    const start = everyRow.findIndex(([id]) => `rate-${id}` === row.id), unmatched = [];
    const column = width > 2 ? 0 : named ? 1 : boxes(row).indexOf(event.target);
    lines.forEach((cells, offset) => {
      const entry = named ? byName.get(folded(cells[0])) : everyRow[start + offset];
      if (entry) fill(entry, column, cells.slice(named ? 1 : 0));
      else unmatched.push(cells.join(" "));
    });
    note.textContent = unmatched.length ? `${note.dataset.unmatched} ${unmatched.slice(0, 5).join("; ")}` : "";
    if (unmatched.length) note.scrollIntoView({ block: "center" });
  });

  form.addEventListener("input", ({ target }) => (target === spread ? rows : [target.closest(".rating")]).forEach(draw));
  rows.forEach(draw);
})();
