// The chosen moment, and the controls that move it.

const EVEN_STEP_MS = 200;
const numberBox = /** @type {HTMLInputElement} */ (byId("number"));
const speedBox = /** @type {HTMLSelectElement} */ (byId("speed"));

const now = { time: data.start, index: -1, listed: -1 };
/** The pending animation frame, or 0 when paused. */
let playing = 0;
/** @type {HTMLElement | null} The button of the finding whose waveform is open. */
let opened = null;

/**
 * @param {number} time
 * @param {number} [screen] Needed only to tell apart screens that share a time.
 */
function seek(time, screen = lastBy(times, time)) {
  now.time = time;
  byId("clock").textContent = seconds(time);
  placeCursor(time);

  const beyond = data.cut !== null && time >= data.cut;
  byId("glass").classList.toggle("absent", screen < 0 || beyond);
  byId("absent").hidden = screen >= 0 && !beyond;
  byId("absent").textContent = beyond ? "This screen was left out" : "No screen yet";
  if (times.length === 0) return listCommandsAround(time);

  const index = Math.max(0, screen);
  if (index !== now.index) {
    const frame = frameAt(index);
    drawGlass(frame);
    drawDetails(index, frame);
    drawNotes(index);
    const reading = frame.reading ? `: ${frame.reading[2].trim()}` : "";
    byId("timeline").ariaValueNow = String(index + 1);
    byId("timeline").ariaValueText = `Screen ${index + 1}, ${seconds(times[index], 3)}${reading}`;
  }
  numberBox.value = String(index + 1);
  if (index !== now.listed) listCommands(index);
  now.index = now.listed = index;
}

/** @param {number} wanted */
function select(wanted) {
  const index = clamp(wanted, 0, times.length - 1);
  if (times.length > 0) seek(times[index], index);
}

/** @param {number} count */
function step(count) {
  pause();
  // From before the first screen, one step on is that screen.
  select(now.time < times[0] ? count - 1 : now.index + count);
}

function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
  byId("play").textContent = "Play";
}

function playOrPause() {
  if (playing || times.length === 0) return pause();
  const last = times.length - 1;
  if (now.index === last) select(0);
  byId("play").textContent = "Pause";
  let before = performance.now();
  const tick = () => {
    const elapsed = performance.now() - before;
    const even = speedBox.value === "even";
    if (!even || elapsed >= EVEN_STEP_MS) {
      before += elapsed;
      if (even) select(now.index + 1);
      else seek(Math.min(now.time + elapsed * 1e6 * Number(speedBox.value), times[last]));
    }
    if (now.time >= times[last]) pause();
    else playing = requestAnimationFrame(tick);
  };
  playing = requestAnimationFrame(tick);
}

/** @param {number} stretch */
function zoom(stretch) {
  frameTimeline(now.time, (timeAxis.to - timeAxis.from) * stretch);
  placeCursor(now.time);
}

/**
 * @param {Finding} finding
 * @param {Moment} moment
 * @param {HTMLElement} button
 */
function jump(finding, moment, button) {
  pause();
  seek(moment.time);
  listCommandsAround(moment.time);
  now.listed = -1;
  opened?.removeAttribute("aria-current");
  opened = button;
  button.ariaCurrent = "true";
  openWaveform(finding, moment);
  byId("waveform").focus({ preventScroll: true });
  byId("waveform-card").scrollIntoView({ block: "nearest" });
}

function closeWaveform() {
  byId("waveform-card").hidden = true;
  opened?.removeAttribute("aria-current");
  opened?.focus();
  opened = scope = null;
}

function switchTheme() {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

/** @type {Record<string, () => void>} What each button does, by its id. */
const buttons = {
  previous: () => step(-1),
  next: () => step(1),
  play: playOrPause,
  "timeline-in": () => zoom(0.5),
  "timeline-out": () => zoom(2),
  "waveform-earlier": () => moveWaveform(-0.25, 1),
  "waveform-later": () => moveWaveform(0.25, 1),
  "waveform-in": () => moveWaveform(0, 0.5),
  "waveform-out": () => moveWaveform(0, 2),
  "waveform-close": closeWaveform,
  "add-field": addNoteColumn,
  "save-notes": saveNotes,
  theme: switchTheme,
};

/**
 * What a key does. Those that the focused element has a use for are left to it.
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionOf({ key, shiftKey, target }) {
  /** @param {string} selector */
  const within = (selector) => target instanceof Element && target.closest(selector) !== null;
  if (within("input, select")) return undefined;
  if (key === "Escape") return closeWaveform;
  const chart = within("#waveform-card") ? "waveform" : "timeline";
  if (key === "+" || key === "=") return buttons[`${chart}-in`];
  if (key === "-") return buttons[`${chart}-out`];
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const sign = key === "ArrowLeft" ? -1 : 1;
    return chart === "waveform" ? () => moveWaveform(sign / 4, 1) : () => step(sign * (shiftKey ? 10 : 1));
  }
  if (within("#commands")) return undefined;
  if (key === " ") return within("button, summary") ? undefined : playOrPause;
  /** @type {Record<string, number>} */
  const slider = within("#timeline") ? { ArrowUp: 1, ArrowDown: -1, PageUp: 100, PageDown: -100 } : {};
  const count = { Home: -Infinity, End: Infinity, ...slider }[key];
  return count === undefined ? undefined : () => step(count);
}

function listen() {
  for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;
  document.onkeydown = (event) => {
    const action = event.ctrlKey || event.altKey || event.metaKey ? undefined : actionOf(event);
    if (action) event.preventDefault();
    action?.();
  };
  byId("notes-card").addEventListener("focusin", pause);
  byId("field-name").onkeydown = ({ key }) => void (key === "Enter" && addNoteColumn());
  numberBox.onfocus = pause;
  numberBox.onchange = () => select(Math.round(Number(numberBox.value)) - 1);

  const timeline = byId("timeline");
  timeline.onpointerdown = (event) => {
    pause();
    timeline.setPointerCapture(event.pointerId);
    seek(timeUnder(event));
  };
  timeline.onpointermove = (event) => {
    if (timeline.hasPointerCapture(event.pointerId)) seek(timeUnder(event));
  };
  let width = timeline.clientWidth;
  new ResizeObserver(() => {
    if (width === timeline.clientWidth) return;
    width = timeline.clientWidth;
    byId("details").style.minHeight = "";
    zoom(1);
    drawWaveform();
  }).observe(timeline);
}

byId("extent").textContent = ` · ${counted(times.length, "screen")} in ${span(data.end - data.start)}`;
byId("count").textContent = `of ${times.length.toLocaleString("en")}`;
numberBox.max = byId("timeline").ariaValueMax = String(times.length);
byId("notes").append(...data.notes.map((text) => element("li", "", text)));
byId("left-out").append(...data.leftOut.map((text) => element("li", "", text)));
byId("new-field").hidden = data.dots === null;
byId("notes-card").hidden = times.length === 0;
outlineFields();
listFindings(jump);
drawTimeline();
// A capture often starts on a dark display, which is a poor first sight.
if (times.length > 0) select(data.screens.changes.findIndex((count) => count > 0));
else seek(data.start);
listen();
document.body.dataset.ready = "true";
