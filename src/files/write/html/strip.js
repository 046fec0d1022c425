// A whole alignment in one line, for a pair that has no plots.
import { byId, find } from "./dom.js";

/** @import { Alignment } from "./alignment.js" */

/** A shorter alignment is seen at a glance. */
const SHORTEST_STRIP = 300;

/** @param {Alignment | null} alignment */
export function drawStrip(alignment) {
  const canvas = find("#strip canvas", HTMLCanvasElement);
  const pen = canvas.getContext("2d");
  byId("strip").hidden = !alignment || alignment.length < SHORTEST_STRIP;
  if (!alignment || !pen) return;
  pen.clearRect(0, 0, canvas.width, canvas.height);
  const step = canvas.width / alignment.length;
  for (let column = 0; column < alignment.length; column++) {
    const [mark, isMissing] = [alignment.mark(column), alignment.isMissing(column)];
    if (mark === "|" && !isMissing) continue;
    pen.fillStyle = isMissing ? "#c9ced6" : mark === " " ? "#d55e00" : "#1c2430";
    pen.fillRect(Math.floor(column * step), 0, Math.ceil(step), canvas.height);
  }
}
