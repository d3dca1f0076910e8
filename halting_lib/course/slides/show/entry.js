// JupyterLab and Notebook 7 load an extension as a module federation container: an object with
// `init` and `get`. Written by hand, it needs no build step.
// This folder is not named static/, since browsers are told to keep those files for a year.
(() => {
  const here = document.currentScript.src;
  const beside = (file) => new URL(file, here).href;
  const opened = new URL(location.href); // before Jupyter rewrites it
  let shared;

  async function fromJupyter(name) {
    const [version] = Object.values(shared[name]);
    return (await version.get())();
  }

  /** Jupyter takes the arrows and letters for its cells before a slider, menu or button can see them. */
  function leaveKeysToControls({ key, target, ctrlKey, metaKey, shiftKey }) {
    if (!target.matches?.(".jupyter-widgets :is([role=slider], select, button, [type=checkbox])")) return;
    const isCommand = ctrlKey || metaKey || (shiftKey && key === "Enter");
    target.toggleAttribute("data-lm-suppress-shortcuts", !isCommand && HaltingKeys.needs(target, key));
  }

  async function plugin() {
    await Promise.all(["deck.js", "deck-slides.js", "deck-keys.js"].map((file) => import(beside(file))));
    const { present, resumeShow } = await import(beside("present.js"));
    const { fetchAhead } = await import(beside("ahead.js"));
    const { followKernels } = await import(beside("kernel.js"));
    const { startLesson } = await import(beside("start.js"));
    const { describeSnapshots } = await import(beside("snapshots.js"));
    const { markWaitingPanels } = await import(beside("waiting.js"));
    for (const file of ["deck.css", "jupyter.css"]) {
      const link = { rel: "stylesheet", href: beside(file) };
      document.head.append(Object.assign(document.createElement("link"), link));
    }
    const jupyter = {
      ...(await fromJupyter("@jupyterlab/apputils")),
      ...(await fromJupyter("@jupyterlab/notebook")),
      ...(await fromJupyter("@jupyterlab/outputarea")),
      ...(await fromJupyter("@jupyterlab/rendermime")),
      ...(await fromJupyter("@jupyterlab/translation")),
      ...(await fromJupyter("@lumino/widgets")),
    };
    return {
      id: "halting-slides:plugin",
      autoStart: true,
      requires: [jupyter.INotebookTracker, jupyter.ISessionContextDialogs, jupyter.ITranslator],
      activate(app, notebooks, dialogs, translator) {
        jupyter.translator = translator;
        notebooks.forEach((panel) => fetchAhead(panel, jupyter));
        notebooks.widgetAdded.connect((_, panel) => fetchAhead(panel, jupyter));
        describeSnapshots(notebooks);
        followKernels(notebooks);
        markWaitingPanels(notebooks);
        window.addEventListener("keydown", leaveKeysToControls, true);
        const start = (panel) => startLesson(panel, jupyter, dialogs);
        resumeShow(app, notebooks, opened, (panel, step) => present(panel, jupyter, start, step));
        const commands = {
          "halting-slides:run": {
            label: ({ toolbar }) => (toolbar ? "▶ Start" : "Start the Lesson"),
            caption: "Run every cell, and stay here",
            execute: () => start(notebooks.currentWidget),
          },
          "halting-slides:start": {
            label: ({ toolbar }) => (toolbar ? "Slides" : "Present as Slides"),
            caption: "Present as slides",
            execute: () => present(notebooks.currentWidget, jupyter, start),
          },
        };
        for (const [id, command] of Object.entries(commands)) {
          app.commands.addCommand(id, { ...command, isEnabled: () => !!notebooks.currentWidget });
          notebooks.currentChanged.connect(() => app.commands.notifyCommandChanged(id));
        }
      },
    };
  }

  (window._JUPYTERLAB ??= {})["halting-slides"] = {
    init: (scope) => void (shared = scope),
    get: () => plugin().then((made) => () => ({ __esModule: true, default: made })),
  };
})();
