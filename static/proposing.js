// Enter goes on to the next box for a proposal, where it would otherwise leave the page.
"use strict";

document.getElementById("answers").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("[data-unit] input")) return;
  event.preventDefault();
  const boxes = [...event.target.closest("fieldset").querySelectorAll("input:not([type=hidden])")];
  const next = boxes[boxes.indexOf(event.target) + 1];
  next?.closest("details")?.setAttribute("open", "");
  (next ?? document.getElementById("continue")).focus();
});
