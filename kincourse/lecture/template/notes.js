// The speaker's notes, their own window, and its clock.

let speaker = null;

const make = (tag, className, ...children) => {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
};

function showNotes() {
  for (const note of all(".note")) {
    const leads = note.dataset.before === String(here);
    note.hidden = (!leads && note.dataset.after !== String(here)) || !note.querySelector(".part");
    note.dataset.place = note.hidden ? "" : leads ? "before" : "after";
  }
  if (!speaker || speaker.closed) return;
  speaker.document.title = `Notes for slide ${here + 1} of ${slides.length}`;
  const notes = document.querySelector("#notes").cloneNode(true);
  const place = make("div", "place", `${here + 1} / ${slides.length} · `, ...title(slides[here]));
  const restart = Object.assign(make("button", "elapsed"), { title: "Start counting again" });
  restart.onclick = () => (startClock(), restart.blur());
  notes.prepend(make("header", "", place, make("div", "ahead", ahead()), make("time", ""), restart));
  notes.append(make("footer", "", ...preview()));
  speaker.document.body.replaceChildren(notes);
  copyStyles();
  tick();
}

function title(slide) {
  return slide.querySelector("header h2")?.cloneNode(true).childNodes ?? [];
}

/** How far off the break and the next optional part are. */
function ahead() {
  const count = (n) => `${n} slide${n === 1 ? "" : "s"}`;
  const when = (index) => (index === here + 1 ? "next" : `in ${count(index - here)}`);
  const pause = slides.findIndex((_, i) => i > here && is("break", i));
  const [first, end] = optionalPart();
  const words = pause < 0 ? [] : [`Break ${when(pause)}.`];
  if (first === here) words.push(`This is optional, for ${count(end - first)}.`);
  else if (first >= 0) words.push(`Optional part of ${count(end - first)} ${when(first)}.`);
  if (canSkip()) words.push("K skips it.");
  if (slides[here].querySelector(".waiting")) words.push("This slide is not ready yet.");
  return words.join(" ");
}

/** The words of what the next key press will show, such as the answer to a question. */
function preview() {
  const stays = step < steps(here);
  const slide = slides[stays ? here : here + 1];
  if (!slide) return ["This is the last slide."];
  const coming = all(".prose, .answer, .caption", slide).filter((part) => stepOf(part) === (stays ? step + 1 : 0));
  const words = coming.map((part) => part.cloneNode(true));
  return stays ? ["Next, on this slide:", ...words] : ["Next: ", ...title(slide), ...words];
}

/** MathJax adds its rules by script as it goes, so the text of the style elements lacks them. */
function copyStyles() {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  if (speaker.ruleCount === rules.length) return;
  speaker.ruleCount = rules.length;
  speaker.document.head.querySelector("style")?.remove();
  speaker.document.head.append(make("style", "", rules.map((rule) => rule.cssText).join("\n")));
}

/** The notes in a window of their own, for the lecturer's screen. Keys work there too. */
function openSpeaker() {
  speaker = window.open("", "kinlib-notes", "width=800,height=700");
  if (!speaker) return toggle("notes");
  speaker.document.body.className = "speaker";
  speaker.onkeydown = onKey;
  // Its own timer, since a browser slows those of a window that is covered.
  speaker.timer ??= speaker.setInterval(tick, 500);
  showNotes();
}

let began = kept.get("clock");

function startClock() {
  kept.set("clock", (began = Date.now()));
  tick();
}

function tick() {
  const now = new Date().toLocaleTimeString([], { hour: "numeric", minute: "2-digit" });
  const seconds = began ? Math.floor((Date.now() - began) / 1000) : 0;
  const elapsed = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")} elapsed`;
  for (const page of speaker && !speaker.closed ? [document, speaker.document] : [document]) {
    for (const clock of all(".words > time, header > time, .elapsed", page)) {
      const words = clock.matches("time") ? now : elapsed;
      if (clock.textContent !== words) clock.textContent = words;
    }
  }
}
