// Shows an alignment in blocks of lines. Only the blocks in view are in the document.
import { run } from "./data.js";
import { byId, clamp, grouped, make } from "./dom.js";

/** @import { Alignment } from "./alignment.js" */

/** In pixels. */
const SIZES = { column: 10, line: 16, name: 112 };
const BLOCK_HEIGHT = 6 * SIZES.line;

/** Columns from one number of a ruler to the next. */
const TICK_SPACING = 10;
const PRINTED_WIDTH = 50;
const MOST_PRINTED = 20_000;

/**
 * Each class's name, letters and colour. The colours are Paul Tol's "light" scheme.
 * @type {Record<typeof run.alphabet, string[][]>}
 */
const CLASSES = {
  dna: [
    ["", "A", "#44bb99"],
    ["", "C", "#77aadd"],
    ["", "G", "#eedd88"],
    ["", "TU", "#ee8866"],
  ],
  protein: [
    ["hydrophobic", "AVLIMC", "#77aadd"],
    ["aromatic", "FWY", "#99ddff"],
    ["positive", "KRH", "#ee8866"],
    ["negative", "DE", "#ffaabb"],
    ["polar", "STNQ", "#44bb99"],
    ["glycine, proline", "GP", "#eedd88"],
  ],
  text: [],
};

/**
 * @param {HTMLElement} element
 * @param {string} letter
 */
function coloured(element, letter) {
  const found = CLASSES[run.alphabet].find(([, letters]) => letters.includes(letter));
  if (found) element.style.setProperty("--colour", found[2]);
  return element;
}

/**
 * Five lines: the two rows, the marks between them, and a ruler for each.
 * @param {Alignment} alignment
 * @param {number} start
 * @param {number} width
 * @param {number | null} cursor
 */
function block(alignment, start, width, cursor) {
  const columns = Array.from({ length: Math.min(width, alignment.length - start) }, (_, at) => start + at);
  /** @type {(className: string, name: string, span: (column: number) => HTMLElement) => HTMLElement} */
  const line = (className, name, span) =>
    make("div", { className }, make("span", { className: "name", title: name }, name), ...columns.map(span));
  const [rulers, rows] = [
    [0, 1].map((side) =>
      line("ruler", "", (column) => {
        const position = alignment.position(side, column);
        const isTick = position !== null && (position % TICK_SPACING === 0 || position === 1);
        return isTick ? make("span", { className: "tick" }, grouped(position)) : make("span");
      }),
    ),
    [0, 1].map((side) =>
      line("row", alignment.names[side], (column) => {
        const letter = alignment.letter(side, column);
        const span = make("span", {}, letter?.replace(/[\p{C}\p{Zl}\p{Zp}]/u, "\ufffd") ?? "-");
        span.classList.toggle("residue", letter !== null);
        span.classList.toggle("same", alignment.mark(column) === "|");
        span.classList.toggle("current", column === cursor);
        return letter === null ? span : coloured(span, letter);
      }),
    ),
  ];
  const marks = line("marks", "", (column) => make("span", {}, alignment.mark(column)));
  return make("div", { className: "block" }, rulers[0], rows[0], marks, rows[1], rulers[1]);
}

export class Viewer {
  /** @type {Alignment | null} */
  alignment = null;
  /** @type {number | null} */
  cursor = null;
  /** Columns to a block. */
  width = TICK_SPACING;
  box = byId("viewer");
  /** The number of the first block in the document. */
  first = 0;

  constructor() {
    for (const [name, size] of Object.entries(SIZES)) byId("alignment").style.setProperty(`--${name}`, `${size}px`);
    const keys = CLASSES[run.alphabet].map(([name, letters]) =>
      coloured(make("span", {}, name ? `${name} ${letters}` : [...letters].join(", ")), letters[0]),
    );
    const meaning = " Identical columns are pale. Marks: | identical, : similar, . different.";
    byId("classes").append(...keys, meaning);
    this.box.addEventListener("scroll", () => this.follow());
    // A frame later, since drawing may itself change the size.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.box);
    addEventListener("beforeprint", () => this.print());
    addEventListener("afterprint", () => byId("printed").replaceChildren());
  }

  /** @param {Alignment | null} alignment */
  show(alignment) {
    this.alignment = alignment;
    this.cursor = null;
    byId("alignment").hidden = !alignment?.length;
    byId("cursor").textContent = "";
    this.box.scrollTop = 0;
    this.fit();
  }

