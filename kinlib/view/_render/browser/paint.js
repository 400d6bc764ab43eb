// Paints one frame of a page on a canvas. `shapes.py` and `still.py` do the same in Python.

const WIDTH = 800;
const BACK = 0;
const PINS = 3;
const WORDS = 4;
const PIECE = 16;
const LIGHT = [-0.35, -0.55, 0.76];
const FONT = 'system-ui, "Segoe UI", Roboto, "DejaVu Sans", sans-serif';

/** This frame's part of a stored array, which is [offset, frames, ...shape]. */
function slice(page, stored, frame) {
  const size = stored.slice(2).reduce((a, b) => a * b, 1);
  const start = stored[0] + (frame % stored[1]) * size;
  return page.numbers.subarray(start, start + size);
}

/** As `slice`, for a time that may lie between two frames. A jump, as of a branch, is not blended. */
function blend(page, stored, time) {
  const [frame, part] = [Math.floor(time), time % 1];
  const now = slice(page, stored, frame);
  if (!part || stored[1] === 1) return now;
  const [last, next, later] = [stored[1] - 1, 1, 2].map((k) => slice(page, stored, frame + k));
  const step = (from, to) => from.reduce((most, x, i) => Math.max(most, Math.abs(to[i] - x) || 0), 0);
  const [before, after] = [step(last, now), step(next, later)];
  // Where a smooth motion turns back, one step is three times the next.
  if (step(now, next) > 3.5 * Math.min(before || after, after || before)) return now;
  return now.map((x, i) => x + (part * (next[i] - x) || 0));
}

/** The item's points as [x, y, depth] on the page. */
function project(page, layer, item, time, camera) {
  const numbers = blend(page, item.points, time);
  const pose = item.pose && blend(page, item.pose, time);
  const eye = camera && eyeMatrix(camera, layer.rect);
  const [, , all, d] = item.points;
  const points = [];
  const [first, end] = item.corner === undefined ? [0, all] : [item.corner, item.corner + 1];
  for (let i = first; i < (item.style.grow ? Math.min(end, Math.floor(time) + 1) : end); i++) {
    let point = [numbers[d * i], numbers[d * i + 1], d === 3 ? numbers[d * i + 2] : 0];
    if (pose) point = transform(pose, point);
    point = eased(layer, point);
    points.push(eye ? transform(eye, point) : point);
  }
  return points;
}

/** Where a point is seen while its layer's view is still on its way. */
function eased({ view, shown }, point) {
  return shown ? point.map((x, k) => shown[k + 1] + ((x - view[k + 1]) * shown[0]) / view[0]) : point;
}

function transform(m, [x, y, z]) {
  return [
    m[0] * x + m[1] * y + m[2] * z + m[3],
    m[4] * x + m[5] * y + m[6] * z + m[7],
    m[8] * x + m[9] * y + m[10] * z + m[11],
  ];
}

function eyeMatrix({ azimuth, elevation, zoom }, [left, top, width, height]) {
  const [ca, sa] = [zoom * Math.cos(azimuth), zoom * Math.sin(azimuth)];
  const [ce, se] = [Math.cos(elevation), Math.sin(elevation)];
  const [x, y] = [left + width / 2, top + height / 2];
  return [-sa, ca, 0, x, se * ca, se * sa, -ce * zoom, y, ce * ca, ce * sa, se * zoom, 0];
}

