// Puts each cell's outputs in their slots as the chapter runs. Until then they hold the stored ones.

const WIDGET = "application/vnd.jupyter.widget-view+json";

async function until(holds, patience = Infinity) {
  const end = performance.now() + patience;
  while (!holds() && performance.now() < end) await new Promise((done) => setTimeout(done, 50));
}

/** Voilà's widget manager, which also has the renderers and the typesetter. */
async function widgets() {
  await until(() => window.jupyterapp?.widgetManager);
  return window.jupyterapp.widgetManager;
}

function unbroken(...nodes) {
  const span = Object.assign(document.createElement("span"), { className: "unbroken" });
  span.append(...nodes);
  return span;
}

/** A line may break after a formula, which would leave its comma to start the next. */
function holdPunctuation(formula) {
  const [marks] = formula.nextSibling?.data?.match(/^[.,;:?!)°]+/) ?? [];
  if (!marks) return;
  const rest = formula.nextSibling;
  rest.deleteData(0, marks.length);
  rest.before(unbroken(formula, marks));
}

/** A table would sooner break "crank-rocker" at its hyphen than narrow another column. */
function holdHyphens(cell) {
  for (const node of [cell, ...all("strong, em, a", cell)].flatMap((node) => [...node.childNodes])) {
    if (node.nodeType !== Node.TEXT_NODE) continue;
    node.replaceWith(...node.data.split(/(\S+[-–]\S+)/).map((words, i) => (i % 2 ? unbroken(words) : words)));
  }
}

/** Only the slides are served, so a link to another notebook would lead nowhere. */
function mendLink(link) {
  if (link.matches(".anchor-link")) link.remove();
  else if (/^https?:/.test(link.getAttribute("href"))) link.target = "_blank";
  else link.removeAttribute("href");
}

async function typeset(root) {
  all(".markdown a", root).forEach(mendLink);
  const formulas = all(".markdown", root).filter((words) => /[$\\]/.test(words.textContent));
  for (const words of formulas) words.classList.add("waiting");
  if (formulas.length) await (await widgets()).rendermime.latexTypesetter.typeset(root);
  all("mjx-container:not([display], .unbroken > *)", root).forEach(holdPunctuation);
  for (const words of formulas) words.classList.remove("waiting");
  all(".markdown :is(td, th)", root).forEach(holdHyphens);
}

/** Draws a widget or another rich output. One that cannot be drawn leaves its still picture. */
async function render(holder) {
  const [manager, data] = [await widgets(), JSON.parse(holder.dataset.output)];
  const kind = manager.rendermime.preferredMimeType(data, "any");
  if (!kind) return;
  // The widget itself comes by another socket.
  if (kind === WIDGET) await until(() => manager.has_model(data[kind].model_id), 60_000);
  const renderer = manager.rendermime.createRenderer(kind);
  renderer.addClass("jp-OutputArea-output");
  renderer.constructor.attach(renderer, holder);
  await renderer.renderModel({ data, metadata: {}, trusted: true, setData() {} });
  const still = holder.parentElement.querySelector(":scope > img");
  if (still) await until(() => holder.querySelector(".kinlib-canvas[aria-label]"), 20_000);
}

async function fillSlot(slot, html) {
  if (html !== undefined) slot.innerHTML = html;
  await Promise.allSettled([typeset(slot), ...all("[data-output]", slot).map(render)]);
  slot.classList.remove("waiting");
}

/** Calls `changed` with each slot that is filled, and returns when all the slides are ready. */
async function followTheRun(changed) {
  addEventListener("voila", ({ detail: { action, payload } }) => {
    if (action !== "execution_result") return;
    document.querySelector("#not-ready progress").value = payload.cell_index + 1;
    const { filled, outputs } = payload.output_cell;
    const died = !filled && outputs?.[0]?.output_type === "error";
    if (died) return body.classList.add("cut-off");
    for (const slot of all(`.slot[data-cell="${payload.cell_index}"]`)) {
      fillSlot(slot, filled?.[slot.dataset.role]).then(() => changed(slot));
    }
  });
  await Promise.all(all("#deck, #notes").map(typeset));
  changed(slides[here]);
  await until(() => !document.querySelector(".waiting"));
  slides.forEach(fits); // Laying the equations out is what asks for their fonts.
  await document.fonts.ready;
}
