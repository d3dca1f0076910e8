// In a show, offer to start a lesson that is not live, and say why it is not.

import { isCutOff, needsStart, whenKernelStops } from "./kernel.js";
import { isServerLost, watchServer } from "./server.js";
import { errorOf, started } from "./start.js";

/** `onSlides` are the cells that the deck shows. This lasts until `show` is disposed of. */
export function reportMishaps(panel, deck, onSlides, start, show) {
  let latest, isNeeded, hasStopped;

  function report() {
    const isLost = isServerLost || (isNeeded === false && isCutOff(panel)); // a new kernel is not yet connected
    const mayErr = !hasStopped && !started(panel);
    const error = mayErr && (isNeeded ? [...panel.model.cells] : onSlides).map(errorOf).find(Boolean);
    if (isLost) deck.tell("The connection to Jupyter is lost, so the pictures are still until it is back.");
    else if (hasStopped) deck.tell("The kernel has stopped, so the pictures are still.");
    else if (error) deck.tell(`The lesson stopped at a cell with an error. ${error.ename}: ${error.evalue}`.slice(0, 250));
    else deck.tell();
    if (isLost) deck.offer();
    else if (started(panel)) deck.offer("Starting…");
    else deck.offer((isNeeded || error) && "▶ Start the lesson, to make its pictures live", startAgain);
    // No slider may read other than its picture.
    if (deck.node.classList.toggle("halting-stalled", !!(hasStopped || isLost))) deck.node.focus();
  }

  async function startAgain() {
    await askServer(); // it may have gone a moment ago
    if (!isServerLost) await start(panel).finally(review);
  }

  async function review() {
    const mine = (latest = {});
    deck.offered.ariaBusy = "true"; // until the kernel has said whether there is anything to offer
    const isCurrent = () => mine === latest && !show.isDisposed;
    await started(panel);
    const found = isCurrent() && (await needsStart(panel, onSlides).catch(() => true));
    if (!isCurrent()) return;
    isNeeded = found;
    report();
    deck.offered.ariaBusy = "false";
    if (deck.prediction?.panel.dataset.state === "still") deck.movePanel(); // the kernel may be new to it
  }

  function kernelStopped() {
    [latest, isNeeded, hasStopped] = [{}, true, true];
    deck.offered.ariaBusy = "false";
    report();
    if (deck.prediction?.panel.dataset.state !== "live") deck.movePanel(); // no answer is coming
    started(panel)?.finally(() => show.isDisposed || report());
  }

  function connectionChanged() {
    report();
    if (!isCutOff(panel)) review();
    else if (deck.prediction?.panel.dataset.state !== "live") deck.movePanel();
  }

  function cellChanged(cell, { name }) {
    if (name !== "executionCount" || cell.executionCount === null) return;
    hasStopped = false;
    report();
    if (cell === [...panel.model.cells][deck.prediction?.panel.dataset.cell]) deck.movePanel();
    review();
  }

  const askServer = watchServer(panel, connectionChanged, show);
  whenKernelStops(panel, kernelStopped, show);
  panel.sessionContext.connectionStatusChanged.connect(connectionChanged, show);
  for (const cell of panel.model.cells) cell.stateChanged.connect(cellChanged, show);
  review();
}
