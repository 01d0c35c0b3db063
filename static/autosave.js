// Saves each answer as it is given. An answer stays in localStorage until the server has acknowledged it,
// and carries the time it was given by the server's clock, so that a late request cannot undo a newer one.
"use strict";

window.autosave = (() => {
  const TYPING_PAUSE = 600;
  const RETRY_PAUSE = 2000;
  const TIMEOUT = 15000;
  const BATCH = 100;
  const LONGEST_PRESS = 3000;
  const LONGEST_THOUGHT = 30000; // after a longer pause, typing in the same box is a new change
  const state = document.getElementById("save-state");
  const form = document.getElementById("answers");
  const { home, scope } = state.dataset;
  const here = location.pathname.slice(home.length); // a page is named without the link, which may be renewed
  const clockOffset = Number(state.dataset.now) - Date.now();
  const queue = new Map(); // storage key → {page, unit, fields, at, began, basis, held}
  const unreachable = new Set(); // pages that this link no longer opens
  let lastStamp = 0;
  let typing = null; // {name, began, at} of the box that is being typed in
  let timer = null;
  let sending = false;
  let trouble = ""; // "offline" or "cookies", while that lasts
  let forbidden = 0;
  let refusedHere = false;
  let outdated = false;
  let whenSaved = null;
  let press = Promise.resolve();

  // A browser may forbid storage; the queue then lasts as long as the page.
  function storage(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }

  // What the server has refused is held: it is never sent again unless the expert says so.
  const queued = () => [...queue].map(([key, entry]) => ({ key, entry })).sort((a, b) => a.entry.at - b.entry.at);
  const held = () => queued().filter(({ entry }) => entry.held);
  const waiting = () => queued().filter(({ entry }) => !entry.held && !unreachable.has(entry.page));
  const basis = () => form?.elements.basis?.value ?? "";
  const unsentHere = () => waiting().map(({ entry }) => entry).filter((entry) => entry.page === here);

  function stateName() {
    if (refusedHere) return "refused";
    if (waiting().length) return trouble || "saving";
    if (queue.size) return "held";
    if (form?.querySelector(".refusal:not(:empty)")) return "invalid";
    return outdated ? "outdated" : "saved";
  }

  function show() {
    const name = stateName();
    if (state.className !== name) state.textContent = state.dataset[name];
    state.className = name;
    form?.classList.toggle("offline", name === "offline");
    if (!waiting().length) form?.classList.remove("stopped");
    document.dispatchEvent(new Event("autosave:state"));
  }

  function schedule(delay) {
    clearTimeout(timer);
    timer = setTimeout(send, delay);
  }

  function keep(key, entry) {
    queue.set(key, entry);
    storage((store) => store.setItem(key, JSON.stringify(entry)));
  }

  function forget(key, entry) {
    if (queue.get(key) === entry) queue.delete(key);
    storage((store) => {
      if (JSON.parse(store.getItem(key))?.at === entry.at) store.removeItem(key);
    });
  }

  function stamp() {
    lastStamp = Math.max(lastStamp + 1, Date.now() + clockOffset);
    return lastStamp;
  }

  // What is given from here on is later than anything that this tab has been shown.
  function notEarlierThan(time) {
    lastStamp = Math.max(lastStamp, time);
  }

  // Each field waits under a key of its own and is sent with its own time, so another tab's change to the others stands.
  function add(unit, fields, delay = 0, began = null) {
    const key = `weighpoint:${scope}|${here}|${Object.keys(fields)}`;
    keep(key, { page: here, unit, fields, at: stamp(), began, basis: basis() });
    outdated = false;
    unreachable.delete(here);
    refusedHere = false;
    show();
    schedule(delay);
  }

  // Unsent answers win over whatever the server has just drawn.
  function showUnsent() {
    for (const entry of unsentHere()) {
      for (const [name, value] of Object.entries(entry.fields)) {
        const field = form?.elements[name];
        if (field && field.value !== value) field.value = value;
      }
    }
  }

  const isUnsent = (name) => unsentHere().some((entry) => name in entry.fields);

  async function post(page, values) {
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? state.dataset.csrf;
    const stopper = new AbortController();
    const limit = setTimeout(() => stopper.abort(), TIMEOUT);
    try {
      const reply = await fetch(home + page, {
        method: "POST",
        headers: { "X-CSRFToken": token, "HX-Request": "true" },
        body: new URLSearchParams({ ...values, elsewhere: state.dataset.elsewhere }),
        signal: stopper.signal,
      });
      const saved = reply.status === 200 ? reply.headers.get("Weighpoint-Saved") : null;
      return { status: reply.status, saved, moved: reply.headers.has("Weighpoint-Moved"), text: await reply.text() };
    } catch {
      return { status: 0 };
    } finally {
      clearTimeout(limit);
    }
  }

  function valuesOf(batch) {
    const values = { basis: batch[0].entry.basis ?? "" };
    for (const { entry } of batch) {
      Object.assign(values, entry.fields, { [`at.${entry.unit}`]: entry.at, [`only.${entry.unit}`]: "yes" });
      if (entry.began) values[`began.${entry.unit}`] = entry.began;
      for (const name of Object.keys(entry.fields)) values[`when.${name}`] = entry.at;
    }
    return values;
  }

  async function send() {
    if (sending) return;
    const [first] = waiting();
    if (!first) {
      const proceed = whenSaved;
      whenSaved = null;
      return proceed?.();
    }
    const { page, basis: shown } = first.entry;
    const batch = waiting().filter(({ entry }) => entry.page === page && entry.basis === shown).slice(0, BATCH);
    sending = true;
    const reply = await post(page, valuesOf(batch));
    trouble = "";
    if (reply.saved) await accept(page, batch, reply, shown);
    else await handleRefusal(page, batch, reply.status);
    if (trouble) whenSaved = null; // moving on unasked, minutes later, would be a surprise
    sending = false;
    show();
    schedule(trouble ? RETRY_PAUSE : 0);
  }

  async function accept(page, batch, reply, shown) {
    for (const { key, entry } of batch) forget(key, entry);
    forbidden = 0;
    if (reply.saved === "outdated") {
      outdated = true;
      document.dispatchEvent(new Event("autosave:outdated"));
    }
    if (page !== here) return;
    if (reply.moved && shown === basis()) return drawAgain();
    await press; // a reply that moved things under a finger would lose the click
    htmx.swap(state, reply.text, { swapStyle: "none" });
    showUnsent();
    document.dispatchEvent(new Event("autosave:saved"));
  }

  async function handleRefusal(page, batch, status) {
    if (status === 403) {
      await fetch(location.pathname).catch(() => {}); // opening the page renews a lost cookie
      forbidden += 1;
      const refusesCookies = forbidden > 1 && !document.cookie.includes("csrftoken=");
      trouble = refusesCookies ? "cookies" : "offline";
    } else if (status === 404 || status === 200) {
      unreachable.add(page); // a renewed link, or a sign-in that has ended: these wait for the next visit
      if (page === here) refusedHere = true;
    } else if (status === 409 || status === 410) {
      for (const { key, entry } of batch) {
        if (queue.get(key) === entry) keep(key, { ...entry, held: true });
      }
      if (page === here) refusedHere = true;
      offerHeld();
    } else {
      trouble = "offline";
    }
    if (refusedHere) whenSaved = null;
  }

  function drawAgain() {
    const address = new URL(location.href);
    address.searchParams.set("moved", Date.now());
    whenSaved = () => location.replace(address);
    schedule(0);
  }

  function offerHeld() {
    if (!held().length || document.getElementById("held")) return;
    document.getElementById("main").prepend(document.getElementById("held-notice").content.cloneNode(true));
    document.getElementById("held").addEventListener("click", ({ target }) => {
      if (!target.value) return;
      for (const { key, entry } of held()) {
        if (target.value === "use") keep(key, { ...entry, held: false, at: stamp() });
        else forget(key, entry);
      }
      document.getElementById("held").remove();
      refusedHere = false;
      whenSaved = () => {
        if (!held().length) location.reload();
      };
      schedule(0);
    });
  }

  // Takes on what earlier visits and other tabs have left unsent. Sending an answer twice does no harm.
  function takeOnStored() {
    for (const key of storage(Object.keys) ?? []) {
      const isFromFormat1 = key.startsWith(`weighpoint:${home}|`);
      if (!isFromFormat1 && !key.startsWith(`weighpoint:${scope}|`)) continue;
      const entry = JSON.parse(localStorage.getItem(key));
      if (!entry || queue.get(key)?.at >= entry.at) continue;
      queue.set(key, { ...entry, page: entry.page ?? entry.url.slice(home.length) });
      notEarlierThan(entry.at);
    }
    if (!queue.size) return;
    showUnsent();
    offerHeld();
    show();
    schedule(0);
  }

  function restoreQueue() {
    takeOnStored();
    if (form?.querySelector(".refusal:not(:empty)")) show();
    // A page with nothing to type was drawn without these answers, so it is drawn again once they are in.
    if (waiting().length && !form?.querySelector("[data-unit]")) {
      whenSaved = () => {
        if (!queue.size) location.reload();
      };
    }
  }

  function takeAnswer(target, delay) {
    const unit = target.closest("[data-unit]")?.dataset.unit;
    if (!unit) return;
    const touched = { [target.name]: target.value };
    // An end that was refused for being the other end too is still ticked here, and not stored.
    if (unit === "ends" && document.getElementById("ends-error")?.textContent.trim()) {
      for (const end of form.querySelectorAll("[data-unit=ends] :checked")) touched[end.name] = end.value;
    }
    add(unit, touched, delay, typingBegan(target.name));
  }

  // The history takes all that is typed in a box, until it is left, as one change.
  function typingBegan(name) {
    const now = stamp();
    const goesOn = typing?.name === name && now - typing.at < LONGEST_THOUGHT;
    typing = { name, began: goesOn ? typing.began : now, at: now };
    return typing.began;
  }

  form?.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget?.name !== typing?.name) typing = null;
  });

  form?.addEventListener("input", ({ target }) => {
    if (target.type !== "radio") takeAnswer(target, TYPING_PAUSE);
  });
  // A tap on what is already ticked is an answer too, as another tab may have changed it.
  form?.addEventListener("click", ({ target, detail }) => {
    if (target.type === "radio" && detail > 0) typing = null; // an arrow key only passes over a step, and a tap means it
    if (target.type === "radio") takeAnswer(target, 0);
  });
  form?.addEventListener("change", () => schedule(0));

  form?.addEventListener("submit", (event) => {
    if (waiting().length) {
      event.preventDefault();
      form.classList.add("stopped");
      const { submitter } = event;
      whenSaved = () => (submitter?.isConnected ? submitter : document.getElementById("continue")).click();
      schedule(0);
    } else if (!form.elements.autosaved) {
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "autosaved", value: "1" }));
    }
  });

  document.addEventListener("pointerdown", () => {
    const row = document.activeElement.closest("[data-unit]");
    row?.classList.add("pressed"); // leaving a row shows its message, which must wait too
    press = new Promise((release) => {
      const soon = () => setTimeout(release, 0); // after the click that follows
      for (const name of ["pointerup", "pointercancel"]) document.addEventListener(name, soon, { once: true });
      setTimeout(release, LONGEST_PRESS);
    }).then(() => row?.classList.remove("pressed"));
  });
  window.addEventListener("online", takeOnStored);
  window.addEventListener("focus", takeOnStored);
  window.addEventListener("pageshow", ({ persisted }) => {
    if (persisted) location.reload();
  });
  document.addEventListener("visibilitychange", takeOnStored);
  window.addEventListener("beforeunload", (event) => {
    if (trouble && waiting().length) event.preventDefault();
  });

  restoreQueue();
  return {
    add,
    isUnsent,
    show,
    drawAgain,
    notEarlierThan,
    isIdle: () => !sending && !waiting().length && !whenSaved,
    lastStamp: () => lastStamp,
    afterPress: () => press,
  };
})();
