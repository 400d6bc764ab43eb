// Plays, scrubs and orbits a page. It needs no kernel, except to answer a dragged handle.

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
// Frames a second. Slower ones are steps, to be seen one by one; faster ones need no blending.
const BLENDED = [5, 30];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function element(parent, tag, name, attributes = {}) {
  const child = parent.appendChild(document.createElement(tag));
  child.className = `kinlib-${name}`;
  for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, value);
  return child;
}

/** Even the same text, set again, would have the browser lay out the whole page. */
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** Calls `move` for the pointer that is down on `target`, until it is lifted. */
function follow(target, event, move, done = () => {}) {
  const listening = new AbortController();
  const { signal } = listening;
  target.setPointerCapture(event.pointerId);
  target.addEventListener("pointermove", move, { signal });
  target.addEventListener("lostpointercapture", () => (listening.abort(), done()), { signal });
}

class Player {
  /** `onDrag(name, [x, y], held)` hears of a handle's new place, and `onPlace` of each frame's. */
  constructor(parent, onDrag = () => {}, onPlace = () => {}) {
    Object.assign(this, { onDrag, onPlace, cameras: [], handles: new Map(), frame: 0, playing: false });
    this.root = element(parent, "div", "player", { "data-lm-suppress-shortcuts": "true" });
    this.stage = element(this.root, "div", "stage");
    this.canvas = element(this.stage, "canvas", "canvas", { role: "img", tabindex: 0 });
    this.message = element(this.stage, "div", "message", { role: "status" });
    this.bar = element(this.root, "div", "bar");
    this.button = element(this.bar, "button", "play");
    this.scrubber = element(this.bar, "input", "scrubber", { type: "range", min: 0 });
    this.readout = element(this.bar, "span", "readout");
    this.orbit = element(this.bar, "span", "orbit");
    element(this.orbit, "span", "hint").textContent = "Drag to orbit";
    const tools = [
      ["−", "Zoom out", () => this.zoom(1 / 1.25)],
      ["+", "Zoom in", () => this.zoom(1.25)],
      ["⟲", "Reset the view", () => this.home()],
    ];
    for (const [text, title, action] of tools) {
      const tool = element(this.orbit, "button", "tool", { title, "aria-label": title });
      [tool.textContent, tool.onclick] = [text, action];
    }
    this.listen();
  }

  listen() {
    this.button.onclick = () => this.play(!this.playing);
    this.scrubber.oninput = () => this.seek(this.scrubber.valueAsNumber);
    this.canvas.onpointerdown = (event) => this.press(event);
    this.canvas.onpointermove = (event) => {
      this.canvas.style.cursor = this.target(this.locate(event))?.cursor ?? "";
    };
    // A finger on the mechanism moves it; elsewhere it scrolls the page.
    const touch = (event) => this.target(this.locate(event.touches[0]))?.distance && event.preventDefault();
    this.canvas.addEventListener("touchstart", touch, { passive: false });
    this.canvas.ondblclick = () => this.home();
    this.canvas.onkeydown = (event) => this.key(event);
    // The wheel scrolls the page, unless the reader has clicked this picture or is pinching.
    const wheel = (event) => {
      const wanted = event.ctrlKey || document.activeElement === this.canvas;
      if (!wanted || !this.target(this.locate(event))?.camera) return;
      event.preventDefault();
      this.zoom(Math.exp(-clamp(event.deltaY, -100, 100) / 500));
    };
    this.canvas.addEventListener("wheel", wheel, { passive: false });
    // A picture that is out of sight rests, or it would slow the demo that the reader is at.
    const inSight = new IntersectionObserver((entries) => {
      this.unseen = !entries.at(-1).isIntersecting;
      if (this.playing) this.play(true);
    });
    inSight.observe(this.stage);
    const resized = () => ((this.width = this.stage.clientWidth), this.draw());
    this.watchers = [new ResizeObserver(resized), new MutationObserver(() => this.draw()), inSight];
    this.watchers[0].observe(this.stage);
    this.watchers[1].observe(document.body, { attributeFilter: ["data-jp-theme-light", "data-theme"] });
  }

  close() {
    this.playing = false;
    for (const watcher of this.watchers) watcher.disconnect();
  }

