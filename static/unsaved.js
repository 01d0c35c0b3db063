// Warns before a page is left with something typed into a form, marked data-warn-unsaved, that has not been saved.
"use strict";

(() => {
  let sent = null;

  function isUnsaved(field) {
    if (field.ariaInvalid === "true") return true;
    if (field.type === "checkbox") return field.checked !== field.defaultChecked;
    if (field.matches("select")) return field.selectedIndex > 0 && !field.selectedOptions[0].defaultSelected;
    return field.value !== field.defaultValue;
  }

  document.addEventListener("submit", ({ target, defaultPrevented }) => {
    sent = defaultPrevented ? null : target;
  });

  window.addEventListener("beforeunload", (event) => {
    const fields = [...document.querySelectorAll("[data-warn-unsaved] :is(input, textarea, select)")];
    if (fields.some((field) => field.form !== sent && isUnsaved(field))) event.preventDefault();
  });

  // A row that htmx could not send stays as it was typed, and says so.
  for (const failure of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
    document.addEventListener(failure, ({ target }) => target.querySelector(".not-sent")?.removeAttribute("hidden"));
  }
})();
