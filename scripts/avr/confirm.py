#!/usr/bin/env python3
"""Runs the ATmega328P firmware under simavr, and has glasswork confirm what its pins showed.

usage: confirm.py GLASSWORK
"""

import json
import sys
from collections.abc import Callable
from itertools import groupby
from typing import Any

from simulator import build, output, simulate

Screen = dict[str, Any]


def text(screen: Screen) -> object:
    return screen["text"].strip()


def text_and_icons(screen: Screen) -> object:
    return text(screen), screen["icons"]


def page(screen: Screen, number: int) -> bytes:
    return b"".join(bytes.fromhex(chip["ram"])[number * 64 :][:64] for chip in screen["chips"])


def title_and_bar(screen: Screen) -> object:
    """The first letter's columns, the bar's page, and whether anything else is lit."""
    return page(screen, 0)[:6].hex(), page(screen, 4), any(any(page(screen, n)) for n in (1, 2, 3, 5, 6, 7))


def first_cells(screen: Screen) -> object:
    return page(screen, 0)[:24].hex(" ", 6)


def lower_pages(screen: Screen) -> object:
    return [page(screen, number) for number in range(1, 8)]


def whole_ram(screen: Screen) -> object:
    return [page(screen, number) for number in range(8)]


COUNT = [str(n) for n in range(12)]
BARS = [("01017f010100", b"\xff" * n + b"\x81" * (128 - n), False) for n in (*range(0, 129, 16), 0, 16, 32)]
NUMERALS = ["44427f404000 625149494600 414949493600 0f08087f0800"]
PATTERN = [[bytes((x ^ number) | 0x80 for x in range(128)) for number in range(8)]]

# Program, chip, panel, what to take from a screen, and what the first screens must give.
Case = tuple[str, str, str, Callable[[Screen], object], list[Any]]
EXAMPLES: list[Case] = [
    ("tm1628", "aip1628", "tanix-tx3-mini", text, COUNT),
    ("tm1637", "tm1637", "tm1637-clock", text, COUNT),
    ("tm1640", "tm1640", "tm1640-16digit", text, COUNT),
    ("tm1650", "tm1650", "tm1650-4digit", text, COUNT),
    ("tm1722", "aip1722", "cb-radio", text, COUNT),
    ("ht1621", "aip1621a", "pdc-6x1", text_and_icons, [(n, ["battery1", "battery2"]) for n in COUNT]),
    ("ks0108", "aip31108", "128x64", title_and_bar, BARS),
]
BENCHMARKS: list[Case] = [
    ("size-tm1628-panel", "tm1628", "tanix-tx3-mini", text, ["1234"]),
    ("size-tm1628-table", "tm1628", "plain-tm1628", text, ["1234"]),
    ("size-tm1637-panel", "tm1637", "tm1637-clock", text, ["1234"]),
    ("size-tm1640-panel", "tm1640", "tm1640-16digit", text, ["1234"]),
    ("size-tm1650-panel", "tm1650", "tm1650-4digit", text, ["1234"]),
    ("size-tm1722-panel", "tm1722", "cb-radio", text, ["1234"]),
    ("size-ht1621-panel", "ht1621", "pdc-6x1", text, ["1234"]),
    ("size-ht1621-table", "ht1621", "plain-ht1621", text, ["001234"]),
    ("size-ht1621-fixed", "aip1621a", "pdc-6x1", text, ["123.4"]),
    ("size-ht1621-time", "ht1621", "pdc-6x1", text, ["4.18"]),
    ("size-ks0108", "ks0108", "128x64", first_cells, NUMERALS),
    ("size-ks0108-numerals", "ks0108", "128x64", first_cells, NUMERALS),
    ("size-ks0108-print", "ks0108", "128x64", first_cells, NUMERALS),
    ("speed-ks0108-direct", "ks0108", "128x64", whole_ram, PATTERN),
    ("speed-ks0108-fixed", "ks0108", "128x64", whole_ram, PATTERN),
    ("speed-ks0108-tracked", "ks0108", "128x64", lower_pages, [PATTERN[0][1:]]),
]


def confirm(glasswork: str, case: Case, milliseconds: int) -> bool:
    program, chip, panel, take, wanted = case
    options = (simulate(program, milliseconds).vcd, "--chip", chip, "--panel", panel, "--json")
    screens = [json.loads(line) for line in output(glasswork, "decode", *options).splitlines()]
    lit = [screen for screen in screens if all(chip["display_on"] for chip in screen["chips"])]
    shown = [seen for seen, _ in groupby(map(take, lit))][: len(wanted)]
    findings = json.loads(output(glasswork, "check", *options))["findings"]
    broken = [found["rule"] for found in findings if found["severity"] != "note"]
    if shown == wanted and not broken:
        print(f"ok      {program}: {len(shown)} screen(s) as expected, no rule broken")
        return True
    print(f"FAILED  {program}: broke {broken}\n  showed {shown}\n  wanted {wanted}")
    return False


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    build("atmega328p")
    build("avr-benchmark")
    results = [confirm(sys.argv[1], case, 1600) for case in EXAMPLES]
    results += [confirm(sys.argv[1], case, 300) for case in BENCHMARKS]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
