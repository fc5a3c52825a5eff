// A click on a heading sorts its table by that column; another click reverses the order.
const words = new Intl.Collator("en", { numeric: true });
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = heading.closest("table").tBodies[0];
    const keyed = Array.from(body.rows, (row) => {
      const cell = row.cells[heading.cellIndex];
      // Numbers come first and empty cells last, whichever way the order runs.
      const rank = "n" in cell.dataset ? 0 : cell.textContent ? 1 : 2;
      return { row, rank, number: Number(cell.dataset.n), text: cell.textContent };
    });
    keyed.sort((a, b) => a.rank - b.rank || sign * (a.rank ? words.compare(a.text, b.text) : a.number - b.number));
    body.append(...keyed.map(({ row }) => row));
  });
}
