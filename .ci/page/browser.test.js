// Uses reports as a reader does, and compares what they show with the TSV of the same run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const scratch = mkdtempSync(join(tmpdir(), "seqcmp-page-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
const reportPath = join(scratch, "report.html");
const faults = [];

afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  assert.deepEqual(faults.splice(0), []);
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

const seqcmp = (...words) => execFileSync(process.env.SEQCMP, words, { encoding: "utf8", maxBuffer: 1 << 30 });
const fields = (text) => text.split("\n").slice(0, -1).map((line) => line.split("\t"));
const tsv = (run, columns) => fields(seqcmp(...run, "--columns", columns)).slice(1);

function fasta(name, records) {
  writeFileSync(join(scratch, name), records.map(([id, letters]) => `>${id}\n${letters}\n`).join(""));
  return join(scratch, name);
}

let seed = 1;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const bases = (length) => Array.from({ length }, () => "ACGT"[below(4)]).join("");
const mutated = (letters, oneIn) => letters.replace(/./g, (base) => (below(oneIn) ? base : bases(below(3))));

async function report(run, width = 1280) {
  seqcmp(...run, "-o", reportPath);
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(reportPath).href);
  await page.waitForSelector("body[data-ready]");
  return page;
}

const table = (page, id) =>
  page.$$eval(`#${id} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

/** The two rows of the blocks that are in the document. */
const shownRows = (page, id = "viewer") =>
  page.$$eval(`#${id} .row`, (rows) =>
    [0, 1].map((side) => {
      const own = rows.filter((_, index) => index % 2 === side);
      return own.map((row) => row.textContent.slice(row.firstChild.textContent.length)).join("");
    }),
  );

async function assertShows(page, run, query, target) {
  await page.waitForSelector("#viewer .row");
  const columns = "query,target,identity,qaln,taln";
  const [, , identity, ...rows] = tsv(run, columns).find((row) => row[0] === query && row[1] === target);
  assert.equal(await page.textContent("#pair-title"), `${query} against ${target}`);
  assert.equal(await page.textContent("#numbers dd"), `${identity}%`);
  assert.deepEqual(await shownRows(page), rows);
}

async function back(page) {
  await page.keyboard.press("Escape");
  await page.waitForSelector("#overview");
}

/** Clicks where the row and the column with these printed names cross. */
async function clickCell(page, row, column) {
  const across = await page.locator("#heat-map text[transform]", { hasText: column }).boundingBox();
  const down = await page.locator("#heat-map text:not([transform])", { hasText: row }).boundingBox();
  await page.mouse.click(across.x + across.width / 2, down.y + down.height / 2);
}

const globins = ["align", "data/globins.fa"];

test("the table has the numbers of the TSV", async () => {
  for (const run of [globins, ["lcs", "data/globins.fa"], ["edit", "data/16s.fa", "--strand", "both", "--top", "2"]]) {
    const page = await report(run);
    const columns = await page.locator("#pairs th").allTextContents();
    assert.deepEqual((await table(page, "pairs")).sort(), tsv(run, columns.join()).sort());
  }
});

test("a circle is shown across its origin, and a pair without overlap has no identity", async () => {
  const circle = bases(400);
  const records = [["map circular=true", circle], ["clone", mutated(circle.slice(150) + circle.slice(0, 150), 40)], ["blank", "NNNN"]];
  const run = ["identity", fasta("circles.fa", records), "--quiet"];
  const page = await report(run);
  const columns = await page.locator("#pairs th").allTextContents();
  assert.deepEqual(await table(page, "pairs"), tsv(run, columns.join()));
  assert.match(await page.textContent("#heat-map"), /No overlap/);
  await page.click("#pairs tbody td:nth-child(3)");
  await assertShows(page, run, "map", "clone");
});

