// Reading is not changing. A kernel that starts, or a cell that is unfolded, would otherwise mark
// a notebook of the course as unsaved, and JupyterLab would save it or ask to.

import { isInCopy, outputsOf, shared } from "./jupyter.js";

const { INotebookTracker } = await shared("@jupyterlab/notebook");

// As in deliver.py.
const VIEW = ["jupyter", "collapsed", "scrolled", "trusted", "jp-MarkdownHeadingCollapsed"];
const KERNEL = ["kernelspec", "language_info"];

const without = (keys, metadata) => Object.entries(metadata).filter(([key]) => !keys.includes(key));

function work(model) {
  const cells = [...model.cells].map((cell) => [
    cell.type,
    cell.sharedModel.getSource(),
    without(VIEW, cell.metadata),
    cell.executionCount,
    outputsOf(cell).map((output) => output.type),
  ]);
  return JSON.stringify([without(KERNEL, model.metadata), cells]);
}

async function watch({ model, path, ready, saveState }) {
  await ready;
  if (!isInCopy(path)) return;
  let [saved, saving] = [work(model)];
  model.dirty = false;
  saveState.connect((_, state) => {
    if (state === "started") saving = work(model);
    if (state === "completed") saved = saving;
  });
  model.stateChanged.connect((_, { name, newValue }) => {
    if (name !== "dirty" || !newValue) return;
    queueMicrotask(() => !model.isDisposed && work(model) === saved && (model.dirty = false));
  });
}

export default {
  id: "kinlib:unchanged",
  autoStart: true,
  requires: [INotebookTracker],
  activate(app) {
    const watched = new WeakSet(); // Two views of a notebook have one context.
    const createNew = (_, context) => void (watched.has(context) || (watched.add(context), watch(context)));
    app.docRegistry.addWidgetExtension("Notebook", { createNew });
  },
};
