// A slide show. Jupyter (present.js) and the web pages both use it, with deck-slides.js and
// deck-keys.js. They are plain scripts, as a page opened from a disk cannot import a module.
//
// new HaltingDeck({cells, view, from, step, onStop, previous, next, hasHandout}) covers the page with a show.
//   cells           {kind, isText} for each cell; kind is its standard slide type.
//   view(k, slide)  appends an element for cell k to slide, and returns {node, dispose, ready, move}.
//                   A text's node has the class halting-text and its blocks as children. The deck
//                   edits it, so it must be a copy. The promise `ready` says when it is drawn.
//                   move(toAnswer) puts a panel at its answer or its start, and resolves to whether
//                   it is live. If a live panel cannot be moved, it rejects.
//   step, from      the step to start at, from 0; or else the cell on whose slide to start.
//   onStop(k)       is called as the show ends, on the slide that cell k begins.
//   previous, next  optional: {label, go}, for a step past either end.
//   hasHandout      whether printing gives one, for the list of keys.
// The page sets the colours --deck-paper and --deck-ink.

globalThis.HaltingDeck = class {
  static PATIENCE = 3000; // milliseconds for a panel to move, before a still picture stands in
  static addressing; // the timer for an address that the browser has refused

  /** The step that an address such as #slides/9 names, from 0. */
  static stepAt(hash) {
    const [address, step = 1] = /^#slides(?:\/(\d+|last))?$/.exec(hash) ?? [];
    if (address) return step === "last" ? Infinity : step - 1;
  }

  constructor({ cells, view, from = 0, step, onStop, previous, next, hasHandout }) {
    Object.assign(this, { cells, view, onStop, previous, next, views: [], steps: HaltingSlides.steps(cells) });
    if (!this.steps.length) throw new Error("No cell of this notebook belongs on a slide.");
    this.build(hasHandout);
    this.listen();
    const { screen } = this.steps.findLast((step) => step.screen.cells[0] <= from) ?? this.steps[0];
    this.go(step ?? this.steps.findIndex((step) => step.screen === screen));
  }

  build(hasHandout) {
    this.node = document.createElement("div");
    this.node.className = "halting-show";
    this.node.tabIndex = -1;
    this.node.innerHTML = `<main><div class="halting-slide"></div></main>
      <p class="halting-mishap" role="alert"></p>
      <nav aria-label="Slides">
        <button class="halting-offer" hidden></button>
        <button aria-label="Back" title="Back (PageUp)">‹</button><output></output>
        <button aria-label="Forward" title="Forward (PageDown)">›</button>
        <button aria-label="Keys" title="Keys (?)">?</button>
        <button aria-label="End the show" title="End the show (Esc)">×</button>
      </nav>
      <div class="halting-cover">${HaltingKeys.list(hasHandout)}</div>`;
    this.slide = this.node.querySelector(".halting-slide");
    const [offered, back, forward, keys, end] = this.node.querySelectorAll("button");
    this.offered = offered;
    back.onclick = () => this.turn(-1);
    forward.onclick = () => this.turn(1);
    keys.onclick = () => this.cover("keys");
    end.onclick = () => this.stop();
    this.node.querySelector(".halting-cover").onclick = () => this.cover("");
    this.behind = [...document.body.children].filter((part) => !part.inert);
    for (const part of this.behind) part.inert = true;
    // First in the page: a picture's ids are also in its hidden twin, and the first one counts.
    document.body.prepend(this.node);
  }

  listen() {
    this.listening = new AbortController();
    const options = { capture: true, signal: this.listening.signal };
    HaltingKeys.listen(this, options);
    window.addEventListener("resize", () => this.fit(), options);
    window.addEventListener("hashchange", () => this.follow(location.hash), options);
    window.addEventListener("online", () => this.prediction?.isLate && this.movePanel(), options);
    for (const touch of ["pointerdown", "keydown"]) {
      this.slide.addEventListener(touch, () => (this.touched = true), options);
    }
    // Formulas, pictures and widgets all arrive late.
    this.sizes = new ResizeObserver(() => requestAnimationFrame(() => this.fit(this.touched)));
    this.sizes.observe(this.slide);
    this.sizes.observe(this.slide.parentElement);
    document.fonts.addEventListener("loadingdone", () => this.fit(this.touched), options);
  }

  follow(hash) {
    const step = HaltingDeck.stepAt(hash);
    if (step !== undefined) this.go(step);
  }

  /** Show a button in the corner, which Enter presses too. With no label, hide it; with no action, disable it. */
  offer(label, action) {
    Object.assign(this.offered, { textContent: action ? `${label} (Enter)` : label, hidden: !label, disabled: !action });
    this.offered.onclick = () => {
      this.node.focus();
      this.offer("Starting…");
      action();
    };
  }

  /** Say what has gone wrong, under the slide. */
  tell(words = "") {
    const late = this.prediction?.isLate ? "The live picture has not arrived, so this one is still." : "";
    this.node.querySelector(".halting-mishap").textContent = (this.told = words) || late;
  }

  /** Hide the slide behind a "blank" screen or the list of "keys", or with "" show it again. */
  cover(kind) {
    this.node.dataset.cover = kind;
    this.node.focus();
  }

  /** A slide that is too long for the screen scrolls to its end first. */
  turn(way) {
    this.fit(true); // a picture may have just arrived
    const room = this.slide.parentElement;
    const edge = this.slide.querySelectorAll(":scope > [data-cell]:not([inert]), :scope > figure, .halting-cue");
    const lowest = Math.max(...[...edge].map((part) => part.getBoundingClientRect().bottom));
    const unseen = way > 0 ? lowest - room.getBoundingClientRect().bottom : room.scrollTop;
    const before = room.scrollTop;
    if (unseen > 4 && this.slide.ariaBusy === "false") room.scrollTop += way * 0.8 * room.clientHeight;
    if (room.scrollTop === before) this.pass(way);
  }

  pass(way) {
    const beyond = { [-1]: this.previous, [this.steps.length]: this.next }[this.step + way];
    if (beyond) beyond.go();
    else this.go(this.step + way);
  }

  go(step) {
    this.step = Math.max(0, Math.min(step, this.steps.length - 1));
    const { screen, shown } = this.steps[this.step];
    if (screen !== this.screen) this.draw(screen);
    // What is still to come keeps its room, so that nothing jumps when it arrives.
    const first = this.views.length - screen.cells.length;
    this.views.forEach(({ node }, k) => (node.inert = k >= first + shown));
    if (this.prediction && this.prediction.isAnswered !== !this.prediction.explanation.inert) this.movePanel();
    this.node.querySelector("nav output").value = `${this.step + 1} / ${this.steps.length}`;
    if (this.next) this.offer(this.step === this.steps.length - 1 && this.next.label, this.next.go);
    this.node.focus();
    this.address(`#slides/${this.step + 1}`);
  }

  /** A key that is held down changes the address more often than a browser allows. */
  address(hash) {
    clearTimeout(HaltingDeck.addressing);
    const before = location.hash;
    if (before === hash) return;
    try {
      history.replaceState(history.state, "", location.href.split("#")[0] + hash);
    } catch {
      // Safari throws, where Chromium does nothing.
    }
    if (location.hash === before) HaltingDeck.addressing = setTimeout(() => location.hash === before && this.address(hash), 500);
  }

  async draw(screen) {
    this.clear();
    Object.assign(this, { screen, touched: false });
    const cells = HaltingSlides.cellsOn(screen, this.cells);
    const views = (this.views = cells.map((k) => this.view(k, this.slide)));
    const nodes = views.map(({ node }) => node);
    nodes.forEach((node, k) => (node.dataset.cell = cells[k]));
    nodes[0].classList.toggle("halting-reminder", cells.length > screen.cells.length);
    this.slide.ariaBusy = "true";
    await Promise.allSettled(views.map(({ ready }) => ready));
    if (views !== this.views) return; // the slide has been turned meanwhile

    const parts = HaltingSlides.arrange(this.slide, screen, nodes);
    this.prediction = parts && { ...parts, move: views[nodes.indexOf(parts.panel)].move };
    this.movePanel();
    this.slide.ariaBusy = "false";
    this.fit();
  }

  /** The vote is taken on the panel's start, and the answer is shown with the answer's picture. */
  async movePanel() {
    if (!this.prediction) return;
    const { panel, explanation, move = async () => false } = this.prediction;
    const asked = (this.prediction = { ...this.prediction, isAnswered: !explanation.inert });
    const mark = (state, isLate = false) => {
      if (asked !== this.prediction) return;
      [panel.dataset.state, asked.isLate] = [state, isLate];
      this.tell(this.told);
    };
    mark("moving");
    const giveUp = () => mark("still", true);
    const late = setTimeout(giveUp, HaltingDeck.PATIENCE);
    await move(asked.isAnswered).then((isLive) => mark(isLive ? "live" : "still"), giveUp);
    clearTimeout(late);
  }

  clear() {
    // Left at its start, so that neither the lesson nor a saved picture gives the answer away.
    this.prediction?.move?.(false).catch(() => {});
    for (const { node, dispose } of this.views) {
      node.inert = false;
      delete node.dataset.state;
      dispose();
    }
    Object.assign(this, { views: [], prediction: undefined });
    this.tell(this.told);
    this.slide.replaceChildren();
    this.slide.classList.remove("halting-opening");
    this.slide.parentElement.scrollTo(0, 0);
  }

  /** Under the lecturer's hand a slide never grows, or it would shake. */
  fit(shrinkOnly = false) {
    HaltingSlides.fit(this.node, this.slide.parentElement, shrinkOnly);
  }

  stop() {
    this.listening.abort();
    this.sizes.disconnect();
    this.clear();
    this.node.remove();
    for (const part of this.behind) part.inert = false;
    this.address(HaltingDeck.stepAt(location.hash) === undefined ? location.hash : "");
    if (document.fullscreenElement) document.exitFullscreen();
    this.onStop(this.screen.cells[0]);
  }
};
