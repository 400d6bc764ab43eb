// Joins the player to the kernel.

function render({ model, el }) {
  const report = (name, news) => {
    // The time makes a drag to the same place, after a preset, count as a change.
    model.set(name, { ...news, resets: model.get("page").resets ?? 0, time: Date.now() });
    model.save_changes();
  };
  let reported;
  const onPlace = ({ angle, side }) => {
    // The branch and the half turn decide the circuit, so the kernel hears only when they change.
    const circuit = String([side, Math.sin(angle) < 0, model.get("page").resets ?? 0]);
    if (circuit !== reported) report("near", { angle, branch: side });
    reported = circuit;
  };
  const player = new Player(el, (name, value, held) => report("dragged", { name, value, held }), onPlace);
  player.root.player = player; // A stored picture hands its frame and viewpoint on to it.
  const show = () => player.show(model.get("page"));
  model.on("change:page", show);
  show();
  return () => {
    model.off("change:page", show);
    player.close();
  };
}

export default { render };
