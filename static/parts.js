// The grid of who answers what: a group's box ticks its members' boxes, and shows whether they agree.
"use strict";

(() => {
  const form = document.getElementById("parts");
  if (!form) return;
  const lines = [...form.querySelectorAll("tbody tr")];
  const boxOf = (line, column) => line.cells[column].querySelector("input");
  const within = (circle) => lines.filter((line) => line.dataset.circles.split(" ").includes(circle.dataset.key));

  function showMixed(column) {
    for (const circle of lines.filter((line) => line.matches(".several"))) {
      const members = within(circle).filter((line) => line.matches(".one"));
      const ticked = members.filter((line) => boxOf(line, column).checked).length;
      const box = boxOf(circle, column);
      box.indeterminate = ticked !== (box.checked ? members.length : 0);
    }
  }

  form.addEventListener("change", ({ target }) => {
    const column = target.closest("td").cellIndex;
    for (const line of within(target.closest("tr"))) boxOf(line, column).checked = target.checked;
    showMixed(column);
  });

  for (let column = 1; column < lines[0].cells.length; column++) showMixed(column);
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "carried", value: "yes" }));
})();
