// Lets the reader type what screens say, and saves that as a readings file for `glasswork map`.

/** A segment panel has one text. A graphic one has a column for each field. */
const noteColumns = data.dots === null ? ["text"] : data.fields.map(({ name }) => name);
/** @type {Map<number, string[]>} What was typed for each screen, by its index. */
const typed = new Map();
let notedScreen = -1;

/** @param {number} index */
function drawNotes(index) {
  notedScreen = index;
  const boxes = noteColumns.map((name, column) => {
    const box = /** @type {HTMLInputElement} */ (element("input", ""));
    box.value = typed.get(index)?.[column] ?? "";
    box.oninput = () => {
      const texts = typed.get(index) ?? [];
      texts[column] = box.value.trim();
      if (texts.some(Boolean)) typed.set(index, texts);
      else typed.delete(index);
      countNotes();
    };
    return element("label", "", `${name} `, box);
  });
  byId("note-boxes").replaceChildren(...boxes);
  countNotes();
}

function countNotes() {
  byId("note-count").textContent = `${counted(typed.size, "screen")} noted`;
  byId("save-notes").toggleAttribute("disabled", typed.size === 0);
}

function addNoteColumn() {
  const box = /** @type {HTMLInputElement} */ (byId("field-name"));
  const name = box.value.trim();
  const isTaken = ["time", ...noteColumns].some((other) => other.toLowerCase() === name.toLowerCase());
  box.setCustomValidity(name && !isTaken ? "" : "Give the field a name that no column has yet.");
  if (!box.reportValidity()) return;
  noteColumns.push(name);
  box.value = "";
  drawNotes(notedScreen);
  /** @type {HTMLInputElement | null} */ (byId("note-boxes").querySelector("label:last-child input"))?.focus();
}

/**
 * Keeps a spreadsheet from running `text` as a formula, and a comma from ending its cell.
 * @param {string} text
 */
function csvCell(text = "") {
  const safe = /^[=+\-@]/.test(text) && !/^-[\d.]+$/.test(text) ? `'${text}` : text;
  return /[",;\t]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function saveNotes() {
  const rows = [...typed].sort(([a], [b]) => a - b).map(([index, texts]) => {
    // The middle of a screen's time is the safest to note it by.
    const time = ((times[index] + Math.max(times[index] + 2000, endOf(index))) / 2e9).toFixed(6);
    return [time, ...noteColumns.map((_, column) => csvCell(texts[column]))];
  });
  const lines = [["time", ...noteColumns.map((name) => csvCell(name))], ...rows].map((row) => `${row.join(",")}\n`);
  const link = /** @type {HTMLAnchorElement} */ (element("a", ""));
  link.href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  link.download = "readings.csv";
  link.click();
}

