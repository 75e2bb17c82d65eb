#!/usr/bin/env python3
"""Measures flash, RAM and time on a simulated ATmega328P, and prints the tables of docs/performance-firmware.md.

The counts are exact, so the load on this machine does not matter. It fails if a program is no longer
under the peer's figure that is its limit, or outgrows its budget.
"""

import sys
from dataclasses import dataclass

from simulator import build, elf, output, simulate


@dataclass(frozen=True)
class Peer:
    name: str
    figure: int

    def beside(self, ours: float) -> str:
        return f"{self.name}, {self.figure} ({ours / self.figure:.2f})"


TM16XX, BLOCKTHOR = Peer("TM16xx", 3592), Peer("BlockThor", 1326)
SEVEN_SEG, MARC_GIST = Peer("ht1621-7-seg", 2492), Peer("marc-gist", 1230)
U8X8, AVR_KS0108 = Peer("u8x8", 5656), Peer("AVR-KS0108", 1858)

# Program, label, the limit, and the family's smallest peer.
SIZES: list[tuple[str, str, Peer | None, Peer | None]] = [
    ("size-tm1628-panel", "TM1628, `Panel`", TM16XX, BLOCKTHOR),
    ("size-tm1628-table", "TM1628, own numerals", TM16XX, BLOCKTHOR),
    ("size-tm1637-panel", "TM1637, `Panel`", None, None),
    ("size-tm1640-panel", "TM1640, `Panel`", None, None),
    ("size-tm1650-panel", "TM1650, `Panel`", None, None),
    ("size-tm1722-panel", "TM1722, `Panel`", None, None),
    ("size-ht1621-panel", "HT1621, `Panel`", SEVEN_SEG, MARC_GIST),
    ("size-ht1621-table", "HT1621, own numerals", SEVEN_SEG, MARC_GIST),
    ("size-ht1621-fixed", "AiP1621A, `Panel`, `Number::fixed`", SEVEN_SEG, MARC_GIST),
    ("size-ht1621-time", "HT1621, `Panel`, `Time`", SEVEN_SEG, MARC_GIST),
    ("size-ks0108-numerals", "KS0108, `Direct`, `write`, ten glyphs", U8X8, AVR_KS0108),
    ("size-ks0108", "KS0108, `Direct`, `write`, whole font", U8X8, AVR_KS0108),
    ("size-ks0108-print", "KS0108, `Direct`, `print`, font in flash", U8X8, AVR_KS0108),
    ("ram-ks0108-strip", "KS0108, `Direct`, `paint`, no font", None, None),
]

# The flash and the static RAM that a program must stay under, in bytes.
BUDGETS: dict[str, tuple[int, int]] = {
    "size-tm1637-panel": (1200, 100),
    "size-ht1621-fixed": (1800, 100),
    "size-ht1621-time": (1800, 100),
    "size-ks0108-numerals": (AVR_KS0108.figure, 100),
    "size-ks0108-print": (U8X8.figure, 100),
}

NEVER_BUSY, BUSY = Peer("openGLCD", 11_419), Peer("openGLCD", 15_881)

# Program, label, busy time in nanoseconds, the quickest peer's full frame, and whether that is a limit.
SPEEDS: list[tuple[str, str, int, Peer | None, bool]] = [
    ("speed-tm1628", "TM1628, 7 digits", 0, Peer("BlockThor", 4488), True),
    ("speed-tm1638", "TM1638, 8 digits", 0, Peer("TM16xx", 3773), True),
    ("speed-tm1637", "TM1637, 4 digits", 0, None, False),
    ("speed-tm1637-fast", "TM1637, 4 digits, `fast`", 0, None, False),
    ("speed-tm1640-fast", "TM1640, 16 digits, `fast`", 0, None, False),
    ("speed-tm1650-fast", "TM1650, 4 digits, `fast`", 0, None, False),
    ("speed-tm1722", "TM1722, 8 bytes", 0, Peer("fan panel firmware", 2419), True),
    ("speed-ht1621", "HT1621, 6 digits", 0, Peer("ht1621-7-seg", 2007), True),
    ("speed-ks0108-direct", "KS0108 `Direct`, polled, never busy", 0, NEVER_BUSY, True),
    ("speed-ks0108-direct", "KS0108 `Direct`, polled, busy 12 µs", 12_000, BUSY, True),
    ("speed-ks0108-fixed", "KS0108 `Direct`, fixed 12 µs", 12_000, BUSY, True),
    ("speed-ks0108-tracked", "KS0108 `Tracked`, polled, never busy", 0, NEVER_BUSY, True),
    ("speed-ks0108-tracked", "KS0108 `Tracked`, polled, busy 12 µs", 12_000, NEVER_BUSY, True),
]


def flash_and_ram(program: str) -> tuple[int, int]:
    text, data, bss = map(int, output("avr-size", elf(program)).splitlines()[1].split()[:3])
    return text + data, data + bss


def baseline() -> tuple[int, int]:
    """The empty program, without the library routines that the link options put into every program."""
    flash, ram = flash_and_ram("empty")
    symbols = (line.split() for line in output("avr-nm", "--print-size", elf("empty")).splitlines())
    return flash - sum(int(words[1], 16) for words in symbols if words[-1] in ("memcpy", "memset")), ram


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def header(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def sizes() -> list[str]:
    """Prints the table, and returns the programs that miss their limit."""
    missed = []
    empty_flash, empty_ram = baseline()
    header("Program", "Flash", "Static RAM", "Stack", "Usual library's flash (ratio)", "Smallest peer's flash (ratio)")
    for program, label, limit, smallest in SIZES:
        flash, ram = flash_and_ram(program)
        flash -= empty_flash
        peers = (peer.beside(flash) if peer else "" for peer in (limit, smallest))
        row(label, flash, ram - empty_ram, simulate(program, ["wait 200ms"]).stack, *peers)
        most_flash, most_ram = BUDGETS.get(program, (sys.maxsize, sys.maxsize))
        if (limit and flash >= limit.figure) or flash >= most_flash or ram - empty_ram >= most_ram:
            missed.append(program)
    print(f"\nThe empty program takes {empty_flash} bytes of flash and {empty_ram} of RAM.\n")
    return missed


def speeds() -> list[str]:
    """Prints the table, and returns the programs that miss their limit."""
    missed = []
    header("Display", "Start-up", "Full frame", "One digit or glyph", "Same frame again", "Quickest peer's full frame (ratio)")
    for program, label, busy_ns, peer, is_limit in SPEEDS:
        spans = simulate(program, ["wait 400ms"], "--busy", f"{busy_ns}ns").spans
        if len(spans) != 4:
            raise SystemExit(f"{program} marked {len(spans)} spans, not 4")
        frame = spans[1].microseconds
        row(label, *(f"{span.pulses} / {span.microseconds:.0f}" for span in spans), peer.beside(frame) if peer else "")
        if peer and is_limit and frame >= peer.figure:
            missed.append(program)
    return missed


def main() -> None:
    build("avr-benchmark")
    if missed := sizes() + speeds():
        sys.exit(f"over the limit: {', '.join(missed)}")


if __name__ == "__main__":
    main()
