// The pen, the eraser and the pointer. Ink is drawn in its slide's own units, so it stays in place
// on any screen, in the overview and on paper.

const [glass, pointer] = ["glass", "pointer"].map((id) => document.getElementById(id));
const sheets = [...document.querySelectorAll(".ink")];
const earlier = new Map(sheets.map((sheet) => [sheet, []])); // What undo goes back to.
const RUBS = 14; // The eraser's reach, in units.
let color = document.querySelector("#pens button").dataset.color;

/** What outlasts a reload of this tab. A browser may refuse to keep it, and that costs no more. */
const kept = {
  name: (what) => `kinlib 1 ${what} ${document.title} ${sheets.length}`,
  get(what) {
    try {
      return JSON.parse(sessionStorage.getItem(this.name(what)));
    } catch {}
  },
  set(what, value) {
    try {
      sessionStorage.setItem(this.name(what), JSON.stringify(value));
    } catch {}
  },
};

const strokes = (sheet) => [...sheet.children].map((line) => ["stroke", "points"].map((key) => line.getAttribute(key)));
const keepInk = () => kept.set("ink", sheets.map(strokes));
const remember = (sheet) => earlier.get(sheet).push(strokes(sheet));

function sheetInUse() {
  return document.querySelector(`.current ${document.body.dataset.panel === "board" ? ".board" : ".slide"} > .ink`);
}

function addStroke(sheet, [stroke, points]) {
  const line = sheet.appendChild(document.createElementNS(sheet.namespaceURI, "polyline"));
  line.setAttribute("stroke", stroke);
  line.setAttribute("points", points);
  return line;
}

function setInk(sheet, lines) {
  sheet.replaceChildren();
  for (const line of lines) addStroke(sheet, line);
}

function wipe() {
  remember(sheetInUse());
  setInk(sheetInUse(), []);
  keepInk();
}

function undo() {
  const lines = earlier.get(sheetInUse()).pop();
  if (lines) setInk(sheetInUse(), lines);
  keepInk();
}

/** Takes up the pen, the eraser or the pointer; "" is the bare hand, which works the demos. */
function takeUp(tool) {
  document.body.dataset.tool = tool;
  pointer.hidden = true;
  for (const button of document.querySelectorAll("button:is([data-tool], [data-color])")) {
    const chosen = button.dataset.tool === tool || (tool === "pen" && button.dataset.color === color);
    button.setAttribute("aria-pressed", chosen);
  }
}

const toggleTool = (tool) => takeUp(document.body.dataset.tool === tool ? "" : tool);

function onSheet(sheet, { clientX, clientY }) {
  const { left, top, width } = sheet.getBoundingClientRect();
  return [clientX - left, clientY - top].map((x) => Math.round((12800 * x) / width) / 10);
}

/** Removes the strokes that the eraser touches on its way between two points. */
function rub(sheet, from, to) {
  const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / RUBS) + 1;
  for (const line of [...sheet.children]) {
    line.style.strokeWidth = 2 * RUBS;
    for (let i = 0; i <= count; i++) {
      const [x, y] = from.map((start, k) => start + ((to[k] - start) * i) / count);
      if (line.isConnected && line.isPointInStroke(Object.assign(sheet.createSVGPoint(), { x, y }))) line.remove();
    }
    line.style.strokeWidth = "";
  }
}

let hand = null; // The pointer that is down, and what it is doing.

glass.onpointerdown = (event) => {
  // A palm that rests beside a stylus must not draw, even if it came down first.
  if (hand && event.pointerType === "pen" && hand.type === "touch") undo();
  else if (hand || event.button === 1 || event.button === 2) return;
  const sheet = sheetInUse();
  const at = onSheet(sheet, event);
  const rubs = document.body.dataset.tool === "eraser" || event.button === 5; // A stylus's far end.
  remember(sheet);
  const line = rubs ? null : addStroke(sheet, [color, `${at} ${at[0] + 0.1},${at[1]}`]);
  hand = { id: event.pointerId, type: event.pointerType, sheet, at, line };
  glass.onpointermove(event);
};

glass.onpointermove = (event) => {
  if (event.pointerId !== hand?.id) return;
  const moves = event.getCoalescedEvents?.() ?? [];
  for (const move of moves.length ? moves : [event]) {
    const at = onSheet(hand.sheet, move);
    if (hand.line) hand.line.setAttribute("points", `${hand.line.getAttribute("points")} ${at}`);
    else rub(hand.sheet, hand.at, at);
    hand.at = at;
  }
};

for (const kind of ["pointerup", "pointercancel"]) {
  addEventListener(kind, (event) => event.pointerId === hand?.id && ((hand = null), keepInk()));
}
for (const kind of ["pointerdown", "pointermove"]) {
  addEventListener(kind, ({ clientX, clientY }) => {
    pointer.hidden = document.body.dataset.tool !== "pointer";
    if (!pointer.hidden) pointer.style.translate = `${clientX}px ${clientY}px`;
  }, true);
}
for (const button of document.querySelectorAll("[data-color]")) {
  button.onclick = () => ((color = button.dataset.color), button.blur(), takeUp("pen"));
}
kept.get("ink")?.forEach((lines, i) => setInk(sheets[i], lines));
