// Jupyter's dialogs wait for the end of a show, as one would cover the slide and take the clicker's keys.

// These have nothing to ask, and the show says the same. Jupyter repeats them if their cause lasts.
const NEWS = ["Kernel Restarting", "Error Starting Kernel", "Server Connection Error"];

/** This lasts until `show` is disposed of. */
export function holdDialogs(deck, show, { Dialog, Widget, translator }) {
  const titles = NEWS.map((title) => translator.load("jupyterlab").__(title));
  const changes = new MutationObserver(holdAll);
  const held = new Set();

  function hold(dialog) {
    if (dialog.isAttached) {
      Widget.detach(dialog); // unanswered, so whatever asked goes on waiting
      held.add(dialog);
      if (!deck.node.contains(document.activeElement)) deck.node.focus();
    }
    const [content] = dialog.children();
    const [header] = content.children();
    if (titles.includes(header.node.textContent)) return dialog.reject();
    // The title can be read only once it is drawn.
    changes.observe(header.node, { childList: true });
    header.update();
  }

  function holdAll() {
    Dialog.tracker.filter((dialog) => !dialog.isDisposed).forEach(hold);
  }

  // A dialog is made, waits for those before it, and is then put in the body.
  Dialog.tracker.widgetAdded.connect(holdAll, show);
  changes.observe(document.body, { childList: true });
  holdAll();

  show.disposed.connect(() => {
    changes.disconnect();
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