  /** Fits the blocks to the window, and keeps the place. */
  fit() {
    if (this.box.clientWidth === 0) return;
    const room = (this.box.clientWidth - SIZES.name) / SIZES.column;
    const [top, before] = [this.box.scrollTop, this.width];
    this.width = Math.max(1, Math.floor(room / TICK_SPACING)) * TICK_SPACING;
    byId("blocks").style.height = `${Math.ceil((this.alignment?.length ?? 0) / this.width) * BLOCK_HEIGHT}px`;
    if (this.width !== before) this.box.scrollTop = (top * before) / this.width;
    this.draw();
  }

  draw() {
    byId("blocks").replaceChildren();
    this.follow();
  }

  /** Adds the blocks that have come into view, and removes those that have left it. */
  follow() {
    const list = byId("blocks");
    const first = this.top / this.width;
    const end = first + Math.ceil(this.box.clientHeight / BLOCK_HEIGHT) + 1;
    const keptFirst = clamp(this.first, first, end);
    const keptEnd = clamp(this.first + list.children.length, first, end);
    [...list.children].forEach((old, at) => (this.first + at < first || this.first + at >= end) && old.remove());
    list.prepend(...this.blocks(first * this.width, keptFirst - first, this.width));
    list.append(...this.blocks(keptEnd * this.width, end - keptEnd, this.width));
    list.style.paddingTop = `${first * BLOCK_HEIGHT}px`;
    this.first = first;
  }

  /**
   * @param {number} start
   * @param {number} count
   * @param {number} width
   */
  blocks(start, count, width) {
    const { alignment, cursor } = this;
    if (!alignment) return [];
    const starts = Array.from({ length: count }, (_, at) => start + at * width);
    return starts.filter((at) => at < alignment.length).map((at) => block(alignment, at, width, cursor));
  }

  /** The first column in view. */
  get top() {
    return Math.floor(Math.max(0, this.box.scrollTop) / BLOCK_HEIGHT) * this.width;
  }

  /** @param {number} column */
  goTo(column) {
    const { alignment, box } = this;
    if (!alignment) return;
    this.cursor = column;
    const y = Math.floor(column / this.width) * BLOCK_HEIGHT;
    if (y < box.scrollTop || y + BLOCK_HEIGHT > box.scrollTop + box.clientHeight) box.scrollTop = y - BLOCK_HEIGHT;
    this.draw();
    byId("alignment").scrollIntoView({ block: "nearest" });
    const [query, target] = [0, 1].map((side) => {
      const position = alignment.position(side, column);
      return position === null ? "gap" : `${alignment.letter(side, column)} at ${grouped(position)}`;
    });
    byId("cursor").textContent = `Column ${grouped(column + 1)}: query ${query}, target ${target}`;
  }

  /**
   * Goes to the difference that a click on a map was aimed at, or else to the place itself.
   * @param {number} column
   */
  goNear(column) {
    const { alignment } = this;
    if (!alignment) return;
    const near = [alignment.difference(column - 1, 1), alignment.difference(column + 1, -1)].filter((at) => at !== null);
    const [nearest] = near.sort((one, other) => Math.abs(one - column) - Math.abs(other - column));
    this.goTo(Math.abs(nearest - column) <= alignment.length / 100 ? nearest : column);
  }

  /** @param {number} position */
  goToPosition(position) {
    if (this.alignment) this.goTo(this.alignment.columnAt(position));
  }

  /**
   * Goes to the next (1) or previous (-1) difference: from the cursor, unless it is out of view.
   * @param {number} step
   */
  jump(step) {
    const end = Math.ceil((this.box.scrollTop + this.box.clientHeight) / BLOCK_HEIGHT) * this.width;
    const isInView = this.cursor !== null && this.cursor >= this.top && this.cursor < end;
    const column = this.alignment?.difference(isInView ? Number(this.cursor) : this.top - Math.max(step, 0), step);
    if (typeof column === "number") this.goTo(column);
    else byId("cursor").textContent = `No difference ${step > 0 ? "after" : "before"} this place`;
  }

  /** Paper cannot scroll, so it gets all blocks, up to a limit. */
  print() {
    const length = this.alignment?.length ?? 0;
    const start = clamp(this.top, 0, Math.max(0, length - MOST_PRINTED));
    byId("printed").replaceChildren(...this.blocks(start, MOST_PRINTED / PRINTED_WIDTH, PRINTED_WIDTH));
    if (length <= MOST_PRINTED) return;
    const part = `Only columns ${grouped(start + 1)} to ${grouped(start + MOST_PRINTED)} of ${grouped(length)}`;
    const note = `${part} are printed. For all, run the command with -o alignment.pair.`;
    byId("printed").prepend(make("p", { className: "notice" }, note));
  }
}
