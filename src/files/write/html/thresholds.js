// Colours the heat map in three bands, between thresholds that the reader moves, and lists the clusters at each.
import { run } from "./data.js";
import { byId, find, grouped, make } from "./dom.js";
import { download } from "./saving.js";

/** The colours at the low and the high end of each band. */
const BANDS = [
  [[214, 231, 247], [146, 188, 226]],
  [[255, 241, 168], [243, 198, 69]],
  [[213, 94, 0], [140, 45, 4]],
];

/** @typedef {{sequence: number, partner: number, identity: number}} Link */

/**
 * The links of single linkage, by Prim's method: no other changes the clusters at any threshold. Each comes after that
 * of its partner. Of two sets, the rows and then the columns are the sequences; of one, the rows.
 * @param {Int32Array} cells
 * @param {number} height
 * @param {number} width
 */
function joins(cells, height, width) {
  /** @type {(one: number, other: number) => number} */
  const between = (one, other) => {
    if (run.firstTarget === 0) return Math.max(cells[one * width + other], cells[other * width + one]);
    const [row, column] = [Math.min(one, other), Math.max(one, other) - height];
    return row < height && column >= 0 ? cells[row * width + column] : -1;
  };
  const length = run.firstTarget === 0 ? height : height + width;
  const left = Array.from({ length }, (_, sequence) => ({ sequence, partner: sequence, identity: -1 }));
  /** @type {Link[]} */
  const links = [];
  while (left.length > 0) {
    const [next] = left.splice(left.reduce((best, link, at) => (link.identity > left[best].identity ? at : best), 0), 1);
    links.push({ ...next, identity: next.identity < 0 ? NaN : next.identity / 1000 });
    for (const link of left) {
      const identity = between(next.sequence, link.sequence);
      if (identity > link.identity) [link.partner, link.identity] = [next.sequence, identity];
    }
  }
  return links;
}

/**
 * A round number in each of the two widest gaps between joins, so that the clusters there are clear ones.
 * @param {number[]} heights Falling.
 * @param {number} low
 * @param {number} high
 */
function firstThresholds(heights, low, high) {
  const gaps = heights.slice(1).map((bottom, at) => [bottom, heights[at]]).filter(([bottom, top]) => top > bottom);
  const thirds = [1, 2].map((third) => [third - 0.5, third + 0.5].map((at) => low + ((high - low) * at) / 3));
  const widest = [...gaps.sort((one, other) => other[1] - other[0] - (one[1] - one[0])), ...thirds].slice(0, 2);
  const round = widest.map(([bottom, top]) => {
    const candidates = [0, 1, 2, 3].map((places) => Number(((bottom + top) / 2).toFixed(places)));
    return candidates.find((value) => value > bottom && value <= top) ?? top;
  });
  return round.sort((one, other) => one - other);
}

/**
 * @param {number} identity
 * @param {number[]} edges Of the bands, rising.
 */
function bandColour(identity, edges) {
  if (identity < 0) return [228, 228, 228];
  const band = Number(identity >= edges[1]) + Number(identity >= edges[2]);
  const share = Math.min(1, Math.max(0, (identity - edges[band]) / (edges[band + 1] - edges[band] || 1)));
  const [from, to] = BANDS[band];
  return from.map((start, channel) => Math.round(start + share * (to[channel] - start)));
}

/**
 * @param {Int32Array} cells
 * @param {number} width
 * @param {number[]} edges
 */
