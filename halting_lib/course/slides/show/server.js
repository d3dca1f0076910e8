// Whether Jupyter's server answers. A socket can stay open long after the network has gone.

const EVERY = 2000; // milliseconds between questions
const PATIENCE = 8000; // and for an answer

export let isServerLost = false; // known only during a show

/** Call `onChange` when the server goes or comes back, until `show` is disposed of. Returns how to ask at once. */
export function watchServer({ sessionContext }, onChange, show) {
  const { sessionManager } = sessionContext;
  let next;

  async function ask() {
    const how = { cache: "no-store", signal: AbortSignal.timeout(PATIENCE) };
    const reply = await fetch(`${sessionManager.serverSettings.baseUrl}api`, how).catch(() => {});
    if (show.isDisposed) return;
    clearTimeout(next);
    next = setTimeout(ask, EVERY);
    if (isServerLost === !reply?.ok) return;
    isServerLost = !reply?.ok;
    onChange();
    if (!isServerLost) reconnect().catch(() => {});
  }

  /** Jupyter tries less and less often, and in the end gives up. A new server has lost the kernel. */
  async function reconnect() {
    await sessionManager.refreshRunning();
    const kernel = sessionContext.session?.kernel;
    if (kernel?.connectionStatus !== "connected") await kernel?.reconnect();
  }

  show.disposed.connect(() => {
    clearTimeout(next);
    isServerLost = false;
  });
  ask();
  return ask;
}
