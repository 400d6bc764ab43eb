// A ruler, a protractor and compasses, for a figure on a screen. What is drawn stays until cleared.

const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HOW = "Drag on the figure to measure. Or use the arrow keys, and Enter at each end.";

function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  return shape;
}

class Ruler {
  /** One unit of the figure's SVG is `step` of the real `unit`. */
  constructor(figure, parent, { step, unit }) {
    const svg = figure.querySelector("svg");
    const { width, height } = svg.viewBox.baseVal;
    Object.assign(this, { step, unit, size: [width, height], at: [width / 2, height / 2], lines: [] });
    const about = { class: "kinlib-ruler", tabindex: 0, role: "application", "aria-label": HOW };
    this.sheet = addShape(figure, "svg", { viewBox: svg.getAttribute("viewBox"), ...about });
    const bar = add(parent, "div", "buttons");
    const label = add(bar, "label", "option");
    this.compasses = add(label, "input", "", { type: "checkbox" });
    label.append("Compasses");
    add(bar, "button", "", { textContent: "Undo", onclick: () => this.undo() });
    this.readout = add(bar, "span", "reading", { role: "status" });
    this.sheet.onpointerdown = (event) => {
      if (event.button) return;
      this.sheet.setPointerCapture(event.pointerId);
      this.at = this.locate(event);
      this.begin();
    };
    this.sheet.onpointermove = (event) => this.drawing && this.move(this.locate(event));
    this.sheet.onlostpointercapture = () => this.end();
    this.sheet.onkeydown = (event) => this.key(event);
    this.draw();
  }

  locate({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.sheet.getScreenCTM().inverse());
    return [x, y];
  }

  begin() {
    this.drawing = { from: this.at, to: this.at, round: this.compasses.checked };
    this.lines.push(this.drawing);
    this.draw();
  }

  move(point) {
    this.at = point.map((x, k) => Math.min(Math.max(x, 0), this.size[k]));
    if (this.drawing) this.drawing.to = this.at;
    this.draw();
  }

  end() {
    if (this.drawing && this.measure(this.drawing).length < 3) this.lines.pop();
    this.drawing = undefined;
    this.draw();
  }

  undo() {
    this.lines.pop();
    this.drawing = undefined;
    this.draw();
  }

  key(event) {
    const move = MOVES[event.key];
    if (move) this.move(this.at.map((x, k) => x + move[k] * (event.shiftKey ? 10 : 1)));
    else if (event.key === "Enter") this.drawing ? this.end() : this.begin();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  measure({ from, to }) {
    const [x, y] = [to[0] - from[0], from[1] - to[1]];
    return { length: Math.hypot(x, y), angle: (Math.atan2(y, x) * 180) / Math.PI };
  }

  draw() {
    this.sheet.replaceChildren();
    for (const line of this.lines) {
      const { from, to, round } = line;
      if (round) addShape(this.sheet, "circle", { cx: from[0], cy: from[1], r: this.measure(line).length });
      if (!round || line === this.drawing) addShape(this.sheet, "path", { d: `M${from} ${to}` });
    }
    addShape(this.sheet, "path", { class: "kinlib-sight", d: `M${this.at}m-8 0h16m-8 -8v16` });
    const [last, before] = [-1, -2].map((k) => this.lines.at(k));
    if (!last) return (this.readout.textContent = "Drag on the figure to measure.");
    const { length, angle } = this.measure(last);
    const words = [`${Number((length * this.step).toPrecision(3))} ${this.unit} at ${Number(angle.toFixed(1))}°`];
    if (before && !before.round && !last.round) {
      const between = Math.abs(((angle - this.measure(before).angle + 540) % 360) - 180);
      words.push(`${between.toFixed(1)}° from the last`);
    }
    this.readout.textContent = words.join(", ").replace("-", "−");
  }
}
