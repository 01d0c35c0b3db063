// Redraws an upload's preview after each correction, keeping the focus, the scrolling and what is being typed.
"use strict";

const form = document.getElementById("reading");
const controls = () => [...form.querySelectorAll("select[id], input[id]")];
const valueOf = (control) => (control.type === "checkbox" ? control.checked : control.value);
let pressed = null;
let sent = new Map();
let kept = null;
let swapping = false;

// Chromium reports a change when a box is removed while it is typed in, which would send half a word.
function ignoreWhileSwapping(event) {
  if (swapping) event.stopPropagation();
}
document.addEventListener("change", ignoreWhileSwapping, { capture: true });

// A forecast inside the form fetches itself, and is none of this script's business.
function onOwnRequest(name, handle) {
  form.addEventListener(name, (event) => {
    if ((event.detail.requestConfig ?? event.detail).elt === form) handle(event);
  });
}

form.addEventListener("submit", (event) => {
  if (!event.submitter?.hasAttribute("data-live")) return;
  event.preventDefault();
  pressed = event.submitter;
  htmx.trigger(form, "correct");
});

onOwnRequest("htmx:configRequest", ({ detail }) => {
  for (const name of ["answer", "again", "confirm", "cancel"]) delete detail.parameters[name];
  if (pressed) detail.parameters[pressed.name] = pressed.value;
  pressed = null;
  sent = new Map(controls().map((control) => [control.id, valueOf(control)]));
  form.setAttribute("aria-busy", "true");
});

onOwnRequest("htmx:beforeSwap", ({ detail }) => {
  if (!detail.isError && !detail.serverResponse.includes('id="preview"')) {
    detail.shouldSwap = false; // signed out, or the upload has expired
    location.reload();
  }
  swapping = detail.shouldSwap;
  const focused = document.activeElement;
  const unsent = controls().filter((control) => sent.get(control.id) !== valueOf(control));
  kept = {
    unsent: unsent.map((control) => [control.id, valueOf(control)]),
    left: document.getElementById("cells")?.scrollLeft,
    top: document.getElementById("cells")?.scrollTop,
    hadFocus: form.contains(focused),
    focusId: focused.id,
    caret: focused.type === "text" ? [focused.selectionStart, focused.selectionEnd] : null,
    focusTop: focused.getBoundingClientRect().top,
  };
});

function restoreUnsent() {
  for (const [id, value] of kept.unsent) {
    const control = document.getElementById(id);
    if (!control) continue;
    if (control.type === "checkbox") control.checked = value;
    else control.value = value;
    if (control.type === "text") control.addEventListener("blur", () => htmx.trigger(form, "correct"), { once: true });
  }
}

function restoreFocus(verdict) {
  const focused = document.getElementById(kept.focusId);
  if (!focused) {
    verdict.focus({ preventScroll: true });
    return;
  }
  focused.focus({ preventScroll: true });
  if (kept.caret) focused.setSelectionRange(...kept.caret);
  scrollBy(0, focused.getBoundingClientRect().top - kept.focusTop); // what is above may have grown or shrunk
}

onOwnRequest("htmx:afterSwap", () => {
  swapping = false;
  restoreUnsent();
  document.getElementById("cells")?.scrollTo(kept.left, kept.top);
  const verdict = document.getElementById("verdict");
  if (kept.hadFocus) restoreFocus(verdict);
  const open = form.querySelectorAll(".asked").length;
  document.getElementById("preview-state").textContent = `Updated. ${verdict.textContent}. Still open: ${open}.`;
});

onOwnRequest("htmx:afterRequest", ({ detail }) => {
  form.removeAttribute("aria-busy");
  document.getElementById("preview-failed").hidden = Boolean(detail.successful);
});
