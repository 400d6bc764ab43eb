// Reads what `kinlib/view/_render/stored.py` wrote. It may come from any notebook, so it is
// checked, and is only ever numbers and text.

import { add } from "./jupyter.js";

const MOST = 64e6; // Bytes, once inflated.

/** The page for a Player. It throws if the text is damaged. */
export async function storedPage(text) {
  const bytes = await inflated(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
  const end = bytes.indexOf(10);
  const { runs, ...page } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  const bits = summed(bytes.subarray(end + 1), runs);
  const items = JSON.parse(page.drawing).flatMap((layer) => layer.items);
  for (const [offset, ...shape] of [page.frames, ...items.flatMap(Object.values).filter(Array.isArray)]) {
    // An array that claimed more than there is could keep the painter busy for ever.
    const size = shape.reduce((a, b) => a * b, 1);
    if (!(offset + size <= bits.length) || shape.some((n) => n > MOST)) throw new Error("A damaged array.");
  }
  if (!(page.height > 0 && page.height < 1e4)) throw new Error("A damaged height.");
  return { ...page, buffer: new Uint8Array(bits.buffer) };
}

async function inflated(packet) {
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, stream) {
      if ((size += chunk.length) > MOST) throw new Error("Too large a page.");
      stream.enqueue(chunk);
    },
  });
  const stream = new Blob([packet]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream.pipeThrough(limit)).arrayBuffer());
}

/** Undoes `_steps`. */
function summed(planes, runs) {
  const size = planes.length / 4;
  const bits = new Uint32Array(size);
  let start = 0;
  for (const [rows, columns, dropped] of runs) {
    const count = rows * columns;
    if (!(count >= 0 && start + count <= size)) throw new Error("Damaged numbers.");
    for (let i = 0, sum = 0; i < count; i++) {
      let step = 0;
      for (let byte = 0; byte < 4; byte++) step |= planes[byte * size + start + i] << (8 * byte);
      sum = (sum + ((step >>> 1) ^ -(step & 1))) | 0;
      bits[start + (i % rows) * columns + Math.floor(i / rows)] = sum << dropped;
    }
    start += count;
  }
  return bits;
}

/** Adds lifeless stand-ins for the widgets of a layout. Returns the picture's place among them. */
export function addStandIns(parent, { kind, classes = [], label = "", children = [] }) {
  const own = classes.filter((name) => /^kinlib-[\w-]+$/.test(name));
  const node = add(parent, "div", own.join(" "), label);
  node.dataset.standIn = kind;
  const places = children.map((child) => addStandIns(node, child));
  return kind === "picture" ? node : places.find(Boolean);
}
