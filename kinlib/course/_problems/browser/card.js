// One problem on a page: its statement, figure, boxes, marks and solution. It knows no Jupyter.
// What the student types is only ever an input's value. All HTML comes from `views.py`.

const PATIENCE = 8000; // Milliseconds.
const SIGNS = { right: "✓ Right.", carried: "✓", wrong: "✗ Not right." };
const WHERE = "Open it in the course's own JupyterLab (python start.py), from exercises/problems/.";
const SAVING = {
  saving: "Saving…",
  saved: "Saved in this notebook.",
  failed: "NOT SAVED. Keep this page open, and start the course again if it has stopped.",
};

function add(parent, tag, name, properties = {}) {
  const child = Object.assign(document.createElement(tag), properties);
  if (name) child.className = `kinlib-${name}`;
  return parent.appendChild(child);
}

const inPoints = (points) => `${points} point${points === 1 ? "" : "s"}`;
const sumOf = (things, key) => Number(things.reduce((sum, thing) => sum + thing[key], 0).toFixed(2));

class Card {
  /** `viewOf(work)` promises a view, and `typeset(node)` sets the formulas in a node. */
  constructor(parent, { chapter, issue }, viewOf, typeset) {
    Object.assign(this, { viewOf, typeset, assessed: Boolean(issue), preview: !chapter, work: {}, id: "" });
    this.root = add(parent, "div", "problem", { onkeydown: (event) => this.key(event) });
    this.root.classList.toggle("kinlib-in-sheet", !this.preview);
    this.root.dataset.lmSuppressShortcuts = "true";
    this.warning = add(this.root, "p", "warning", { role: "alert" });
    this.owner = add(this.root, "form", "owner", { hidden: !this.assessed });
    this.body = add(this.root, "div");
    this.note = add(this.root, "p", "warning", { role: "alert" });
    this.solution = add(this.root, "div", "solution", { tabIndex: -1 });
  }

  /** A `keeper` has `read()`, `write(work)`, `setId(id)`, `save()` and `watch(onChange)`. */
  start(keeper) {
    this.keeper = keeper;
    if (!keeper && !this.preview) {
      const loss = this.assessed ? "so its boxes are locked" : "so what you type will be lost";
      this.warning.textContent = `This sheet cannot save your answers here, ${loss}. ${WHERE}`;
    }
    this.close = keeper?.watch(() => this.follow()) ?? this.close;
    this.load();
  }

  close() {}

  load() {
    Object.assign(this, this.keeper?.read());
    this.shown = undefined;
    if (this.assessed) this.showOwner(!this.id);
    this.update();
  }

  /** Another card may have changed the id, or another view of the notebook this very work. */
  follow() {
    const { id, work, saving } = this.keeper.read();
    if (id !== this.id || JSON.stringify(work) !== JSON.stringify(this.work)) this.load();
    if (this.saved) Object.assign(this.saved, { textContent: SAVING[saving] ?? "" }).dataset.state = saving;
  }

  keep(changes) {
    this.work = { ...this.work, ...changes };
    this.keeper?.write(this.work);
  }

  async update(anew = false) {
    const asked = (this.asked = {});
    const silent = "Python is not answering. Choose Run ▸ Run All Cells.";
    const timer = setTimeout(() => asked === this.asked && (this.note.textContent = silent), PATIENCE);
    try {
      const view = await this.viewOf(anew ? { anew } : { ...this.work, id: this.id });
      if (asked !== this.asked) return;
      if (anew) this.keep({ given: view.given, typed: {}, solved: false });
      this.show(view, anew);
    } catch (error) {
      this.note.textContent = `Python could not answer (${error.message}). Choose Run ▸ Run All Cells.`;
    } finally {
      clearTimeout(timer);
    }
  }

  show(view, anew) {
    this.view = view;
    if (!view.asked) return this.body.replaceChildren();
    const shown = JSON.stringify(view.asked);
    if (anew || shown !== this.shown) this.build(view.asked);
    this.shown = shown;
    const stale = this.work.id && this.work.id !== this.id;
    const other = `These answers were typed for the id ${this.work.id}, whose numbers may be different.`;
    this.note.textContent = view.note || (stale ? `${other} Work them again.` : "");
    this.showMarks(view);
    this.showSolution(view);
    if (anew) this.body.querySelector(".kinlib-statement").focus();
  }

  showOwner(open) {
    this.owner.replaceChildren();
    const label = add(this.owner, "label", "", { textContent: open ? "Your student id " : "Numbers for the id " });
    const box = open ? add(label, "input", "", { value: this.id, maxLength: 100, required: true }) : null;
    if (!open) add(label, "b", "", { textContent: this.id });
    add(this.owner, "button", "", { textContent: open ? "Show my numbers" : "Change" });
    this.owner.onsubmit = (event) => {
      event.preventDefault();
      if (!open) {
        this.showOwner(true);
        return this.owner.querySelector("input").focus();
      }
      if (!/[\p{L}\p{N}]/u.test(box.value)) return (this.note.textContent = "An id has letters or digits.");
      this.id = box.value.trim();
      this.keeper?.setId(this.id);
      this.load();
      this.owner.querySelector("button").focus();
    };
  }

