// The search box and its results. What it searches, which search.py wrote, is loaded on first use.
(() => {
  const { all, make } = Book;
  const sources = document.currentScript.dataset.needs.split(" ").map((file) => new URL(file, location.href));
  const dialog = document.querySelector("dialog.search");
  const [field, close, status, list] = all("input, button, [role=status], ol", dialog);
  const MOST = 20;
  const [BEFORE, AFTER] = [50, 120]; // letters shown round a match
  let loading, isWhole;

  async function load() {
    const scripts = sources.map((src) => make("script", { src }));
    const run = (script) => new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    await Promise.all(scripts.map(run));
    const { find, whole } = Book.makeIndex(scripts[0].holds);
    return { find, whole: whole.then(() => (isWhole = true)).then(search) };
  }

  const matches = (text, terms) => Book.words.placed(text).filter(({ word, stem }) => terms.includes(stem) || terms.includes(word));

  /** The first of the groups of matches that have the most different words. */
  function richest(groups) {
    const counts = groups.map((group) => new Set(group.map(({ stem }) => stem)).size);
    return groups[counts.indexOf(Math.max(...counts))] ?? [];
  }

  /** A definition is read from its start, and anything else where the words are. */
  function glimpse({ text, name, isEntry }, terms) {
    const words = text.startsWith(name) ? text.slice(name.length).replace(/^[.,]? /, "") : text;
    const found = matches(words, terms);
    const near = (from) => found.filter(({ start, end }) => start >= from && end <= from + BEFORE + AFTER);
    const first = isEntry ? 0 : (richest(found.map(({ start }) => near(start).filter(({ end }) => end <= start + AFTER)))[0]?.start ?? 0);
    const from = first > BEFORE ? words.lastIndexOf(" ", first - BEFORE) + 1 : 0;
    const pieces = [from ? "… " : ""];
    let at = from;
    for (const { start, end } of near(from)) {
      pieces.push(words.slice(at, start), make("mark", {}, words.slice(start, end)));
      at = end;
    }
    const to = words.indexOf(" ", from + BEFORE + AFTER);
    return [...pieces, to < 0 ? words.slice(at) : `${words.slice(at, to)} …`];
  }

  function result({ part, terms }) {
    const page = part.page.split("/").map(encodeURIComponent).join("/");
    const href = new URL(`../${page}?find=${encodeURIComponent(terms.join(" "))}#${encodeURIComponent(part.id)}`, sources[0]);
    const title = make("b", {}, part.fold ? `${part.heading} › ${part.fold}` : part.heading);
    const words = part.isSecret ? ["In a fold that gives an answer away."] : glimpse(part, terms);
    return make("li", {}, make("a", { href }, make("small", {}, part.title), title, make("span", {}, ...words)));
  }

  async function search() {
    const index = await (loading ??= load()).catch(() => (loading = undefined));
    if (!index) return (status.textContent = "The search did not load. Reload the page to try again.");
    const found = index.find(field.value);
    list.replaceChildren(...found.slice(0, MOST).map(result));
    const count = found.length > MOST ? `The best ${MOST} of ${found.length}` : found.length || "No";
    const outcome = isWhole ? `${count} place${found.length === 1 ? "" : "s"} found.` : "Searching…";
    status.textContent = Book.words.telling(field.value).length ? outcome : "";
  }

  function open() {
    dialog.showModal();
    field.select();
    search();
  }
  Object.assign(document.querySelector(".seek"), { hidden: false, onclick: open });
  addEventListener("keydown", (event) => {
    const isBusy = event.target.matches("input:is([type=text], [type=search]), select, textarea");
    if (event.key !== "/" || event.ctrlKey || event.metaKey || isBusy || document.querySelector(".halting-show")) return;
    event.preventDefault();
    open();
  });
  field.oninput = search;
  field.form.onsubmit = async (event) => {
    event.preventDefault();
    await (await loading)?.whole;
    list.querySelector("a")?.click();
  };
  dialog.onclick = ({ target }) => (target === dialog || target === close || target.closest("a")) && dialog.close();
  dialog.onkeydown = (event) => {
    const stops = [field, ...all("a", list)];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    if (event.key === "Escape") dialog.close(); // or it would only empty the field
    if (step || event.key === "Escape") event.preventDefault();
  };

  /** The matches in each block of `target`: a fold or an entry, or a heading with what follows it. */
  function matchesIn(target, terms) {
    const walker = document.createTreeWalker(target.closest("details, tr, p, main"), NodeFilter.SHOW_TEXT);
    const blocks = new Map();
    for (walker.currentNode = target; walker.nextNode(); ) {
      const text = walker.currentNode;
      const heading = text.parentElement.closest("h2, h3, h4");
      if (heading && heading !== target && !heading.closest("details")) break;
      if (text.parentElement.closest("details:not([open]), .about, .halting-panel")) continue;
      const block = text.parentElement.closest("p, li, tr, pre") ?? heading;
      for (const { stem, start, end } of matches(text.data, terms)) {
        const range = new Range();
        range.setStart(text, start);
        range.setEnd(text, end);
        blocks.set(block, [...(blocks.get(block) ?? []), { stem, range }]);
      }
    }
    return [...blocks.values()];
  }

  // A result's address holds the words that matched. They are marked, and brought into view, just once.
  addEventListener("halting-arrived", ({ detail: target }) => {
    const sought = new URLSearchParams(location.search).get("find");
    if (!sought) return;
    history.replaceState(history.state, "", location.pathname + location.hash);
    const blocks = matchesIn(target, sought.split(" "));
    document.body.classList.add("marked");
    CSS.highlights?.set("found", new Highlight(...blocks.flat().map(({ range }) => range)));
    const down = richest(blocks)[0]?.range.getBoundingClientRect().top;
    if (down > 0.7 * innerHeight) Book.hold(target, target.getBoundingClientRect().top - down + innerHeight / 3);
  });
})();
