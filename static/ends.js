// A comparison's questions depend on its two ends. While a new end is not saved yet, the old questions take no answer.
"use strict";

(() => {
  const form = document.getElementById("answers");
  const ENDS = ["ends.0", "ends.1"];

  function markOldQuestions() {
    const asked = form.elements.basis.value.split("/")[0].split("|");
    const isNew = (name, end) => autosave.isUnsent(name) && form.elements[name].value !== asked[end];
    const hasNewEnds = ENDS.every((name) => form.elements[name].value) && ENDS.some(isNew);
    form.classList.toggle("new-ends", hasNewEnds);
    document.getElementById("questions").inert = hasNewEnds;
  }

  document.addEventListener("autosave:state", markOldQuestions);
  markOldQuestions();
})();
