// Copies a table, as a table for Word and Excel and as tab-separated text for anything else.
"use strict";

const AS_TEXT = "mso-number-format:'\\@'"; // or Excel would take a name for a formula or a date

function escaped(text) {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.codePointAt(0)};`);
}

function isFigure(text, isNumber) {
  return isNumber && /^[-+]?[\d.,]+(e[-+]\d+)?%?$/.test(text);
}

function tableAsHtml({ headings, isNumber, rows }) {
  const cell = (tag, text, at) => {
    const styles = [`text-align:${isNumber[at] ? "right" : "left"}`];
    if (tag === "th" || !isFigure(text, isNumber[at])) styles.push(AS_TEXT);
    return `<${tag} style="${styles.join(";")}">${escaped(text)}</${tag}>`;
  };
  const line = (tag, texts) => `<tr>${texts.map((text, at) => cell(tag, text, at)).join("")}</tr>`;
  const body = rows.map((texts) => line("td", texts)).join("");
  return `<meta charset="utf-8"><table><thead>${line("th", headings)}</thead><tbody>${body}</tbody></table>`;
}

function tableAsText({ headings, isNumber, rows }) {
  const cell = (text, couldBeFigure) => {
    const plain = text.replace(/\s/g, " ");
    const looksLikeFormula = /^[-+=@"]/.test(plain) && !isFigure(plain, couldBeFigure);
    return looksLikeFormula ? `'${plain}` : plain;
  };
  const lines = rows.map((texts) => texts.map((text, at) => cell(text, isNumber[at])));
  return [headings.map((text) => cell(text, false)), ...lines].map((texts) => texts.join("\t")).join("\n");
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-table]");
  if (!button) return;
  const table = JSON.parse(button.dataset.table);
  const fill = (event) => {
    event.clipboardData.setData("text/html", tableAsHtml(table));
    event.clipboardData.setData("text/plain", tableAsText(table));
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy"); // the clipboard API needs HTTPS, which a laptop on a network lacks
  document.removeEventListener("copy", fill);
  button.dataset.label ??= button.textContent;
  button.textContent = isCopied ? "Copied" : "This browser did not copy it";
  setTimeout(() => (button.textContent = button.dataset.label), 2000);
});
