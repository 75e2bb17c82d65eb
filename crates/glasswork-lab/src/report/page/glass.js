// Lights the picture of the display, and says in words what it shows.

/** @param {Frame} frame */
function drawGlass({ lamps, off, reading }) {
  const anyUnknown = data.dots === null ? drawLamps(lamps) : drawDots(lamps, data.dots);
  byId("off").setAttribute("display", off ? "inline" : "none");
  byId("partly").setAttribute("display", anyUnknown && !off ? "inline" : "none");
  byId("glass").ariaLabel = off ? "The display is off" : `The display ${reading?.[2] ?? ""}`;
}

/**
 * @param {Uint8Array} lamps
 * @returns {boolean} Whether any is unknown.
 */
function drawLamps(lamps) {
  const [lit, unknown] = [byId("lit"), byId("unknown")];
  lit.replaceChildren();
  unknown.replaceChildren();
  lamps.forEach((light, n) => {
    if (light === 1) unknown.append(graphic("use", { href: `#p${n}` }));
    if (light > 1) lit.append(graphic("use", { href: `#p${n}`, opacity: light / 255 }));
  });
  return unknown.hasChildNodes();
}

/**
 * @param {Uint8Array} planes
 * @param {number} width
 * @returns {boolean} Whether any dot is unknown.
 */
function drawDots(planes, width) {
  /** @param {Uint8Array} plane */
  const runs = (plane) => {
    let d = "";
    for (let y = 0; y * width < plane.length * 8; y++) {
      for (let x = 0, run = 0; x <= width; x++) {
        const dot = y * width + x;
        if (x < width && (plane[dot >> 3] >> (dot & 7)) & 1) run++;
        else if (run > 0) [d, run] = [`${d}M${x - run} ${y}h${run}`, 0];
      }
    }
    return d;
  };
  const unknown = runs(planes.subarray(planes.length / 2));
  byId("lit").setAttribute("d", runs(planes.subarray(0, planes.length / 2)));
  byId("unknown").setAttribute("d", unknown);
  return unknown !== "";
}

/** The outlines take the dots' own scale, in which a row's middle is a whole number. */
function outlineFields() {
  const outlines = data.fields.map(({ name, columns, rows }) => {
    const [width, height] = [columns.end - columns.start, rows.end - rows.start];
    const box = { class: "outline", x: columns.start - 0.4, y: rows.start - 0.8, width: width + 0.6, height: height + 0.6 };
    return graphic("rect", box, graphic("title", {}, name));
  });
  if (outlines.length > 0) byId("lit").after(graphic("g", { transform: byId("lit").getAttribute("transform") ?? "" }, ...outlines));
}

const keyTimes = data.keys.map(([time]) => time);

/**
 * @param {number} index
 * @param {Frame} frame
 */
function drawDetails(index, { chips, reading, fields }) {
  /** @type {[term: string, value: string, className?: string][]} */
  const rows = [["Shown", `from ${seconds(times[index])}, for ${span(endOf(index) - times[index])}`]];
  if (reading) {
    const [bars, icons, text] = reading;
    const levels = bars.map(([name, level]) => `${name} at ${level ?? "?"}`);
    rows.push(["Reading", text.replaceAll("\n", " / ").trim(), "mono reading"]);
    rows.push(["Icons", [...icons, ...levels].join(", ") || "none", "icons"]);
  }
  data.fields.forEach(({ name }, n) => rows.push([name, fields[n], "mono field"]));
  if (keyTimes.length > 0) {
    const first = index === 0 ? 0 : lastBy(keyTimes, times[index] - 1) + 1;
    const events = data.keys.slice(first, lastBy(keyTimes, endOf(index) - 1) + 1);
    rows.push(["Keys", events.map(([, text]) => text).join(", ") || "no change", "key-events"]);
  }
  chips.forEach(({ ram, ...settings }, n) => {
    const chip = chips.length > 1 ? ` ${n + 1}` : "";
    rows.push([`Chip${chip}`, Object.entries(settings).map(setting).join(", ")]);
    if (typeof ram === "string") {
      const cells = ram.toUpperCase().match(RegExp(`.{${data.addressDigits}}`, "g")) ?? [];
      rows.push([`RAM${chip}`, cells.join(" "), "mono ram"]);
    }
  });
  const list = byId("details");
  list.replaceChildren(
    ...rows.flatMap(([term, value, name = ""]) => [element("dt", "", term), element("dd", name, value)]),
  );
  // It grows but never shrinks, which keeps the timeline still under the pointer.
  list.style.minHeight = `${list.offsetHeight}px`;
}

/** @param {[string, unknown]} entry */
function setting([key, value]) {
  const name = key.replaceAll("_", " ");
  if (typeof value === "boolean") {
    return `${name.replace(/ (on|enabled)$/, "")} ${value ? "on" : "off"}`;
  }
  if (value === null) return `${name.replace(/ (on|enabled|hz)$/, "")} ?`;
  if (name.endsWith(" hz")) return `${name.slice(0, -3)} ${value} Hz`;
  if (Array.isArray(value)) return `${name} ${value.join(" ") || "none"}`;
  if (typeof value !== "object") return `${name} ${value}`;
  return Object.entries(value).map(([part, level]) => `${part} ${level ?? "?"}`).join(", ");
}

