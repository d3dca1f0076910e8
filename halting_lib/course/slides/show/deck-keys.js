// What a lecturer's keys, clicker and fingers do to a deck.

globalThis.HaltingKeys = (() => {
  const on = (deck) => deck.turn(1);
  const back = (deck) => deck.turn(-1);
  const blank = (deck) => deck.cover("blank");
  const ACTIONS = {
    ...{ PageDown: on, ArrowRight: on, ArrowDown: on, PageUp: back, ArrowLeft: back, ArrowUp: back },
    " ": (deck, { shiftKey }) => deck.turn(shiftKey ? -1 : 1),
    Home: (deck) => deck.go(0),
    End: (deck) => deck.go(Infinity),
    ...{ ".": blank, b: blank, f: toggleFullScreen },
    "?": (deck) => deck.cover("keys"),
    Enter: (deck) => deck.offered.hidden || deck.offered.click(),
    Escape: (deck) => deck.stop(),
    F5() {}, // a clicker's "start the show", which would reload the page
  };
  const PRINT = "<tr><th>Ctrl+P ⌘P<td>prints a handout of every slide";
  const list = (hasHandout) => `<table><caption>Keys</caption>
    <tr><th>→ ↓ PageDown Space<td>the next step
    <tr><th>← ↑ PageUp<td>the step before
    <tr><th>Home End<td>the first step, the last step
    <tr><th>. B<td>a blank screen, and back
    <tr><th>F<td>full screen, and back
    <tr><th>Esc<td>ends the show
    <tr><th>F5<td>after Esc, goes on from the same step
    ${hasHandout ? PRINT : ""}
    <tr><th>?<td>this list</table>`;
  const SWIPE = 50; // pixels

  function toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen?.().catch(() => {});
  }

  /** Whether the control that has the focus needs this key. None needs a clicker's keys. */
  function needs(control, key) {
    if (/^(PageDown|PageUp|F5)$/.test(key)) return false;
    if (key === "Enter" && control.matches("button, a, summary")) return true;
    if (control.matches("[type=checkbox]")) return key === " ";
    if (control.matches("select, [type=radio]")) return /^(ArrowUp|ArrowDown|Enter|\w)$/.test(key);
    if (control.matches("[role=slider], [type=range]")) return /^(Arrow|Home|End)/.test(key);
    return control.matches("input, textarea") || control.isContentEditable;
  }

  function press(deck, event) {
    const { key, target } = event;
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    if (document.querySelector("dialog[open]") || needs(target, key)) return;
    const action = ACTIONS[key.length === 1 ? key.toLowerCase() : key];
    if (!action) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!uncover(deck)) action(deck, event);
  }

  /** No step may pass unseen, so a key or a swipe first lifts any cover. Returns whether there was one. */
  function uncover(deck) {
    const { cover } = deck.node.dataset;
    if (cover) deck.cover("");
    return !!cover;
  }

  /** A slider that is touched anywhere takes the keys. Not every browser and widget sees to it. */
  function focusSlider({ target }) {
    const slider = target.closest(".slider-container")?.querySelector("[role=slider]");
    (slider ?? target.closest("[type=range]"))?.focus({ preventScroll: true });
  }

  /** One finger, moved sideways, unless it is there to drag a slider or to pan a wide slide. */
  function turnOnSwipes(deck, options) {
    const room = deck.slide.parentElement;
    let first;
    function begin({ touches, target }) {
      const canPan = visualViewport.scale > 1.05 || (room.contains(target) && room.scrollWidth > room.clientWidth + 1);
      first = touches.length === 1 && !canPan && !target.closest("input, .slider-container") && touches[0];
    }
    /** How far the finger has gone to the left, if it has gone mostly sideways. */
    function across({ changedTouches: [now] }) {
      const [left, up] = first ? [first.clientX - now.clientX, first.clientY - now.clientY] : [0, 0];
      return Math.abs(left) > 2 * Math.abs(up) ? left : 0;
    }
    const keepFromHistory = (move) => across(move) && move.cancelable && move.preventDefault();
    const end = (lift) => Math.abs(across(lift)) > SWIPE && !uncover(deck) && deck.pass(Math.sign(across(lift)));
    deck.node.addEventListener("touchstart", begin, { ...options, passive: true });
    deck.node.addEventListener("touchmove", keepFromHistory, { ...options, passive: false });
    deck.node.addEventListener("touchend", end, options);
  }

  function listen(deck, options) {
    window.addEventListener("keydown", (event) => press(deck, event), options);
    for (const touch of ["pointerdown", "pointerup"]) deck.slide.addEventListener(touch, focusSlider, options);
    turnOnSwipes(deck, options);
  }

  /** A clicker's one button sends Esc and F5 in turn. F5 reloads again once the mouse is used. */
  function resumeOnF5(resume) {
    const waiting = new AbortController();
    const options = { capture: true, signal: waiting.signal };
    for (const use of ["pointerdown", "wheel"]) window.addEventListener(use, () => waiting.abort(), options);
    const pressed = (event) => {
      if (event.key !== "F5" || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      waiting.abort();
      if (!document.querySelector(".halting-show")) resume();
    };
    window.addEventListener("keydown", pressed, options);
  }

  return { list, listen, needs, resumeOnF5, toggleFullScreen };
})();
