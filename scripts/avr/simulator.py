"""Builds ATmega328P firmware, and runs it under simavr."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target" / "firmware"
CYCLES_PER_US = 16

# The simulator's bus for each start of a chip's name. The first that fits is taken.
BUSES: dict[str, str] = {"tm1637": "ack", "tm1650": "ack", "tm1640": "two", "ks": "ks", "ht": "ht", "tm": "tm"}

# How long 10 kΩ takes to lift a two-wire line: with 10 nF, and for a "fast" program with 100 pF.
RISE_NS, FAST_RISE_NS = 120_000, 1200


@dataclass(frozen=True)
class Span:
    """What the firmware did between two marks."""

    pulses: int
    microseconds: float


@dataclass(frozen=True)
class Run:
    vcd: Path
    spans: list[Span]
    stack: int


def output(*command: object) -> str:
    """What a command prints. Ends the script, with the command's own messages, if it fails."""
    words = [str(word) for word in command]
    if not shutil.which(words[0]):
        raise SystemExit(f"{words[0]} is missing: docs/maintaining.md lists what to install")
    done = subprocess.run(words, text=True, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"{' '.join(words)} failed with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def build(project: str) -> None:
    """Builds a project under firmware/, and the simulator."""
    cargo = ROOT / "scripts" / "cross-cargo.sh"
    if subprocess.run([cargo, "build", "--release", "--locked"], cwd=ROOT / "firmware" / project, check=False).returncode:
        raise SystemExit(f"firmware/{project} does not build")
    source = Path(__file__).with_name("simulate.c")
    output(os.environ.get("CC", "cc"), "-O2", "-Wall", "-Werror", "-o", TARGET / "simulate", source, "-lsimavr")


def elf(program: str) -> Path:
    return TARGET / "avr-none" / "release" / f"{program}.elf"


def simulate(program: str, milliseconds: int, busy_ns: int = 12_000) -> Run:
    """Runs a program on the bus of the chip in its name."""
    parts = program.split("-")
    bus = next(bus for chip, bus in BUSES.items() if any(part.startswith(chip) for part in parts))
    slow_ns = busy_ns if bus == "ks" else FAST_RISE_NS if "fast" in parts else RISE_NS
    vcd = TARGET / f"{program}.vcd"
    lines = [line.split() for line in output(TARGET / "simulate", elf(program), bus, milliseconds, slow_ns, vcd).splitlines()]
    spans = [Span(int(line[1]), int(line[2]) / CYCLES_PER_US) for line in lines if line[:1] == ["span"]]
    return Run(vcd, spans, stack=int(lines[-1][1]))
