// When a part of the results cannot be fetched, says so in its place. htmx itself would leave things as they were.
"use strict";

const RETRY_PAUSES = [1000, 3000, 8000];
let failures = 0;

function again(source) {
  if (source.isConnected) htmx.ajax("GET", source.getAttribute("hx-get"), { source });
}

function showFailure(source) {
  const notice = document.getElementById("failure").content.cloneNode(true);
  notice.querySelector("button").addEventListener("click", () => again(source));
  const part = source.closest("section")?.querySelector("[id^=body-]") ?? document.getElementById("answer");
  const place = source.id === "pending" ? source : part;
  place.replaceChildren(notice);
  place.className = "";
  // The other parts may depend on the same choice, so theirs are old figures too.
  if (!source.matches("select")) return;
  for (const other of document.querySelectorAll("[id^=body-]")) other.hidden = other !== place;
}

// The next reply that arrives replaces the notice.
function showUnsaved() {
  const notice = document.getElementById("unsaved").content.cloneNode(true);
  document.querySelector("#limits-state .notice")?.remove();
  document.getElementById("limits-state").append(notice);
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.serverResponse.includes('id="limits-state"')) return;
  if (detail.isError || detail.serverResponse.includes('id="results"')) return;
  detail.shouldSwap = false; // the sign-in has ended
  if (detail.requestConfig.elt.id === "limits-live") showUnsaved();
  else location.reload(); // which asks for it, and then leads back here
});

// A progress bar that newer limits have replaced must not bring its old answer.
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.id === "pending") htmx.trigger(target, "htmx:abort");
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) failures = 0;
});

function handleFailure({ detail }) {
  const source = detail.requestConfig.elt;
  if (source.id === "limits-live") {
    showUnsaved();
  } else if (source.id === "pending" && failures < RETRY_PAUSES.length) {
    setTimeout(() => again(source), RETRY_PAUSES[failures]);
    failures += 1;
  } else if (source.isConnected) {
    showFailure(source);
  }
}

// A request that a newer one has replaced ends in none of these.
for (const failure of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) {
  document.addEventListener(failure, handleFailure);
}