  /** Shows a new page, keeping the reader's frame and viewpoint unless it is a reset. */
  show(page) {
    const { buffer, byteOffset, byteLength } = page.buffer;
    const numbers = new Float32Array(buffer.slice(byteOffset, byteOffset + byteLength));
    const [old, before] = [this.page, this.places];
    this.page = page = { ...page, numbers, layers: JSON.parse(page.drawing) };
    this.places = new Places(page);
    this.values = this.places.values;
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (old && !calm) startEasing(page, old);
    if (this.values.length / page.seconds >= BLENDED[0]) addGrips(page); // Steps are no motion.
    const fresh = !old || (old.resets ?? 0) !== (page.resets ?? 0);
    if (old && fresh) Object.assign(this, { cameras: [], wanted: undefined, held: undefined, playing: false });
    this.cameras = page.layers.map(({ camera }, i) => {
      const kept = String(old?.layers[i]?.camera) === String(camera) && this.cameras[i];
      return camera && (kept || { azimuth: camera[0], elevation: camera[1], zoom: 1 });
    });
    const redrawn = !fresh && (page.near || !this.places.sameAs(before));
    if (redrawn && old.postures) this.wanted ??= before.at(this.frame);
    if (!this.wanted) this.frame = page.start;
    else if (redrawn) this.frame = this.places.nearest(this.wanted);
    const still = this.values.length < 2;
    if (this.values.length !== before?.values.length) this.scrubber.max = this.values.length - 1;
    this.scrubber.setAttribute("aria-label", page.label || "Frame");
    this.button.hidden = this.scrubber.hidden = still;
    this.readout.hidden = still || !(page.label || page.unit); // A bare number says nothing.
    this.orbit.hidden = !this.cameras.some(Boolean);
    // Once shown, the bar stays, so that the controls below it do not jump.
    this.bar.hidden = still && this.orbit.hidden && (!old || this.bar.hidden);
    this.stage.style.aspectRatio = `${WIDTH} / ${page.height}`;
    this.root.style.setProperty("--kinlib-aspect", WIDTH / page.height);
    this.canvas.setAttribute("aria-label", page.description);
    this.canvas.style.touchAction = this.orbit.hidden ? "pan-y" : "none";
    setText(this.message, page.message);
    this.showHandles();
    if (!old && page.autoplay && !calm) this.play(true);
    this.draw();
  }

  /** `part` is how far a playing picture has gone toward the next frame. */
  draw(part = 0) {
    const { page, canvas, values, frame } = this;
    if (!page) return;
    const width = Math.round(((this.width ||= this.stage.clientWidth) || WIDTH) * devicePixelRatio);
    const height = Math.round((width * page.height) / WIDTH);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const { jpThemeLight, theme } = document.body.dataset;
    const night = theme === "auto" && matchMedia("(prefers-color-scheme: dark)").matches;
    const dark = jpThemeLight === "false" || theme === "dark" || night;
    this.root.classList.toggle("kinlib-dark", dark);
    cancelAnimationFrame(this.nextEase);
    if (ease(page)) this.nextEase = requestAnimationFrame(() => this.draw(this.playing ? this.part : 0));
    this.part = part;
    paint(canvas, page, frame + part, this.cameras, dark ? "dark" : "light");
    const step = this.places.span / values.length;
    const digits = values.every(Number.isInteger) ? 0 : clamp(Math.ceil(-Math.log10(step)), 1, 8);
    const number = Number(values[frame].toFixed(digits)).toFixed(digits).replace("-", "−");
    setText(this.readout, `${page.label ? `${page.label} = ` : ""}${number}${page.unit}`);
    if (this.scrubber.valueAsNumber !== frame) this.scrubber.value = frame;
    this.scrubber.setAttribute("aria-valuetext", this.readout.textContent);
    setText(this.button, this.playing ? "Pause" : "Play");
  }

  go(frame, part) {
    this.frame = frame;
    this.wanted = this.places.at(frame);
    if (this.page.near && this.page.postures) this.onPlace(this.wanted);
    this.draw(part);
  }

  seek(frame) {
    this.playing = false;
    this.go((frame + this.values.length) % this.values.length);
  }

  play(playing) {
    this.playing = playing;
    cancelAnimationFrame(this.request);
    let [last, owed] = [performance.now(), 0];
    const tick = (now) => {
      if (!this.playing || this.unseen) return;
      const rate = this.values.length / this.page.seconds;
      const blends = rate >= BLENDED[0] && rate < BLENDED[1];
      owed += (clamp(now - last, 0, 200) / 1000) * rate;
      last = now;
      if (blends || owed >= 1) this.go((this.frame + Math.floor(owed)) % this.values.length, blends ? owed % 1 : 0);
      owed %= 1;
      this.request = requestAnimationFrame(tick);
    };
    this.request = requestAnimationFrame(tick);
    this.draw();
  }

  turn(right, down) {
    for (const camera of this.cameras.filter(Boolean)) {
      camera.azimuth -= right / 120;
      camera.elevation = clamp(camera.elevation + down / 120, -Math.PI / 2, Math.PI / 2);
    }
    this.draw();
  }

