// Elements, charts and the writing of numbers. Text reaches the page only as text nodes.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function graphic(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {string} d
 */
function path(className, d) {
  return graphic("path", { class: className, d });
}

/**
 * @param {number} x
 * @param {number} y
 * @param {"start" | "middle" | "end"} anchor
 * @param {string} text
 */
function label(x, y, anchor, text, className = "") {
  return graphic("text", { x, y, "text-anchor": anchor, class: className }, text);
}

/** @typedef {{ from: number, to: number, left: number, right: number }} Axis */

/**
 * @param {Axis} axis
 * @param {number} time
 */
function xOf({ from, to, left, right }, time) {
  return left + ((clamp(time, from, to) - from) / (to - from)) * (right - left);
}

/**
 * Grid lines at round times, labelled below `bottom`.
 * @param {Axis} axis
 * @param {number} top
 * @param {number} bottom
 * @param {(time: number, step: number) => string} name
 */
function gridLines(axis, top, bottom, name) {
  const rough = Math.max(1, ((axis.to - axis.from) * 90) / (axis.right - axis.left));
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(axis.from / step);
  const length = clamp(Math.floor(axis.to / step) - first + 1, 0, 100);
  return Array.from({ length }, (_, n) => (first + n) * step).flatMap((time) => {
    const x = Math.round(xOf(axis, time)) + 0.5;
    const anchor = x > axis.right - 25 ? "end" : "middle";
    return [path("rule", `M${x} ${top}V${bottom}`), label(x, bottom + 14, anchor, name(time, step))];
  });
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/** @param {number} time */
function seconds(time, decimals = 6) {
  return `${(time / 1e9).toFixed(decimals)} s`;
}

/**
 * A length of time, in the unit that suits it.
 * @param {number} time
 */
function span(time) {
  const thousands = clamp(Math.floor(Math.log10(Math.abs(time)) / 3), 0, 3);
  return `${Number((time / 1000 ** thousands).toFixed(3))} ${["ns", "µs", "ms", "s"][thousands]}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

