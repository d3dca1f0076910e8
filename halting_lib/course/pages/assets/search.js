// Scans the text of every section and fold, which search.py wrote and which is loaded on first use.
(() => {
  const { all, make } = Book;
  const source = new URL(document.currentScript.dataset.sections, location.href);
  const dialog = document.querySelector("dialog.search");
  const [field, close, status, list] = all("input, button, [role=status], ol", dialog);
  const MOST = 40;
  const GREEK = { alpha: "α", beta: "β", gamma: "γ", lambda: "λ", nu: "ν", pi: "π", rho: "ρ", sigma: "σ", tau: "τ" };
  let loading;

  /** Without case, accents or curls. Each letter keeps its place, so that a match can be marked. */
  const plain = (text) =>
    text.replace(/[^ -~]/g, (letter) => ({ "’": "'", "–": "-", "−": "-" })[letter] ?? letter.normalize("NFD")[0]).toLowerCase();

  /** What to look for: the whole phrase, and then each word. A match begins where a word does. */
  function patterns(query) {
    const words = plain(query).split(/[\s"“”]+/).filter(Boolean);
    const pattern = (text) => {
      const literal = text
        .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
        .replace(/[a-z]+/g, (word) => (Object.hasOwn(GREEK, word) ? `(?:${word}|${GREEK[word]})` : word))
        .replace(/[ -]/g, "[\\s-]");
      return new RegExp(`${/^\w/.test(text) ? "(?<![a-z0-9])" : ""}${literal}${/\d$/.test(text) ? "(?!\\d)" : ""}`, "g");
    };
    return words.length ? [words.join(" "), ...words].map(pattern) : [];
  }

  async function load() {
    const script = make("script", { src: source });
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    return script.holds.flatMap(({ parts, ...page }) =>
      parts.map((part) => {
        const [name, terms, words] = [part.fold ?? part.heading, part.terms, part.text].map(plain);
        return { ...page, ...part, name, terms, words };
      }),
    );
  }

  function score({ page, name, terms, words, fold, isAside }, [phrase, ...each]) {
    if (each.some((word) => words.search(word) < 0 && terms.search(word) < 0)) return 0;
    const named = name.search(phrase);
    const defined = terms.search(phrase) < 0 ? 0 : page === "docs/glossary.html" ? 30 : 15;
    const points = (named === 0 ? 40 : named > 0 ? 20 : 0) + defined + 3 * Math.min(words.match(phrase)?.length ?? 0, 4) + 1;
    return points * (fold ? 0.7 : 1) * (isAside ? 0.3 : 1);
  }

  function glimpse({ text, words, fold, heading }, sought) {
    const skipped = text.startsWith(fold ?? heading) ? (fold ?? heading).length : 0;
    const match = sought.map((pattern) => [...words.matchAll(pattern)].find(({ index }) => index >= skipped)).find(Boolean);
    const [start, end] = match ? [match.index, match.index + match[0].length] : [skipped, skipped];
    const before = text.slice(Math.max(skipped, start - 60), start);
    const after = text.slice(end, end + 110);
    return [
      start - 60 > skipped ? before.replace(/^\S*/, "…") : before,
      make("mark", {}, text.slice(start, end)),
      end + 110 < text.length ? after.replace(/\s\S*$/, " …") : after,
    ];
  }

  function result(part, sought) {
    const page = part.page.split("/").map(encodeURIComponent).join("/");
    const href = new URL(`../${page}?find=${encodeURIComponent(field.value.trim())}#${encodeURIComponent(part.id)}`, source);
    const title = make("b", {}, part.fold ? `${part.heading} › ${part.fold}` : part.heading);
    const words = part.isSecret ? ["In a fold that gives an answer away."] : glimpse(part, sought);
    return make("li", {}, make("a", { href }, make("small", {}, part.title), title, make("span", {}, ...words)));
  }

  async function search() {
    const parts = await (loading ??= load()).catch(() => (loading = undefined));
    if (!parts) return (status.textContent = "The search did not load. Reload the page to try again.");
    const sought = patterns(field.value);
    const scored = sought.length ? parts.map((part) => [score(part, sought), part]) : [];
    const found = scored.filter(([points]) => points).sort(([a], [b]) => b - a);
    list.replaceChildren(...found.slice(0, MOST).map(([, part]) => result(part, sought)));
    const count = found.length > MOST ? `The best ${MOST} of ${found.length}` : found.length || "No";
    status.textContent = sought.length ? `${count} place${found.length === 1 ? "" : "s"} found.` : "";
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
  field.form.onsubmit = (event) => {
    event.preventDefault();
    search().then(() => list.querySelector("a")?.click());
  };
  dialog.onclick = ({ target }) => (target === dialog || target === close || target.closest("a")) && dialog.close();
  dialog.onkeydown = (event) => {
    const stops = [field, ...all("a", list)];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target) + step]?.focus();
    if (event.key === "Escape") dialog.close(); // or it would only empty the field
    if (step || event.key === "Escape") event.preventDefault();
  };

  /** The matches from `target` to the next heading, or to its end if it is a fold. */
  function matchesIn(target, pattern) {
    const walker = document.createTreeWalker(target.closest("details, main"), NodeFilter.SHOW_TEXT);
    const ranges = [];
    for (walker.currentNode = target; walker.nextNode(); ) {
      const text = walker.currentNode;
      const heading = text.parentElement.closest("h2, h3, h4");
      if (heading && heading !== target && !heading.closest("details")) break;
      if (text.parentElement.closest("details:not([open]), .about, .halting-panel")) continue;
      for (const { index, 0: match } of plain(text.data).matchAll(pattern)) {
        ranges.push(new Range());
        ranges.at(-1).setStart(text, index);
        ranges.at(-1).setEnd(text, index + match.length);
      }
    }
    return ranges;
  }

  // A result's address holds what was sought. It is marked, and brought into view, just once.
  addEventListener("halting-arrived", ({ detail: target }) => {
    const query = new URLSearchParams(location.search).get("find");
    if (!query) return;
    history.replaceState(history.state, "", location.pathname + location.hash);
    const [phrase, ...words] = patterns(query).map((pattern) => matchesIn(target, pattern));
    const ranges = phrase?.length ? phrase : words.flat();
    document.body.classList.add("marked");
    CSS.highlights?.set("found", new Highlight(...ranges));
    const down = ranges[0]?.getBoundingClientRect().top;
    if (down > 0.7 * innerHeight) Book.hold(target, target.getBoundingClientRect().top - down + innerHeight / 3);
  });
})();
