// The grid of ratings: moving by keyboard, pasting from a spreadsheet, and drawing each row's range.
"use strict";

(() => {
  const form = document.getElementById("answers");
  const spread = document.getElementById("spread");
  const rows = [...form.querySelectorAll(".rating[data-unit]")];
  const low = Number(form.dataset.low ?? -Infinity), high = Number(form.dataset.high ?? Infinity);
  const boxes = (row) => [...row.querySelectorAll("input:not([type=hidden])")];
  
  // Good enough to draw with; it is the server that reads a number for good.
  function number(text) {
    if (!text?.trim()) return NaN;
    return Number(withAsciiDigits(text).replace(/[,٫،。，．/]/, ".").replace("−", "-"));
  }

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

  // The server reads a paste as it reads an uploaded table, and its reply fills the boxes.
  form.addEventListener("paste", (event) => {
    const row = event.target.closest(".rating");
    const text = event.clipboardData.getData("text/plain");
    if (!row || !/[\t\r\n(]/.test(text)) return;
    event.preventDefault();
    const unit = `paste-${Date.now()}`;
    const parts = [JSON.stringify(text), row.id.replace("rate-", ""), boxes(row).indexOf(event.target)];
    autosave.add(unit, Object.fromEntries(parts.map((part, at) => [`${unit}.${at}`, part])));
  });

  // A reply has each saved row as it is stored, with what a paste or another tab has put there.
  document.addEventListener("autosave:saved", () => {
    for (const message of form.querySelectorAll("[data-typed]")) {
      const row = message.closest(".rating");
      const stored = JSON.parse(message.dataset.typed);
      message.removeAttribute("data-typed");
      boxes(row).forEach((box, at) => {
        if (box.value.trim() !== stored[at] && !autosave.isUnsent(box.name)) box.value = stored[at];
      });
      draw(row);
    }
    const note = document.getElementById("paste-note");
    if (note.textContent && !note.dataset.seen) note.scrollIntoView({ block: "center" });
    note.dataset.seen = "yes";
  });

  form.addEventListener("input", ({ target }) => (target === spread ? rows : [target.closest(".rating")]).forEach(draw));
  rows.forEach(draw);
})();
