// Brings a notebook's demos alive. Its cells are run behind the page: the document is not touched,
// so nothing scrolls or jumps, and there is nothing to save. Only a chapter that the server
// vouches for is run unasked.

import { ask, isChapter, outputsOf, shared } from "./jupyter.js";
import { WIDGET_VIEW, isAsleep, isCoursePicture, setLiveView } from "./pictures.js";

const { INotebookTracker } = await shared("@jupyterlab/notebook");
const { MessageLoop } = await shared("@lumino/messaging");

const GLANCE = 250; // Milliseconds. A tab that is shown for less is only being passed.
const MOST_SPARE = 3; // Kernels in which the reader has run nothing, and so has nothing to lose.
const OUTPUTS = ["execute_result", "display_data", "stream", "error"];
const wakers = new Set(); // The one that was seen longest ago is first.

class Waker {
  constructor(app, panel) {
    Object.assign(this, { panel, session: panel.sessionContext, requests: new Set() });
    const opening = !panel.context.isReady; // Or else this is a second view of an open notebook.
    this.ready = Promise.all([app.restored, panel.context.ready]).then(() => opening && this.sleep());
    if (isChapter(panel.context.path)) this.startKernelWhenSeen();
    panel.node.addEventListener("kinlib-wake", () => this.wake(this.cells()));
    panel.disposed.connect(() => wakers.delete(this));
    MessageLoop.installMessageHook(panel, (_, { type }) => {
      if (type === "after-show") this.look();
      return true;
    });
    this.session.disposed.connect(() => this.spare && app.serviceManager.sessions.shutdown(this.id));
    this.session.kernelChanged.connect((_, { oldValue }) => {
      if (this.session.isDisposed) return;
      this.id = this.session.session?.id;
      if (!oldValue) return;
      this.spare = false;
      this.sleep("resting");
    });
    this.session.statusChanged.connect((_, status) => this.onStatus(status));
    this.session.iopubMessage.connect((_, { header, parent_header }) => {
      if (header.msg_type === "execute_input" && !this.requests.has(parent_header.msg_id)) this.spare = false;
    });
    this.look();
  }

  /** "waking" while the cells run, and otherwise "resting". The style sheet reads it too. */
  get state() {
    return this.panel.node.dataset.kinlib;
  }

  /** Kept in the tab's storage, to outlast a reload. A spare kernel ends with its notebook. */
  get spare() {
    return Boolean(this.id) && sessionStorage.getItem(`kinlib-spare-${this.id}`) === "true";
  }

  set spare(spare) {
    if (spare !== this.spare) sessionStorage.setItem(`kinlib-spare-${this.id}`, spare);
  }

  cells() {
    const cells = [...(this.panel.model?.cells ?? [])].filter((cell) => cell.type === "code");
    return cells.map((cell) => ({ cell, code: cell.sharedModel.getSource() }));
  }

  /** Or else a restored workspace would start a kernel for each of its tabs. */
  startKernelWhenSeen() {
    const start = this.session.startKernel.bind(this.session);
    const seen = new Promise((resolve) => (this.onSeen = resolve));
    this.session.startKernel = () => seen.then(start);
  }

  onStatus(status) {
    if (["restarting", "autorestarting", "dead"].includes(status)) this.sleep("resting");
    // After a crash it waits to be asked, since the same code could crash again.
    if (status === "restarting") this.restarted = true;
    if (status === "autorestarting") this.restarted = false;
    if (status === "idle" && this.restarted) {
      this.restarted = false;
      this.look();
    }
  }

  /** No widget outlives its kernel, so each gives way to its stored picture. */
  sleep(state) {
    const { model, node } = this.panel;
    if (!model || this.panel.isDisposed) return;
    const { dirty } = model;
    this.run = undefined;
    if (state) node.dataset.kinlib = state;
    for (const output of this.cells().flatMap(({ cell }) => outputsOf(cell)).filter(isCoursePicture)) {
      const { [WIDGET_VIEW]: view, ...data } = output.data;
      view ? output.setData({ data }) : setLiveView(output);
    }
    model.dirty = dirty;
  }

