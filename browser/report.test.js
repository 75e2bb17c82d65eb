// The report as its readers use it.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { MS, SerialHost, counter, gauge, matrix, noise } from "./captures.js";
import { launch, run, scratch, setting } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const glasswork = setting("GLASSWORK");
const browser = await launch();
after(() => browser.close());

/** @type {string[]} Script errors, dialogs, and requests for anything but the page. */
const trouble = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(trouble.splice(0), []);
});

/**
 * Has the command line write a report, and opens it with the network off.
 * @param {string[]} args
 * @param {Iterable<string>} [input]
 * @param {number} [status]
 */
async function report(args, input, status) {
  await run([glasswork, ...args, "--out", scratch("report.html")], input, status);
  const url = pathToFileURL(scratch("report.html")).href;
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 } });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("dialog", (dialog) => trouble.push(dialog.message()));
  page.on("request", (request) => request.url() === url || trouble.push(request.url()));
  await page.goto(url);
  await page.waitForSelector("body[data-ready]");
  return page;
}

const LEDS = ["-", "--panel", "led-and-key"];
/** It counts up from 10.0, with a spike at screen 301. */
const spiky = () => counter(450, (screen) => (screen === 300 ? 9999 : 100 + screen));

/** @param {Page} page */
const reading = (page) => page.textContent(".reading");

/**
 * The names of the parts that a layer of the glass shows.
 * @param {Page} page
 * @param {"lit" | "unknown"} layer
 */
const parts = (page, layer) =>
  page.$$eval(`#${layer} use`, (uses) =>
    uses.map((use) => document.querySelector(use.getAttribute("href") ?? "")?.previousSibling?.textContent),
  );

/**
 * @param {Page} page
 * @param {number} screen
 */
async function goTo(page, screen) {
  await page.fill("#number", String(screen));
  await page.keyboard.press("Enter");
}

test("keys step through the screens, with their strokes and commands", async () => {
  const page = await report(["decode", ...LEDS], spiky());
  const steps = { ArrowLeft: "10.0", ArrowRight: "10.1", End: "54.9", "Shift+ArrowLeft": "53.9", Home: "10.0", "Shift+ArrowRight": "11.0" };
  for (const [key, expected] of Object.entries(steps)) {
    await page.keyboard.press(key);
    assert.equal(await reading(page), expected, key);
  }
  await page.click("#next");
  const strokes = ["6, b", "6, c", "7, b", "7, c", "7, dp", "8, b", "8, c"];
  assert.deepEqual(await parts(page, "lit"), strokes.map((stroke) => `row 1, digit ${stroke}`));
  assert.match((await page.textContent("#commands tr:last-child")) ?? "", /write 00H:.* 06 00 86 00 06 00$/);
  assert.match((await page.getAttribute("#timeline", "aria-valuetext")) ?? "", /^Screen 12, 1\.10\d s: 11\.1$/);
  assert.equal(await page.textContent("#verdict"), "No rule broken");
});

test("the plot keeps a spike, and the timeline scrubs and zooms", async () => {
  const page = await report(["decode", ...LEDS], spiky());
  assert.deepEqual(await page.locator(".bound").allTextContents(), ["10", "999.9"]);
  const box = await page.locator("#timeline .plot").boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + 20, box.y + 20);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y + 200, { steps: 3 });
  await page.mouse.up();
  assert.ok(Math.abs(Number(await reading(page)) - 32.5) < 0.25);
  for (const key of "+++") await page.keyboard.press(key);
  const [low, high] = (await page.locator(".bound").allTextContents()).map(Number);
  assert.ok(low > 29 && high < 36, `${low} to ${high}`);
});

test("it plays to the end, and pauses", async () => {
  const page = await report(["decode", ...LEDS], spiky());
  await page.selectOption("#speed", "0.1");
  await page.focus("#timeline");
  await page.keyboard.press("Space");
  await page.waitForFunction(() => document.querySelector(".reading")?.textContent !== "10.0");
  assert.equal(await page.textContent("#play"), "Pause");
  await page.keyboard.press("Space");
  assert.equal(await page.textContent("#play"), "Play");
  await page.selectOption("#speed", "100");
  await page.click("#play");
  await page.waitForSelector("#play:text('Play')");
  assert.equal(await reading(page), "54.9");
});

