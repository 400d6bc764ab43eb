// Lets the reader run through the frames by dragging a mechanism, with no line to ask for it.

const GRIP = [{ r: 13, fill: "orange", fillAlpha: 0.35, stroke: "orange", width: 1.2 }]; // As in glyphs.py.
const REACH = { grip: 22, bar: 9 };
const LEAST_TRAVEL = 20;

const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
const moves = (item) => item.points[1] > 1 || item.pose?.[1] > 1;
const isBlock = ({ glyph }) => glyph?.length === 1 && glyph[0].closed && glyph[0].stroke === "ink";

function isBody({ kind, style }) {
  return kind === "faces" || style.outline || (style.closed && style.stroke) || isBlock(style);
}

/** The corner of any of these items that travels farthest, unless none travels far. */
function farthestCorner(page, layer, items) {
  let best = { travel: LEAST_TRAVEL };
  for (const item of items) {
    const frames = [0, 1, 2, 3, 4, 5, 6].map((k) => Math.floor((k * page.frames[1]) / 7));
    const seen = frames.map((frame) => project(page, layer, item, frame));
    for (const corner of seen[0].keys()) {
      const path = seen.map((points) => points[corner]).filter(finite);
      const travel = path.reduce((sum, p, k) => sum + Math.hypot(...minus(p, path.at(k - 1))), 0) / 2;
      if (travel > best.travel * 1.01) best = { travel, item, corner };
    }
  }
  return best.item && best;
}

/** Marks each drawing's input, which is its red body; with none, the body that moves the most. */
function addGrips(page) {
  for (const layer of page.layers.filter(({ items }) => !items.some(({ style }) => style.grip))) {
    const bodies = layer.items.filter((item) => moves(item) && isBody(item));
    const red = ({ style }) => ["input", "red"].includes(style.glyph?.[0].fill ?? style.stroke ?? style.fill);
    const solid = bodies.filter(({ kind, style }) => style.alpha === 1 || kind === "faces");
    const bars = solid.filter(({ kind }) => kind !== "faces");
    let found;
    for (const items of [bars.filter(red), solid.filter(red), bars, solid]) {
      found ??= farthestCorner(page, layer, items);
    }
    if (!found) continue;
    const { item, corner } = found;
    const grip = { ...item, kind: "mark", corner, angle: null, style: { glyph: GRIP, grip: true } };
    grip.order = layer.camera ? WORDS : PINS; // In space, solids would hide it.
    layer.items.splice(layer.items.findLastIndex(({ order }) => order < grip.order) + 1, 0, grip);
  }
}

/** What the pointer takes hold of: a grip, or in the plane any moving bar. It gives its place. */
function grabbed(page, layer, frame, camera, pointer) {
  const shown = layer.items.filter((item) => !item.when || slice(page, item.when, frame)[0]);
  const points = (item, frame) => project(page, layer, item, frame, camera);
  for (const item of shown.filter(({ style }) => style.grip)) {
    if (apart(points(item, frame)[0], pointer) < REACH.grip) return (frame) => points(item, frame)[0];
  }
  for (const item of camera ? [] : shown.filter((item) => item.style.outline && moves(item)).reverse()) {
    const ends = points(item, frame);
    for (let k = 1; k < ends.length; k++) {
      const [bar, arm] = [minus(ends[k], ends[k - 1]), minus(pointer, ends[k - 1])];
      const share = clamp((bar[0] * arm[0] + bar[1] * arm[1]) / (bar[0] ** 2 + bar[1] ** 2), 0, 1);
      const on = (ends) => along(ends[k - 1], minus(ends[k], ends[k - 1]), share);
      if (apart(on(ends), pointer) < REACH.bar) return (frame) => on(points(item, frame));
    }
  }
}

/** The frame of least `distance` that the motion leads to from here, so that no branch is jumped.
 * One that it does not lead to must be nearer by `leap`. */
function reached(count, frame, distance, leap) {
  const cost = Array.from({ length: count }, (_, i) => distance(i)).map((d) => (d >= 0 ? d : Infinity));
  let best = frame;
  for (const way of [1, count - 1]) {
    let i = frame;
    for (let n = 1; n < count && cost[(i + way) % count] <= cost[i] + 1e-3; n++) {
      i = (i + way) % count;
      if (cost[i] < cost[best] - 1e-3) best = i;
    }
  }
  const steps = (i) => Math.min(Math.abs(i - frame), count - Math.abs(i - frame));
  const anywhere = leastIndex(count, (i) => cost[i] + (12 * steps(i)) / count);
  return cost[anywhere] + leap < cost[best] ? anywhere : best;
}