function recolour(cells, width, edges) {
  const fill = (/** @type {Element} */ shape, /** @type {number} */ identity) =>
    shape.setAttribute("fill", `rgb(${bandColour(identity, edges)})`);
  const stripes = document.querySelectorAll(".stripes rect");
  stripes.forEach((stripe, at) => fill(stripe, edges[0] + ((edges[3] - edges[0]) * (at + 0.5)) / stripes.length));
  document.querySelectorAll(".shades rect").forEach((shape, at) => {
    fill(shape, cells[at] / 1000);
    if (shape.nextElementSibling?.tagName !== "g") return;
    shape.nextElementSibling.setAttribute("fill", cells[at] / 1000 >= edges[2] ? "#fff" : "#000");
  });
  const image = document.querySelector(".shades image");
  if (!image) return;
  const height = cells.length / width;
  const pixels = new ImageData(width, height);
  const [words, known] = [new Uint32Array(pixels.data.buffer), new Uint32Array(100_002)];
  const word = (/** @type {number} */ value) => new Uint32Array(Uint8Array.of(...bandColour(value / 1000, edges), 255).buffer)[0];
  cells.forEach((value, at) => (words[at] = known[value + 1] ||= word(value)));
  const canvas = make("canvas", { width, height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
  image.setAttribute("style", "image-rendering: pixelated");
}

/**
 * @param {Link[]} links
 * @param {number[]} rows The sequence of each.
 * @param {number} threshold
 */
function clusterList(links, rows, threshold) {
  const roots = run.names.map((_, sequence) => sequence);
  for (const link of links) if (link.identity >= threshold) roots[rows[link.sequence]] = roots[rows[link.partner]];
  /** @type {Map<number, string[]>} */
  const members = new Map(roots.map((root) => [root, []]));
  run.names.forEach((name, sequence) => members.get(roots[sequence])?.push(name));
  const clusters = [...members.values()].sort((one, other) => other.length - one.length);
  const count = clusters.length === 1 ? "1 cluster" : `${grouped(clusters.length)} clusters, the largest`;
  return [
    make("summary", {}, `At ${threshold}% identity: ${count} of ${grouped(clusters[0].length)}`),
    make("ol", {}, ...clusters.map((names) => make("li", {}, names.join(", ")))),
  ];
}

/**
 * As `--format matrix` has it, in the order of the heat map.
 * @param {Int32Array} cells
 * @param {number[][]} sides
 */
function matrixText(cells, [rows, columns]) {
  const name = (/** @type {number} */ sequence) => run.names[sequence].replace(/^\s*[=+\-@"]/, "'$&");
  const values = (/** @type {number} */ row) =>
    columns.map((_, column) => cells[row * columns.length + column]).map((value) => (value < 0 ? "NA" : (value / 1000).toFixed(3)));
  const lines = [["query", ...columns.map(name)], ...rows.map((query, row) => [name(query), ...values(row)])];
  return lines.map((line) => `${line.join("\t")}\n`).join("");
}

/**
 * @param {number[][]} order The queries of the rows, and the targets of the columns.
 * @param {Int32Array} cells
 */
export function connectThresholds([rows, targets], cells) {
  const columns = targets.map((target) => run.firstTarget + target);
  const { dataset } = find(".stripes", SVGGElement);
  const [low, high, links] = [Number(dataset.low), Number(dataset.high), joins(cells, rows.length, columns.length)];
  const heights = links.map((link) => link.identity).filter((identity) => identity >= 0);
  const values = firstThresholds(heights.sort((one, other) => other - one), low, high);
  const lists = (run.firstTarget === 0 ? values : []).map(() => document.createElement("details"));
  const update = () => {
    const rising = [...values].sort((one, other) => one - other);
    recolour(cells, columns.length, [low, ...rising, high]);
    lists.forEach((list, at) => list.replaceChildren(...clusterList(links, rows, rising[1 - at])));
  };
  const controls = ["Lower threshold", "Upper threshold"].map((title, at) => {
    const step = high - low > 5 ? "0.1" : "0.001";
    const kinds = [{ type: "number", step: "any" }, { type: "range", min: low, max: high, step, ariaLabel: title }];
    const inputs = kinds.map((kind) => Object.assign(document.createElement("input"), /** @type {object} */ (kind)));
    for (const [index, input] of inputs.entries()) {
      input.value = `${values[at]}`;
      input.addEventListener("input", () => {
        if (Number.isNaN(input.valueAsNumber)) return;
        [values[at], inputs[1 - index].value] = [input.valueAsNumber, input.value];
        update();
      });
    }
    const label = document.createElement("label");
    label.append(`${title} (%)`, ...inputs);
    return label;
  });
  const onclick = () => download(new Blob([matrixText(cells, [rows, columns])]), "identity.tsv");
  byId("thresholds").append(...controls, make("button", { id: "save-matrix", onclick }, "Save the matrix"));
  byId("thresholds").hidden = false;
  byId("clusters").append(...lists);
  update();
}
