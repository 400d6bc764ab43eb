// Sets the formulas, each once however many papers have it. All is done before the page has loaded.
const typeset = new Map();

function setFormulas(spans) {
  for (const span of spans) {
    if (!window.MathJax.tex2svg) {
      return fault("The formulas are in plain letters, since mathjax.js is not beside this file.");
    }
    const [tex, display] = [span.dataset.tex, span.matches(".display")];
    if (!typeset.has(display + tex)) typeset.set(display + tex, picture(tex, display));
    span.replaceChildren(typeset.get(display + tex).cloneNode(true));
  }
}

function picture(tex, display) {
  const svg = MathJax.tex2svg(tex, { display }).querySelector("svg");
  if (svg.querySelector('[data-mml-node="merror"], [data-mml-node="mtext"][fill="red"]')) {
    fault(`This formula has a fault, to be mended in solutions/problems/: ${tex}`);
  }
  svg.setAttribute("aria-label", tex);
  return svg;
}

/** Says the first thing that is wrong, at the top, where it is seen before anything is printed. */
function fault(textContent) {
  if (document.querySelector("body > .fault")) return;
  const note = Object.assign(document.createElement("p"), { className: "fault screen", textContent });
  document.body.prepend(note);
}
