// Jupyter's dialogs wait for the end of a show, as one would cover the slide and take the clicker's keys.

// These have nothing to ask, and the show says the same. Jupyter repeats the second while it is true.
const NEWS = ["Kernel Restarting", "Server Connection Error"];

/** This lasts until `show` is disposed of. */
export function holdDialogs(deck, show, { Dialog, Widget, translator }) {
  const titles = NEWS.map((title) => translator.load("jupyterlab").__(title));
  const held = new Set();

  function hold(dialog) {
    if (titles.some((title) => dialog.node.ariaLabel?.startsWith(title))) dialog.reject();
    if (dialog.isDisposed || !dialog.isAttached) return;
    Widget.detach(dialog); // unanswered, so whatever asked goes on waiting
    held.add(dialog);
  }

  function holdAll() {
    Dialog.tracker.forEach(hold);
    if (!deck.node.contains(document.activeElement)) deck.node.focus();
  }

  // A dialog is made, waits for those before it, and is then put in the body.
  const arrivals = new MutationObserver(holdAll);
  arrivals.observe(document.body, { childList: true });
  Dialog.tracker.widgetAdded.connect(() => queueMicrotask(holdAll), show);
  holdAll();

  show.disposed.connect(() => {
    arrivals.disconnect();
    for (const dialog of held) {
      if (dialog.isDisposed) continue;
      Widget.attach(dialog, document.body);
      ignoreClicker(dialog);
    }
  });
}

/** One press too many must not answer a dialog. Its keys work after Tab or a click. */
function ignoreClicker(dialog) {
  const waiting = new AbortController();
  const options = { capture: true, signal: waiting.signal };
  function pressed(event) {
    if (event.key === "Tab" || !dialog.isAttached) return waiting.abort();
    if (!/^(Escape|Enter| )$/.test(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
  }
  window.addEventListener("keydown", pressed, options);
  window.addEventListener("pointerdown", () => waiting.abort(), options);
}
