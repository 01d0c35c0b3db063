// The grid of ratings: moving by keyboard, pasting from a spreadsheet, and drawing each row's range.
"use strict";

(() => {
  const form = document.getElementById("answers");
  const spread = document.getElementById("spread");
  const withRange = document.getElementById("with-range");
  const rows = [...form.querySelectorAll(".rating[data-unit]")];
  const low = form.dataset.low ? number(form.dataset.low) : -Infinity;
  const high = form.dataset.high ? number(form.dataset.high) : Infinity;
  const MIN = 0;
  const LIKELY = 1;
  const boxes = (row) => [...row.querySelectorAll("input:not([type=hidden])")];

  // Good enough to draw with; it is the server that reads a number for good.
  function number(text) {
    if (!text?.trim()) return NaN;
    const digits = withAsciiDigits(text).trim().replace("−", "-");
    const grouped = digits.match(/^(-?[1-9]\d{0,2})([.,])(\d{3})$/);
    const thousands = grouped && grouped[2] !== form.dataset.mark ? Number(grouped[1] + grouped[3]) : NaN;
    if (thousands <= Number(form.dataset.high?.replace(",", ".") ?? Infinity)) return thousands;
    return Number(digits.replace(/[,٫،。，．/]/, "."));
  }

  const shown = (value) => String(Number(value.toPrecision(12))).replace(".", form.dataset.mark);
  const isSound = ([min, likely, max]) => low <= min && min <= likely && likely <= max && max <= high;

  function draw(row) {
    const inputs = boxes(row);
    const likely = number(inputs[LIKELY].value);
    const margin = Math.max(0, number(spread?.value) || 0);
    const implied = [Math.max(low, likely - margin), likely, Math.min(high, likely + margin)];
    const values = inputs.map((input, at) => (input.value.trim() ? number(input.value) : implied[at]));
    inputs.forEach((input, at) => {
      input.placeholder = isSound(values) ? shown(implied[at]) : "";
    });
    if (withRange && inputs.some((input, at) => at !== LIKELY && input.value)) withRange.checked = true;
    const picture = row.querySelector("svg");
    if (picture) drawRange(picture, values);
  }

  function drawRange(picture, values) {
    picture.classList.toggle("drawn", isSound(values));
    if (!isSound(values)) return;
    const [from, middle, to] = values.map((value) => `${(100 * (value - low)) / (high - low)}%`);
    picture.querySelector(".span").setAttribute("x1", from);
    picture.querySelector(".span").setAttribute("x2", to);
    picture.querySelector("circle").setAttribute("cx", middle);
  }

  // Enter follows the way the row was filled in: across after a Min, down after a Likely alone.
  function afterEnter(row, column) {
    const withEnds = boxes(rows[row])[MIN].value !== "";
    if (column === MIN || (column === LIKELY && withEnds)) return { row, column: column + 1 };
    return { row: row + 1, column: withEnds ? MIN : LIKELY };
  }

  // Null where the key does its usual work.
  function placeAfter(key, box) {
    if (box === spread && (key === "Enter" || key === "ArrowDown")) return { row: 0, column: LIKELY };
    const row = rows.indexOf(box.closest(".rating"));
    if (row < 0) return null;
    const column = boxes(rows[row]).indexOf(box);
    if (key === "Enter") return afterEnter(row, column);
    if (key === "ArrowDown") return { row: row + 1, column };
    if (key === "ArrowUp") return { row: row - 1, column };
    const rightwards = document.dir === "rtl" ? -1 : 1; // the boxes are mirrored, and the digits in them are not
    if (key === "ArrowLeft" && box.selectionStart === 0) return { row, column: column - rightwards };
    if (key === "ArrowRight" && box.selectionEnd === box.value.length) return { row, column: column + rightwards };
    return null;
  }

  // After the last box of a row that has a reason, Enter leads there.
  function goesToTheReason(event) {
    const row = event.target.closest(".rating");
    const reason = row?.querySelector("textarea");
    if (!reason || event.key !== "Enter" || !event.target.matches("input")) return false;
    const place = rows.indexOf(row);
    if (afterEnter(place, boxes(row).indexOf(event.target)).row === place) return false;
    event.preventDefault();
    reason.focus();
    return true;
  }

  form.addEventListener("keydown", (event) => {
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.target.matches("textarea") || goesToTheReason(event)) return;
    const place = placeAfter(event.key, event.target);
    if (!place) return;
    event.preventDefault();
    if (rows[place.row]) {
      const next = boxes(rows[place.row])[place.column];
      next?.focus();
      next?.select();
    } else if (event.key === "Enter") {
      document.getElementById("continue").focus();
    }
  });

  // The server reads a paste as it reads an uploaded table, and its reply fills the boxes.
  form.addEventListener("paste", (event) => {
    const row = event.target.closest(".rating");
    const text = event.clipboardData.getData("text/plain");
    if (!row || event.target.matches("textarea") || !/[\t\r\n(]/.test(text)) return;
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

  form.addEventListener("input", ({ target }) => {
    if (target === spread) rows.forEach(draw);
    else if (target !== withRange) draw(target.closest(".rating"));
  });
  document.addEventListener("autosave:caught-up", () => rows.forEach(draw));
  rows.forEach(draw);
})();