test("the table sorts, searches, and opens a row", async () => {
  const page = await report(globins);
  const scores = tsv(globins, "score").map(Number).sort((a, b) => b - a);
  for (const expected of [scores, [...scores].reverse()]) {
    await page.click("th button:text-is('score')");
    assert.deepEqual((await table(page, "pairs")).map((row) => Number(row[4])), expected);
  }
  await page.fill("#search", "myg hba_hu");
  assert.equal((await table(page, "pairs")).length, 1);
  await page.click("#pairs tbody td:nth-child(3)");
  await assertShows(page, globins, "HBA_HUMAN", "MYG_PHYCA");
  assert.match(await page.textContent("#methods"), /seqcmp align data\/globins\.fa.*BLOSUM62.*--identity columns/s);
});

test("a cell opens its alignment from either half, and in a rectangle", async () => {
  let page = await report(globins);
  await clickCell(page, "HBB_HORSE", "GLB5_PETMA");
  await assertShows(page, globins, "HBB_HORSE", "GLB5_PETMA");
  const marks = await page.$$eval("#viewer .marks", (lines) => lines.map((line) => line.textContent).join(""));
  const similar = tsv(globins, "query,target,similarity").find((row) => `${row}`.startsWith("HBB_HORSE,GLB5"))[2];
  assert.equal(((100 * marks.replace(/[. ]/g, "").length) / marks.length).toFixed(3), similar);
  await back(page);
  await clickCell(page, "LGB2_LUPLU", "HBA_HUMAN");
  await assertShows(page, globins, "HBA_HUMAN", "LGB2_LUPLU");

  const [a, b] = [bases(200), bases(200)];
  const reversed = [...mutated(b.slice(20, 150), 15)].reverse().map((base) => "TGCA"["ACGT".indexOf(base)]);
  const queries = fasta("q.fa", [["q1", a.slice(50)], ["q2", `${bases(9)}${reversed.join("")}`], ["q3", mutated(a, 9)]]);
  const run = ["align", queries, fasta("t.fa", [["t1", a], ["t2", b]]), "--mode", "local", "--strand", "both"];
  page = await report(run);
  await clickCell(page, "q2", "t2");
  await assertShows(page, run, "q2", "t2");
  assert.match(await page.textContent("#numbers"), /Strand-/);
});