  build({ statement, figure, ruler, parts }) {
    this.body.replaceChildren();
    add(this.body, "div", "statement", { innerHTML: statement, tabIndex: -1 });
    const columns = add(this.body, "div", "columns");
    const left = add(columns, "div", "left", { hidden: !figure });
    this.figure = add(add(left, "div", "figure"), "div", "", { innerHTML: figure });
    if (ruler) new Ruler(this.figure.parentNode, left, ruler);
    const right = add(columns, "div", "parts");
    this.marks = Object.fromEntries(parts.map((part) => [part.letter, this.addPart(right, part)]));
    const bar = add(right, "div", "buttons");
    const button = (textContent, onclick) => add(bar, "button", "", { textContent, onclick });
    if (!this.assessed) {
      button("Check", () => this.update());
      this.reveal = button("Show solution", () => this.toggleSolution());
      button("New numbers", () => this.update(true));
    }
    this.total = add(bar, "b", "total", { role: "status" });
    this.saved = add(bar, "span", "saved");
    this.solution.replaceChildren();
    this.typeset(this.body);
  }

  /** Returns the place for its mark. */
  addPart(parent, { letter, prompt, points, boxes, options, accuracy }) {
    const part = add(parent, "fieldset", "part", { disabled: this.assessed && !this.keeper });
    const legend = add(part, "legend", "", { innerHTML: `<b>(${letter})</b> ${prompt} ` });
    add(legend, "small", "", { textContent: `[${[inPoints(points), accuracy].filter(Boolean).join(", ")}]` });
    const [row, typed, name] = [add(part, "div", "row"), this.work.typed?.[letter] ?? [], `${Math.random()}`];
    const inputs = boxes.map(({ label, unit }, i) => {
      const field = add(row, "label", "", { textContent: label && `${label} =` });
      const about = { ariaLabel: `(${letter}) ${label} ${unit}`, autocomplete: "off", spellcheck: false };
      const input = add(field, "input", "", { type: "text", maxLength: 60, value: typed[i] ?? "", ...about });
      field.append(unit);
      return input;
    });
    for (const [value, innerHTML] of options) {
      const field = add(row, "label", "option");
      add(field, "input", "", { type: "radio", name, value, checked: typed[0] === value });
      add(field, "span", "", { innerHTML });
    }
    const mark = add(row, "span", "mark", { role: "status" });
    part.oninput = ({ target }) => {
      const texts = options.length ? [target.value] : inputs.map(({ value }) => value);
      const whose = this.assessed ? { id: this.id } : { given: this.view.given };
      this.keep({ ...whose, typed: { ...this.work.typed, [letter]: texts } });
      this.asked = undefined; // A reply that is on its way is about the old text.
      mark.replaceChildren();
      delete mark.dataset.said;
    };
    // A part of several boxes is not scolded while the student is still moving along it.
    part.onchange = () => inputs.every(({ value }) => value.trim()) && this.update();
    part.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.asked && !part.contains(relatedTarget)) this.update();
    });
    return mark;
  }

  showMarks({ asked, marks }) {
    for (const [letter, { status, hint }] of Object.entries(marks)) {
      const [mark, said] = [this.marks[letter], `${SIGNS[status] ?? ""} ${hint}`.trim()];
      if (said === mark.dataset.said) continue;
      Object.assign(Object.assign(mark, { innerHTML: said }).dataset, { status, said });
      if (hint.includes("\\(")) this.typeset(mark);
    }
    const all = Object.values(marks);
    const [earned, most] = [sumOf(all, "earned"), sumOf(asked.parts, "points")];
    const read = all.filter(({ status }) => status === "read").length;
    // Answers copied from the solution earn no record.
    if (!this.work.solved && earned > (this.work.best ?? 0)) this.keep({ best: earned });
    const best = this.work.best > earned ? `, best ${this.work.best}` : "";
    const count = `${read} of ${all.length} parts answered`;
    this.total.textContent = this.assessed ? count : `${earned} of ${inPoints(most)}${best}`;
  }

  toggleSolution() {
    this.open = !this.solution.hasChildNodes();
    this.keep({ given: this.view.given, solved: true });
    this.update();
  }

  showSolution({ asked, solution }) {
    const open = Boolean(solution && this.open);
    this.open &&= open;
    if (this.assessed || open === this.solution.hasChildNodes()) return;
    this.reveal.textContent = open ? "Hide solution" : "Show solution";
    this.figure.innerHTML = open ? solution.figure : asked.figure;
    this.solution.innerHTML = open ? solution.steps : "";
    if (!open) return;
    this.typeset(this.solution);
    this.solution.focus({ preventScroll: true });
    this.solution.firstElementChild.scrollIntoView({ block: "center", behavior: "smooth" });
  }

  key(event) {
    if ((event.ctrlKey || event.metaKey) && event.key === "s" && this.keeper) {
      event.preventDefault();
      this.keeper.save();
    } else if (event.key === "Enter" && event.target.matches(".kinlib-owner input")) {
      event.preventDefault();
      this.owner.requestSubmit(); // JupyterLab keeps Enter from doing that.
    } else if (event.key === "Enter" && event.target.matches(".kinlib-part input")) {
      event.preventDefault();
      const inputs = [...event.target.closest("fieldset").querySelectorAll("[type=text]")];
      const empty = inputs.find((input) => input !== event.target && !input.value.trim());
      empty ? empty.focus() : this.update();
    }
  }
}
