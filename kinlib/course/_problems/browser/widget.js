// Joins a card to the kernel, and to the notebook that keeps its work.

function render({ model, el }) {
  const waiting = new Map();
  const hear = ({ tag, view, error }) => {
    const [resolve, reject] = waiting.get(tag) ?? [];
    waiting.delete(tag);
    view ? resolve?.(view) : reject?.(new Error(error));
  };
  const viewOf = (work) =>
    new Promise((...settle) => {
      const tag = Math.random(); // Every view of this widget hears every reply.
      waiting.set(tag, settle);
      model.send({ tag, work });
    });
  const typesetter = model.widget_manager?.rendermime?.latexTypesetter;
  const typeset = (node) => (typesetter ? typesetter.typeset(node) : window.MathJax?.typesetPromise?.([node]));
  const card = new Card(el, model.get("place"), viewOf, typeset);
  // Only once it is in the page can it ask its notebook. The course's JupyterLab sets `keeper`.
  const arrival = new ResizeObserver(() => {
    if (!el.isConnected) return;
    arrival.disconnect();
    const detail = { ...model.get("place") };
    el.dispatchEvent(new CustomEvent("kinlib-problem", { bubbles: true, detail }));
    card.start(detail.keeper);
  });
  arrival.observe(card.root);
  model.on("msg:custom", hear);
  return () => {
    model.off("msg:custom", hear);
    arrival.disconnect();
    card.close();
  };
}

export default { render };
