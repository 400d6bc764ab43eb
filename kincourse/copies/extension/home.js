// The home page: every chapter, the student's marks on it, and where to go on.

import { add, ask, isChapter, isInCopy, onCopy, shared } from "./jupyter.js";

const { ILabShell } = await shared("@jupyterlab/application");
const { PageConfig } = await shared("@jupyterlab/coreutils");
const { ILauncher } = await shared("@jupyterlab/launcher");
const { ToolbarButton, homeIcon } = await shared("@jupyterlab/ui-components");
const { Widget } = await shared("@lumino/widgets");

const COMMAND = "kinlib:home";
const LAST = `kinlib-last-${PageConfig.getOption("serverRoot")}`; // The file that was last in view.

const total = (tasks, key) => Number(tasks.reduce((sum, task) => sum + task[key], 0).toFixed(2));
const tasksOf = ({ sheets }) => sheets.flatMap(({ tasks = [] }) => tasks);
const isOpen = ({ earned, points }) => earned < points;

/** What to do next, likeliest first: each is [words, path, cell]. */
function nextSteps(chapters, last) {
  const isLast = ({ path }) => path === last;
  let at = chapters.findIndex((chapter) => isLast(chapter) || chapter.sheets.some(isLast));
  if (at < 0) at = chapters.findLastIndex((chapter) => total(tasksOf(chapter), "earned"));
  if (at < 0) return [[`Begin: ${chapters[0].title}`, chapters[0].path]];
  const [chapter, next] = chapters.slice(at);
  const sheets = [...chapter.sheets.filter(isLast), ...chapter.sheets];
  const sheet = sheets.find(({ tasks = [] }) => tasks.some(isOpen));
  const task = sheet?.tasks.find(isOpen);
  return [
    isLast(chapter) && [`Go on reading: ${chapter.title}`, chapter.path],
    task && [`${sheet.kind} of chapter ${parseInt(chapter.path.split("/")[1])}: ${task.title}`, sheet.path, task.cell],
    next && [`Next chapter: ${next.title}`, next.path],
  ].filter(Boolean);
}

class Home extends Widget {
  constructor(app) {
    super();
    Object.assign(this, { app, id: "kinlib-home" });
    Object.assign(this.title, { label: "Course", icon: homeIcon, closable: true });
    this.addClass("kinlib-home");
    this.node.tabIndex = -1;
    app.serviceManager.contents.fileChanged.connect(() => this.refresh());
    addEventListener("focus", () => this.refresh()); // Another window may have saved a sheet.
  }

  onAfterShow() {
    this.refresh();
  }

  onAfterAttach() {
    this.refresh();
  }

  onActivateRequest() {
    this.node.focus({ preventScroll: true });
  }

  async refresh() {
    if (!this.isVisible) return;
    const asked = (this.asked = ask("chapters").catch((error) => error.message));
    const [chapters, last] = [await asked, localStorage.getItem(LAST)];
    // To draw the same page again would take a link from under a click.
    const shown = JSON.stringify([chapters, last]);
    if (asked !== this.asked || shown === this.shown) return;
    this.shown = shown;
    this.node.replaceChildren();
    const header = add(this.node, "header");
    add(header, "h1", "", "Mechanism kinematics");
    if (!Array.isArray(chapters)) return add(this.node, "p", "", `The chapters could not be listed: ${chapters}`);
    if (!chapters.length) return add(this.node, "p", "", "notebooks/ has no chapters. Start the course again to get them back.");
    const tasks = chapters.flatMap(tasksOf);
    const marks = `${total(tasks, "earned")} of ${total(tasks, "points")} points in your saved sheets`;
    if (tasks.length) add(header, "span", "", marks);
    const steps = add(this.node, "nav");
    for (const step of nextSteps(chapters, last)) this.addLink(steps, ...step);
    const cards = add(this.node, "div", "kinlib-cards");
    for (const chapter of chapters) this.addCard(cards, chapter);
  }

  addCard(parent, { path, title, question, picture, damaged, sheets }) {
    const card = add(parent, "article");
    const link = this.addLink(card, "", path);
    if (picture) Object.assign(add(link, "img"), { src: `data:image/png;base64,${picture}`, alt: "" });
    add(link, "h2", "", title);
    add(link, "p", "", damaged ? "This file is damaged. Rename it and start the course again." : question);
    for (const { kind, path, tasks = [], damaged } of sheets) {
      const row = this.addLink(card, kind, path, total(tasks, "earned") && tasks.find(isOpen)?.cell);
      const [value, max] = [total(tasks, "earned"), total(tasks, "points")];
      row.className = "kinlib-sheet";
      if (max) Object.assign(add(row, "progress"), { max, value, ariaHidden: true });
      add(row, "span", "", damaged ? "damaged" : max ? `${value} of ${max}` : "");
    }
  }

  addLink(parent, words, path, cell) {
    const link = add(parent, "a", "", words);
    link.href = `${PageConfig.getTreeUrl()}/${path.split("/").map(encodeURIComponent).join("/")}`;
    link.onclick = async (event) => {
      event.preventDefault();
      const panel = await this.app.commands.execute("docmanager:open", { path });
      if (!cell || !panel) return;
      await panel.revealed;
      panel.content.activeCellIndex = cell;
      await panel.content.scrollToItem(cell, "start");
    };
    return link;
  }
}

function activate(app, shell, launcher) {
  const home = new Home(app);
  const execute = ({ activate = true }) => {
    const first = shell.widgets("main").next().value;
    if (!home.parent) shell.add(home, "main", { mode: "tab-before", ref: first?.id, activate });
    if (activate) shell.activateById(home.id);
  };
  app.commands.addCommand(COMMAND, { label: "Course", icon: homeIcon, execute });
  launcher?.add({ command: COMMAND, category: "Other", rank: -1 });
  app.docRegistry.addWidgetExtension("Notebook", {
    createNew(panel, { path }) {
      if (!isInCopy(path)) return;
      const about = { label: "Course", tooltip: "All the chapters, and your marks", className: "kinlib-go-home" };
      const button = new ToolbarButton({ ...about, icon: homeIcon, onClick: () => execute({}) });
      panel.toolbar.insertItem(0, "kinlib-home", button);
    },
  });
  // An address that names a file, as after a reload, shows that file.
  const named = Boolean(PageConfig.getOption("treePath"));
  app.restored.then(() => {
    execute({ activate: !named });
    shell.currentChanged.connect((_, { newValue }) => {
      const path = newValue?.context?.path ?? "";
      if (isChapter(path) || path.startsWith("exercises/")) localStorage.setItem(LAST, path);
    });
  });
}

const plugin = { id: "kinlib:home", autoStart: true, requires: [ILabShell], optional: [ILauncher], activate };
export default onCopy ? plugin : [];
