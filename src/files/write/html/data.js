// The data in the page. Pairs are numbered in the order in which they were given room.
import { byId } from "./dom.js";

/**
 * @typedef {object} Run
 * @property {"dna" | "protein" | "text"} alphabet
 * @property {string[]} names Of all sequences, queries first.
 * @property {number[]} lengths
 * @property {"pairs" | "mutations" | "sites" | "search"} question
 * @property {number} shownColumns How many of `columns` the table shows.
 * @property {number} firstTarget 0 if the queries are the targets.
 * @property {boolean} isMirrored One order of a pair stands for both.
 * @property {boolean} isOnePair
 * @property {boolean} isFiltered
 * @property {boolean} isCut Some pairs are not in the table.
 * @property {number[][] | null} order The heat map's queries and targets.
 * @property {Record<string, string>} marks For two different letters that are alike.
 * @property {string[]} columns
 */

/** @typedef {[end: number, lines: string][]} Shelf */

/** @type {{run: string, grid: string | null, table: string[], letters: Record<string, string>, paths: Shelf, plots: Shelf}} */
const packed = JSON.parse(byId("data").textContent);

/** @param {string} base64 */
function unzip(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/** @param {string} base64 */
async function unpack(base64) {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(await unzip(base64));
}

/** @type {Run} */
export const run = JSON.parse(await unpack(packed.run));

const tableLines = (await Promise.all(packed.table.map(unpack))).join("").split("\n").slice(0, -1);

/**
 * @param {Uint8Array} bytes
 * @param {number[][]} order
 */
function readGrid(bytes, [rows, columns]) {
  const [width, count] = [columns.length, bytes.length / 3];
  const cells = new Int32Array(count).map((_, at) => bytes[at] + 256 * (bytes[count + at] + 256 * bytes[2 * count + at]) - 1);
  for (let row = 0; row < rows.length && run.isMirrored; row++) {
    for (let column = 0; column < row; column++) cells[row * width + column] = cells[column * width + row];
  }
  return cells;
}

/** Each cell of the heat map, row by row, in thousandths of a percent; -1 if it has no identity. */
export const grid = packed.grid && run.order ? readGrid(new Uint8Array(await unzip(packed.grid)), run.order) : null;

/** The numbers of each pair's query and target. */
export const pairs = tableLines.map((line) => line.split("\t", 2).map(Number));

/**
 * One of a pair's numbers, as the TSV has it; empty if the run has no such column.
 * @param {number} pair
 * @param {string} column
 */
export function cell(pair, column) {
  const index = run.columns.indexOf(column);
  return index < 0 ? "" : tableLines[pair].split("\t", index + 3)[index + 2];
}

/**
 * @param {Shelf} shelf
 * @param {number} pair
 */
async function lineOf(shelf, pair) {
  const block = shelf.findIndex(([end]) => pair < end);
  if (block < 0) return null;
  const lines = (await unpack(shelf[block][1])).split("\n");
  return lines[pair - (shelf[block - 1]?.[0] ?? 0)];
}

/** How many pairs have their alignment in the page. */
export const withAlignment = packed.paths.at(-1)?.[0] ?? 0;

/**
 * The HTML of a pair's plots and regions, unless left out.
 * @param {number} pair
 */
export function plotsOf(pair) {
  return lineOf(packed.plots, pair);
}

/**
 * A pair's path and the letters that it runs over, unless left out. Those of the target lack the first `skipped`.
 * @param {number} pair
 */
export async function pathOf(pair) {
  const line = await lineOf(packed.paths, pair);
  if (line === null) return null;
  const [[query, target], [path, part]] = [pairs[pair], line.split("\t")];
  const ofQuery = await unpack(packed.letters[cell(pair, "strand") === "-" ? `${query}-` : query]);
  const texts = [ofQuery, part ?? (await unpack(packed.letters[target]))];
  const skipped = part === undefined ? 0 : Number(cell(pair, "tstart")) - 1;
  return { path, skipped, letters: texts.map((text) => (run.alphabet === "text" ? [...text] : text)) };
}
