#!/usr/bin/env python3
"""Has glasswork-avr confirm what each ATmega328P program shows, and that it breaks no rule."""

from simulator import build, simulate

SOON = "within 200ms"


def texts(*shown: object) -> list[str]:
    return [f"expect {text} {SOON}" for text in shown]


def pages(first: int, *columns: bytes) -> str:
    """Expects these bytes of a KS0108 from the left of its pages."""
    rows = ("".join(".#"[byte >> bit & 1] for byte in page) for page in columns for bit in range(8))
    return f"expect pixels 0 {8 * first} " + " ".join(f'"{row}"' for row in rows) + f" {SOON}"


def bar(length: int) -> str:
    """A bar on the fifth page, with nothing else lit below the title."""
    return pages(1, *(b"\xff" * length + b"\x81" * (128 - length) if n == 4 else bytes(128) for n in range(1, 8)))


COUNT = texts(*range(12))
TITLE = pages(0, bytes.fromhex("01017f010100"))
NUMERALS = [pages(0, bytes.fromhex("44427f404000 625149494600 414949493600 0f08087f0800"))]
PATTERN = [bytes((x ^ number) | 0x80 for x in range(128)) for number in range(8)]

# Program, chip, panel and script.
CASES: list[tuple[str, str, str, list[str]]] = [
    ("tm1628", "aip1628", "tanix-tx3-mini", [*COUNT, "press K1/KS1", *texts(0, 1)]),
    ("tm1637", "tm1637", "tm1637-clock", COUNT),
    ("tm1640", "tm1640", "tm1640-16digit", COUNT),
    ("tm1650", "tm1650", "tm1650-4digit", COUNT),
    ("tm1722", "aip1722", "cb-radio", COUNT),
    ("ht1621", "aip1621a", "pdc-6x1", [*COUNT, "expect icons battery1 battery2"]),
    ("ks0108", "aip31108", "128x64", [TITLE, *map(bar, (*range(0, 129, 16), 0, 16, 32)), TITLE]),
    ("size-tm1628-panel", "tm1628", "tanix-tx3-mini", texts(1234)),
    ("size-tm1628-table", "tm1628", "plain-tm1628", texts(1234)),
    ("size-tm1637-panel", "tm1637", "tm1637-clock", texts(1234)),
    ("size-tm1640-panel", "tm1640", "tm1640-16digit", texts(1234)),
    ("size-tm1650-panel", "tm1650", "tm1650-4digit", texts(1234)),
    ("size-tm1722-panel", "tm1722", "cb-radio", texts(1234)),
    ("size-ht1621-panel", "ht1621", "pdc-6x1", texts(1234)),
    ("size-ht1621-table", "ht1621", "plain-ht1621", texts("001234")),
    ("size-ht1621-fixed", "aip1621a", "pdc-6x1", texts("123.4")),
    ("size-ht1621-time", "ht1621", "pdc-6x1", texts("4.18")),
    ("size-ks0108", "ks0108", "128x64", NUMERALS),
    ("size-ks0108-numerals", "ks0108", "128x64", NUMERALS),
    ("size-ks0108-print", "ks0108", "128x64", NUMERALS),
    ("speed-ks0108-direct", "ks0108", "128x64", [pages(0, *PATTERN)]),
    ("speed-ks0108-fixed", "ks0108", "128x64", [pages(0, *PATTERN)]),
    ("speed-ks0108-tracked", "ks0108", "128x64", [pages(1, *PATTERN[1:])]),
]


def main() -> None:
    build("atmega328p")
    build("avr-benchmark")
    for program, chip, panel, steps in CASES:
        simulate(program, [*steps, "wait 100ms"], "--chip", chip, "--panel", panel)
        print(f"ok  {program}")


if __name__ == "__main__":
    main()
