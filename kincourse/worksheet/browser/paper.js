// Puts each paper on numbered pages. A browser's own page breaks would not do: not every browser
// can repeat a name on each page, and none adds a page so that the next paper starts a new sheet.
const MM = 96 / 25.4;
const HEIGHT = 222 * MM; // Of a page, less its head, its foot and the lines that say it goes on.
const ROOM = 12 * MM; // The least room to work, for each point.
const SCRAP = 20 * MM; // Less room than this is of no use.

const emptyPage = () => ({ blocks: [], left: HEIGHT });
const roomOn = ({ left }) => (left >= SCRAP ? left : 0);

function element(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** A table that is too wide or too tall for a page is made smaller. */
function shrinkTables() {
  const tables = [...document.querySelectorAll("table")];
  const shares = tables.map(({ parentElement, offsetWidth, offsetHeight }) =>
    Math.min(parentElement.clientWidth / offsetWidth, (0.95 * HEIGHT) / offsetHeight),
  );
  tables.forEach((table, k) => shares[k] < 1 && (table.style.zoom = 0.97 * shares[k]));
}

/** A section's blocks in pages. It changes nothing, so the whole class is laid out only once. */
function plan(section) {
  const { number, points } = section.dataset;
  const [blocks, pages] = [[...section.children], [emptyPage()]];
  const edges = blocks.map((block) => block.getBoundingClientRect().top);
  edges.push(section.getBoundingClientRect().bottom);
  for (const [k, block] of blocks.entries()) {
    const height = edges[k + 1] - edges[k];
    if (height > HEIGHT) fault("A paragraph or a part is taller than a page. Split it in two.");
    if (k && height > pages.at(-1).left) pages.push(emptyPage());
    pages.at(-1).blocks.push(block);
    pages.at(-1).left -= height;
  }
  const room = pages.reduce((sum, page) => sum + roomOn(page), 0);
  if (number && room < Math.min(ROOM * points, HEIGHT / 2)) pages.push(emptyPage());
  return pages.map((page, k) => ({ ...page, number, continued: k > 0, next: pages[k + 1] }));
}

function contents(page) {
  const { blocks, number, continued, next } = page;
  for (const block of blocks) block.classList.add("block");
  const use = number ? "Your work" : "More room to work. Say for which problem.";
  const more = next?.blocks.length ? `Problem ${number} continues` : "There is more room";
  return [
    number && continued && element("h3", "", `Problem ${number}, continued`),
    ...blocks,
    number && next && element("p", "next", `${more} on the next page.`),
    roomOn(page) && element("div", "room", use),
  ].filter(Boolean);
}

function bind(paper, pages) {
  if (pages.length % 2) pages.push(emptyPage());
  const [head, foot] = paper.querySelectorAll(":scope > header, :scope > footer");
  paper.replaceChildren();
  for (const [k, page] of pages.entries()) {
    foot.querySelector(".folio").textContent = `Page ${k + 1} of ${pages.length}`;
    const side = paper.appendChild(element("div", "page"));
    side.append(head.cloneNode(true), ...contents(page), foot.cloneNode(true));
  }
}

setFormulas(document.querySelectorAll(".math"));
shrinkTables();
const papers = [...document.querySelectorAll(".paper")];
const plans = papers.map((paper) => [...paper.querySelectorAll("section")].flatMap(plan));
papers.forEach((paper, k) => bind(paper, plans[k]));
