// Captures written from the datasheets, sharing no code with the product.

/** The strokes of 0 to 9, with a to g as bits 0 to 6. */
const NUMERALS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];
export const MS = 1e6;

/** One-bit wires, as VCD text. */
class Wires {
  time = 0;
  text = "";
  /** @type {Map<string, number>} */
  levels = new Map();

  /** @param {Record<string, number>} levels How they start. */
  constructor(levels) {
    const wires = Object.keys(levels).map((name) => `$var wire 1 ${name} ${name} $end\n`);
    this.text = `$timescale 1ns $end\n${wires.join("")}$enddefinitions $end\n`;
    this.set(levels, 10_000);
  }

  /**
   * @param {Record<string, number>} levels
   * @param {number} hold For how many nanoseconds.
   */
  set(levels, hold) {
    this.text += `#${this.time}\n`;
    for (const name in levels) {
      if (this.levels.get(name) !== levels[name]) this.text += `${levels[name]}${name}\n`;
      this.levels.set(name, levels[name]);
    }
    this.time += hold;
  }

  /**
   * Idles until `time`, and hands over the text so far.
   * @param {number} time
   */
  until(time) {
    const text = `${this.text}#${time}\n`;
    [this.text, this.time] = ["", time + 1];
    return text;
  }
}

/** A host that talks to a TM1638. */
export class SerialHost extends Wires {
  constructor() {
    super({ STB: 1, CLK: 1, DIO: 1 });
  }

  /**
   * @param {number[]} bytes
   * @param {number} [glitch] The width of the frame's last low pulse of CLK.
   */
  frame(bytes, glitch = 2000) {
    this.set({ STB: 0 }, 2000);
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      this.set({ CLK: 0, DIO: (bytes[bit >> 3] >> (bit & 7)) & 1 }, bit === 8 * bytes.length - 1 ? glitch : 2000);
      this.set({ CLK: 1 }, bit === 8 * bytes.length - 1 ? 2000 : 2007);
    }
    this.set({ STB: 1 }, 2000);
  }

  /**
   * Shows `value` with one decimal, on the digits of an LED&KEY board.
   * @param {number} value In tenths.
   */
  show(value) {
    const digits = [...String(value).padStart(2, "0").padStart(8)];
    const strokes = digits.map((digit, n) => (digit === " " ? 0 : NUMERALS[Number(digit)] | (n === 6 ? 0x80 : 0)));
    this.frame([0x40]);
    this.frame([0xc0, ...strokes.flatMap((byte) => [byte, 0])]);
    this.frame([0x8f]);
  }
}

/**
 * An LED&KEY board that shows `valueOf(n)` from `n` tenths of a second on.
 * @param {number} screens
 * @param {(screen: number) => number} valueOf
 */
export function* counter(screens, valueOf) {
  const host = new SerialHost();
  for (let screen = 0; screen < screens; screen++) {
    host.show(valueOf(screen));
    yield host.until((screen + 1) * 100 * MS);
  }
}

/**
 * The byte at one place of one screen of noise.
 * @param {number} screen
 * @param {number} page
 * @param {number} x
 */
export function noise(screen, page, x) {
  const mixed = Math.imul((screen * 8 + page) * 128 + x + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
}

/**
 * A 128 × 64 module. Each screen fills the pages that `pagesOf` names with new noise.
 * @param {number} screens
 * @param {(screen: number) => number[]} pagesOf
 * @param {typeof noise} byteAt What to fill them with instead.
 */
export function* matrix(screens, pagesOf, byteAt = noise) {
  const data = Array.from({ length: 256 }, (_, byte) =>
    Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((bit) => [`DB${bit}`, (byte >> bit) & 1])),
  );
  const bus = new Wires({ RS: 0, E: 0, CS1: 0, CS2: 0, ...data[0] });
  /** @param {number} byte */
  const cycle = (byte) => {
    bus.set(data[byte], 1003);
    bus.set({ E: 1 }, 1000);
    bus.set({ E: 0 }, 11_000);
  };
  bus.set({ CS1: 1, CS2: 1 }, 1000);
  [0xc0, 0x3f].forEach(cycle);
  for (let screen = 0; screen < screens; screen++) {
    for (const page of pagesOf(screen)) {
      for (const chip of [0, 1]) {
        bus.set({ CS1: 1 - chip, CS2: chip, RS: 0 }, 1000);
        [0xb8 | page, 0x40].forEach(cycle);
        bus.set({ RS: 1 }, 1000);
        for (let column = 0; column < 64; column++) cycle(byteAt(screen, page, 64 * chip + column));
      }
    }
    yield bus.until((screen + 1) * 100 * MS);
  }
}

/**
 * A module that prints each of `values`, made of the numerals 1 and 2, in turn.
 * @param {string[]} values
 */
export function gauge(values) {
  const glyphs = [[], [0x44, 0x7e, 0x40, 0], [0x64, 0x52, 0x52, 0x4c, 0]];
  const lines = values.map((value) => [...value].flatMap((numeral) => glyphs[Number(numeral)]));
  return matrix(values.length, () => [0, 1, 2], (screen, page, x) => (page === 1 ? (lines[screen][x - 58] ?? 0) : 0));
}
