// What every page needs: copy buttons, filters that apply themselves, and a sign of slow work.
"use strict";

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
