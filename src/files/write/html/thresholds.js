// Colours the heat map in three bands, between thresholds that the reader moves, and lists the clusters at each.
import { cell, pairs, run } from "./data.js";
import { byId, find, grouped, make } from "./dom.js";
import { download } from "./saving.js";

/** The colours at the low and the high end of each band. */
const BANDS = [
  [[214, 231, 247], [146, 188, 226]],
  [[255, 241, 168], [243, 198, 69]],
  [[213, 94, 0], [140, 45, 4]],
];

/** Each pair that has an identity, highest first. */
function links() {
  const all = pairs.map(([query, target], pair) => ({ query, target, identity: Number(cell(pair, "identity")) }));
  return all.filter((link) => !Number.isNaN(link.identity)).sort((one, other) => other.identity - one.identity);
}

/**
 * Those links that join two clusters, by single linkage. No other changes the clusters at any threshold.
 * @param {ReturnType<typeof links>} all
 */
function joins(all) {
  const parents = run.names.map((_, sequence) => sequence);
  const rootOf = (/** @type {number} */ sequence) => {
    while (parents[sequence] !== sequence) sequence = parents[sequence] = parents[parents[sequence]];
    return sequence;
  };
  const joining = all.filter(({ query, target }) => {
    const [one, other] = [rootOf(query), rootOf(target)];
    parents[one] = other;
    return one !== other;
  });
  return { joining, rootOf };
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
  if (Number.isNaN(identity)) return [228, 228, 228];
  const band = Number(identity >= edges[1]) + Number(identity >= edges[2]);
  const share = Math.min(1, Math.max(0, (identity - edges[band]) / (edges[band + 1] - edges[band] || 1)));
  const [from, to] = BANDS[band];
  return from.map((start, channel) => Math.round(start + share * (to[channel] - start)));
}

/**
 * @param {number[][]} cells
 * @param {number[]} edges
 */
function recolour(cells, edges) {
  const fill = (/** @type {Element} */ shape, /** @type {number} */ identity) =>
    shape.setAttribute("fill", `rgb(${bandColour(identity, edges)})`);
  const [stripes, flat] = [document.querySelectorAll(".stripes rect"), cells.flat()];
  stripes.forEach((stripe, at) => fill(stripe, edges[0] + ((edges[3] - edges[0]) * (at + 0.5)) / stripes.length));
  document.querySelectorAll(".shades rect").forEach((shape, at) => {
    fill(shape, flat[at]);
    if (shape.nextElementSibling?.tagName !== "g") return;
    shape.nextElementSibling.setAttribute("fill", flat[at] >= edges[2] ? "#fff" : "#000");
  });
  const image = document.querySelector(".shades image");
  if (!image) return;
  const [width, height] = [cells[0].length, cells.length];
  const pixels = new ImageData(width, height);
  flat.forEach((identity, at) => pixels.data.set([...bandColour(identity, edges), 255], 4 * at));
  const canvas = make("canvas", { width, height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
  image.setAttribute("style", "image-rendering: pixelated");
}

/**
 * @param {ReturnType<typeof links>} joining
 * @param {number} threshold
 */
function clusterList(joining, threshold) {
  const { rootOf } = joins(joining.filter((link) => link.identity >= threshold));
  /** @type {Map<number, string[]>} */
  const members = new Map();
  run.names.forEach((name, sequence) => members.set(rootOf(sequence), [...(members.get(rootOf(sequence)) ?? []), name]));
  const clusters = [...members.values()].sort((one, other) => other.length - one.length);
  const count = clusters.length === 1 ? "1 cluster" : `${grouped(clusters.length)} clusters, the largest`;
  return [
    make("summary", {}, `At ${threshold}% identity: ${count} of ${grouped(clusters[0].length)}`),
    make("ol", {}, ...clusters.map((names) => make("li", {}, names.join(", ")))),
  ];
}

/**
 * As `--format matrix` has it, in the order of the heat map.
 * @param {number[][]} cells
 * @param {number[][]} sides
 */
function matrixText(cells, [rows, columns]) {
  const name = (/** @type {number} */ sequence) => run.names[sequence].replace(/^\s*[=+\-@"]/, "'$&");
  const values = (/** @type {number[]} */ row) => row.map((value) => (Number.isNaN(value) ? "NA" : value.toFixed(3)));
  const lines = [["query", ...columns.map(name)], ...cells.map((row, at) => [name(rows[at]), ...values(row)])];
  return lines.map((line) => `${line.join("\t")}\n`).join("");
}

/** @param {number[][]} order The queries of the rows, and the targets of the columns. */
export function connectThresholds([rows, targets]) {
  const [all, columns] = [links(), targets.map((target) => run.firstTarget + target)];
  const [rowOf, columnOf] = [rows, columns].map((side) => new Map(side.map((sequence, at) => [sequence, at])));
  const cells = rows.map((query) => columns.map((target) => (query === target ? 100 : NaN)));
  for (const { query, target, identity } of all) {
    const [row, column] = [Number(rowOf.get(query)), Number(columnOf.get(target))];
    cells[row][column] = identity;
    if (run.isMirrored) cells[column][row] = identity;
  }
  const { dataset } = find(".stripes", SVGGElement);
  const [low, high, { joining }] = [Number(dataset.low), Number(dataset.high), joins(all)];
  const values = firstThresholds(joining.map((link) => link.identity), low, high);
  const lists = (run.firstTarget === 0 ? values : []).map(() => document.createElement("details"));
  const update = () => {
    const rising = [...values].sort((one, other) => one - other);
    recolour(cells, [low, ...rising, high]);
    lists.forEach((list, at) => list.replaceChildren(...clusterList(joining, rising[1 - at])));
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
