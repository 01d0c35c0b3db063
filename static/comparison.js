// A number key answers the question in focus, or else the first open one, and moves on.
"use strict";

document.addEventListener("keydown", (event) => {
  if (!/^[1-9]$/.test(event.key) || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.target.matches("textarea")) return;
  const questions = [...document.querySelectorAll(".question")];
  const isOpen = (question) => !question.querySelector(":checked");
  const question = event.target.closest(".question") ?? questions.find(isOpen);
  const step = question?.querySelector(`[type=radio][value="${event.key}"]`);
  if (!step) return;
  event.preventDefault();
  step.click();
  const next = questions[questions.indexOf(question) + 1] ?? questions.find(isOpen);
  const target = next?.querySelector(":checked") ?? next?.querySelector("[type=radio]") ?? document.getElementById("continue");
  target.focus({ preventScroll: true });
  (next ?? document.getElementById("feedback")).scrollIntoView({ block: "center" });
});
