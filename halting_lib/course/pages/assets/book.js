// What every page gains from a script: headings' addresses, printing, and fitting what is too wide.
// The other scripts use what this one returns.
globalThis.Book = (() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];

  /** A new element. Its children may be text, which stays text. */
  function make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  // Slides are made from the text as it was written, before any script has added to it.
  for (const cell of all(".cell.halting-text")) cell.written = cell.cloneNode(true);

  for (const heading of all(".spread .cell :is(h2, h3, h4)[id]")) {
    const link = make("a", { className: "address", href: `#${encodeURIComponent(heading.id)}` });
    link.setAttribute("aria-label", "Link to this section");
    heading.setAttribute("aria-label", heading.textContent); // without the link's words
    heading.append(link);
  }

  // A late lesson's sections would lie below the end of the contents beside it.
  const here = document.querySelector(".shelf [aria-current]");
  here?.closest(".shelf").scrollTo(0, here.offsetTop - innerHeight / 3);

  // A printer waits for no picture, so they are all fetched once the reader has begun.
  const fetchPictures = () => all("img[loading=lazy]").forEach((picture) => (picture.loading = "eager"));
  addEventListener("load", () => setTimeout(fetchPictures, 2000));

  // A browser prints a shut fold as its heading alone. print.css leaves out the answers, if asked.
  const opened = [];
  for (const choice of all(".folds")) choice.hidden = false;
  addEventListener("beforeprint", () => {
    fetchPictures();
    opened.push(...all(".cell details:is(:not(.call), .long):not([open])"));
    for (const fold of opened) fold.open = true;
  });
  addEventListener("afterprint", () => opened.splice(0).forEach((fold) => (fold.open = false)));

  const overflows = (part) => part.scrollWidth > part.clientWidth + 1;

  /** A formula with nowhere to break shrinks a little. What still scrolls says so, and takes the keys. */
  function fit(part) {
    if (part.matches(".display")) {
      part.style.fontSize = "";
      for (let size = 96; size >= 72 && overflows(part); size -= 4) part.style.fontSize = `${size}%`;
    }
    if (part.classList.toggle("cut", overflows(part))) part.tabIndex = 0;
    else if (!part.hasAttribute("role")) part.removeAttribute("tabindex");
  }
  const wide = all(".display, .wide, .pan, .outputs > div");
  const sizes = new ResizeObserver((changes) =>
    requestAnimationFrame(() => changes.forEach(({ target }) => fit(target))),
  );
  const keepFitted = (part) => sizes.observe(part);
  document.fonts.ready.then(() => wide.forEach(keepFitted));
  document.fonts.addEventListener("loadingdone", () => wide.forEach(fit));

  // On a phone a plot is either large enough to read, or whole.
  for (const pan of all(".pan")) {
    const button = make("button", { className: "zoom" });
    const show = (whole) => {
      pan.classList.toggle("fitted", whole);
      button.textContent = whole ? "Enlarge the picture" : "Swipe for the rest, or show it whole";
    };
    button.onclick = () => show(!pan.matches(".fitted"));
    show(false);
    pan.after(button);
  }
  if (matchMedia("(max-width: 640px)").matches) for (const code of all("details.long")) code.open = false;

  return { all, make, fit, keepFitted, isPrinting: () => opened.length > 0 };
})();