const finite = (p) => Number.isFinite(p[0] + p[1] + p[2]);
const minus = (p, q) => [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
const along = (p, v, t) => [p[0] + t * v[0], p[1] + t * v[1], p[2] + t * v[2]];
const meanDepth = (points) => points.reduce((sum, p) => sum + p[2], 0) / points.length;
const path = (xy, style, depth = meanDepth(xy)) => ({ kind: "path", xy, style, depth });

const MAKERS = {
  *line(points, { style }, array, frame, split) {
    const runs = [[]];
    for (const point of points) finite(point) ? runs.at(-1).push(point) : runs.push([]);
    for (let run of runs.filter((run) => run.length > 1)) {
      const shaft = minus(run[0], run[1]);
      const length = Math.hypot(shaft[0], shaft[1]);
      if (style.head && length > 0) {
        const share = Math.min(6 + 2.4 * style.width, 0.6 * length) / length;
        const base = along(run[1], shaft, share);
        const sides = [1, -1].map((s) => along(base, [-shaft[1], shaft[0], 0], 0.38 * s * share));
        const head = { fill: style.stroke, closed: true, alpha: style.alpha };
        yield path([run[1], ...sides], head, run[1][2]);
        run = [run[0], along(run[1], shaft, 0.8 * share)];
      }
      if (split && !style.fill) yield* pieces(run, style);
      else yield path(run, style);
    }
  },

  *mark(points, { style }, array) {
    const angle = array("angle")?.[0] ?? 0;
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    for (const [x, y, z] of Number.isFinite(angle) ? points.filter(finite) : []) {
      for (const part of style.glyph) {
        const xy = (part.xy ?? [[0, 0]]).map(([u, v]) => [x + c * u - s * v, y - s * u - c * v]);
        const kind = part.xy ? "path" : "circle";
        yield { kind, xy, style: { ...part, alpha: style.alpha }, depth: z + PIECE };
      }
    }
  },

  *faces(points, { style }) {
    const k = style.corners;
    for (let i = 0; i < points.length; i += k) {
      const face = points.slice(i, i + k);
      if (!face.every(finite)) continue;
      const [u, v] = [minus(face[k >> 1], face[0]), minus(face[(3 * k) >> 2], face[k >> 2])];
      const n = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
      const lit = Math.abs(n[0] * LIGHT[0] + n[1] * LIGHT[1] + n[2] * LIGHT[2]);
      yield path(face, { ...style, closed: true, light: lit / (Math.hypot(...n) || 1) });
    }
  },

  *text([point], { style }, array, frame) {
    const [right, up] = array("offset") ?? [0, 0];
    const at = [point[0] + right, point[1] - up, 0];
    const text = style.texts[frame % style.texts.length];
    if (finite(at)) yield { kind: "text", xy: [at], style: { ...style, text } };
  },

  *image(xy, item, array) {
    yield { kind: "image", xy, style: item.style, item, cells: array("cells") };
  },
};

function* pieces(run, style) {
  let [piece, length, flat, drawn] = [[run[0]], 0, 0, 0];
  for (let i = 0; i < run.length - 1; i++) {
    const vector = minus(run[i + 1], run[i]);
    const step = Math.hypot(...vector);
    const parts = Math.min(Math.floor(step / PIECE) + 1, 40);
    for (let part = 1; part <= parts; part++) {
      piece.push(along(run[i], vector, part / parts));
      length += step / parts;
      flat += Math.hypot(vector[0], vector[1]) / parts;
      if (length >= PIECE / 2 || (i === run.length - 2 && part === parts)) {
        yield path(piece, { ...style, drawn });
        [piece, length, drawn] = [[piece.at(-1)], 0, flat];
      }
    }
  }
}

function shapes(page, layer, time, camera) {
  const [found, frame] = [[], Math.floor(time)];
  for (const item of layer.items) {
    const array = (name) => item[name] && blend(page, item[name], name === "cells" ? frame : time);
    if (item.when && !slice(page, item.when, frame)[0]) continue;
    const pinned = { [BACK]: -1e30, [WORDS]: 1e30 }[item.order];
    const points = project(page, layer, item, time, camera);
    for (const shape of MAKERS[item.kind](points, item, array, frame, camera && !pinned)) {
      shape.depth = pinned ?? shape.depth;
      found.push(shape);
    }
  }
  return camera ? found.sort((a, b) => a.depth - b.depth) : found;
}

const channels = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));

