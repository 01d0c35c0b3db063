// One tap or one number key answers a question and moves on to the next.
"use strict";

(() => {
  const allQuestions = () => [...document.querySelectorAll(".question")];
  const isOpen = (question) => !question.querySelector(":checked");
  const stepsOf = (question) => [...question.querySelectorAll("[type=radio]")];

  // Centring a tall card would put its heading under the header.
  function showFeedback() {
    const feedback = document.getElementById("feedback");
    feedback?.scrollIntoView({ block: feedback.offsetHeight > window.innerHeight / 2 ? "start" : "center" });
  }

  function moveOnFrom(question) {
    const reason = question.querySelector("textarea");
    if (reason) return reason.focus();
    const questions = allQuestions();
    const next = questions[questions.indexOf(question) + 1] ?? questions.find(isOpen);
    if (!next) {
      document.getElementById("continue").focus({ preventScroll: true });
      showFeedback();
      return;
    }
    const target = next.querySelector(":checked") ?? stepsOf(next)[0];
    target.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest" });
  }

  // By its place too, as the same key gives a letter or another script's digit on some keyboards.
  function numberOf(event) {
    const key = withAsciiDigits(event.key);
    return Number(/^[1-9]$/.test(key) ? key : event.code.match(/^Digit([1-9])$/)?.[1]);
  }

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.target.matches("textarea")) return;
    const question = event.target.closest(".question") ?? allQuestions().find(isOpen);
    if (!question || question.closest("[inert]")) return;
    const step = stepsOf(question)[numberOf(event) - 1];
    if (!step) return;
    event.preventDefault();
    step.click();
    moveOnFrom(question);
  });

  // An arrow key clicks too, but only passes over a step; such a click has no count.
  document.addEventListener("click", ({ target, detail }) => {
    if (detail > 0 && target.matches(".question [type=radio]")) moveOnFrom(target.closest(".question"));
  });
})();
