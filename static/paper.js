// The Report page: printing.
"use strict";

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