function paintPath(pen, { kind, xy, style }, color) {
  pen.beginPath();
  if (kind === "circle") pen.arc(xy[0][0], xy[0][1], style.r, 0, 2 * Math.PI);
  else for (const point of xy) pen.lineTo(point[0], point[1]);
  if (style.closed) pen.closePath();
  const alpha = style.alpha ?? 1;
  let [fill, line, width] = [color(style.fill), color(style.stroke), style.width ?? 1];
  if (style.light !== undefined) {
    const lit = channels(fill).map((c) => (0.82 * c + 46) * (0.6 + 0.4 * style.light));
    fill = `rgb(${lit})`;
    if (style.edges) line = `rgb(${lit.map((c) => 0.6 * c)})`;
    else if (alpha === 1) [line, width] = [fill, 0.6];
  }
  const cut = style.drawn !== undefined;
  const stroke = (ink, thickness, butt) => {
    [pen.strokeStyle, pen.lineWidth, pen.lineCap] = [ink, thickness, butt ? "butt" : "round"];
    if (thickness > 0) pen.stroke();
  };
  if (fill) {
    [pen.globalAlpha, pen.fillStyle] = [alpha * (style.fillAlpha ?? 1), fill];
    pen.fill();
  }
  pen.globalAlpha = alpha;
  pen.setLineDash(style.dashed ? [6, 5] : []);
  pen.lineDashOffset = style.drawn ?? 0;
  if (style.outline && alpha === 1) stroke(color("ink"), width + 2.2, cut);
  if (line) stroke(line, width, style.dashed || (cut && alpha < 1));
}

function paintText(pen, { xy, style }, color) {
  pen.save();
  pen.translate(xy[0][0], xy[0][1]);
  if (style.upright) pen.rotate(-Math.PI / 2);
  pen.font = `${style.bold ? "bold " : ""}${style.size}px ${FONT}`;
  [pen.textAlign, pen.textBaseline, pen.globalAlpha] = [style.align, "middle", style.alpha ?? 1];
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [color(style.fill), color("paper"), 3];
  pen.setLineDash([]);
  if (style.halo) pen.strokeText(style.text, 0, 0);
  pen.fillText(style.text, 0, 0);
  pen.restore();
}

function paintImage(pen, { xy: [from, to], style, item, cells }, color) {
  if (item.paper !== color("paper")) {
    const [rows, columns] = item.cells.slice(2);
    const table = style.colors.map((c) => (c ? [...channels(color(c)), 255] : [0, 0, 0, 0]));
    const image = new ImageData(columns, rows);
    cells.forEach((cell, i) => image.data.set(table[cell], 4 * i));
    [item.paper, item.bitmap] = [color("paper"), new OffscreenCanvas(columns, rows)];
    item.bitmap.getContext("2d").putImageData(image, 0, 0);
  }
  pen.globalAlpha = style.alpha;
  pen.drawImage(item.bitmap, from[0], from[1], to[0] - from[0], to[1] - from[1]);
}

const PAINTERS = { path: paintPath, circle: paintPath, text: paintText, image: paintImage };

function paint(canvas, page, time, cameras, theme) {
  const pen = canvas.getContext("2d", { alpha: false });
  const color = (name) => page.themes[theme][name] ?? name;
  const scale = canvas.width / WIDTH;
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  [pen.globalAlpha, pen.fillStyle, pen.lineJoin] = [1, color("paper"), "round"];
  pen.fillRect(0, 0, WIDTH, page.height + 1);
  page.layers.forEach((layer, i) => {
    pen.save();
    pen.beginPath();
    pen.rect(...layer.rect);
    pen.clip();
    for (const shape of shapes(page, layer, time, cameras[i])) {
      PAINTERS[shape.kind](pen, shape, color);
    }
    pen.restore();
  });
  if (page.message) {
    [pen.globalAlpha, pen.fillStyle] = [0.7, color("paper")];
    pen.fillRect(0, 0, WIDTH, page.height + 1);
  }
  for (const { at, panel } of page.handles) {
    const xy = [eased(page.layers[panel + 1] ?? {}, at)];
    paintPath(pen, { kind: "circle", xy, style: page.handleStyle }, color);
  }
}
