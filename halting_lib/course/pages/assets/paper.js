// Paper does not scroll. What is too wide for it shrinks, and a table goes on below itself.
(() => {
  const { all, make } = Book;
  const ROOM = 44; // the width of A4 or Letter inside a fold, in print.css's type size
  const PRINTED_TYPE = 14; // that size, in pixels
  const SMALLEST = 0.75; // of its size, to which a table shrinks before it is split
  const main = document.querySelector(".spread main");

  /** The least width that it can have. A browser still has the screen's layout when we are asked. */
  function least(part) {
    const { width } = part.style;
    if (!width) part.style.width = 0;
    const pixels = part.scrollWidth;
    part.style.width = width;
    return pixels;
  }

  /** Each cell with its first column. One that spans several rows or columns is listed once. */
  function cellsOf(table) {
    const filledTo = []; // for each column, the first row that is still free
    return [...table.rows].flatMap((row, y) => {
      let x = 0;
      return [...row.cells].map((cell) => {
        while (filledTo[x] > y) x++;
        for (let k = 0; k < cell.colSpan; k++) filledTo[x + k] = y + cell.rowSpan;
        return { cell, first: x, end: (x += cell.colSpan) };
      });
    });
  }

  /** A copy with only the first `names` columns, and those from `from` up to `to`. */
  function band(table, names, from, to) {
    const copy = table.cloneNode(true);
    for (const { cell, first, end } of cellsOf(copy)) {
      const shared = (low, high) => Math.max(0, Math.min(end, high) - Math.max(first, low));
      const span = shared(0, names) + shared(from, to);
      if (span) cell.colSpan = span;
      else cell.remove();
    }
    return copy;
  }

  /** Each band repeats the columns that name the rows. */
  function split(table, room) {
    const cells = cellsOf(table);
    const columns = cells.reduce((most, { end }) => Math.max(most, end), 0);
    const names = Math.max(1, cells.find(({ cell }) => cell.matches("tbody td"))?.first ?? 0);
    const bands = make("div", { className: "wide bands" });
    table.parentElement.after(bands);
    for (let from = names, to; from < columns; from = to) {
      for (to = from + 1; to < columns; to++) {
        const trial = bands.appendChild(band(table, names, from, to + 1));
        const fits = least(trial) <= room;
        trial.remove();
        if (!fits) break;
      }
      if (from > names) bands.append(make("p", { className: "aside" }, "The table's further columns"));
      bands.append(band(table, names, from, to));
    }
    if (!bands.hasChildNodes()) bands.remove();
  }

  const tidy = () => all(".bands").forEach((bands) => bands.remove());
  addEventListener("afterprint", tidy);
  addEventListener("beforeprint", () => {
    tidy();
    if (document.querySelector(".halting-show")) return; // a handout fits its own slides
    const roomIn = (part) => ROOM * parseFloat(getComputedStyle(part).fontSize);
    const room = roomIn(main);
    const shrink = (part, scale) => part.style.setProperty("--on-paper", Math.min(1, scale));
    for (const table of all(".wide > table", main)) if (least(table) * SMALLEST > room) split(table, room);
    for (const table of all(".wide > table", main)) shrink(table, room / least(table));
    for (const part of all(".display", main)) shrink(part, roomIn(part) / least(part)); // book.js may have shrunk its type
    for (const math of all("math:not(.display *)", main)) shrink(math, room / math.getBoundingClientRect().width);
    // Any other HTML that a cell has shown may be sized in pixels.
    for (const part of all(".outputs > div:not(:has(.wide, .display, .halting-still))", main)) {
      shrink(part, (ROOM * PRINTED_TYPE) / least(part));
    }
  });
})();
