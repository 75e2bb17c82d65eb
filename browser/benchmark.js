// How long reports take to open, beside one of a single screen, and the memory that making them takes.

import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { counter, matrix } from "./captures.js";
import { launch, run, scratch, setting } from "./harness.js";

const RUNS = 5;
const EVERY_PAGE = [0, 1, 2, 3, 4, 5, 6, 7];

/** @type {[name: string, panel: string, capture: Iterable<string>][]} */
const cases = [
  ["1 segment screen", "led-and-key", counter(1, (screen) => screen)],
  ["10,000 segment screens", "led-and-key", counter(10_000, (screen) => screen)],
  ["10,000 graphic, one page changes", "128x64", matrix(10_000, (screen) => [screen % 8])],
  ["10,000 graphic, all of it changes", "128x64", matrix(10_000, () => EVERY_PAGE)],
  ["120,000 segment, past the limit", "led-and-key", counter(120_000, (screen) => screen)],
];

/**
 * The processor time of all the browser's processes so far, which a busy machine changes little.
 * @param {import("playwright-core").Browser} browser
 */
async function cpuMs(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0);
}

/**
 * From the request to the first frame that has the report in it, and then to the last screen.
 * @param {import("playwright-core").Browser} browser
 * @param {string} file
 */
async function open(browser, file) {
  const page = await browser.newPage();
  const before = await cpuMs(browser);
  await page.goto(pathToFileURL(file).href);
  const times = await page.evaluate(async () => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    if (!document.body.dataset.ready) throw new Error("the report did not start");
    await painted();
    const opened = performance.now();
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "End" }));
    await painted();
    return { opened, jumped: performance.now() - opened, screens: document.getElementById("timeline")?.ariaValueNow };
  });
  const cpu = (await cpuMs(browser)) - before;
  await page.close();
  return { ...times, cpu };
}

/** @param {number[]} values */
const median = (values) => Math.round(values.sort((a, b) => a - b)[values.length >> 1]);

const browser = await launch();
/** @type {Record<string, Record<string, number>>} */
const table = {};
for (const [name, panel, capture] of cases) {
  const [file, memory] = [scratch("report.html"), scratch("memory")];
  const decode = [setting("GLASSWORK"), "decode", "-", "--panel", panel, "--json", "--out", file];
  await run(["time", "-f", "%M", "-o", memory, ...decode], capture);
  const runs = [];
  while (runs.length < RUNS) runs.push(await open(browser, file));
  const opened = median(runs.map((times) => times.opened));
  table[name] = {
    screens: Number(runs[0].screens),
    "file MB": Math.round(statSync(file).size / 1e5) / 10,
    "peak MB": Math.round((Number(readFileSync(memory, "utf8")) * 1024) / 1e6),
    "open ms": opened,
    "× one screen": Math.round((10 * opened) / (table[cases[0][0]]?.["open ms"] ?? opened)) / 10,
    "CPU ms": median(runs.map((times) => times.cpu)),
    "jump ms": median(runs.map((times) => times.jumped)),
  };
}
await browser.close();
console.table(table);
