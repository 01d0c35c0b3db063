// What every page needs: digits of any script, copy buttons, filters that apply themselves, and a sign of slow work.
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
  target.closest("[data-submit-on-change]")?.submit();
});

document.addEventListener("submit", ({ target, defaultPrevented }) => {
  const sign = document.getElementById("working");
  if (!defaultPrevented && target.method === "post") setTimeout(() => (sign.hidden = false), 1000);
});
