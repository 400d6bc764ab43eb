// What carries over from one page of a demo to the next: the reader's posture, and the view.

const EASING = 300; // Milliseconds.

function leastIndex(count, cost) {
  let [best, least] = [0, Infinity];
  for (let i = 0; i < count; i++) {
    const value = cost(i);
    if (value < least) [best, least] = [i, value];
  }
  return best;
}

/** From -π to π. */
const turned = (angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/** The frames' values as the reader knows them, and which side of the motion each frame is on. */
class Places {
  constructor(page) {
    const [start, count] = page.frames;
    const row = (first) => page.numbers.subarray(first, first + count);
    this.values = row(start);
    this.span = this.values.reduce((far, v) => Math.max(far, Math.abs(v - this.values[0])), 0) || 1;
    if (page.postures) [this.angles, this.branches] = [0, count].map((k) => row(page.postures[0] + k));
    else if (page.unit.trim() === "°") this.angles = this.values.map((v) => (v * Math.PI) / 180);
  }

  /** A rocker has each value twice. Without its branch, the side is whether the value is rising. */
  at(frame) {
    const { values, angles, branches } = this;
    const i = Math.min(frame, values.length - 2);
    const rise = angles ? turned(angles[i + 1] - angles[i]) : values[i + 1] - values[i];
    const side = branches ? branches[frame] : Math.sign(rise);
    return { value: values[frame], angle: angles?.[frame], side, share: frame / values.length };
  }

  sameAs({ values }) {
    return values.length === this.values.length && values.every((v, i) => v === this.values[i]);
  }

  /** Being on the other side counts for more than the frames' spacing ever does. */
  nearest({ value, angle, side, share }) {
    return leastIndex(this.values.length, (i) => {
      const place = this.at(i);
      const along = Math.abs(place.value - value) / this.span;
      const round = Math.abs(turned(place.angle - angle)) / Math.PI;
      const time = Math.abs(place.share - share);
      return (Number.isNaN(round) ? along : round) + 0.1 * (place.side !== side) + (along + time) / 1e4;
    });
  }
}

/** Starts each layer of a new page from the view that its forerunner was showing. */
function startEasing(page, old) {
  for (const [i, layer] of page.layers.entries()) {
    const before = old.layers[i];
    if (!layer.view || !before?.view || !layer.camera !== !before.camera) continue;
    const from = before.shown ?? before.view;
    const related = Math.abs(Math.log(from[0] / layer.view[0])) < 2; // Not another machine's.
    if (String(before.view) === String(layer.view)) layer.easing = before.easing;
    else if (related) layer.easing = { from, since: performance.now() };
  }
}

/** Sets the view that each layer shows now, and says whether any is still on its way. */
function ease(page) {
  for (const layer of page.layers.filter(({ easing }) => easing)) {
    const { from, since } = layer.easing;
    const left = Math.max(1 - (performance.now() - since) / EASING, 0) ** 2;
    layer.shown = layer.view.map((x, k) => x + left * (from[k] - x));
    if (!left) layer.easing = layer.shown = undefined;
  }
  return page.layers.some(({ easing }) => easing);
}
