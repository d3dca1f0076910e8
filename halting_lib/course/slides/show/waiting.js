// A slider moves in the browser, but its picture is drawn in the kernel, which may be busy or out of
// reach. While a control's message goes unanswered, its panel says that the picture is out of date.

import { whenKernelStops } from "./kernel.js";

const PATIENCE = 700; // milliseconds, which an ordinary drawing does not take

function watch(notebook) {
  const unanswered = new Map(); // for each message, the control that sent it
  // A rule, and not a class, so that it holds for every view of the panel: on a slide too.
  const style = document.head.appendChild(document.createElement("style"));

  function show() {
    const late = [...unanswered.values()].filter(({ isLate }) => isLate);
    const notices = `:is(${late.map(({ control }) => `[data-controls~="${CSS.escape(control)}"]`)})`;
    const rules = `${notices}.halting-waiting { display: block; } .halting-panel:has(${notices}) .halting-picture { opacity: 0.3; }`;
    style.textContent = late.length ? rules : "";
  }

  function overhear(_, { direction, msg: { header, parent_header, content } }) {
    if (direction === "send" && header.msg_type === "comm_msg") {
      const message = { control: content.comm_id };
      message.timer = setTimeout(() => ((message.isLate = true), show()), PATIENCE);
      unanswered.set(header.msg_id, message);
    } else if (content.execution_state === "idle") forget(parent_header.msg_id);
  }

  function forget(id) {
    const { timer, isLate } = unanswered.get(id) ?? {};
    clearTimeout(timer);
    unanswered.delete(id);
    if (isLate) show();
  }

  const { sessionContext } = notebook;
  const listen = () => sessionContext.session?.kernel?.anyMessage.connect(overhear, notebook);
  listen();
  sessionContext.kernelChanged.connect(listen, notebook);
  whenKernelStops(notebook, () => [...unanswered.keys()].forEach(forget), notebook); // which the panel says
  notebook.disposed.connect(() => style.remove());
}

export function markWaitingPanels(notebooks) {
  notebooks.forEach(watch);
  notebooks.widgetAdded.connect((_, notebook) => watch(notebook));
}
