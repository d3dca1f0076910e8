// The page as a slide show. While it is on, the page's address names the step: #slides/9.
(() => {
  const cells = [...document.querySelectorAll("main > .cell")];
  const kinds = cells.map((cell) => ({ kind: cell.dataset.slide, isText: cell.matches(".halting-text") }));
  const outputs = cells.map((cell) => cell.querySelector(":scope > .outputs"));
  const button = document.querySelector(".present");
  const FULL_SCREEN = "halting-full-screen";
  let deck, left, retry;

  /** A text as it was written, without the reader's votes; or a still copy of a cell's outputs. */
  function copyOf(k) {
    const cell = cells[k].written ?? cells[k];
    const node = kinds[k].isText ? cell.cloneNode(true) : (outputs[k]?.cloneNode(true) ?? cell.cloneNode());
    for (const formula of node.querySelectorAll(".display")) formula.style.fontSize = "";
    for (const picture of node.querySelectorAll("img")) picture.loading = "eager";
    return node;
  }

  function view(k, slide) {
    if (!outputs[k]) {
      const node = slide.appendChild(copyOf(k));
      return { node, dispose: () => node.remove() };
    }
    // Moved, and not copied, so that a panel stays live.
    const node = slide.appendChild(outputs[k]);
    const move = async (toAnswer) => globalThis.HaltingPanels?.move(node, toAnswer);
    return { node, move, dispose: () => cells[k].append(node) };
  }

  /** The deck of the lesson before or after. Without a network, stay and say so. */
  function neighbour(rel, hash) {
    const link = document.querySelector(`a[rel=${rel}]`);
    if (!link) return;
    const title = link.lastChild.textContent.trim();
    const isThere = () => location.protocol === "file:" || fetch(link.href, { method: "HEAD", cache: "no-store" }).catch(() => false);
    function withdrawOnceBack() {
      clearTimeout(retry);
      retry = setTimeout(async () => deck?.told && ((await isThere()) ? deck?.tell() : withdrawOnceBack()), 1000);
    }
    async function go() {
      const from = deck;
      const canGo = await isThere();
      if (deck !== from) return;
      deck.go(deck.step);
      deck.tell(canGo ? "" : `The network is lost, so “${title}” cannot be opened. This deck still works.`);
      if (!canGo) return withdrawOnceBack();
      if (document.fullscreenElement) Book.memory.attempt(() => (sessionStorage[FULL_SCREEN] = "on"));
      location.assign(link.href + hash);
    }
    return { label: `Next: ${title}`, go };
  }

  function start(place) {
    // All that the deck will need is fetched now, so that it outlasts the network.
    globalThis.HaltingPanels?.loadAll();
    for (const picture of document.querySelectorAll("img[loading=lazy]")) picture.loading = "eager";
    deck = new HaltingDeck({
      cells: kinds,
      view,
      ...place,
      previous: neighbour("prev", "#slides/last"),
      next: neighbour("next", "#slides"),
      hasHandout: true,
      onStop(k) {
        const { step } = deck;
        deck = undefined;
        button.focus({ preventScroll: true });
        if (k) cells[k].scrollIntoView();
        else scrollTo(0, 0);
        left = { step };
        HaltingKeys.resumeOnF5(() => start({ step }));
      },
    });
  }

  /** The last cell that begins in the top quarter of the window, and so is being read. */
  function reading() {
    const isReached = (cell) => cell.offsetHeight && cell.getBoundingClientRect().top < innerHeight / 4;
    return scrollY ? cells.findLastIndex(isReached) : 0;
  }

  /** Slides goes on from the step that was left, until the reader turns to the page itself. */
  function readOn({ type, key, target }) {
    const isForTheButton = type === "pointerdown" ? target === button : /^(Enter| |Escape|F5|Shift|Tab)$/.test(key);
    if (!isForTheButton) left = undefined;
  }

  function followAddress() {
    const { hash } = location;
    const step = HaltingDeck.stepAt(hash);
    if (step !== undefined) return deck || start({ step });
    if (!deck) return;
    deck.stop(); // a link on a slide has led elsewhere on the page
    document.getElementById(decodeURIComponent(hash.slice(1)))?.scrollIntoView();
  }

  /** A browser leaves full screen with the page, and goes back to it only at a key press. */
  function regainFullScreen({ key }) {
    if (!Book.memory.attempt(() => sessionStorage[FULL_SCREEN])) return;
    sessionStorage.removeItem(FULL_SCREEN);
    if (deck && !document.fullscreenElement && !/^(f|Escape)$/i.test(key)) HaltingKeys.toggleFullScreen();
  }

  button.hidden = false;
  button.onclick = () => start(left ?? { from: reading() });
  for (const act of ["wheel", "pointerdown", "keydown"]) addEventListener(act, readOn, { capture: true, passive: true });
  addEventListener("hashchange", followAddress);
  addEventListener("keydown", regainFullScreen, true);
  addEventListener("beforeprint", () => deck && HaltingHandout.make(kinds, copyOf));
  addEventListener("afterprint", HaltingHandout.remove);
  addEventListener("DOMContentLoaded", followAddress); // once live.js has run
})();
