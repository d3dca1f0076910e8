// A deck over a notebook. It draws its own views of the cells and never writes to them, so
// presenting can neither fold nor edit anything.

import { fetchAhead, useKeptPictures } from "./ahead.js";
import { holdDialogs } from "./dialogs.js";
import { atStart, maySpoil, movePanel } from "./kernel.js";
import { reportMishaps } from "./mishaps.js";
import { outputsOf } from "./start.js";

const kind = (cell) => (cell.type === "raw" ? "skip" : cell.getMetadata("slideshow")?.slide_type);
const left = new WeakMap(); // for each notebook, the step at which its show ended, and the cell selected

/** Present from `step`; or else from where the last show ended, or from the selected cell. */
export function present(panel, jupyter, start, step) {
  if (document.querySelector(".halting-show") || panel.isDisposed) return;
  const notebook = panel.content;
  const cells = [...panel.model.cells];
  const show = new jupyter.Widget(); // what is connected to it is let go with it

  function viewOutputs(cell) {
    const { rendermime } = notebook;
    const widget = new jupyter.SimplifiedOutputArea({ model: new jupyter.OutputAreaModel(), rendermime });
    const copy = follow(cell, widget);
    // ipywidgets can draw only once the session is ready, and then looks in the notebook alone.
    const { isReady, ready } = panel.sessionContext;
    if (!isReady) ready.then(() => setTimeout(() => widget.isDisposed || copy()));
    return { widget, move: (toAnswer) => movePanel(panel, cell, toAnswer) };
  }

  function viewText(cell) {
    const { rendermime } = notebook;
    const widget = rendermime.createRenderer("text/markdown");
    widget.addClass("halting-text");
    widget.toggleClass("halting-statement", !!cell.getMetadata("tags")?.includes("statement"));
    const data = { "text/markdown": cell.sharedModel.source };
    const ready = widget.renderModel(new jupyter.MimeModel({ data })).then(() => {
      useKeptPictures(cell, widget.node);
      // Rendering does not wait for the formulas, and the deck may move them.
      return rendermime.latexTypesetter?.typeset(widget.node);
    });
    return { widget, ready };
  }

  function view(k, slide) {
    const { widget, ...rest } = (cells[k].type === "code" ? viewOutputs : viewText)(cells[k]);
    jupyter.Widget.attach(widget, slide);
    return { node: widget.node, dispose: () => widget.dispose(), ...rest };
  }

  function onStop(k) {
    if (!panel.isDisposed) returnToNotebook(k);
    show.dispose();
  }

  function returnToNotebook(k) {
    // Select the slide's cell, to go on from there; but selecting a folded cell would unfold it.
    const index = notebook.widgets.findIndex(({ model }) => model === cells[k]);
    if (index >= 0 && !notebook.widgets[index].isHidden) {
      notebook.deselectAll();
      notebook.activeCellIndex = index;
      notebook.scrollToItem(index, "center").catch(() => {});
    }
    panel.activate();
    left.set(panel, { step: deck.step, cell: notebook.activeCell });
    HaltingKeys.resumeOnF5(() => present(panel, jupyter, start, deck.step));
  }

  // Run All Cells leaves the last cell selected, and nobody means to start there.
  const selected = notebook.activeCellIndex;
  const deck = new HaltingDeck({
    cells: cells.map((cell) => ({ kind: kind(cell), isText: cell.type === "markdown" })),
    step: step ?? (left.get(panel)?.cell === notebook.activeCell ? left.get(panel).step : undefined),
    from: selected < cells.length - 1 ? selected : 0,
    view,
    onStop,
  });
  deck.node.classList.add("jp-ThemedContainer");
  deck.node.dataset.lmSuppressShortcuts = "true";
  panel.disposed.connect(() => deck.stop(), show);
  // Jupyter takes over a link to another lesson, and would open it behind the show.
  deck.slide.addEventListener("click", (click) => {
    if (click.target.closest("a") && click.defaultPrevented) deck.stop();
  });
  const onSlides = cells.filter((cell) => !["skip", "notes"].includes(kind(cell)));
  reportMishaps(panel, deck, onSlides, start, show);
  holdDialogs(deck, show, jupyter);
  fetchAhead(panel, jupyter); // again, as the lesson may have changed since it was opened
}

/** Go on with the show that the page's address names, as after a reload. */
export async function resumeShow(app, notebooks, address, resume) {
  const step = HaltingDeck.stepAt(address.hash);
  if (step === undefined) return;
  const isNamed = ({ context }) => decodeURIComponent(address.pathname).endsWith(`/${context.path}`);
  await app.restored;
  const panel = notebooks.find(isNamed) ?? (await new Promise((found) => {
    notebooks.widgetAdded.connect((_, added) => isNamed(added) && found(added));
  }));
  await panel.context.ready;
  resume(panel, step);
}

/** Keep a copy of a cell's outputs in `area`: a widget's view blanks its output as it closes. */
function follow(cell, area) {
  const { outputs } = cell;
  function copy(_, change) {
    const copies = JSON.parse(JSON.stringify(outputsOf(cell).map(atStart)));
    area.model.trusted = outputs.trusted;
    area.toggleClass("halting-may-spoil", maySpoil(copies));
    // When only a snapshot has changed, the slider in the lecturer's hand must stay.
    if (change?.type === "set" && change.newIndex < area.model.length) {
      return area.model.set(change.newIndex, copies[change.newIndex]);
    }
    area.model.clear();
    area.model.fromJSON(copies);
  }
  copy();
  outputs.changed.connect(copy, area); // until the area is disposed of
  return copy;
}
