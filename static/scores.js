// The one grid of scores: Enter goes on to the next box, and the arrows go up and down.
"use strict";

(() => {
  const form = document.getElementById("answers");
  const boxes = [...form.querySelectorAll(".score-boxes :is(input:not([type=hidden]), select)")];
  const across = form.querySelector(".heads .score-boxes").children.length;
  const MOVES = { Enter: 1, ArrowDown: across, ArrowUp: -across };

  form.addEventListener("keydown", (event) => {
    const place = boxes.indexOf(event.target);
    const isOwnKey = event.target.matches("select") && event.key !== "Enter";
    if (place < 0 || isOwnKey || event.isComposing || !(event.key in MOVES)) return;
    event.preventDefault();
    const next = boxes[place + MOVES[event.key]];
    next?.focus();
    next?.select?.();
    if (!next && event.key === "Enter") document.getElementById("continue").focus();
  });
})();
