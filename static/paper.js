// The Report page: printing, and a warning before text that is not saved is left behind.
"use strict";

let isSending = false;

function hasUnsavedText() {
  const boxes = [...document.querySelectorAll("#paper-choice textarea")];
  return boxes.some((box) => box.value !== box.defaultValue || box.ariaInvalid === "true");
}

document.addEventListener("submit", ({ target }) => {
  isSending = target.id === "paper-choice";
});

window.addEventListener("beforeunload", (event) => {
  if (!isSending && hasUnsavedText()) event.preventDefault();
});

// The page asks for this once the whole paper is on it.
async function printIfAsked() {
  const request = document.getElementById("print-now");
  if (!request || document.getElementById("pending") || !document.getElementById("paper")) return;
  request.remove();
  await Promise.allSettled([...document.images].map((image) => image.decode()));
  window.print();
}

window.addEventListener("load", printIfAsked);
document.addEventListener("htmx:afterSettle", printIfAsked);