test("the keyboard alone reaches an alignment, in a narrow window", async () => {
  const page = await report(globins, 380);
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok((await overflow()) <= 0);
  for (const key of ["Tab", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await page.waitForSelector("#viewer .row");
  assert.equal(await page.textContent("#pair-title"), "HBB_HUMAN against HBB_HORSE");
  await page.keyboard.press("n");
  assert.equal(await page.textContent("#cursor"), "Column 2: query H at 2, target Q at 2");
  assert.ok((await overflow()) <= 0);
  await back(page);
  assert.equal(await page.evaluate(() => document.activeElement.role), "application");
});

test("a 200 kb pair shows its regions, and jumps from difference to difference", async () => {
  const target = bases(200_000);
  const query = `${mutated(target.slice(0, 90_000), 200)}${mutated(target.slice(90_000, 99_000), 6)}${target.slice(99_000)}`;
  const run = ["edit", fasta("long.fa", [["q", query], ["t", target]])];
  const page = await report(run);
  const shown = (await table(page, "regions")).map((row) => row.slice(0, 4).join(" ").replaceAll(",", ""));
  const bed = fields(seqcmp(...run, "--format", "regions"));
  assert.deepEqual(shown, bed.map((row) => `${+row[1] + 1}–${row[2]} ${+row[6] + 1}–${row[7]} ${row[8]} ${row[9]}`));

  const [[qaln, taln]] = tsv(run, "qaln,taln");
  const column = async () => Number(/[\d,]+/.exec(await page.textContent("#cursor"))[0].replace(",", "")) - 1;
  await page.fill("#position", "150000");
  await page.press("#position", "Enter");
  assert.match(await page.textContent("#cursor"), /target . at 150,000$/);
  await page.click("#previous-difference");
  const last = await column();
  assert.ok(qaln[last] !== taln[last] && qaln.slice(last + 3) === taln.slice(last + 3));
  const rows = await shownRows(page);
  const start = qaln.indexOf(rows[0]);
  assert.ok(start >= 0 && start <= last && last < start + rows[0].length && rows[0].length < 2000);
  assert.equal(rows[1], taln.slice(start, start + rows[1].length));
  for (const blocks of [2, -3, 40, 0]) {
    const top = await page.$eval("#viewer", async (box, by) => {
      box.scrollTop += by * box.querySelector(".block").offsetHeight;
      await new Promise(requestAnimationFrame);
      const block = box.querySelector(".block");
      return Math.floor(box.scrollTop / block.offsetHeight) * block.querySelector(".marks").textContent.length;
    }, blocks);
    assert.equal((await shownRows(page))[0], qaln.slice(top, top + rows[0].length));
  }
});

test("names show as text", async () => {
  const names = ["</script><b>x", `<img/src=x/onerror=console.log(1)>`, `<!--"'&amp;{{data}}`];
  const run = ["align", fasta("odd.fa", names.map((name) => [name, bases(40)]))];
  const page = await report(run);
  const labels = await page.locator("#heat-map text").allTextContents();
  assert.ok(labels.includes(names[0]) && labels.includes(names[2]));
  await page.fill("#search", "</script> <!--");
  await page.click("#pairs tbody a");
  await assertShows(page, run, names[0], names[2]);
  assert.ok((await page.locator("#dot-plot text").allTextContents()).includes(`Position in ${names[0]}`));
});

test("any text is aligned by character", async () => {
  const run = ["edit", "--text", "na😀ve<b>", "n😀ïve<i>"];
  await assertShows(await report(run), run, "query", "target");
});

test("figures save as SVG and PNG, and paper gets the whole alignment", async () => {
  const run = ["align", "data/mito_human.fa", "data/mito_orangutan.fa"];
  const page = await report(run);
  const saved = async (extension) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#dot-plot [data-save=${extension}]`)]);
    assert.equal(download.suggestedFilename(), `dot-plot.${extension}`);
    return readFileSync(await download.path());
  };
  const width = Number(/ width="(\d+)"/.exec(await saved("svg"))[1]);
  assert.equal((await saved("png")).readUInt32BE(16), 3 * width);
  const sizeOf = async (source) => {
    const image = Object.assign(new Image(), { src: source });
    await image.decode();
    return [image.width, image.height];
  };
  const sizes = [];
  for (const [extension, type] of [["svg", "svg+xml"], ["png", "png"]]) {
    seqcmp(...run, "-o", join(scratch, `figure.${extension}`));
    sizes.push(await page.evaluate(sizeOf, `data:image/${type};base64,${readFileSync(join(scratch, `figure.${extension}`), "base64")}`));
  }
  assert.deepEqual(sizes[1], sizes[0].map((side) => 3 * side));
  const parse = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror");
  assert.equal(await page.evaluate(parse, seqcmp(...run, "--format", "svg")), null);

  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.ok((await page.isVisible("#printed")) && !(await page.isVisible("#viewer")));
  assert.deepEqual(await shownRows(page, "printed"), tsv(run, "qaln,taln")[0]);
});

test("a pair beyond the table's limit is said to be left out", async () => {
  const page = await report(["edit", fasta("more.fa", Array.from({ length: 640 }, (_, index) => [index, bases(8)]))]);
  assert.match(await page.textContent("#omissions"), /table rows of 4,480 pairs are left out/);
  assert.match(await page.textContent("#shown-rows"), /of 200,000$/);
});

test("500 sequences fit in 20 MB, and a distant pair has its alignment without plots", async () => {
  const roots = Array.from({ length: 10 }, () => bases(150));
  const records = Array.from({ length: 500 }, (_, index) => [`s${index}.`, mutated(roots[index % 10], 10)]);
  const page = await report(["align", fasta("many.fa", records)]);
  assert.ok(statSync(reportPath).size < 20e6);
  assert.match(await page.textContent("#shown-rows"), /of 124,750$/);
  await page.fill("#search", "s7. s498.");
  await page.click("#pairs tbody a");
  await assertShows(page, ["align", fasta("two.fa", [records[7], records[498]])], "s7.", "s498.");
  assert.equal(await page.innerHTML("#plots"), "");
});

const HOSTILE = ["</script><b>x", "<img/src=x/onerror=console.log(1)>", `<!--"'&amp;{{data}}`];
const other = (base) => "CGTA"["ACGT".indexOf(base)];
const changedAt = (letters, ...places) => [...letters].map((base, at) => (places.includes(at + 1) ? other(base) : base)).join("");

async function assertFitsPhone(run) {
  const page = await report(run, 380);
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)) <= 0);
}

