// The plot of the reading over time, with marks for screens, keys and findings, and the cursor.

const LANE_GAP = 22;
const lastTime = Math.max(data.end, data.start + 1, times.at(-1) ?? -Infinity);

/** @type {Axis} */
const timeAxis = { from: data.start, to: lastTime, left: 76, right: 0 };
const cursor = path("cursor", "");
let cursorFoot = 0;

/** Each row of digits or field that ever holds a number, or else how much each screen changed. */
const plots = (() => {
  const { values, changes } = data.screens;
  const rows = values
    .map((row, n) => ({ name: data.fields[n]?.name ?? (values.length > 1 ? `Row ${n + 1}` : "Reading"), row, held: true }))
    .filter(({ row }) => row.some((value) => value !== null));
  const name = data.dots === null ? "Segments changed" : "Pixels changed";
  return rows.length > 0 ? rows : [{ name, row: changes, held: false }];
})();

const LANE_HEIGHT = plots.length > 1 ? 60 : 90;

function drawTimeline() {
  const width = Math.max(200, byId("timeline").clientWidth);
  timeAxis.right = width - 8;
  const strip = plots.length * (LANE_HEIGHT + LANE_GAP) + 10;
  cursorFoot = strip + 12;
  /** @type {(time: number, step: number) => string} */
  const tickName = (time, step) => seconds(time, clamp(9 - Math.floor(Math.log10(step)), 0, 9));
  const chart = graphic(
    "svg",
    { class: "chart", width, height: cursorFoot + 18, "aria-hidden": "true" },
    ...gridLines(timeAxis, LANE_GAP, cursorFoot, tickName),
    ...plots.flatMap((plot, n) => drawPlot(plot, n * (LANE_HEIGHT + LANE_GAP) + LANE_GAP)),
    label(timeAxis.left - 8, strip + 10, "end", "Screens"),
    path("ticks", marks(times, `${strip}v12`)),
    path("keys", marks(keyTimes, `${strip - 7}v6`)),
    ...drawCut(),
    ...drawFlaws(),
    ...drawFlags(),
    cursor,
  );
  byId("timeline").replaceChildren(chart);
}

/** @param {number} time */
function inView(time) {
  return time >= timeAxis.from && time <= timeAxis.to;
}

/**
 * One mark for each pixel column that any of `moments` falls in.
 * @param {number[]} moments
 * @param {string} shape
 */
function marks(moments, shape) {
  const columns = new Set(moments.filter(inView).map((time) => Math.round(xOf(timeAxis, time))));
  return [...columns].map((x) => `M${x + 0.5} ${shape}`).join("");
}

/**
 * @param {{ name: string, row: (number | null)[], held: boolean }} plot
 * @param {number} top
 */
function drawPlot({ name, row, held }, top) {
  // All the screens in one pixel column become one upright line, so no spike is lost.
  /** @type {{ x: number, low: number, high: number, last: number | null }[]} */
  const columns = [];
  const lastShown = lastBy(times, timeAxis.to);
  for (let index = Math.max(0, lastBy(times, timeAxis.from)); index <= lastShown; index++) {
    if (!held && !inView(times[index])) continue;
    const x = Math.round(xOf(timeAxis, times[index])) + 0.5;
    if (columns.at(-1)?.x !== x) columns.push({ x, low: Infinity, high: -Infinity, last: null });
    const column = columns[columns.length - 1];
    const value = (column.last = row[index]);
    if (value === null) continue;
    column.low = Math.min(column.low, held ? value : 0);
    column.high = Math.max(column.high, value);
  }
  const low = Math.min(...columns.map((column) => column.low));
  const high = Math.max(...columns.map((column) => column.high));
  /** @param {number} value */
  const y = (value) => top + LANE_HEIGHT * (high > low ? (high - value) / (high - low) : 0.5);

  let d = "";
  columns.forEach((column, n) => {
    if (column.low > column.high) return;
    const joined = held && n > 0 && columns[n - 1].last !== null;
    const peak = held || column.high === 0 ? y(column.high) : Math.min(y(column.high), y(0) - 3);
    d += `${joined ? "L" : "M"}${column.x} ${y(column.low)}V${peak}`;
    const until = columns[n + 1]?.x ?? xOf(timeAxis, endOf(lastShown));
    if (held && column.last !== null) d += `V${y(column.last)}H${until}`;
  });
  const { left, right } = timeAxis;
  const bounds = low <= high ? [...new Set([low, high])] : [];
  return [
    label(left, top - 7, "start", name),
    path("rule", `M${left} ${top + LANE_HEIGHT + 0.5}H${right}`),
    ...bounds.map((value) => label(left - 8, y(value) + 4, "end", String(value), "bound")),
    path("plot", d),
  ];
}

function drawCut() {
  if (data.cut === null || data.cut > timeAxis.to) return [];
  const [x, right] = [xOf(timeAxis, data.cut), timeAxis.right];
  const shade = path("interval note", `M${x} ${LANE_GAP}H${right}V${cursorFoot}H${x}Z`);
  return [shade, label(right - 6, LANE_GAP + 16, "end", "left out")];
}

/** Shades each place where the capture was repaired or doubted, at least two pixels wide. */
function drawFlaws() {
  const shades = new Map();
  for (const [start, end, name] of data.flaws) {
    if (end < timeAxis.from || start > timeAxis.to) continue;
    const left = Math.round(xOf(timeAxis, Math.max(start, timeAxis.from))) - 1;
    const right = Math.max(left + 2, xOf(timeAxis, Math.min(end, timeAxis.to)));
    if (shades.has(`${name} ${left}`)) continue;
    const shade = path("flaw", `M${left} ${LANE_GAP}H${right}V${cursorFoot}H${left}Z`);
    shade.append(graphic("title", {}, `${name} at ${seconds(start, 6)}`));
    shades.set(`${name} ${left}`, shade);
  }
  return [...shades.values()];
}

/** The gravest come last, so that they lie on top. */
function drawFlags() {
  const broken = (data.findings ?? []).filter(({ grade }) => grade !== "passed").reverse();
  return broken.flatMap(({ grade, name, moments }) =>
    moments.filter(({ time }) => inView(time)).map(({ time }) => {
      const flag = path(`flag ${grade}`, `M${xOf(timeAxis, time)} ${cursorFoot - 9}l6 11h-12Z`);
      flag.append(graphic("title", {}, name));
      return flag;
    }),
  );
}

/**
 * Shows `length` of time, with `time` in the middle if the ends allow.
 * @param {number} time
 * @param {number} length
 */
function frameTimeline(time, length) {
  const shown = Math.min(Math.max(length, 1000), lastTime - data.start);
  timeAxis.from = clamp(time - shown / 2, data.start, lastTime - shown);
  timeAxis.to = timeAxis.from + shown;
  drawTimeline();
}

/** @param {number} time */
function placeCursor(time) {
  if (!inView(time)) frameTimeline(time, timeAxis.to - timeAxis.from);
  cursor.setAttribute("d", `M${xOf(timeAxis, time)} ${cursorFoot}V${LANE_GAP - 2}m-4 0h8`);
}

/** @param {PointerEvent} event */
function timeUnder(event) {
  const { from, to, left, right } = timeAxis;
  const x = event.clientX - byId("timeline").getBoundingClientRect().left;
  return from + clamp((x - left) / (right - left), 0, 1) * (to - from);
}

