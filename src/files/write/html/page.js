// Shows the overview, or the pair that the address names.
import { Alignment } from "./alignment.js";
import { cell, pairs, pathOf, plotsOf, run } from "./data.js";
import { byId, find, grouped, make, pointerIn } from "./dom.js";
import { connectHeatMap } from "./heat_map.js";
import { save } from "./saving.js";
import { connectTable } from "./table.js";
import { Viewer } from "./viewer.js";

/** The columns that sum up a pair, where the run has them. */
const TITLES = {
  identity: "Identity",
  coverage: "Coverage",
  similarity: "Similarity",
  score: "Score",
  cost: "Cost",
  distance: "Edit distance",
  lcs_length: "LCS length",
  length: "Columns",
  matches: "Matches",
  mismatches: "Mismatches",
  gaps: "Gap columns",
  unknown: "Unknown columns",
  gap_opens: "Gap opens",
  strand: "Strand",
};

const viewer = new Viewer();

/** Where the reader left the overview. */
let left = { focus: document.activeElement, y: 0 };

/** @param {number} pair */
function openPair(pair) {
  location.hash = `pair-${pair}`;
}

/** The pair to show, or null for the overview. */
function wantedPair() {
  const pair = run.isOnePair ? 0 : Number(/^#pair-(\d+)$/.exec(location.hash)?.[1]);
  return pair < pairs.length ? pair : null;
}

/** @param {number} pair */
function summary(pair) {
  const numbers = Object.entries(TITLES).map(([column, title]) => {
    const text = cell(pair, column);
    if (["identity", "coverage", "similarity"].includes(column)) return [title, text.replace(/\d$/, "$&%")];
    return [title, text.replace(/\d+/, (whole) => grouped(Number(whole)))];
  });
  const spans = ["Query", "Target"].map((title, side) => {
    const [start, end] = ["start", "end"].map((edge) => Number(cell(pair, "qt"[side] + edge)));
    const aligned = end === 0 ? "none" : `${grouped(start)}–${grouped(end)}`;
    return [title, `${aligned} of ${grouped(run.lengths[pairs[pair][side]])}`];
  });
  const known = [...numbers, ...spans].filter(([, text]) => text);
  return known.map(([title, text]) => make("div", {}, make("dt", {}, title), make("dd", {}, text)));
}

/** @param {number} pair */
async function showPair(pair) {
  const [found, plots] = await Promise.all([pathOf(pair), plotsOf(pair)]);
  if (pair !== wantedPair()) return;
  if (!byId("overview").hidden) left = { focus: document.activeElement, y: scrollY };
  byId("overview").hidden = true;
  byId("pair").hidden = false;
  const [query, target] = pairs[pair].map((sequence) => run.names[sequence]);
  byId("pair-title").textContent = `${query} against ${target}`;
  byId("numbers").replaceChildren(...summary(pair));
  // Written, and escaped, by seqcmp.
  byId("plots").innerHTML = plots ?? "";
  byId("left-out").hidden = plots !== null;
  byId("left-out").textContent =
    `This pair's ${found ? "" : "alignment, "}plots and regions are left out, to keep the page small. ` +
    `To get them, run the command under Methods on ${query} and ${target} alone.`;
  viewer.show(found && new Alignment(pair, found));
  if (run.isOnePair) return;
  scrollTo(0, 0);
  byId("pair-title").focus();
}

async function route() {
  const pair = wantedPair();
  if (pair !== null) return showPair(pair);
  if (byId("pair").hidden) return;
  byId("pair").hidden = true;
  byId("overview").hidden = false;
  viewer.show(null);
  if (left.focus instanceof HTMLElement) left.focus.focus();
  scrollTo(0, left.y);
}

/** @param {MouseEvent} event */
async function onClick(event) {
  const { target } = event;
  if (!(target instanceof HTMLElement || target instanceof SVGElement)) return;
  const { save: extension, column, from, to } = target.dataset;
  const figure = target.closest("figure");
  if (extension && figure) await save(figure, extension);
  if (column) viewer.goTo(Number(column));
  if (from) viewer.goToPosition(Number(from) + pointerIn(event, target)[0] * (Number(to) - Number(from)));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (byId("pair").hidden || event.target instanceof HTMLInputElement) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "n") viewer.jump(1);
  if (event.key === "p") viewer.jump(-1);
  if (event.key === "Escape" && !run.isOnePair) location.hash = "";
}

addEventListener("unhandledrejection", (event) => {
  byId("fault").hidden = false;
  byId("fault").textContent = `Something failed: ${event.reason}`;
});
addEventListener("hashchange", route);
addEventListener("click", onClick);
addEventListener("keydown", onKey);
byId("next-difference").addEventListener("click", () => viewer.jump(1));
byId("previous-difference").addEventListener("click", () => viewer.jump(-1));
byId("go").addEventListener("submit", (event) => {
  event.preventDefault();
  viewer.goToPosition(find("#position", HTMLInputElement).valueAsNumber);
});
history.scrollRestoration = "manual";
byId("pair-heading").hidden = run.isOnePair;
byId("overview").hidden = run.isOnePair;
if (run.order && !run.isOnePair) connectHeatMap(run.order, openPair);
connectTable(openPair);
await route();
document.body.dataset.ready = "";
