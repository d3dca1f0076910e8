// Run a whole lesson and leave the reader where they were. Run All Cells goes to the last cell.

const LAST_DRAWING = 2000; // milliseconds for which widgets may still be arriving
const runs = new WeakMap(); // for each notebook that is being started, the promise of its end
const notices = new WeakMap(); // for each notebook that stopped at an error, how to withdraw the notice
const cleared = new WeakMap(); // for each cell that is being run, or never finished, the outputs that it had

const mayFail = (cell) => cell.getMetadata("tags")?.includes("raises-exception");

/** The error at which a cell stopped the lesson, if it did. */
export function errorOf(cell) {
  if (cell.type !== "code" || mayFail(cell)) return;
  return cell.outputs.toJSON().find((output) => output.output_type === "error");
}

/** A cell's outputs; or its old ones, if the kernel or the server has yet to replace them. */
export const outputsOf = (cell) => (!cell.outputs.length && cleared.get(cell)) || cell.outputs.toJSON();

/** Resolves once the lesson is not being started. */
export const started = (panel) => runs.get(panel);

export function startLesson(panel, jupyter, dialogs) {
  if (!runs.has(panel)) runs.set(panel, run(panel, jupyter, dialogs).finally(() => runs.delete(panel)));
  return runs.get(panel);
}

async function run(panel, { runCell, Notification, NotebookActions }, dialogs) {
  const { content: notebook, sessionContext } = panel;
  await sessionContext.ready;
  if (sessionContext.session?.kernel?.status === "dead") await sessionContext.shutdown();
  if (sessionContext.hasNoKernel && (await sessionContext.startKernel())) {
    if (!document.querySelector(".halting-show")) await dialogs.selectKernel(sessionContext);
  }
  if (sessionContext.hasNoKernel) return;
  if (!runCell) return NotebookActions.runAll(notebook, sessionContext); // before JupyterLab 4.2

  notices.get(panel)?.();
  const letGo = holdScroll(notebook, firstPanelIfNear(notebook));
  const how = {
    notebook: notebook.model,
    notebookConfig: notebook.notebookConfig,
    sessionContext,
    onCellExecutionScheduled() {},
    onCellExecuted() {},
  };
  // One at a time, as a cell loses its outputs when it is queued.
  for (const cell of notebook.widgets.filter(({ model }) => model.type === "code")) {
    if (cell.isDisposed) continue;
    const { model } = cell;
    cleared.set(model, outputsOf(model));
    const hasRun = !sessionContext.hasNoKernel && (await runCell({ cell, ...how }).catch(() => false));
    if (hasRun) cleared.delete(model);
    if (hasRun || (!cell.isDisposed && mayFail(model))) continue;
    letGo();
    if (!cell.isDisposed && errorOf(model)) showError(panel, cell, Notification);
    return;
  }
  setTimeout(letGo, LAST_DRAWING);
}

/** The notice goes when the cell is run again or deleted, or the lesson is started again or closed. */
function showError(panel, cell, Notification) {
  const { content: notebook } = panel;
  const { outputs } = cell.model;
  function show() {
    notebook.deselectAll();
    notebook.activeCellIndex = notebook.widgets.indexOf(cell);
    notebook.scrollToCell(cell, "center").catch(() => {});
  }
  const words = `The lesson stopped at a cell with an error (${errorOf(cell.model).ename}). Mend it, and click ▶ Start again.`;
  const id = Notification.warning(words, { actions: [{ label: "Show it", callback: show }], autoClose: false });
  function withdraw() {
    Notification.dismiss(id);
    outputs.changed.disconnect(withdraw);
    cell.disposed.disconnect(withdraw);
  }
  outputs.changed.connect(withdraw);
  cell.disposed.connect(withdraw);
  notices.set(panel, withdraw);
  show();
}

const scrollerOf = (notebook) => notebook.node.querySelector(".jp-WindowedPanel-outer");

/** A lesson that opens with its panel, as the game does, is started in order to play it. */
function firstPanelIfNear(notebook) {
  const cells = notebook.widgets;
  const first = cells.findIndex(({ model }) => model.getMetadata("settings"));
  const sections = cells.slice(0, first).filter(({ model }) => /^## /m.test(model.sharedModel.source));
  const isAtTop = scrollerOf(notebook).scrollTop < 50;
  if (first > 0 && isAtTop && sections.length === 1 && sections[0] === cells[first - 1]) return cells[first];
}

/** Outputs above the reader vanish and come back. Keep the top cell in view where it is, or show all of `wanted`. */
function holdScroll(notebook, wanted) {
  const scroller = scrollerOf(notebook);
  const offset = (part, edge) => part.getBoundingClientRect()[edge] - scroller.getBoundingClientRect().top;
  const top = wanted ?? notebook.widgets.find(({ node }) => offset(node, "bottom") > 1 && node.offsetHeight);
  let place = wanted ? Infinity : top && offset(top.node, "top");

  const holding = new AbortController();
  const letGo = () => holding.abort();
  for (const readerMoves of ["wheel", "pointerdown", "keydown"]) {
    window.addEventListener(readerMoves, letGo, { capture: true, passive: true, signal: holding.signal });
  }
  (function hold() {
    if (!top || holding.signal.aborted || top.isDisposed) return;
    if (wanted) place = Math.max(0, Math.min(place, scroller.clientHeight - top.node.offsetHeight));
    if (top.node.offsetHeight) scroller.scrollTop += offset(top.node, "top") - place;
    else notebook.scrollToCell(top, "start"); // Jupyter leaves out cells that are far from view
    requestAnimationFrame(hold);
  })();
  return letGo;
}
