// A term shows its meaning in a bubble when it is pressed, by pointer or by keyboard.
"use strict";

(() => {
  const GAP = 8;
  const bubble = document.getElementById("meaning");
  let shown = null;

  function hide() {
    shown?.setAttribute("aria-expanded", "false");
    shown = null;
    bubble.textContent = "";
  }

  function show(term) {
    shown = term;
    term.setAttribute("aria-expanded", "true");
    bubble.textContent = term.title;
    bubble.style.left = "0";
    const box = term.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - bubble.offsetWidth - GAP;
    bubble.style.left = `${Math.max(GAP, Math.min(box.left, furthest)) + window.scrollX}px`;
    bubble.style.top = `${box.bottom + GAP + window.scrollY}px`;
  }

  document.addEventListener("click", ({ target }) => {
    const term = target.closest(".term");
    const wasShown = term === shown;
    hide();
    if (term && !wasShown) show(term);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" || event.key === "Tab") hide();
    if (event.target.matches(".term") && (event.key === "Enter" || event.key === " ")) {
      event.preventDefault();
      event.target.click();
    }
  });
  document.addEventListener("htmx:afterSwap", () => {
    if (!shown?.isConnected) hide();
  });
})();
