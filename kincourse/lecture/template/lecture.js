// Steps through the slides. The address holds the place, as #slide or #slide.step.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const body = document.body;
const slides = all(".slide");
const steps = (index) => Number(slides[index].dataset.steps);
const within = (x, high) => Math.min(Math.max(x || 0, 0), high);
const COLUMNS = 5; // Of the overview.
const is = (kind, index) => slides[index]?.parentElement.classList.contains(kind);
const stepOf = (part) => Number((part.closest(".slot") ?? part).dataset.step ?? 0);
let [here, step] = [0, 0];
let toolBeforeBoard = "";

function go(index, wantedStep = 0) {
  const moved = here !== within(index, slides.length - 1);
  here = within(index, slides.length - 1);
  step = within(wantedStep, steps(here));
  if (moved) document.activeElement?.blur();
  if (here > 0 && !began) startClock();
  slides.forEach((slide, i) => slide.parentElement.classList.toggle("current", i === here));
  for (const part of all(".part", slides[here])) part.classList.toggle("later", stepOf(part) > step);
  const has = (selector) => slides[here].querySelector(selector) !== null;
  const states = { "can-skip": canSkip(), asks: has(".choices"), unready: has(".waiting"), "needs-python": has(".kinlib-demo") };
  for (const [name, holds] of Object.entries(states)) body.classList.toggle(name, holds);
  all("#code > div").forEach((code, i) => (code.hidden = i !== here));
  if (moved) for (const panel of all(".panel")) panel.scrollTop = 0;
  showNotes();
  if (body.dataset.panel === "overview") slides[here].parentElement.scrollIntoView({ block: "nearest" });
  else fit(slides[here]);
  history.replaceState(null, "", `#${here + 1}${step ? `.${step}` : ""}`);
}

function next() {
  if (step < steps(here)) go(here, step + 1);
  else if (here < slides.length - 1) go(here + 1);
}

function back() {
  if (step > 0) go(here, step - 1);
  else if (here > 0) go(here - 1, Infinity);
}

/** The first slide and the end of the optional part that we are in, or else of the next one. */
function optionalPart() {
  const first = slides.findIndex((_, i) => i >= here && is("optional", i));
  let end = first;
  while (is("optional", end)) end++;
  return [first, end];
}

function canSkip() {
  const [first, end] = optionalPart();
  return (first === here || first === here + 1) && end < slides.length;
}

/** Opens or closes the boxes for counting the hands that each choice gets. */
function tally() {
  for (const choices of all(".choices:not(.later)", slides[here]).slice(-1)) {
    if (choices.classList.toggle("tallied")) choices.querySelector("input").focus();
  }
}

function showShares(choices) {
  const boxes = all("input", choices);
  const hands = boxes.map((box) => Math.max(box.valueAsNumber || 0, 0));
  const total = hands.reduce((sum, count) => sum + count) || 1;
  boxes.forEach((box, i) => box.parentElement.style.setProperty("--share", `${(100 * hands[i]) / total}%`));
}

function goToAddress() {
  const [slide, wantedStep] = location.hash.slice(1).split(".").map((word) => parseInt(word));
  go(slide - 1, wantedStep);
}

/** Opens a panel (overview, code, notes, help, board or black), or closes it if it is open. */
function toggle(panel) {
  if (panel === "overview" && body.dataset.panel !== panel) slides.forEach(fit);
  if (body.dataset.panel === "board") takeUp(toolBeforeBoard);
  body.dataset.panel = body.dataset.panel === panel ? "" : panel;
  if (body.dataset.panel === "board") {
    toolBeforeBoard = body.dataset.tool ?? "";
    takeUp("pen");
  }
  document.activeElement?.blur();
  go(here, step);
}

function fullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen().catch(() => {});
}

function press(selector) {
  for (const button of all(`.part:not(.later) ${selector}`, slides[here])) button.click();
}

