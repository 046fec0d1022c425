// The table of pairs: sorted, searched, and shown a page at a time.
import { cell, pairs, run, withAlignment } from "./data.js";
import { byId, find, grouped, make } from "./dom.js";

const PAGE_ROWS = 50;

/**
 * @typedef {object} Field
 * @property {string} title
 * @property {(pair: number) => string} text
 * @property {(pair: number) => number} key What it sorts by.
 * @property {boolean} [risesFirst]
 */

/**
 * @param {string} title
 * @param {Field["text"]} text
 * @returns {Field}
 */
function textField(title, text) {
  /** @type {Map<string, number> | undefined} */
  let places;
  const sorted = () => [...new Set(pairs.map((_, pair) => text(pair)))].sort(new Intl.Collator("en", { numeric: true }).compare);
  const key = (/** @type {number} */ pair) => (places ??= new Map(sorted().map((one, at) => [one, at]))).get(text(pair)) ?? 0;
  return { title, text, key, risesFirst: true };
}

/** @returns {Field[]} */
function tableFields() {
  const names = ["query", "target"].map((title, side) => textField(title, (pair) => run.names[pairs[pair][side]]));
  const numbers = run.columns.slice(0, run.shownColumns).map((title) => {
    const text = (/** @type {number} */ pair) => cell(pair, title);
    if (title === "description" || title === "taln") return textField(title, text);
    const number = (/** @type {number} */ pair) => Number(text(pair) + (title === "strand" ? "1" : ""));
    const risesFirst = ["evalue", "tstart", "tend"].includes(title);
    return { title, text, risesFirst, key: (/** @type {number} */ pair) => (text(pair) === "NA" ? -1 : number(pair)) };
  });
  const held = (/** @type {number} */ pair) => Number(pair < withAlignment);
  const text = (/** @type {number} */ pair) => ["numbers only", "alignment"][held(pair)];
  return [...names, ...numbers, ...(withAlignment < pairs.length ? [{ title: "in this page", text, key: held }] : [])];
}

/**
 * Whether each word of the search is in one of a pair's names, or in its description.
 * @param {string} search
 * @returns {(pair: number) => boolean}
 */
function searchFor(search) {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const holders = words.map((word) => run.names.map((name) => name.toLowerCase().includes(word)));
  const describes = (/** @type {number} */ pair, /** @type {number} */ at) => cell(pair, "description").toLowerCase().includes(words[at]);
  return (pair) => holders.every((holds, at) => holds[pairs[pair][0]] || holds[pairs[pair][1]] || describes(pair, at));
}

/** @param {(pair: number) => void} open */
export function connectTable(open) {
  const fields = tableFields();
  const search = find("#search", HTMLInputElement);
  const [previous, next] = ["#previous-page", "#next-page"].map((id) => find(id, HTMLButtonElement));
  const order = pairs.map((_, pair) => pair);
  let [matching, start] = [order, 0];

  /** @param {number} pair */
  const row = (pair) => {
    const [query, ...rest] = fields.map((field) => field.text(pair));
    const link = make("a", { href: `#pair-${pair}`, title: query }, query || "unnamed");
    const cells = [link, ...rest].map((content, at) => make("td", { className: fields[at].title }, content));
    const line = make("tr", {}, ...cells);
    line.addEventListener("click", (event) => event.target === link || open(pair));
    return line;
  };
  /** @param {number} from */
  const turnTo = (from) => {
    start = from;
    const end = Math.min(start + PAGE_ROWS, matching.length);
    find("#pairs tbody", HTMLElement).replaceChildren(...matching.slice(start, end).map(row));
    const range = `Rows ${grouped(start + 1)} to ${grouped(end)} of ${grouped(matching.length)}`;
    byId("shown-rows").textContent = end === 0 ? "No pair matches" : range;
    previous.disabled = start === 0;
    next.disabled = end === matching.length;
  };
  const filter = () => {
    matching = order.filter(searchFor(search.value));
    turnTo(0);
  };
  /** @param {number} index */
  const sortBy = (index) => {
    const { key, risesFirst } = fields[index];
    const rises = heads[index].ariaSort ? heads[index].ariaSort === "descending" : risesFirst;
    const keys = Float64Array.from(pairs, (_, pair) => (rises ? key(pair) : -key(pair)));
    order.sort((one, other) => keys[one] - keys[other]);
    for (const head of heads) head.ariaSort = null;
    heads[index].ariaSort = rises ? "ascending" : "descending";
    filter();
  };
  const heads = fields.map(({ title }, index) =>
    make("th", { scope: "col", className: title }, make("button", { onclick: () => sortBy(index) }, title)),
  );

  find("#pairs thead tr", HTMLElement).append(...heads);
  search.addEventListener("input", filter);
  previous.addEventListener("click", () => turnTo(start - PAGE_ROWS));
  next.addEventListener("click", () => turnTo(start + PAGE_ROWS));
  byId("table-title").textContent = { pairs: "Pairs", mutations: "Samples", sites: "Sites", search: "Hits" }[run.question];
  if (run.question === "pairs") sortBy(fields.findIndex((field) => field.title === "identity"));
  else filter();
}
