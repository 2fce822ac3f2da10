// Sorts and filters the class page's table, and opens every list for printing.
"use strict";

const table = /** @type {HTMLTableElement} */ (document.querySelector("table.students"));
const rows = [...table.tBodies[0].rows];
const headings = [...table.rows[0].cells];
const find = /** @type {HTMLInputElement} */ (document.getElementById("find"));
const show = /** @type {HTMLSelectElement} */ (document.getElementById("show"));
const shown = /** @type {HTMLOutputElement} */ (document.getElementById("shown"));
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

/** @param {string} text @returns {string} without case or accents */
function plain(text) {
    return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** @param {HTMLTableRowElement} row @param {number} column @returns {string} */
function cell(row, column) {
    return (row.cells[column].textContent ?? "").trim();
}

const searchable = new Map(rows.map((row) => [row, plain(`${cell(row, 0)} ${cell(row, 1)} ${row.dataset.file}`)]));

/** @returns {void} */
function filter() {
    const words = plain(find.value).split(/\s+/);
    for (const [row, text] of searchable) {
        const hasTag = show.value === "" || (row.dataset.tags ?? "").split(" ").includes(show.value);
        row.hidden = !hasTag || !words.every((word) => text.includes(word));
    }
    shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

/** Empty cells go last, whichever the direction. @param {number} column @returns {void} */
function sortBy(column) {
    const direction = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const isNumber = headings[column].classList.contains("number");
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    rows.sort((first, second) => {
        const [left, right] = [cell(first, column), cell(second, column)];
        if (left === "" || right === "") return Number(left === "") - Number(right === "");
        return direction * (isNumber ? Number(left) - Number(right) : collator.compare(left, right));
    });
    table.tBodies[0].append(...rows);
}

headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    button.addEventListener("click", () => sortBy(column));
    heading.append(button);
});
find.addEventListener("input", filter);
show.addEventListener("change", filter);
document.querySelector(".controls")?.removeAttribute("hidden");
filter();

addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll("details:not([open])");
    closed.forEach((list) => list.setAttribute("open", ""));
    addEventListener("afterprint", () => closed.forEach((list) => list.removeAttribute("open")), { once: true });
});
