// Shows the course's stored pictures: as a player, with no kernel; and then as the live demo.

import { add, shared } from "./jupyter.js";
import { Player } from "./player.js";
import { addStandIns, storedPage } from "./stored.js";

const { IRenderMimeRegistry } = await shared("@jupyterlab/rendermime");
const { Panel, Widget } = await shared("@lumino/widgets");

export const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
const PNG = "image/png";
const pictures = new Set();
const liveViews = new WeakMap(); // For an output, what makes the view of its live demo.

/** As `is_course_picture` in notebooks.py. */
export function isCoursePicture({ data, metadata }) {
  const words = metadata?.[PNG]?.alt;
  return Boolean(words && data?.[PNG]) && words === [data["text/plain"]].flat().join("");
}

/** Whether the output has something to gain from a kernel that it does not have yet. */
export function isAsleep(output) {
  const { page, layout } = output.metadata.kinlib ?? {};
  const live = liveViews.has(output) || WIDGET_VIEW in output.data;
  return Boolean(layout && (layout.children || !page)) && !live;
}

/** Shows what `makeView` makes in the output's place; without one, the stored picture again. */
export function setLiveView(output, makeView) {
  makeView ? liveViews.set(output, makeView) : liveViews.delete(output);
  for (const picture of pictures) if (picture.output === output) picture.goLive();
}

/** Stands in for JupyterLab's renderer of PNGs, and leaves to it all that are not the course's. */
class Picture extends Panel {
  constructor(image) {
    super();
    this.addWidget((this.image = image));
    this.released = Promise.resolve();
    this.node.addEventListener("pointerdown", () => this.hold(), true);
    pictures.add(this);
  }

  async renderModel(output) {
    this.output = output;
    this.toggleClass("kinlib-picture", isCoursePicture(output));
    await this.image.renderModel(output);
    await this.showStored(output.metadata.kinlib);
    this.goLive();
  }

  async showStored(stored) {
    const page = stored?.format === 1 && (await storedPage(stored.page).catch(() => null));
    this.dropStored();
    if (stored?.format !== 1 || this.isDisposed) return;
    this.addWidget((this.stored = new Widget()));
    this.stored.addClass("kinlib-stored");
    const { node } = this.stored;
    try {
      if (page) {
        this.player = new Player(addStandIns(node, stored.layout), (...drag) => (this.drag = drag));
        this.player.show(page);
        this.image.hide();
      }
      if (stored.layout.children || !page) addSwitch(node);
    } catch {
      this.dropStored(); // The PNG is left.
    }
  }

  dropStored() {
    this.player?.close();
    this.stored?.dispose();
    this.player = this.stored = undefined;
    if (!this.isDisposed) this.image.show();
  }

  hold() {
    this.released = new Promise((release) => {
      for (const end of ["pointerup", "pointercancel"]) addEventListener(end, release, { once: true, capture: true });
    });
  }

  /** The live view is made out of sight, and takes over once the reader has let go. */
  async goLive() {
    const old = this.live;
    old?.dispose();
    const view = (this.live = liveViews.get(this.output)?.());
    if (!view) return old && this.showStored(this.output.metadata.kinlib);
    view.addClass("kinlib-arriving");
    this.addWidget(view);
    const canvas = await appeared(view.node, ".kinlib-canvas");
    await this.released;
    if (view.isDisposed) return;
    const focused = this.node.contains(document.activeElement);
    if (this.player) handOver(this.player, canvas.closest(".kinlib-player").player, this.drag);
    this.drag = undefined;
    this.dropStored();
    this.image.hide();
    view.removeClass("kinlib-arriving");
    if (focused) canvas.focus({ preventScroll: true });
  }

  dispose() {
    pictures.delete(this);
    this.player?.close();
    super.dispose();
  }
}

/** The notebook's state, which `waking.js` keeps, decides which of the two parts is seen. */
function addSwitch(parent) {
  const over = add(parent.querySelector(".kinlib-buttons") ?? parent, "div", "kinlib-switch");
  add(over, "span", "", "Python is starting the controls…");
  const button = add(over, "button", "", "Run this notebook to use the controls");
  button.onclick = () => button.dispatchEvent(new Event("kinlib-wake", { bubbles: true }));
}

function handOver(stored, live, drag) {
  live.cameras = live.cameras.map((camera, i) => camera && (stored.cameras[i] ?? camera));
  if (stored.wanted) live.seek(stored.frame);
  live.play(stored.playing);
  if (drag) live.onDrag(...drag);
}

function appeared(node, selector) {
  return new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      const found = node.querySelector(selector);
      if (found) watcher.disconnect(), resolve(found);
    });
    watcher.observe(node, { childList: true, subtree: true });
  });
}

export default {
  id: "kinlib:pictures",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(app, registry) {
    for (const name of ["player.css", "style.css"]) {
      const href = new URL(name, import.meta.url);
      Object.assign(add(document.head, "link"), { rel: "stylesheet", href });
    }
    const images = registry.getFactory(PNG);
    const createRenderer = (options) => new Picture(images.createRenderer(options));
    registry.addFactory({ safe: true, mimeTypes: [PNG], createRenderer }, registry.getRank(PNG));
  },
};
