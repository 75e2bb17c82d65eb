// The bus around the moment of a finding. Times here count from that moment.

const TRACE_PITCH = 32;
const TRACE_HEIGHT = 18;
const TRACES_TOP = 44;

/** @type {{ finding: Finding, moment: Moment, middle: number, length: number } | null} */
let scope = null;

/**
 * @param {Finding} finding
 * @param {Moment} moment
 */
function openWaveform(finding, moment) {
  const [measured, limit] = moment.interval ?? [0, 0];
  // About a byte of traffic, judged by the usual gap between changes, since the bus may idle nearby.
  const changes = moment.waveform?.times ?? [];
  const gaps = changes.slice(1).map((time, n) => time - changes[n]).sort((a, b) => a - b);
  const usual = gaps[gaps.length >> 1] ?? 1000;
  const length = Math.max(3 * measured, limit > 0 ? Math.min(usual * 24, 30 * limit) : usual * 48, 3 * limit, 10);
  scope = { finding, moment, middle: limit > 0 ? -measured / 2 : -length / 4, length };

  const title = `${finding.name} at ${seconds(moment.time, 9)}: ${finding.summary}`;
  byId("waveform-title").textContent = title;
  byId("waveform").ariaLabel = `The waveform of ${title}. ${finding.facts}`;
  byId("waveform-card").hidden = false;
  drawWaveform();
}

/**
 * @param {number} shift In widths of the view.
 * @param {number} stretch
 */
function moveWaveform(shift, stretch) {
  const changes = scope?.moment.waveform?.times;
  if (!scope || !changes) return;
  const [first, last] = [changes[0], Math.max(0, changes[changes.length - 1])];
  scope.length = clamp(scope.length * stretch, 10, Math.max(scope.length, 2 * (last - first)));
  // Zooming keeps the moment where it is, while it is in view.
  if (Math.abs(scope.middle * stretch) < scope.length / 2) scope.middle *= stretch;
  scope.middle = clamp(scope.middle + shift * scope.length, first, last);
  drawWaveform();
}

function drawWaveform() {
  if (!scope) return;
  const { finding, moment, middle, length } = scope;
  const clip = moment.waveform;
  if (!clip) {
    byId("waveform").replaceChildren(element("p", "quiet", "The bus was not kept for this moment."));
    return;
  }
  const width = Math.max(200, byId("waveform").clientWidth);
  const axis = { from: middle - length / 2, to: middle + length / 2, left: 58, right: width - 8 };
  const bottom = TRACES_TOP + clip.lanes.length * TRACE_PITCH - 6;
  const chart = graphic(
    "svg",
    { class: `chart ${finding.grade}`, width, height: bottom + 20 },
    ...gridLines(axis, TRACES_TOP - 6, bottom, (time) => `${time > 0 ? "+" : ""}${span(time)}`),
    ...drawMeasure(axis, moment, bottom),
    ...clip.lanes.flatMap((lane, n) => drawTrace(axis, clip.times, lane, TRACES_TOP + n * TRACE_PITCH)),
  );
  byId("waveform").replaceChildren(chart);
}

/**
 * The moment, the interval that ended there, and how long that had to be.
 * @param {Axis} axis
 * @param {Moment} moment
 * @param {number} bottom
 */
function drawMeasure(axis, { interval }, bottom) {
  const [measured, limit] = interval ?? [0, 0];
  const [start, end, due] = [-measured, 0, limit - measured].map((time) => xOf(axis, time));
  if (axis.from > Math.max(0, limit - measured) || axis.to < -measured) return [];
  const line = path("moment", `M${end} 22V${bottom}`);
  if (!interval) return [line, label(end, 14, "middle", "found here", "graded")];
  const words = `${span(measured)}; the limit is ${span(limit)}`;
  return [
    path("interval", `M${start} 22H${end}V${bottom}H${start}Z`),
    path("limit", `M${start} 22v8m0 -4H${due}m0 -4v8`),
    line,
    label(clamp(start, axis.left, axis.right - 190), 14, "start", words, "graded"),
  ];
}

/**
 * @param {Axis} axis
 * @param {number[]} changes
 * @param {Lane} lane
 * @param {number} top
 */
function drawTrace(axis, changes, { name, bus, values }, top) {
  const starts = values.flatMap((value, n) => (n === 0 || value !== values[n - 1] ? [n] : []));
  const foot = top + TRACE_HEIGHT;
  const words = [label(axis.left - 8, foot - 5, "end", name, "value")];
  const level = top + TRACE_HEIGHT / 2;
  let [d, highs] = ["", ""];
  starts.forEach((n, run) => {
    const until = changes[starts[run + 1]] ?? Math.max(0, changes[changes.length - 1]);
    if (until < axis.from || changes[n] > axis.to) return;
    const [left, right] = [xOf(axis, changes[n]), xOf(axis, until)];
    if (!bus) {
      d += `${d ? "L" : "M"}${left} ${values[n] ? top : foot}H${right}`;
      if (values[n]) highs += `M${left} ${top}H${right}V${foot}H${left}Z`;
      return;
    }
    // The rails meet only where the value really changes, not where the view or the clip ends.
    const slope = Math.min(3, (right - left) / 2);
    const [opens, closes] = [run > 0 && left > axis.left, run + 1 < starts.length && right < axis.right];
    for (const y of [top, foot]) {
      d += `M${left} ${opens ? level : y}L${left + slope} ${y}H${right - slope}L${right} ${closes ? level : y}`;
    }
    const hex = values[n].toString(16).toUpperCase().padStart(2, "0");
    if (right - left > 24) words.push(label(left + 6, foot - 5, "start", hex, "value"));
  });
  return [path("high", highs), path("trace", d), ...words];
}

