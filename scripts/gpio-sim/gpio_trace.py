"""Reads the kernel's gpio trace events, and rebuilds the waveform from them."""

import re
from pathlib import Path
from typing import NamedTuple

EVENT = re.compile(r" (\d+)\.(\d{6}): gpio_(?:value|direction): (\d+) +(set|get|in|out) \(?(-?\d+)")
CHIP = re.compile(r"gpiochip(\d+): GPIOs (\d+)-")

Wiring = dict[str, tuple[int, int]]
"""Each role's chip and line."""


class Event(NamedTuple):
    micros: int
    role: str
    kind: str
    """`set` or `get`, with a level; `in` or `out`, with an error number."""
    value: int


def read(case: Path, wiring: Wiring) -> list[Event]:
    """The events of one case. A line outside `wiring` is a KeyError."""
    bases = {int(chip): int(base) for chip, base in CHIP.findall((case / "after").read_text())}
    roles = {bases[chip] + line: role for role, (chip, line) in wiring.items()}
    return [
        Event(int(seconds + micros), roles[int(number)], kind, int(value))
        for seconds, micros, number, kind, value in EVENT.findall((case / "trace").read_text())
    ]


def write_vcd(events: list[Event], path: Path) -> None:
    """Starts once every line is taken. A level that was read dates from the clock's last fall."""
    start = max({event.role: event.micros for event in reversed(events) if event.kind == "out"}.values())
    changes: list[tuple[int, str, int]] = []
    fell = 0
    for micros, role, kind, value in events:
        if (role, kind, value) == ("clk", "set", 0):
            fell = micros
        if kind in ("set", "get"):
            changes.append((max((micros if kind == "set" else fell) - start, 0), role, value))
    changes.sort(key=lambda change: change[0])
    lines = ["$timescale 1us $end"]
    lines += [f"$var wire 1 {role} {role.upper()} $end" for role in sorted({e.role for e in events})]
    lines.append("$enddefinitions $end")
    moments: dict[int, dict[str, int]] = {}
    for micros, role, value in changes:
        moments.setdefault(micros, {})[role] = value
    for micros, levels in moments.items():
        lines += [f"#{micros}", *(f"{value}{role}" for role, value in levels.items())]
    lines.append(f"#{changes[-1][0] + 100_000}")
    path.write_text("\n".join(lines) + "\n")
