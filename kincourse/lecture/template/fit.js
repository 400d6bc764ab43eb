// Makes a slide's words and pictures as large as its room allows. A slide is 1280 by 720 units.

const TEXT = { least: 20, most: 36, withPicture: 32 }; // The size of prose, in units.
const SCALE = { least: 1, good: 1.2, most: 2 }; // Of a picture, against its size in the notebook.
const BOXES = "pre, table, mjx-math, img, .kinlib-demo, .kinlib-player, .widget-button";

function fits(slide) {
  const room = slide.querySelector(".room");
  const content = room.firstElementChild;
  const right = (box) => box.getBoundingClientRect().right;
  const inside = (box) => right(box) <= Math.min(right(room), right(box.closest(".words") ?? room)) + 0.5;
  return (
    content.offsetHeight <= room.clientHeight &&
    content.scrollWidth <= room.clientWidth &&
    [...content.querySelectorAll(BOXES)].every(inside)
  );
}

/** Applies the greatest value from low to high with which the slide fits, by bisection. */
function greatest(slide, low, high, apply) {
  apply(high);
  if (fits(slide)) return high;
  for (let i = 0; i < 8; i++) {
    const middle = (low + high) / 2;
    apply(middle);
    if (fits(slide)) low = middle;
    else high = middle;
  }
  apply(low);
  return low;
}

/** Words and pictures grow together, and then each takes what the other leaves. */
function arrange(slide, layout) {
  slide.dataset.layout = layout;
  const setText = (size) => slide.style.setProperty("--text", size);
  const setScale = (scale) => slide.style.setProperty("--scale", scale);
  // At 0 both are at their least. Below that they still shrink, since small beats cut off.
  const textAt = (share) => TEXT.least * (1 + share * (share < 0 ? 1 : 0.6));
  const scaleAt = (share) => SCALE.least * (1 + share * (share < 0 ? 1 : 0.4));
  const share = greatest(slide, -1, 1, (t) => (setText(textAt(t)), setScale(scaleAt(t))));
  const scale = greatest(slide, scaleAt(share), SCALE.most, setScale);
  const text = greatest(slide, textAt(share), slide.querySelector(".figure") ? TEXT.withPicture : TEXT.most, setText);
  return { layout, text, scale, share };
}

function fit(slide) {
  const has = (selector) => slide.querySelector(selector) !== null;
  const best = (extras) => {
    const layouts = has(".kinlib-controls > *") ? ["below", "beside"] : ["below"];
    const tried = layouts.map((layout) => arrange(slide, `${layout} ${extras}`));
    const stacked = tried.reduce((one, other) => (other.scale > 1.02 * one.scale ? other : one));
    if (!has(".figure") || !has(".words .part")) return stacked;
    // Words go beside their picture, unless both can be clearly larger with the words above it.
    const columns = arrange(slide, `columns below ${extras}`);
    return stacked.share > columns.share + 0.15 ? stacked : columns;
  };
  // A description, or the code above its output, is given up if it makes the rest too small.
  let choice = best("extras");
  if (has(".described") && choice.scale < SCALE.good) {
    const bare = best("");
    if (bare.scale > 1.02 * choice.scale || choice.scale < SCALE.least) choice = bare;
  } else if (has(".code + .part") && choice.text < TEXT.least) {
    choice = best("");
  }
  slide.dataset.layout = choice.layout;
  slide.style.setProperty("--text", choice.text);
  slide.style.setProperty("--scale", choice.scale);
}
