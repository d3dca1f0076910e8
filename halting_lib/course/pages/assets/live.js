// Swaps a panel's frames as its controls move. frames.py drew them, and wrote the controls.
(() => {
  const folder = new URL("../frames/", document.currentScript.src);
  const phone = matchMedia("(max-width: 620px)");
  const films = {};
  const movers = new Map(); // for each panel, the promise of its function `move`

  async function load(name) {
    const script = document.createElement("script");
    script.src = new URL(name, folder);
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    script.remove();
    const bytes = Uint8Array.from(atob(script.film), (letter) => letter.charCodeAt(0));
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const { tags, frames } = await new Response(inflated).json();
    return { has: (key) => key in frames, html: (key) => frames[key].map((k) => tags[k]).join("<") };
  }

  const filmNamed = (name) =>
    (films[name] ??= load(name).catch((error) => {
      delete films[name]; // the network may come back
      throw error;
    }));

  async function enliven(panel) {
    const about = JSON.parse(panel.dataset.about);
    const filmThatFits = () => filmNamed(phone.matches ? about.phone : about.wide);
    await filmThatFits();
    const form = panel.querySelector("form");
    const picture = panel.querySelector(".halting-picture");
    const [notice, spoken, printed] = Book.all(":scope > p", panel);
    const fields = Book.all("[name]", form);
    const controls = Object.fromEntries(fields.map((field) => [field.name, Book.control(field, () => moved(field.name))]));
    const menus = fields.filter((field) => field.matches("select")).map(({ name }) => controls[name]);
    const clicks = Object.values(controls).find((control) => control.buttons);
    let film, speaking;
    let lastDive; // which ended the game, if it is over

    const offered = () => about.views[menus.map(({ place }) => place)].map((name) => controls[name]);
    const key = (played) => offered().map((control) => (control === clicks ? played : control.place)).join();

    /** With more risk, a game can end before its last click. */
    function play() {
      let played = clicks.place;
      while (played && !film.has(key(played))) played = played.slice(0, -1);
      const isOpen = clicks.buttons.map((button) => film.has(key(played + button.value)));
      return { played, isOpen, end: isOpen.includes(true) ? undefined : played.length };
    }

    function draw() {
      const shown = offered();
      for (const control of Object.values(controls)) control.row.hidden = !shown.includes(control);
      const { played, isOpen, end } = clicks ? play() : {};
      clicks?.buttons.forEach((button, k) => button.setAttribute("aria-disabled", !isOpen[k]));
      lastDive = end;
      picture.innerHTML = film.html(key(played));
      for (const table of Book.all(".halting-table", picture)) Book.fit(table);
    }

    function moved(name) {
      // Less risk would revive a lost robot, so the game starts again.
      if (lastDive && !(play().end <= lastDive)) clicks.place = "";
      const carried = [];
      for (const [other, place] of Object.entries(about.moves[name]?.[controls[name].place] ?? {})) {
        const control = controls[other];
        if (control.place === place) continue;
        control.place = place;
        if (control.words) carried.push(`${control.label} to ${control.words()}`);
      }
      draw();
      notice.textContent = carried.length ? `Choosing ${controls[name].words()} also set ${carried.join(" and ")}.` : "";
      clearTimeout(speaking);
      speaking = setTimeout(announce, 400); // once the control has come to rest
      const isAnswer = about.answer && about.answer.asked.every(hasReachedAnswer) && !panel.closest(".halting-show");
      if (isAnswer) panel.parentElement.dispatchEvent(new Event("halting-answered"));
    }

    /** A click on its track can carry a slider past the answer's stop. That counts, as a drag would. */
    function hasReachedAnswer(name) {
      if (controls[name] === clicks) return lastDive !== undefined; // the answer's own game is only an example
      const { type, place, start } = controls[name];
      const wanted = about.answer.places[name];
      return place === wanted || (type === "range" && (place - wanted) * (wanted - start) > 0);
    }

    function announce() {
      const words = picture.querySelector("[aria-label]")?.getAttribute("aria-label");
      spoken.textContent = `${notice.textContent} ${picture.querySelector(".halting-title")?.textContent ?? words ?? ""}`;
    }

    function move(toAnswer) {
      if (toAnswer && !about.answer) return;
      for (const [name, control] of Object.entries(controls)) control.place = toAnswer ? about.answer.places[name] : control.start;
      notice.textContent = spoken.textContent = "";
      draw();
    }

    async function fitScreen() {
      film = await filmThatFits();
      panel.hidden = false;
      draw();
      if (about.answer) showAnswer(about.answer.figure, film.html(about.answer.at));
    }

    await fitScreen();
    phone.addEventListener("change", () => fitScreen().catch(() => {})); // the other film will do
    form.onreset = (event) => {
      event.preventDefault();
      move(false);
    };
    addEventListener("halting-cleared", () => move(false));
    form.querySelector(".halting-again")?.addEventListener("click", () => {
      clicks.place = "";
      moved(clicks.name);
    });
    addEventListener("beforeprint", () => {
      panel.classList.toggle("halting-moved", offered().some(({ place, start }) => place !== start));
      const settings = offered().filter(({ words }) => words);
      printed.textContent = settings.map(({ label, words }) => `${label}: ${words()}`).join("; ");
    });
    return move;
  }

  /** On screen, the answer's picture is a frame too: it follows the theme, and fits a phone. */
  function showAnswer(figure, html) {
    const image = document.querySelector(`details img[src*="/${CSS.escape(figure)}.png"]`);
    const still = image?.closest("a, .still") ?? image;
    if (!still) return;
    if (!still.previousElementSibling?.matches(".halting-answer")) {
      still.insertAdjacentHTML("beforebegin", '<div class="halting-panel halting-answer"></div>');
    }
    still.previousElementSibling.innerHTML = `<div class="halting-picture">${html}</div>`;
    Book.all(".halting-table", still.previousElementSibling).forEach(Book.keepFitted);
  }

  /** A panel whose frames do not arrive keeps its still picture, and says so. */
  function moverOf(panel) {
    if (!movers.has(panel)) {
      const arrived = enliven(panel).catch(() => void movers.delete(panel));
      arrived.then((move) => panel.parentElement.classList.toggle("halting-unloaded", !move));
      movers.set(panel, arrived);
    }
    return movers.get(panel);
  }

  const panels = [...document.querySelectorAll("[data-about]")];
  const near = new IntersectionObserver((sightings) => {
    for (const { target } of sightings.filter((sighting) => sighting.isIntersecting)) {
      near.unobserve(target);
      moverOf(target.querySelector(".halting-panel"));
    }
  }, { rootMargin: "600px" });
  for (const panel of panels) near.observe(panel.parentElement);

  // A link to a game's heading shows its buttons and its picture, even if the heading must give way.
  addEventListener("halting-arrived", async ({ detail: heading }) => {
    const game = heading.closest(".cell")?.nextElementSibling?.querySelector("[data-about]:has(.halting-choice)");
    if (!game) return;
    const box = (part) => part.getBoundingClientRect();
    const { top } = box(heading);
    if (!(await moverOf(game)) || Math.abs(box(heading).top - top) > 2) return; // the reader has scrolled on
    const { bottom, height } = box(game.querySelector(".halting-parts"));
    const hidden = bottom - height / 4 - innerHeight; // the last quarter is empty until the game ends
    if (hidden > 0) Book.hold(heading, top - Math.min(hidden, box(game).top - top));
  });

  // What a deck needs (slides.js).
  globalThis.HaltingPanels = {
    loadAll: () => panels.forEach(moverOf),
    /** Put the panel in `outputs` at its answer or its start. Resolves to whether it is live. */
    async move(outputs, toAnswer) {
      const panel = outputs.querySelector("[data-about]");
      if (!panel) return false;
      const move = await moverOf(panel);
      if (!move) throw new Error("The frames did not load.");
      move(toAnswer);
      return true;
    },
  };
})();
