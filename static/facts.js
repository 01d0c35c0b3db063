// The grid of facts: Enter moves down, a pasted block fills the cells from there, and unsaved typing is not left behind.
"use strict";

(() => {
  const form = document.getElementById("facts");
  const note = document.getElementById("facts-note");
  const rows = [...form.querySelectorAll("tr")].map((row) => [...row.querySelectorAll("input:not([type=hidden])")]);
  let isUnsaved = Boolean(form.querySelector("[aria-invalid]"));

  function placeOf(box) {
    const row = rows.findIndex((boxes) => boxes.includes(box));
    return row < 0 ? null : { row, column: rows[row].indexOf(box) };
  }

  form.addEventListener("keydown", (event) => {
    const place = placeOf(event.target);
    const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!place || !step || event.isComposing) return;
    const next = rows[place.row + step]?.[place.column];
    if (!next) return;
    event.preventDefault();
    next.select();
  });

  form.addEventListener("paste", (event) => {
    const place = placeOf(event.target);
    const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
    if (!place || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).map((line) => line.split("\t"));
    const fits = block.every((cells, down) => rows[place.row + down]?.[place.column + cells.length - 1]);
    note.textContent = fits ? "" : "That block does not fit here, so it is in “Paste a table” below. It needs the names too.";
    if (!fits) {
      document.getElementById("pasted").value = text;
      note.scrollIntoView({ block: "center" });
      return;
    }
    block.forEach((cells, down) => {
      cells.forEach((cell, across) => (rows[place.row + down][place.column + across].value = cell));
    });
    isUnsaved = true;
  });

  form.addEventListener("input", () => (isUnsaved = true));
  form.addEventListener("submit", () => (isUnsaved = false));
  window.addEventListener("beforeunload", (event) => {
    if (isUnsaved) event.preventDefault();
  });
})();