test("identity has thresholds that move, with their clusters, and saves its matrix", async () => {
  const root = bases(200);
  const many = Array.from({ length: 20 }, (_, at) => 10 * at + 5);
  const records = [root, changedAt(root, 100), `${changedAt(root, ...many).slice(0, 150)}${"N".repeat(50)}`];
  const run = ["identity", fasta("three.fa", HOSTILE.map((name, at) => [name, records[at]])), "--quiet"];
  const page = await report(run);
  assert.ok((await page.textContent("#answer")).includes(`to 99.50% (${HOSTILE[0]} and ${HOSTILE[1]})`));
  const fill = () => page.locator(".shades rect").nth(1).getAttribute("fill");
  const fills = [];
  for (const [threshold, summary] of [["99.5", "2 clusters, the largest of 2"], ["99.6", "3 clusters, the largest of 1"]]) {
    await page.locator("#thresholds [type=number]").nth(1).fill(threshold);
    assert.equal(await page.textContent("#clusters summary"), `At ${threshold}% identity: ${summary}`);
    fills.push(await fill());
  }
  assert.notEqual(fills[0], fills[1]);
  assert.deepEqual(await page.locator("#clusters details:first-child li").allTextContents(), HOSTILE);
  await page.locator(".cells").hover({ position: { x: 60, y: 10 } });
  assert.match(await page.textContent("#readout"), /99\.500% identity, 100\.000% coverage/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-matrix")]);
  assert.equal(readFileSync(await download.path(), "utf8"), seqcmp(...run, "--format", "matrix"));
  await assertFitsPhone(run);
});

test("the thresholds see the pairs that the table has no room for", async () => {
  const roots = Array.from({ length: 7 }, () => bases(60));
  const records = Array.from({ length: 649 }, (_, at) => [`s${at}`, mutated(roots[at % 7], 25)]);
  const run = ["identity", fasta("many.fa", [...records, ["unknown", "NNNN"]]), "--quiet"];
  const page = await report(run);
  assert.match(await page.textContent("#omissions"), /table rows of 10,925 pairs are left out/);
  await page.locator("#thresholds [type=number]").nth(0).fill("50");
  await page.locator("#thresholds [type=number]").nth(1).fill("96.5");
  const members = new Map();
  for (const [name, cluster] of fields(seqcmp(...run, "--min-identity", "96.5", "--format", "clusters")).slice(1)) {
    members.set(cluster, [...(members.get(cluster) ?? []), name]);
  }
  const listed = await page.locator("#clusters details:first-child li").allTextContents();
  assert.ok(members.size > 7);
  assert.deepEqual(listed.sort(), [...members.values()].map((names) => names.join(", ")).sort());
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-matrix")]);
  const byName = (text) => {
    const [heads, ...rows] = fields(text);
    return rows.flatMap((row) => row.slice(1).map((value, at) => `${row[0]} ${heads[at + 1]} ${value}`)).sort().join();
  };
  assert.ok(byName(readFileSync(await download.path(), "utf8")) === byName(seqcmp(...run, "--format", "matrix")));
});

test("a click on a sample's change opens its alignment there", async () => {
  const reference = bases(2000);
  const samples = [changedAt(reference, 500), `${changedAt(reference, 500, 1500).slice(0, 1800)}${"N".repeat(200)}`, bases(900)];
  const files = [fasta("samples.fa", HOSTILE.map((name, at) => [name, samples[at]])), fasta("ref.fa", [["<i>ref", reference]])];
  const run = ["mutations", ...files, "--quiet"];
  const page = await report(run);
  const answer = await page.textContent("#answer");
  assert.ok(answer.includes(`from 1 to 2 changes`) && answer.includes(`${reference[499]}500${other(reference[499])}, in 2 samples`));
  assert.ok((await page.textContent("#notes")).includes(`${HOSTILE[2]} resembles no target`));
  const row = await page.locator("#map [data-pair='1']").boundingBox();
  await page.mouse.click(row.x + 0.752 * row.width, row.y + row.height / 2);
  await page.waitForSelector("#viewer .current");
  assert.equal(await page.textContent("#pair-title"), `${HOSTILE[1]} against <i>ref`);
  assert.match(await page.textContent("#cursor"), /target . at 1,500$/);
  assert.deepEqual((await table(page, "changes")).map((cells) => cells[1]), ["substitution", "substitution", "missing"]);
  await assertFitsPhone(run);
});

test("sites are mapped and listed, closest first, even across an origin", async () => {
  const site = bases(24);
  const circle = `${site.slice(10)}${bases(3000)}${changedAt(site, 9)}${bases(3000)}${site.slice(0, 10)}`;
  const files = [fasta("p.fa", [[HOSTILE[0], site], [HOSTILE[1], bases(24)]]), fasta("t.fa", [[HOSTILE[2], circle]])];
  const run = ["find", ...files, "-k", "1", "--circular"];
  const page = await report(run);
  assert.equal(await page.textContent("#answer"), `2 sites: 1 exact, and 2 on the forward strand. Without a site: ${HOSTILE[1]}.`);
  const columns = await page.locator("#pairs th").allTextContents();
  assert.deepEqual(await table(page, "pairs"), tsv(run, columns.join()).reverse());
  await page.locator("#map [data-pair='0']").first().click();
  await page.waitForSelector("#viewer .row");
  assert.deepEqual(await shownRows(page), [site, site]);
  await assertFitsPhone(run);
});

test("a search lists its hits best first, with descriptions", async () => {
  const gene = bases(150);
  const records = [["chance", bases(300)], [`${HOSTILE[0]} ${HOSTILE[1]} kinase`, bases(99) + mutated(gene, 12)], ["same", gene]];
  const run = ["search", fasta("q.fa", [[HOSTILE[2], gene]]), fasta("db.fa", records)];
  const page = await report(run);
  assert.match(await page.textContent("#answer"), /^Of 3 hits, 2 are beyond chance.* The best is same, at E = \d/);
  const columns = await page.locator("#pairs th").allTextContents();
  assert.deepEqual(await table(page, "pairs"), tsv(run, columns.join()));
  await page.fill("#search", "kinase");
  assert.equal((await table(page, "pairs"))[0][2], `${HOSTILE[1]} kinase`);
  await page.click("#map [data-pair='1']");
  await assertShows(page, run, HOSTILE[2], HOSTILE[0]);
  await assertFitsPhone(run);
});

test("a page repeats the notes, and shows a run of N as missing", async () => {
  const genome = bases(3000);
  const masked = `${genome.slice(0, 1000)}${"N".repeat(600)}${genome.slice(1600)}`;
  const page = await report(["edit", fasta("masked.fa", [["a", masked], ["b", genome]]), "--quiet"]);
  assert.match(await page.textContent("#notes"), /unknown letters.*seqcmp identity/);
  assert.match(await page.textContent("#identity-plot"), /Missing/);
  assert.deepEqual(await table(page, "regions"), [["1–3,000", "1–3,000", "2,400", "0", "0.00"]]);
  assert.doesNotMatch(await page.textContent("#pair"), /C = /);
});
