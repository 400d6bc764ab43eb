// Sheets of problems: keeps what the student types in the notebook, and brings the sheet alive.
// The work needs no kernel. It is in the notebook's metadata, where `kinlib grade` reads it:
//   "kinlib": {"format": 1, "problems": chapter, "issue": "" in practice, "id": the student's,
//              "work": {name: {"typed": {letter: [text, ...]}, and what card.js adds}}}

import { add, isInCopy, shared } from "./jupyter.js";

const { CodeCell } = await shared("@jupyterlab/cells");
const { INotebookTracker } = await shared("@jupyterlab/notebook");

const FORMAT = 1;
const PAUSE = 700; // Milliseconds without a key, before the notebook is saved.
const RETRY = 5000;
// A problem's cell exactly as it was issued, which is all that is ever run unasked.
const CELL = /^# Problem \d+\.[\w ▸,.]*\nfrom kinlib import ask\n\nask\("[\p{L}\w -]+", "([\p{L}\w]+)"(, issue="\w+")?\)$/u;
const nameIn = (source) => CELL.exec(source)?.[1];

/** One for each open file, however many views it has. */
class Keeper {
  constructor(context, contents) {
    Object.assign(this, { context, contents, model: context.model, watchers: new Set() });
    this.model.metadataChanged.connect(() => this.tell());
    const toJSON = this.model.toJSON.bind(this.model);
    this.model.toJSON = () => this.forStoring(toJSON());
  }

  get sheet() {
    const sheet = this.model.getMetadata("kinlib");
    return sheet?.problems && sheet.format === FORMAT ? sheet : undefined;
  }

  /** What one card needs; or nothing, if its work does not belong in this notebook. */
  forCard({ chapter, issue, name }) {
    if (!this.sheet || this.sheet.problems !== chapter || this.sheet.issue !== issue) return;
    if (this.model.readOnly || this.context.contentsModel?.writable === false) return;
    return {
      read: () => ({ id: String(this.sheet?.id ?? ""), work: this.sheet?.work?.[name] ?? {}, saving: this.saving }),
      write: (work) => this.change({ work: { ...this.sheet?.work, [name]: work } }),
      setId: (id) => this.change({ id }),
      save: () => this.save(),
      watch: (watcher) => (this.watchers.add(watcher), () => this.watchers.delete(watcher)),
    };
  }

  change(changes) {
    this.saving = "saving";
    this.model.setMetadata("kinlib", { ...this.sheet, ...changes });
    this.saveIn(PAUSE);
  }

  saveIn(delay) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), delay);
  }

  /** One at a time: JupyterLab would take its own last save for somebody else's. */
  async save() {
    if (this.context.isDisposed) return;
    if (this.busy) return this.saveIn(PAUSE);
    clearTimeout(this.timer);
    [this.timer, this.busy] = [undefined, true];
    const saved = await this.write();
    this.busy = false;
    if (this.timer) this.model.dirty = true; // More was typed meanwhile.
    this.saving = !saved ? "failed" : this.timer ? "saving" : "saved";
    this.tell();
  }

  /** While the server is away it tries quietly, since each failed save would open a dialog. */
  async write() {
    const there = await this.contents.get("", { content: false }).catch(() => null);
    if (!there) {
      this.saveIn(RETRY);
      return false;
    }
    const wanted = JSON.stringify(this.sheet);
    let completed = false;
    const hear = (_, state) => (completed = state === "completed");
    this.context.saveState.connect(hear);
    await this.context.save().catch(() => {});
    this.context.saveState.disconnect(hear);
    return completed && (Boolean(this.timer) || wanted === JSON.stringify(this.sheet));
  }

  tell() {
    for (const watcher of this.watchers) watcher();
  }

  /** A widget dies with its kernel, so the file has the answers in words, and the best marks. */
  forStoring(notebook) {
    for (const cell of this.sheet ? notebook.cells : []) {
      const name = cell.cell_type === "code" && nameIn([cell.source].flat().join(""));
      if (!name) continue;
      const work = this.sheet.work?.[name];
      const words = document.createElement("div");
      for (const [letter, texts] of Object.entries(work?.typed ?? {}).sort()) {
        add(words, "div", "", `Your answer to (${letter}): ${[texts].flat().join("; ")}`);
      }
      const data = { "text/html": words.outerHTML, "text/plain": `${Number(work?.best) || 0}` };
      cell.outputs = work ? [{ output_type: "display_data", data, metadata: {} }] : [];
      cell.execution_count = null;
    }
    return notebook;
  }
}

/** Runs the problems' cells, and leaves the notebook as saved as it was. */
async function wake({ content, context, sessionContext }, keeper) {
  await Promise.all([context.ready, sessionContext.ready]);
  if (!keeper.sheet || !isInCopy(context.path) || !sessionContext.session?.kernel) return;
  const { model } = context;
  const stored = () => JSON.stringify([keeper.sheet, model.toJSON().cells.map(({ source }) => source)]);
  const [dirty, before] = [model.dirty, stored()];
  const cells = content.widgets.filter(({ model }) => model.type === "code" && nameIn(model.sharedModel.getSource()));
  await Promise.allSettled(cells.map((cell) => CodeCell.execute(cell, sessionContext)));
  if (!context.isDisposed && !dirty && stored() === before) model.dirty = false;
}

function activate(app) {
  const keepers = new WeakMap();
  const createNew = (panel, context) => {
    if (!keepers.has(context)) keepers.set(context, new Keeper(context, app.serviceManager.contents));
    const keeper = keepers.get(context);
    panel.node.addEventListener("kinlib-problem", ({ detail }) => (detail.keeper = keeper.forCard(detail)));
    let asleep = true;
    const look = (_, status) => {
      if (["restarting", "autorestarting", "dead"].includes(status)) asleep = true;
      if (status !== "idle" || !asleep) return;
      asleep = false;
      wake(panel, keeper);
    };
    panel.sessionContext.kernelChanged.connect(() => (asleep = true));
    panel.sessionContext.statusChanged.connect(look);
  };
  app.docRegistry.addWidgetExtension("Notebook", { createNew });
}

export default { id: "kinlib:problems", autoStart: true, requires: [INotebookTracker], activate };
