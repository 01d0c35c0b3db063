// A tab that is returned to takes on what has been saved elsewhere meanwhile, from a fresh copy of its own page.
"use strict";

(() => {
  const form = document.getElementById("answers");
  if (!form) return;
  const TIMEOUT = 15000;
  let isDue = false;
  let isFetching = false;

  const unitsOf = (answers) => {
    const units = [...answers.querySelectorAll("[data-unit]:not(#feedback *)")];
    return units.map((unit) => unit.dataset.unit).join();
  };

  const cardsOf = (page) => [...page.querySelectorAll("main .card")].map((card) => card.textContent).join();

  // Null where the page cannot be had now, or is no longer open.
  async function freshPage() {
    const stopper = new AbortController();
    const limit = setTimeout(() => stopper.abort(), TIMEOUT);
    try {
      const reply = await fetch(form.action, { cache: "no-store", signal: stopper.signal });
      if (!reply.ok || reply.redirected) return null;
      return new DOMParser().parseFromString(await reply.text(), "text/html");
    } catch {
      return null;
    } finally {
      clearTimeout(limit);
    }
  }

  async function catchUp() {
    if (!isDue || isFetching || !autosave.isIdle()) return;
    const lastAnswer = autosave.lastStamp();
    [isDue, isFetching] = [false, true];
    const page = await freshPage();
    await autosave.afterPress();
    isFetching = false;
    if (autosave.lastStamp() !== lastAnswer || !autosave.isIdle()) isDue = true; // the copy is already out of date
    else if (page?.getElementById("answers")) takeOn(page);
    catchUp();
  }

  function takeOn(page) {
    const fresh = page.getElementById("answers");
    if (!unitsOf(form)) {
      if (cardsOf(page) !== cardsOf(document)) location.replace(form.action); // it only shows the answers
      return;
    }
    if (fresh.elements.basis?.value !== form.elements.basis?.value) return autosave.drawAgain();
    if (unitsOf(fresh) !== unitsOf(form)) return location.replace(form.action);
    autosave.notEarlierThan(Number(page.getElementById("save-state").dataset.now));
    const changed = copyAnswers(fresh);
    if (changed.every((name) => name === "reason.0")) return;
    for (const message of fresh.querySelectorAll(".problem[id]:not(#spread-error, #paste-note)")) {
      document.getElementById(message.id)?.replaceWith(message);
    }
    for (const id of ["feedback", "progress", "missing"]) {
      document.getElementById(id)?.replaceChildren(...page.getElementById(id).childNodes);
    }
    htmx.process(form); // the bars may still be on their way
    document.dispatchEvent(new Event("autosave:caught-up"));
    autosave.show();
  }

  // Returns the names of the fields that have changed.
  function copyAnswers(fresh) {
    const hasRefusedMargin = Boolean(document.getElementById("spread-error")?.textContent);
    const changed = [];
    for (const field of form.querySelectorAll("[data-unit] :is(input:not([type=hidden]), textarea, select)")) {
      const stored = fresh.elements[field.name]?.value;
      if (stored === undefined || (field.id === "spread" && hasRefusedMargin)) continue;
      if (field.type === "radio" && field.checked !== (field.value === stored)) {
        field.checked = field.value === stored;
        changed.push(field.name);
      } else if (field.type !== "radio" && field.value.trim() !== stored) {
        field.value = stored;
        changed.push(field.name);
      }
    }
    return changed;
  }

  function fallDue() {
    isDue = true;
    catchUp();
  }

  window.addEventListener("focus", fallDue);
  window.addEventListener("online", fallDue);
  document.addEventListener("visibilitychange", () => document.hidden || fallDue());
  document.addEventListener("autosave:outdated", fallDue);
  document.addEventListener("autosave:state", catchUp);
})();