test("a finding jumps to its moment and shows the waveform, by keyboard alone", async () => {
  const host = new SerialHost();
  const capture = [2000, 300, 2000, 150, 2000].map((pulse, screen) => {
    host.show(screen);
    host.time += 50 * MS;
    host.frame([0x8f], pulse);
    host.frame([0x42, screen === 2 ? 1 : 0, 0, 0, 0]);
    return host.until((screen + 1) * 100 * MS);
  });
  const page = await report(["check", ...LEDS, "--min-pulse", "0"], capture, 1);
  assert.equal(await page.textContent("#verdict"), "1 error");
  const focused = () => page.evaluate(() => document.activeElement?.textContent ?? "");
  for (let tabs = 0; !(await focused()).startsWith("Worst at 0.35"); tabs++) {
    assert.ok(tabs < 30, "Tab never reaches the finding");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  assert.equal(await reading(page), "0.3");
  assert.equal(await page.textContent(".key-events"), "S1 released");
  assert.deepEqual(await page.locator("#waveform .value").allTextContents(), ["STB", "CLK", "DIO"]);
  assert.equal(await page.textContent("#waveform .graded"), "150 ns; the limit is 400 ns");
  assert.match((await page.textContent("#commands .here")) ?? "", /^0\.350.*8F/);

  // CLK is low from one side of the shaded interval to the other.
  const interval = async () => (await page.getAttribute("#waveform .interval", "d"))?.match(/M(\S+) 22H([^V]+)V/) ?? [];
  const [, left, right] = await interval();
  assert.ok((await page.locator("#waveform .trace").nth(1).getAttribute("d"))?.includes(`L${left} 94H${right}L`));
  await page.keyboard.press("+");
  const [, wideLeft, wideRight] = await interval();
  assert.equal(Math.round((Number(wideRight) - Number(wideLeft)) / (Number(right) - Number(left))), 2);

  await page.keyboard.press("Escape");
  assert.ok(await page.isHidden("#waveform"));
  assert.match(await focused(), /^Worst/);
});

test("the timeline marks where the capture was damaged", async () => {
  const host = new SerialHost();
  const capture = [2000, 2000, 0, 2000, 2000].map((pulse, screen) => {
    host.show(screen);
    host.frame([0x8f], pulse);
    return host.until((screen + 1) * 100 * MS);
  });
  const page = await report(["decode", ...LEDS], capture);
  const marks = await page.locator(".chart .flaw title").allTextContents();
  assert.match(marks.join(), /^damaged-frame at 0\.2\d+( s)?$/);
});

test("typed notes are saved as a readings file, from which fields are learnt, outlined and plotted", async () => {
  const values = ["12", "21", "112", "2", "221"];
  writeFileSync(scratch("gauge.vcd"), [...gauge(values)].join(""));
  const page = await report(["decode", scratch("gauge.vcd"), "--panel", "128x64"]);
  assert.ok(await page.isDisabled("#save-notes"));
  await page.fill("#field-name", '=<b>level</b>, "raw"');
  await page.keyboard.press("Enter");
  for (const screen of [2, 0, 1]) {
    await goTo(page, screen + 1);
    await page.fill("#note-boxes input", values[screen]);
  }
  await goTo(page, 3);
  assert.equal(await page.inputValue("#note-boxes input"), "112");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-notes")]);
  await download.saveAs(scratch("readings.csv"));
  assert.match(readFileSync(scratch("readings.csv"), "utf8"), /^time,"'=<b>level<\/b>, ""raw"""\n0\.05\d+,12\n/);

  const notes = ["--readings", scratch("readings.csv"), "--out", scratch("gauge.toml"), "--force"];
  await run([glasswork, "map", scratch("gauge.vcd"), "--panel", "128x64", ...notes]);
  const learnt = await report(["decode", scratch("gauge.vcd"), "--panel", scratch("gauge.toml")]);
  await goTo(learnt, 5);
  assert.equal(await learnt.textContent(".field"), "221");
  assert.match((await learnt.textContent("#glass .outline")) ?? "", /^=<b>level<\/b>, "raw/);
  assert.deepEqual(await learnt.locator("#timeline .bound").allTextContents(), ["2", "221"]);
});

test("a segment panel's notes have one text", async () => {
  const page = await report(["decode", ...LEDS], counter(3, (screen) => 100 + screen));
  assert.ok(await page.isHidden("#new-field"));
  await page.fill("#note-boxes input", "-10,0");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-notes")]);
  assert.match(readFileSync(await download.path(), "utf8"), /^time,text\n0\.05\d+,"'-10,0"\n$/);
});

test("a matrix has every pixel right, in whatever order its screens are visited", async () => {
  const page = await report(["decode", "-", "--panel", "128x64"], matrix(230, (screen) => [screen % 7]));
  for (const screen of [229, 3, 200, 199, 201, 0, 100]) {
    await goTo(page, screen + 1);
    const drawn = Array.from({ length: 64 }, () => Array(128).fill("."));
    for (const [layer, mark] of [["#lit", "#"], ["#unknown", "?"]]) {
      for (const run of ((await page.getAttribute(layer, "d")) ?? "").matchAll(/M(\d+) (\d+)h(\d+)/g)) {
        const [, x, y, length] = run.map(Number);
        drawn[y].fill(mark, x, x + length);
      }
    }
    const expected = drawn.map((row, y) => {
      const lastWritten = screen - ((screen - (y >> 3) + 7) % 7);
      if (y >= 56 || lastWritten < 0) return "?".repeat(128);
      return row.map((_, x) => ((noise(lastWritten, y >> 3, x) >> (y & 7)) & 1 ? "#" : ".")).join("");
    });
    assert.deepEqual(drawn.map((row) => row.join("")), expected, `screen ${screen}`);
  }
});

test("without a panel it shows RAM: unknown, lit, then off", async () => {
  const host = new SerialHost();
  const capture = [[[0x44], [0xc2, 0x21], [0x8f]], [[0x80]]].map((frames, screen) => {
    frames.forEach((bytes) => host.frame(bytes));
    return host.until((screen + 1) * 100 * MS);
  });
  const page = await report(["decode", "-", "--chip", "tm1638"], capture);
  assert.deepEqual(await parts(page, "lit"), ["address 02, bit 0", "address 02, bit 5"]);
  assert.equal((await parts(page, "unknown")).length, 8 * 10 - 8);
  assert.deepEqual([await page.isVisible("#partly"), await page.isVisible("#off")], [true, false]);
  await page.keyboard.press("End");
  assert.deepEqual(await parts(page, "lit"), []);
  assert.deepEqual([await page.isVisible("#partly"), await page.isVisible("#off")], [false, true]);
});

test("a long log comes a page at a time, and says what it left out", async () => {
  const host = new SerialHost();
  host.show(1);
  const start = host.until(100 * MS);
  for (let line = 0; line < 30_100; line++) host.frame([0x8f]);
  host.show(2);
  const page = await report(["decode", ...LEDS], [start, host.until(2000 * MS)]);
  assert.match((await page.textContent("#left-out")) ?? "", /last 30000 of .* other 103 are left out/);
  await page.keyboard.press("End");
  const lines = () => page.locator("#commands table").first().locator("tr").count();
  assert.equal(await lines(), 100);
  await page.click("text=Show more of 29,900 earlier lines");
  assert.equal(await lines(), 1100);
});

test("names stay text", async () => {
  const name = `</script></title></svg><img src=x onerror=alert(1)><!--&amp;"'@data@`;
  const toml = JSON.stringify(name);
  writeFileSync(scratch("panel.toml"), `name = ${toml}\nchip = "tm1638"\n[icons]\n${toml} = "0E.1"\n[keys]\n${toml} = "0.0"\n`);
  const host = new SerialHost();
  host.show(1);
  host.frame([0x42, 1, 0, 0, 0]);
  const file = "&lt;i&gt; @script@ 'x'.vcd";
  writeFileSync(scratch(file), host.until(100 * MS));
  const page = await report(["decode", scratch(file), "--panel", scratch("panel.toml"), "--out", scratch("names.svg")]);
  assert.equal(await page.textContent("h1"), file);
  assert.equal(await page.textContent("bdi"), `TM1638 · ${name}`);
  assert.equal(await page.textContent(".icons"), name);
  assert.equal(await page.textContent(".key-events"), `${name} pressed`);
  assert.deepEqual(await parts(page, "lit"), [name]);
  assert.equal(await page.locator("img").count(), 0);
  const titleOf = (/** @type {string} */ svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("title")?.textContent;
  assert.equal(await page.evaluate(titleOf, readFileSync(scratch("names.svg"), "utf8")), name);
});

test("it follows the system's theme, switches, and fits a phone", async () => {
  const page = await report(["show", "21.5\n40.0", "22.0\n41.5", "--panel", "sonoff-elite"]);
  assert.deepEqual(await page.locator(".bound").allTextContents(), ["21.5", "22", "40", "41.5"]);
  assert.match((await page.textContent("#commands")) ?? "", /write/);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.click("#theme");
  assert.equal(await background(), light);
  await page.setViewportSize({ width: 360, height: 700 });
  await page.waitForFunction(() => Number(document.querySelector(".chart")?.getAttribute("width")) < 360);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
});

/**
 * The mean difference of each picture from the first, in levels out of 255. It runs in the page.
 * @param {string[]} sources
 */
async function differences(sources) {
  const pictures = [];
  for (const src of sources) {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(image.width, image.height).getContext("2d"));
    canvas.drawImage(image, 0, 0);
    pictures.push(canvas.getImageData(0, 0, image.width, image.height).data);
  }
  const [first, ...others] = pictures;
  return others.map((other) => first.reduce((sum, level, n) => sum + Math.abs(level - other[n]), 0) / first.length);
}

test("PNG, SVG and GIF are the same picture", async () => {
  const files = Object.entries({ png: "png", svg: "svg+xml", gif: "gif" });
  const outs = files.flatMap(([kind]) => ["--out", scratch(`same.${kind}`)]);
  /** @type {[string[], Iterable<string>][]} */
  const cases = [
    [["show", "12:34", "--panel", "tanix-tx3-mini", "--icon", "wifi", "--brightness", "2"], []],
    [["show", "19 42", "--panel", "cb-radio", "--bar", "signal=3"], []],
    [["decode", "-", "--panel", "128x64"], matrix(1, () => [0, 1, 2, 5])],
  ];
  for (const [args, input] of cases) {
    const page = await report([...args, ...outs], input);
    const sources = files.map(([kind, type]) => `data:image/${type};base64,${readFileSync(scratch(`same.${kind}`), "base64")}`);
    for (const difference of await page.evaluate(differences, sources)) assert.ok(difference < 2, `${args}: ${difference}`);
  }
});
