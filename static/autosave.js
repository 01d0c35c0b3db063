// Saves each answer as it is given. An answer stays in localStorage until the server has acknowledged it,
// and carries the time it was given by the server's clock, so that a late request cannot undo a newer one.
"use strict";

window.autosave = (() => {
  const TYPING_PAUSE = 600, RETRY_PAUSE = 2000, TIMEOUT = 15000, BATCH = 100;
  const state = document.getElementById("save-state");
  const form = document.getElementById("answers");
  const prefix = `weighpoint:${state.dataset.scope}`;
  const here = location.pathname;
  const clockOffset = Number(state.dataset.now) - Date.now();
  const queue = new Map(); // storage key → {url, unit, fields, at}
  const refused = new Set(); // pages that take no answers just now
  let lastStamp = 0, timer = null, sending = false, offline = false, outdated = false, whenSaved = null;

  // A browser may forbid storage; the queue then lasts as long as the page.
  const storage = (use) => { try { return use(localStorage); } catch { return null; } };
  const waiting = () => [...queue].filter(([, entry]) => !refused.has(entry.url));

  function show() {
    const unsent = waiting().length > 0;
    const name = refused.has(here) ? "refused" : unsent ? (offline ? "offline" : "saving") : outdated ? "outdated" : "saved";
    if (state.className !== name) state.textContent = state.dataset[name];
    state.className = name;
  }

  function schedule(delay) {
    clearTimeout(timer);
    timer = setTimeout(send, delay);
  }

  function add(unit, fields, delay = 0) {
    lastStamp = Math.max(lastStamp, Date.now() + clockOffset);
    const key = `${prefix}|${here}|${unit}`, entry = { url: here, unit, fields, at: lastStamp };
    queue.set(key, entry);
    storage((store) => store.setItem(key, JSON.stringify(entry)));
    refused.delete(here);
    show();
    schedule(delay);
  }

  function addUnit(element, delay) {
    const inputs = [...element.querySelectorAll("input:not([type=hidden]), textarea")];
    const given = inputs.filter((input) => input.type !== "radio" || input.checked);
    add(element.dataset.unit, Object.fromEntries(given.map((input) => [input.name, input.value])), delay);
  }

  function forget(key, entry) {
    if (queue.get(key) === entry) queue.delete(key);
    storage((store) => store.getItem(key) === JSON.stringify(entry) && store.removeItem(key));
  }

  // Unsent answers win over whatever the server has just drawn.
  function showUnsent() {
    for (const entry of queue.values()) {
      for (const [name, value] of entry.url === here ? Object.entries(entry.fields) : []) {
        const field = form?.elements[name];
        if (field && field.value !== value) field.value = value;
      }
    }
  }

  function post(url, values) {
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? state.dataset.csrf;
    return new Promise((resolve) => {
      const configure = ({ detail }) => (detail.timeout = TIMEOUT);
      const keepPage = ({ detail }) => { if (url !== here) detail.shouldSwap = false; };
      const listening = new AbortController(), options = { signal: listening.signal };
      state.addEventListener("htmx:configRequest", configure, options);
      state.addEventListener("htmx:beforeSwap", keepPage, options);
      state.addEventListener("htmx:afterRequest", ({ detail }) => { listening.abort(); resolve(detail.xhr); }, options);
      htmx.ajax("POST", url, { source: state, target: state, swap: "none", values, headers: { "X-CSRFToken": token } }).catch(() => {});
    });
  }

  async function send() {
    if (sending) return;
    const [first] = waiting();
    if (!first) {
      const proceed = whenSaved;
      whenSaved = null;
      return proceed?.();
    }
    const url = first[1].url, batch = waiting().filter(([, entry]) => entry.url === url).slice(0, BATCH);
    const values = Object.assign({}, ...batch.map(([, entry]) => ({ ...entry.fields, [`at.${entry.unit}`]: entry.at })));
    sending = true;
    const reply = await post(url, values);
    const saved = reply.status === 200 && reply.getResponseHeader("Weighpoint-Saved");
    if (saved) batch.forEach(([key, entry]) => forget(key, entry));
    else if (reply.status === 403) await fetch(here).catch(() => {}); // opening the page renews a lost cookie
    else if ([200, 404, 409, 410].includes(reply.status)) refused.add(url); // kept, in case it opens again
    outdated ||= saved === "outdated";
    offline = !saved && !refused.has(url);
    if (offline) whenSaved = null; // moving on unasked, minutes later, would be a surprise
    sending = false;
    show();
    schedule(offline ? RETRY_PAUSE : 0);
  }

  form?.addEventListener("input", ({ target }) => {
    const unit = target.closest("[data-unit]");
    if (unit) addUnit(unit, target.type === "radio" ? 0 : TYPING_PAUSE);
  });
  form?.addEventListener("change", () => schedule(0));

  form?.addEventListener("submit", (event) => {
    if (waiting().length) {
      event.preventDefault();
      const { submitter } = event;
      whenSaved = () => form.requestSubmit(submitter?.isConnected ? submitter : null);
      schedule(0);
    } else if (!form.elements.autosaved) {
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "autosaved", value: "1" }));
    }
  });

  document.addEventListener("htmx:oobAfterSwap", showUnsent);
  window.addEventListener("online", () => schedule(0));
  window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  document.addEventListener("visibilitychange", () => schedule(0));
  window.addEventListener("beforeunload", (event) => offline && waiting().length && event.preventDefault());

  for (const key of storage(Object.keys) ?? []) {
    if (key.startsWith(`${prefix}|`)) queue.set(key, JSON.parse(localStorage.getItem(key)));
  }
  if (queue.size) {
    showUnsent();
    show();
    schedule(0);
    // A page with nothing to type was drawn without these answers, so it is drawn again once they are in.
    if (!form?.querySelector("[data-unit]")) whenSaved = () => refused.size || location.reload();
  }
  return { add, addUnit };
})();
