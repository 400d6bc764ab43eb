// Finds a paper in the key. A class has thousands of formulas, so solutions are set when opened.
const squeezed = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const entries = [...document.querySelectorAll("article")];
const search = document.querySelector("input");

search.addEventListener("input", () => {
  const words = search.value.split(/\s+/).map(squeezed);
  for (const entry of entries) {
    const known = squeezed(entry.id + entry.querySelector("bdi").textContent);
    entry.hidden = !words.every((word) => known.includes(word));
  }
  const found = entries.filter((entry) => !entry.hidden).length;
  document.querySelector("output").value = `${found} of ${entries.length}`;
});

for (const details of document.querySelectorAll("details")) {
  details.addEventListener("toggle", () => setFormulas(details.querySelectorAll(".math")), { once: true });
}
setFormulas(document.querySelectorAll(".answers .math"));
