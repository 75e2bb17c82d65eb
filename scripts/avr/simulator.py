"""Builds ATmega328P firmware, and runs it in glasswork-avr."""

import json
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target" / "firmware"
CYCLES_PER_US = 16

# As in firmware/atmega328p/src/board.rs, for each start of a chip's name. The first that fits is taken.
TWO_WIRE = "clk=PB1,dio=PB2"
PINS: dict[str, str] = {
    "tm1637": TWO_WIRE,
    "tm1640": TWO_WIRE,
    "tm1650": TWO_WIRE,
    "tm": "stb=PB0,clk=PB1,dio=PB2",
    "ht": "cs=PB0,wr=PB1,data=PB2",
    "ks": "rs=PC0,rw=PC1,e=PC2,cs1=PC3,cs2=PC4,rst=PC5,db=PD0-PD7",
}

# How long 10 kΩ takes to lift a two-wire line: with 10 nF, and for a "fast" program with 100 pF.
RISE, FAST_RISE = "120us", "1.2us"

# The benchmark's programs mark their spans in GPIOR0, and take the number 1234 from GPIOR1 and GPIOR2.
MARKER, NUMBER = "0x3E", "poke 0x4A 0xD2 0x04"


@dataclass(frozen=True)
class Span:
    """What the firmware did between two marks."""

    pulses: int
    microseconds: float


@dataclass(frozen=True)
class Run:
    spans: list[Span]
    stack: int


def output(*command: object, given: str = "") -> str:
    """What a command prints. Ends the script, with the command's own messages, if it fails."""
    words = [str(word) for word in command]
    if not shutil.which(words[0]):
        raise SystemExit(f"{words[0]} is missing: docs/maintaining.md lists what to install")
    done = subprocess.run(words, input=given, text=True, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"{' '.join(words)} failed with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def build(project: str) -> None:
    """Builds a project under firmware/, and the runner."""
    cargo = ROOT / "scripts" / "cross-cargo.sh"
    if subprocess.run([cargo, "build", "--release", "--locked"], cwd=ROOT / "firmware" / project, check=False).returncode:
        raise SystemExit(f"firmware/{project} does not build")
    output("cargo", "build", "--locked", "--manifest-path", ROOT / "runner" / "Cargo.toml", "--target-dir", ROOT / "target" / "runner")


def elf(program: str) -> Path:
    return TARGET / "avr-none" / "release" / f"{program}.elf"


def simulate(program: str, steps: list[str], *options: str) -> Run:
    """Runs a program against the chip in its name, or the one in `options`. A wrong text or a broken rule ends the script."""
    parts = program.split("-")
    chip, pins = next((part, pins) for start, pins in PINS.items() for part in parts if part.startswith(start))
    rise = "0" if pins != TWO_WIRE else FAST_RISE if "fast" in parts else RISE
    runner = ROOT / "target" / "runner" / "debug" / "glasswork-avr"
    wiring = ["--mcu", "atmega328p", "--pins", pins, "--rise", rise, *([] if "--chip" in options else ["--chip", chip])]
    printed = output(runner, elf(program), *wiring, *options, "--mark", MARKER, "--script", "-", "--json", given="\n".join([NUMBER, *steps]))
    result = json.loads(printed)
    return Run([Span(span["pulses"], span["cycles"] / CYCLES_PER_US) for span in result["spans"]], result["stack"])