  zoom(factor) {
    for (const camera of this.cameras.filter(Boolean)) camera.zoom = clamp(camera.zoom * factor, 0.2, 12);
    this.draw();
  }

  home() {
    this.cameras = [];
    this.show(this.page);
  }

  key(event) {
    const [right, down] = ARROWS[event.key] ?? [];
    const orbits = !this.orbit.hidden && (event.shiftKey || down || this.values.length < 2);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (right !== undefined && orbits) this.turn(12 * right, 12 * down);
    else if (right) this.seek(this.frame + right);
    else if (event.key === " ") this.play(!this.playing);
    else if (event.key === "Home") this.seek(0);
    else if (event.key === "End") this.seek(-1);
    else if ("+=-".includes(event.key)) this.zoom(event.key === "-" ? 1 / 1.25 : 1.25);
    else if (event.key === "0") this.home();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  locate({ clientX, clientY }) {
    const { left, top, width } = this.canvas.getBoundingClientRect();
    return [((clientX - left) * WIDTH) / width, ((clientY - top) * WIDTH) / width];
  }

  /** What a drag from this point does: orbit, or find the frame of least `distance`. */
  target([x, y]) {
    for (const [i, layer] of this.page?.layers.entries() ?? []) {
      const [left, top, width, height] = layer.rect;
      if (!i || x < left || x > left + width || y < top || y > top + height) continue;
      const place = grabbed(this.page, layer, this.frame, this.cameras[i], [x, y, 0]);
      if (place) return { distance: (frame, to) => apart(place(frame), to), leap: 40, cursor: "grab" };
      if (layer.camera) return { camera: true, cursor: "move" };
      const line = layer.items.find(({ style }) => style.cursor);
      const distance = (frame, [u]) => Math.abs(project(this.page, layer, line, frame)[0][0] - u);
      if (line) return { distance, leap: 1, cursor: "ew-resize" };
    }
  }

  press(event) {
    let last = this.locate(event);
    const target = event.button === 0 && this.target(last);
    if (!target) return;
    const move = (event) => {
      const point = this.locate(event);
      if (target.camera) this.turn(point[0] - last[0], point[1] - last[1]);
      else this.seek(reached(this.values.length, this.frame, (i) => target.distance(i, point), target.leap));
      last = point;
    };
    move(event);
    follow(this.canvas, event, move);
  }

  /** A handle is an unseen button over its painted ring, so that keys can move it too. */
  showHandles() {
    this.page.handles = this.page.handles.map((handle) => ({ ...handle }));
    for (const handle of this.page.handles) {
      if (!this.handles.has(handle.name)) this.handles.set(handle.name, this.addHandle(handle));
      // The kernel's answer lags the pointer: while the reader holds a handle, trust the reader.
      const held = this.held?.name === handle.name && performance.now() < this.held.until;
      this.placeHandle(handle, held ? this.held.value : handle.value);
    }
  }

  placeHandle(handle, value) {
    handle.at = handle.at.map((at, k) => at + (value[k] - handle.value[k]) * handle.scale[k]);
    handle.value = value;
    const { style } = this.handles.get(handle.name);
    style.left = `${(100 * handle.at[0]) / WIDTH}%`;
    style.top = `${(100 * handle.at[1]) / this.page.height}%`;
  }

  addHandle({ name, label }) {
    const title = `${label}: drag it, or use the arrow keys`;
    const button = element(this.stage, "button", "handle", { title, "aria-label": title });
    const moveTo = (place, until) => {
      const handle = this.page.handles.find((handle) => handle.name === name);
      const value = place(handle.at).map((at, k) =>
        clamp(handle.value[k] + (at - handle.at[k]) / handle.scale[k], ...handle.limits[k]),
      );
      this.held = { name, value, until };
      this.placeHandle(handle, value);
      this.draw();
      this.onDrag(name, value, until === Infinity);
    };
    const letGo = () => {
      if (this.held) this.onDrag(name, this.held.value, false);
      this.held = undefined;
    };
    button.onpointerdown = (event) => {
      const move = (event) => moveTo(() => this.locate(event), Infinity);
      follow(button, event, move, letGo);
    };
    button.onkeydown = (event) => {
      const step = ARROWS[event.key]?.map((sign) => sign * (event.shiftKey ? 16 : 4));
      if (!step) return;
      event.preventDefault();
      event.stopPropagation();
      moveTo(([x, y]) => [x + step[0], y + step[1]], performance.now() + 300);
    };
    button.onblur = () => (this.held = undefined);
    return button;
  }
}
