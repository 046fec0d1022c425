// One pair's alignment, column by column. Side 0 is the query, and side 1 the target.
import { cell, pairs, run } from "./data.js";

const GAP = -1;
const WILDCARDS = { dna: "NX", protein: "X", text: "" }[run.alphabet];

export class Alignment {
  /**
   * @param {number} pair
   * @param {{path: string, skipped: number, letters: ArrayLike<string>[]}} found
   */
  constructor(pair, { path, skipped, letters }) {
    this.names = pairs[pair].map((sequence) => run.names[sequence]);
    this.letters = letters;
    this.skipped = [0, skipped];
    this.lengths = pairs[pair].map((sequence) => run.lengths[sequence]);
    this.isReversed = cell(pair, "strand") === "-";
    this.length = Number(cell(pair, "length"));
    /** For each side and column: the index of the letter, or GAP. */
    this.indices = letters.map(() => new Int32Array(this.length));
    let query = this.isReversed ? letters[0].length - Number(cell(pair, "qend")) : Number(cell(pair, "qstart")) - 1;
    let target = Number(cell(pair, "tstart")) - 1;
    let column = 0;
    for (const [, count, kind] of path.matchAll(/(\d+)([MID])/g)) {
      for (const end = column + Number(count); column < end; column++) {
        // On a circle, the letters go on from the start.
        this.indices[0][column] = kind === "D" ? GAP : query++ % letters[0].length;
        this.indices[1][column] = kind === "I" ? GAP : target++ % this.lengths[1];
      }
    }
  }

  /**
   * Null in a gap.
   * @param {number} side
   * @param {number} column
   */
  letter(side, column) {
    const index = this.indices[side][column];
    return index === GAP ? null : this.letters[side][(index - this.skipped[side] + this.lengths[side]) % this.lengths[side]];
  }

  /**
   * The position in the sequence as it was given, from 1; null in a gap.
   * @param {number} side
   * @param {number} column
   */
  position(side, column) {
    const index = this.indices[side][column];
    if (index === GAP) return null;
    return side === 0 && this.isReversed ? this.letters[0].length - index : index + 1;
  }

  /**
   * As in the format `pair`: identical, similar, different or gap.
   * @param {number} column
   */
  mark(column) {
    const [query, target] = [this.letter(0, column), this.letter(1, column)];
    if (query === null || target === null) return " ";
    return query === target ? "|" : (run.marks[query + target] ?? ".");
  }

  /**
   * Whether a column holds a letter that stands for any.
   * @param {number} column
   */
  isMissing(column) {
    return WILDCARDS.includes(this.letter(0, column) ?? "-") || WILDCARDS.includes(this.letter(1, column) ?? "-");
  }

  /**
   * The nearest difference after (step 1) or before (step -1) a column. A gap counts once.
   * @param {number} from
   * @param {number} step
   */
  difference(from, step) {
    for (let column = from + step; column >= 0 && column < this.length; column += step) {
      const continuesGap = this.indices.some((side) => side[column] === GAP && side[column - 1] === GAP);
      if (this.mark(column) !== "|" && !continuesGap && !this.isMissing(column)) return column;
    }
    return null;
  }

  /**
   * The column of a position in the target, or the nearest one.
   * @param {number} position
   */
  columnAt(position) {
    let [nearest, least] = [this.length - 1, Infinity];
    for (const [column, index] of this.indices[1].entries()) {
      const distance = Math.abs(index + 1 - Math.ceil(position));
      if (index !== GAP && distance < least) [nearest, least] = [column, distance];
    }
    return nearest;
  }
}