  /** Wakes the notebook if it is in view, is in need of it, and is the course's own. */
  async look() {
    await this.ready;
    await new Promise((resolve) => setTimeout(resolve, GLANCE));
    if (!this.panel.isVisible) return;
    this.onSeen?.();
    wakers.delete(this);
    wakers.add(this);
    const [cells, { path }] = [this.cells(), this.panel.context];
    const question = { path, code: cells.map(({ code }) => code) };
    const own = isChapter(path) && (await ask("own", question).catch(() => false));
    if (own && cells.some(({ cell }) => outputsOf(cell).some(isAsleep))) await this.wake(cells);
    else this.panel.node.dataset.kinlib ??= "resting";
  }

  async wake(cells) {
    if (this.state === "waking" || this.panel.isDisposed) return;
    const run = (this.run = {});
    this.panel.node.dataset.kinlib = "waking";
    try {
      const kernel = await this.kernel();
      if (this.run !== run) return;
      await Promise.all(cells.map((cell) => this.runCell(kernel, cell)));
    } catch (error) {
      console.warn("The demos were not started.", error); // As when the kernel is restarted.
    }
    if (this.run === run) this.panel.node.dataset.kinlib = "resting";
  }

  async kernel() {
    await this.session.ready;
    if (!this.session.session?.kernel) await this.session.startKernel();
    const { kernel } = this.session.session;
    await kernel.info;
    return kernel;
  }

  async runCell(kernel, { cell, code }) {
    if (!code.trim()) return;
    const [stored, fresh] = [outputsOf(cell), []];
    // All are sent at once, so that a cell which the reader runs meanwhile finds what it needs.
    const request = { code, stop_on_error: false, allow_stdin: false };
    const future = kernel.requestExecute(request, true, { ...cell.metadata, cellId: cell.id });
    this.requests.add(future.msg.header.msg_id);
    future.onIOPub = ({ header: { msg_type: output_type }, content: { transient, ...content } }) => {
      if (OUTPUTS.includes(output_type)) fresh.push({ output_type, ...content });
      if (output_type === "execute_input" && content.execution_count === 1) this.claimKernel();
    };
    await future.done;
    if (cell.isDisposed || cell.executionState === "running") return;
    if (outputsOf(cell).every((output, i) => output === stored[i])) this.show(cell, fresh);
  }

  show(cell, fresh) {
    const [stored, pictures] = [outputsOf(cell), fresh].map((outputs) => outputs.filter(isCoursePicture));
    if (fresh.some(({ output_type }) => output_type === "error") || stored.length !== pictures.length) {
      cell.outputs.clear();
      cell.trusted = true;
      return fresh.forEach((output) => cell.outputs.add(output));
    }
    const { rendermime } = this.panel.content;
    for (const [i, { data }] of pictures.entries()) {
      if (!data[WIDGET_VIEW] || !isAsleep(stored[i])) continue;
      setLiveView(stored[i], () => {
        const view = rendermime.createRenderer(WIDGET_VIEW);
        view.renderModel(rendermime.createModel({ data, trusted: true }));
        return view;
      });
    }
  }

  /** This kernel has run nothing but our cells. Those of tabs long unseen make room for it. */
  claimKernel() {
    this.spare = true;
    for (const { panel, session } of [...wakers].filter(({ spare }) => spare).slice(0, -MOST_SPARE)) {
      if (!panel.isVisible) session.shutdown();
    }
  }
}

export default {
  id: "kinlib:waking",
  autoStart: true,
  requires: [INotebookTracker],
  activate(app) {
    app.docRegistry.addWidgetExtension("Notebook", { createNew: (panel) => void new Waker(app, panel) });
  },
};