const KEYS = {
  ArrowRight: next,
  ArrowDown: next,
  PageDown: next,
  " ": next,
  ArrowLeft: back,
  ArrowUp: back,
  PageUp: back,
  Home: () => go(0),
  End: () => go(slides.length - 1),
  Escape: () => (body.dataset.panel || takeUp(""), toggle("")),
  F5: fullScreen, // What a clicker's start button sends. Ctrl+R still reloads.
  f: fullScreen,
  o: () => toggle("overview"),
  c: () => toggle("code"),
  n: () => toggle("notes"),
  s: openSpeaker,
  b: () => toggle("black"),
  ".": () => toggle("black"),
  "?": () => toggle("help"),
  k: () => canSkip() && go(optionalPart()[1]),
  t: tally,
  w: () => toggle("board"),
  l: () => toggleTool("pointer"),
  d: () => toggleTool("pen"),
  e: () => takeUp(body.dataset.tool === "eraser" ? "pen" : "eraser"),
  z: undo,
  x: wipe,
  p: () => press(".kinlib-play:not([hidden])"),
  r: () => press(".kinlib-buttons button:last-child"),
};

function action(key) {
  const panel = body.dataset.panel;
  const down = { ArrowDown: 1, ArrowUp: -1 }[key];
  const right = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[key];
  if (panel === "black" && KEYS[key]) return () => toggle("");
  const turns = down || right || [" ", "Home", "End", "k"].includes(key);
  if (panel === "board" && turns) return () => toggle("");
  if (panel === "overview") {
    if (down || right) return () => go(here + (right ?? COLUMNS * down));
    if (key === "Enter" || key === " ") return () => toggle("");
  } else if (down && (panel === "code" || panel === "notes")) {
    return () => document.getElementById(panel).scrollBy(0, (down * innerHeight) / 5);
  }
  return KEYS[key];
}

/** A control with the focus keeps the keys that work it, but never the clicker's. */
function isKept({ key, target }) {
  const on = (selector) => target.closest?.(selector);
  if (["PageDown", "PageUp", "F5", "Escape"].includes(key)) return false;
  if (on(".choice")) return !/^[a-z ]$/i.test(key);
  if (on("textarea, [contenteditable=true], input:not([type=range], [type=checkbox])")) return true;
  if (key === " " || key === "Enter") return on("summary, button, input[type=checkbox], select, canvas");
  const steers = key.startsWith("Arrow") || key === "Home" || key === "End";
  return steers && on("[role=slider], input[type=range], select, canvas, .kinlib-handle");
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || isKept(event)) return;
  const act = action(event.key.length === 1 ? event.key.toLowerCase() : event.key);
  if (!act) return;
  event.preventDefault();
  event.stopPropagation();
  act();
}

addEventListener("keydown", onKey, true);
addEventListener("hashchange", goToAddress);
addEventListener("pagehide", () => speaker?.close());
addEventListener("beforeprint", () => {
  body.dataset.panel = "";
  body.classList.add("printing");
  slides.forEach(fit);
});
addEventListener("afterprint", () => (body.classList.remove("printing"), go(here, step)));
for (const button of all("button[data-key]")) {
  button.onclick = () => (button.blur(), action(button.dataset.key)());
}
for (const choices of all(".choices")) choices.oninput = () => showShares(choices);
slides.forEach((slide, index) => {
  slide.parentElement.onclick = () => body.dataset.panel === "overview" && (go(index), toggle(""));
});
const watcher = new ResizeObserver(() => {
  requestAnimationFrame(() => body.dataset.panel !== "overview" && fit(slides[here]));
});
for (const box of all(".room, .content")) watcher.observe(box);

// Voilà stops a page's kernel when the page is left, but only if it can quote this cookie, which
// nothing sets when there is no login. Without it every reload would leave a kernel running.
if (!/\b_xsrf=/.test(document.cookie)) {
  document.cookie = `_xsrf=${crypto.randomUUID().replaceAll("-", "")}; path=/; samesite=strict`;
}

const running = followTheRun((part) => (slides[here].contains(part) ? go(here, step) : showNotes()));
goToAddress();
tick();
setInterval(tick, 1000);
await running;
go(here, step);
body.classList.add("live");
