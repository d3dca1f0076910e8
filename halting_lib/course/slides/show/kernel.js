// What the extension asks of a lesson's kernel, and what it does when the kernel is gone.

import { isServerLost } from "./server.js";

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

const kernelOf = (panel) => panel.sessionContext.session?.kernel;
const widgetOf = (output) => output.data?.[WIDGET_VIEW]?.model_id;
const widgetsOf = (cell) => cell.outputs.toJSON().flatMap((output) => widgetOf(output) ?? []);
const execute = (kernel, code) => kernel.requestExecute({ code, silent: true, stop_on_error: false }).done;

const stillOf = (cell) => /^hl\.pictures\.([a-z_]+)\(\)$/.exec(cell.sharedModel.source)?.[1];
const isGone = (status) => /restarting|dead/.test(status);
export const isCutOff = (panel) => isServerLost || (!!kernelOf(panel) && kernelOf(panel).connectionStatus !== "connected");

/** A notebook that was saved live names widgets which a new kernel does not have. */
async function liveWidgets(kernel) {
  return (await kernel?.requestCommInfo({}))?.content.comms ?? {};
}

/** Whether these cells have a picture that is still, or no output yet. */
export async function needsStart(panel, cells) {
  await panel.sessionContext.ready;
  const kernel = kernelOf(panel);
  if (kernel) await execute(kernel, ""); // after any cells that are running
  const live = await liveWidgets(kernel);
  const code = cells.filter((cell) => cell.type === "code" && cell.sharedModel.source.trim());
  return code.some((cell) => {
    const own = widgetsOf(cell);
    const isStill = !own.length && JSON.stringify(cell.outputs.toJSON().at(-1) ?? "").includes("halting-snapshot");
    return isStill || cell.executionCount === null || own.some((id) => !live[id]);
  });
}

/** Put a cell's panel at its answer or its start. Resolves to whether it is live. */
export async function movePanel(panel, cell, toAnswer) {
  const [kernel, widgets] = [kernelOf(panel), widgetsOf(cell)];
  if (!widgets.length || isCutOff(panel) || isGone(kernel?.status)) return false;
  if (!(await liveWidgets(kernel))[widgets[0]]) return false;
  const setting = toAnswer ? cell.getMetadata("settings")?.[0] : {};
  if (!setting) return true;
  const call = `move_panel(${Number(cell.executionCount)}, ${JSON.stringify(JSON.stringify(setting))})`;
  const reply = await execute(kernel, `__import__("importlib").import_module("halting_lib.course.presenting").${call}`);
  if (reply.content.status !== "ok") throw new Error(reply.content.evalue);
  return true;
}

/** An output as it was before its panel was moved. live/outputs.py keeps that in its metadata. */
export const atStart = (output) => ({ ...output, ...output.metadata?.halting_start });

/** Whether a panel's snapshot may have been taken with its controls moved. */
export function maySpoil(outputs) {
  return outputs.some(widgetOf) && !outputs.some((output) => output.metadata?.at_start);
}

/** Call `then` whenever the kernel, and so every widget, is lost. */
export function whenKernelStops({ sessionContext }, then, receiver) {
  sessionContext.kernelChanged.connect((_, { oldValue }) => oldValue && then(), receiver);
  sessionContext.statusChanged.connect((_, status) => isGone(status) && then(), receiver);
}

/** ipywidgets marks a panel after a restart, but not after a shut-down, and leaves it the keys. */
function freezePanels(root) {
  for (const live of root.querySelectorAll(".halting-panel")) {
    live.classList.add("jupyter-widgets-disconnected");
    if (live.firstElementChild) live.firstElementChild.inert = true;
  }
}

/** After a reload Jupyter no longer knows which outputs a new snapshot replaces. Its id names the widget. */
function placeSnapshot(panel, { header, content }) {
  if (header.msg_type !== "update_display_data") return;
  const [, widget, after] = /^halting-(\w+)-(\d)$/.exec(content.transient?.display_id) ?? [];
  for (const { outputs } of widget ? panel.model.cells : []) {
    for (let k = 0; k + Number(after) < outputs?.length; k++) {
      if (widgetOf(outputs.get(k)) !== widget) continue;
      const { data, metadata } = content;
      outputs.set(k + Number(after), { output_type: "display_data", data, metadata });
    }
  }
}

/** Draw the still pictures while a lesson's opening is being read, so that ▶ Start need not. */
async function prepareToDraw(panel) {
  await Promise.all([panel.context.ready, panel.sessionContext.ready]);
  const names = panel.isDisposed ? [] : [...panel.model.cells].flatMap((cell) => stillOf(cell) ?? []);
  const calls = names.map((name) => `__import__("halting_lib").pictures.${name}()`);
  if (calls.length && kernelOf(panel)) await execute(kernelOf(panel), calls.join("\n"));
}

export function followKernels(notebooks) {
  function follow(panel) {
    prepareToDraw(panel).catch(() => {});
    panel.sessionContext.iopubMessage.connect((_, message) => placeSnapshot(panel, message), panel);
    whenKernelStops(panel, () => panel.content.widgets.forEach(({ node }) => freezePanels(node)), panel);
  }
  notebooks.forEach(follow);
  notebooks.widgetAdded.connect((_, panel) => follow(panel));
}
