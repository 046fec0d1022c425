// Lets the pointer and the arrow keys pick a cell of the heat map.
import { cell, grid, pairs, run } from "./data.js";
import { clamp, find, make, pointerIn } from "./dom.js";

/** @type {Record<string, number[] | undefined>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * A cell's pair, or -1, and what to say of it.
 * @param {number} query
 * @param {number} target
 * @param {number} index Of the cell.
 */
function lookUp(query, target, index) {
  const [first, second] = run.isMirrored && target < query ? [target, query] : [query, target];
  const pair = pairs.findIndex((sequences) => sequences[0] === first && sequences[1] === second);
  const names = `${run.names[query]} and ${run.names[target]}`;
  const identity = pair < 0 ? null : cell(pair, "identity");
  if (identity) {
    const coverage = cell(pair, "coverage").replace(/.+/, ", $&% coverage");
    return { pair, text: `${names}: ${identity === "NA" ? "too little overlap" : `${identity}% identity`}${coverage}` };
  }
  if (query === target) return { pair, text: `${run.names[query]} with itself` };
  if (grid && grid[index] >= 0) return { pair, text: `${names}: ${(grid[index] / 1000).toFixed(3)}% identity; its alignment is left out` };
  const reasons = [run.isFiltered && "dropped by a filter", run.isCut && "left out of this page (see the note above)"];
  return { pair, text: `${names}: ${reasons.filter(Boolean).join(", or ")}` };
}

/**
 * @param {number[][]} order The queries of the rows, and the targets of the columns.
 * @param {(pair: number) => void} open
 */
export function connectHeatMap([rows, columns], open) {
  const drawing = find("#heat-map .drawing", HTMLElement);
  const cells = find(".cells", SVGRectElement, drawing);
  const marker = make("div", { id: "marker", hidden: true });
  const readout = make("output", { id: "readout" }, "Click a cell to open its alignment, or use the arrow keys and Enter.");
  Object.assign(drawing, { tabIndex: 0, role: "application", ariaLabel: "Heat map: arrow keys move, Enter opens" });
  drawing.append(marker);
  drawing.after(readout);
  let [row, column, pair] = [0, 0, -1];

  /** @type {(toRow: number, toColumn: number) => void} */
  const pick = (toRow, toColumn) => {
    [row, column] = [clamp(toRow, 0, rows.length - 1), clamp(toColumn, 0, columns.length - 1)];
    ({ pair, text: readout.textContent } = lookUp(rows[row], run.firstTarget + columns[column], row * columns.length + column));
    const [box, origin] = [cells.getBoundingClientRect(), drawing.getBoundingClientRect()];
    const [width, height] = [box.width / columns.length, box.height / rows.length];
    const left = box.left - origin.left + column * width;
    const top = box.top - origin.top + row * height;
    marker.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
    marker.hidden = false;
  };
  /** @param {MouseEvent} event */
  const point = (event) => {
    const [across, down] = pointerIn(event, cells);
    pick(Math.floor(down * rows.length), Math.floor(across * columns.length));
  };

  cells.addEventListener("mousemove", point);
  cells.addEventListener("mouseleave", () => (marker.hidden = true));
  cells.addEventListener("click", (event) => {
    point(event);
    if (pair >= 0) open(pair);
  });
  drawing.addEventListener("keydown", (event) => {
    const move = MOVES[event.key];
    if (move && !event.altKey && !event.metaKey) {
      const stride = event.shiftKey ? 10 : 1;
      pick(row + stride * move[0], column + stride * move[1]);
      marker.scrollIntoView({ block: "nearest", inline: "nearest" });
      event.preventDefault();
    } else if (event.key === "Enter" && pair >= 0) {
      open(pair);
    }
  });
}
