// What the report holds. Times are nanoseconds. `screens.rs` describes the frames.

/**
 * @typedef {{ name: string, bus: boolean, values: number[] }} Lane
 * @typedef {{ times: number[], lanes: Lane[] }} Clip
 * @typedef {{ label: string, time: number, interval: [measured: number, limit: number] | null,
 *   waveform: Clip | null }} Moment
 * @typedef {{ grade: string, name: string, summary: string, facts: string, remedy: string,
 *   moments: Moment[] }} Finding
 * @typedef {{ wholeEvery: number, lampBytes: number, times: number[], ends: number[],
 *   changes: number[], values: (number | null)[][] }} Screens
 * @typedef {[bars: [string, number | null][], icons: string[], text: string]} Reading
 * @typedef {{ lamps: Uint8Array, chips: Record<string, unknown>[], off: boolean,
 *   reading: Reading | null, fields: string[] }} Frame
 * @typedef {{ start: number, end: number }} Span
 *
 * @typedef {object} Data
 * @property {number} start
 * @property {number} end
 * @property {number | null} cut The time of the first screen that was left out.
 * @property {number | null} dots The width of a dot matrix.
 * @property {{ name: string, columns: Span, rows: Span }[]} fields
 * @property {number} addressDigits How many hex digits an address holds.
 * @property {string[]} notes
 * @property {string[]} leftOut
 * @property {Finding[] | null} findings
 * @property {[time: number, text: string][]} keys
 * @property {[start: number, end: number, name: string][]} flaws
 * @property {Screens} screens
 * @property {[leftOut: number, lines: string][]} commands Those before each screen, then the rest.
 */

/** @type {Data} */
const data = JSON.parse(byId("data").textContent);
const times = data.screens.times;
const differences = byId("frames").textContent;

/** The frame that was last rebuilt, from which the next is one step. */
const replay = { index: -1, bytes: new Uint8Array(0) };

/**
 * @param {number} index
 * @returns {Frame}
 */
function frameAt(index) {
  const { wholeEvery, lampBytes } = data.screens;
  const whole = index - (index % wholeEvery);
  if (replay.index < whole || replay.index > index) {
    replay.bytes.fill(0);
    replay.index = whole - 1;
  }
  while (replay.index < index) applyDifference(++replay.index);
  const details = new TextDecoder().decode(replay.bytes.subarray(lampBytes));
  const [chips, off, reading, fields] = JSON.parse(details.replace(/\0+$/, ""));
  return { lamps: replay.bytes.subarray(0, lampBytes), chips, off, reading, fields };
}

/** @param {number} index */
function applyDifference(index) {
  const from = data.screens.ends[index - 1] ?? 0;
  const to = data.screens.ends[index];
  // Base64 can be entered at any third byte, so only this screen's share is decoded.
  const text = atob(differences.slice(Math.floor(from / 3) * 4, Math.ceil(to / 3) * 4));
  let read = from % 3;
  const end = read + to - from;
  const count = () => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = text.charCodeAt(read++);
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  };
  for (let at = 0; read < end; ) {
    at += count();
    const stop = at + count();
    if (stop > replay.bytes.length) {
      const longer = new Uint8Array(2 * stop);
      longer.set(replay.bytes);
      replay.bytes = longer;
    }
    while (at < stop) replay.bytes[at++] = text.charCodeAt(read++);
  }
}

/**
 * The index of the last of `sorted` that is no later than `time`, or -1.
 * @param {number[]} sorted
 * @param {number} time
 */
function lastBy(sorted, time) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * When screen `index` gave way to the next, or the capture ended.
 * @param {number} index
 */
function endOf(index) {
  return times[index + 1] ?? data.cut ?? data.end;
}

