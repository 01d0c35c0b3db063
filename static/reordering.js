// Dragging an entry of a list to a new place among its siblings, by mouse or by finger. Its arrows do the same by keyboard.
"use strict";

(() => {
  const EDGE = 60; // how near the window's top or bottom a drag scrolls it
  const SCROLL_STEP = 12;
  let drag = null;
  let lastMoved = null;

  const siblingsOf = (row) => [...row.parentElement.children].filter((other) => other.dataset.parent === row.dataset.parent);

  function showHandles() {
    for (const handle of document.querySelectorAll(".handle")) handle.hidden = false;
  }

  // The last sibling that starts above the pointer.
  function siblingAt(row, y) {
    const siblings = siblingsOf(row);
    return siblings.findLast((other) => other.getBoundingClientRect().top <= y) ?? siblings[0];
  }

  function markTarget(target) {
    drag.target.classList.remove("drop-above", "drop-below");
    drag.target = target;
    if (target === drag.row) return;
    const siblings = siblingsOf(drag.row);
    target.classList.add(siblings.indexOf(target) < siblings.indexOf(drag.row) ? "drop-above" : "drop-below");
  }

  function follow() {
    if (!drag) return;
    if (drag.y < EDGE) window.scrollBy(0, -SCROLL_STEP);
    if (drag.y > window.innerHeight - EDGE) window.scrollBy(0, SCROLL_STEP);
    markTarget(siblingAt(drag.row, drag.y));
    requestAnimationFrame(follow);
  }

  function endDrag() {
    if (!drag) return;
    markTarget(drag.row);
    drag.row.classList.remove("dragged");
    drag = null;
  }

  document.addEventListener("pointerdown", (event) => {
    if (!event.target.matches(".handle") || event.button !== 0) return;
    event.preventDefault();
    const row = event.target.closest("li");
    drag = { row, target: row, y: event.clientY };
    row.classList.add("dragged");
    event.target.setPointerCapture(event.pointerId);
    requestAnimationFrame(follow);
  });
  document.addEventListener("pointermove", ({ clientY }) => {
    if (drag) drag.y = clientY;
  });
  document.addEventListener("pointerup", ({ clientY }) => {
    if (!drag) return;
    const { row } = drag;
    const target = siblingAt(row, clientY);
    endDrag();
    if (target === row) return;
    const source = row.querySelector("[name=down]");
    source.focus({ preventScroll: true });
    htmx.ajax("POST", source.formAction, { source, values: { to: target.dataset.id } });
  });
  document.addEventListener("pointercancel", endDrag);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && endDrag());

  document.addEventListener("htmx:beforeRequest", ({ target }) => {
    lastMoved = target.closest("li").dataset.id;
  });
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!detail.isError && !detail.serverResponse.includes('id="list"')) {
      detail.shouldSwap = false;
      location.reload(); // the sign-in has ended
    }
  });
  document.addEventListener("htmx:afterSwap", () => {
    showHandles();
    document.getElementById("not-reordered").hidden = true;
    const row = document.querySelector(`#list [data-id="${lastMoved}"]`);
    const place = siblingsOf(row).indexOf(row) + 1;
    document.getElementById("reordered").textContent = `${row.dataset.name} is now number ${place}.`;
    row.scrollIntoView({ block: "nearest" });
  });
  for (const failure of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) {
    document.addEventListener(failure, () => (document.getElementById("not-reordered").hidden = false));
  }
  showHandles();
})();
