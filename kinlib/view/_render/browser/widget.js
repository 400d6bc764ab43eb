// Joins the player to the kernel.

function render({ model, el }) {
  const player = new Player(el, (name, value) => {
    // The time makes a drag to the same place, after a preset, count as a change.
    const resets = model.get("page").resets ?? 0;
    model.set("dragged", { name, value, resets, time: Date.now() });
    model.save_changes();
  });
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
