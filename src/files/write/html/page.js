// Shows the overview, or the pair that the address names.
import { Alignment } from "./alignment.js";
import { cell, grid, pairs, pathOf, plotsOf, run } from "./data.js";
import { byId, find, grouped, make, pointerIn } from "./dom.js";
import { connectHeatMap } from "./heat_map.js";
import { save } from "./saving.js";
import { drawStrip } from "./strip.js";
import { connectTable } from "./table.js";
import { connectThresholds } from "./thresholds.js";
import { Viewer } from "./viewer.js";

/** The columns that sum up a pair, where the run has them. */
const TITLES = {
  identity: "Identity",
  evalue: "E-value",
  bits: "Bits",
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

/**
 * @param {number} pair
 * @param {number} [position] In the target.
 */
function openPair(pair, position) {
  location.hash = position === undefined ? `pair-${pair}` : `pair-${pair}-at-${Math.ceil(position)}`;
}

/** The pair to show, or null for the overview. */
function wantedPair() {
  const pair = run.isOnePair ? 0 : Number(/^#pair-(\d+)/.exec(location.hash)?.[1]);
  return pair < pairs.length ? pair : null;
}

/** @param {number} pair */
function summary(pair) {
  const numbers = Object.entries(TITLES).map(([column, title]) => {
    const text = cell(pair, column);
    if (["identity", "coverage", "similarity"].includes(column)) return [title, text.replace(/\d$/, "$&%")];
    if (column === "evalue") return [title, text];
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
  byId("answer").hidden = !run.isOnePair;
  byId("pair").hidden = false;
  const [query, target] = pairs[pair].map((sequence) => run.names[sequence]);
  byId("pair-title").textContent = `${query} against ${target}`;
  byId("numbers").replaceChildren(...summary(pair));
  // Written, and escaped, by seqcmp.
  byId("plots").innerHTML = plots ?? "";
  byId("left-out").hidden = found !== null;
  byId("left-out").textContent =
    "This alignment is left out, to keep the page small. " +
    `To get it, run the command under Methods on ${query} and ${target} alone.`;
  const alignment = found && new Alignment(pair, found);
  viewer.show(alignment);
  drawStrip(document.getElementById("identity-plot") ? null : alignment);
  if (run.isOnePair) return;
  scrollTo(0, 0);
  byId("pair-title").focus();
  const position = /-at-(\d+)$/.exec(location.hash)?.[1];
  if (alignment && position) viewer.goNear(alignment.columnAt(Number(position)));
}

async function route() {
  const pair = wantedPair();
  if (pair !== null) return showPair(pair);
  if (byId("pair").hidden) return;
  byId("pair").hidden = true;
  byId("overview").hidden = byId("answer").hidden = false;
  viewer.show(null);
  if (left.focus instanceof HTMLElement) left.focus.focus();
  scrollTo(0, left.y);
}

/** @param {MouseEvent} event */
async function onClick(event) {
  const { target } = event;
  if (!(target instanceof HTMLElement || target instanceof SVGElement)) return;
  const { save: extension, column, position, pair, from, to } = target.dataset;
  const figure = target.closest("figure");
  if (extension && figure) await save(figure, extension);
  if (column) viewer.goTo(Number(column));
  if (position) viewer.goToPosition(Number(position));
  const [across] = pointerIn(event, target);
  const pointed = from ? Number(from) + across * (Number(to) - Number(from)) : undefined;
  if (pair) openPair(Number(pair), pointed);
  else if (pointed !== undefined) viewer.goToPosition(pointed);
  if (target.matches("#strip canvas")) viewer.goNear(Math.floor(across * (viewer.alignment?.length ?? 0)));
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
if (run.order) connectHeatMap(run.order, openPair);
if (run.order && grid) connectThresholds(run.order, grid);
connectTable(openPair);
await route();
document.body.dataset.ready = "";
