// What every page needs: digits of any script, copy buttons, menus, filters that apply themselves, and a sign of slow work.
"use strict";

const ZEROS = [0x660, 0x6f0, 0x966, 0xff10]; // Arabic, Persian, Devanagari and full-width

function withAsciiDigits(text) {
  return text.replace(/\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0);
    const zero = ZEROS.find((first) => first <= code && code <= first + 9);
    return zero ? code - zero : digit;
  });
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const box = button.previousElementSibling;
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
    } catch {
      document.execCommand("copy"); // the clipboard API needs HTTPS, which a laptop on a network lacks
    }
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 1500);
  });
}

document.addEventListener("change", ({ target }) => {
  if (target.closest("[data-submit-on-change]")) target.form.submit();
});

document.addEventListener("submit", ({ target, defaultPrevented }) => {
  const sign = document.getElementById("working");
  if (!defaultPrevented && target.method === "post") setTimeout(() => (sign.hidden = false), 1000);
});

// A menu closes on Escape, and when something else is pressed.
function closeMenusOutside(target) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
}

document.addEventListener("click", ({ target }) => closeMenusOutside(target));
document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  target.closest("details.menu")?.querySelector("summary").focus();
  closeMenusOutside(null);
});
