#!/usr/bin/env python3
"""Times `glasswork check` beside sigrok-cli and wellen, and prints the table of docs/performance.md.

It makes its own captures: a TM1628 whose 14 bytes are rewritten with random data every 10 ms, at
250 kHz. Every tool must show that it read all of a capture before its time counts.
"""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

LINES = ("STB", "CLK", "DIO")
STB, CLK, DIO = 1, 2, 4
IDLE = STB | CLK | DIO

# Nanoseconds. The odd one keeps the times off any coarser grid, as an analyser's are.
PERIOD, HALF_CLOCK, SELECT_TO_CLOCK, BETWEEN_FRAMES = 10_000_000, 2000, 4001, 8000

SAMPLES_PER_MICROSECOND = 24
SIGROK_CHUNK = 4 << 20

SIGROK_SPI = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first"
WELLEN_LOAD = "import sys, pywellen; print(sum(len(v.signal) for v in pywellen.Waveform(sys.argv[1]).all_vars()))"


class Traffic:
    """What the host sends in so many seconds."""

    def __init__(self, seconds: float) -> None:
        dice = random.Random(1628)
        self.rams = [dice.randbytes(14) for _ in range(max(1, round(seconds * 1e9 / PERIOD)))]
        self.end = len(self.rams) * PERIOD

    def changes(self) -> Iterator[tuple[int, int]]:
        """The time and the levels of each change, after the levels at time 0."""
        levels = IDLE
        yield 0, levels
        for number, ram in enumerate(self.rams):
            now = number * PERIOD + BETWEEN_FRAMES
            for frame in (b"\x40", b"\xc0" + ram, b"\x8f"):
                yield now, levels & ~STB
                now += SELECT_TO_CLOCK
                for bit in (byte >> n & 1 for byte in frame for n in range(8)):
                    levels = CLK | bit * DIO
                    yield now, levels & ~CLK
                    yield now + HALF_CLOCK, levels
                    now += 2 * HALF_CLOCK
                levels |= STB
                yield now + HALF_CLOCK, levels
                now += HALF_CLOCK + BETWEEN_FRAMES

    def write_vcd(self, path: Path) -> int:
        """Returns how many values it wrote."""
        codes, before, values = "!\"#", ~IDLE, 0
        with path.open("w") as out:
            out.write("$timescale 1 ns $end\n$scope module bus $end\n")
            out.writelines(f"$var wire 1 {code} {line} $end\n" for code, line in zip(codes, LINES))
            out.write("$upscope $end\n$enddefinitions $end\n")
            for now, levels in self.changes():
                changed = [f"{levels >> n & 1}{code}\n" for n, code in enumerate(codes) if (levels ^ before) >> n & 1]
                out.write(f"#{now}\n{''.join(changed)}")
                before, values = levels, values + len(changed)
            out.write(f"#{self.end}\n")
        return values

    def chunks(self) -> Iterator[bytes]:
        """Its samples, a byte each."""
        samples, count, held = bytearray(), 0, IDLE
        for now, levels in (*self.changes(), (self.end, IDLE)):
            reached = -(-now * SAMPLES_PER_MICROSECOND // 1000)
            samples += bytes([held]) * (reached - count)
            count, held = reached, levels
            while len(samples) > SIGROK_CHUNK:
                yield bytes(samples[:SIGROK_CHUNK])
                del samples[:SIGROK_CHUNK]
        yield bytes(samples)

    def write_sigrok(self, path: Path) -> None:
        header = ["[global]", "sigrok version=0.5.2", "[device 1]", "capturefile=logic-1", "total probes=8"]
        header += [f"samplerate={SAMPLES_PER_MICROSECOND} MHz", "unitsize=1"]
        header += [f"probe{number}={line}" for number, line in enumerate(LINES, 1)]
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("version", "2")
            archive.writestr("metadata", "\n".join(header) + "\n")
            for number, chunk in enumerate(self.chunks(), 1):
                archive.writestr(f"logic-1-{number}", chunk)


@dataclass(frozen=True)
class Run:
    name: str
    command: Sequence[str | Path]
    read_it_all: Callable[[str], bool]

    def best_of(self, runs: int) -> float:
        times = []
        for _ in range(runs):
            start = time.perf_counter()
            done = subprocess.run(self.command, capture_output=True, text=True, check=False)
            times.append(time.perf_counter() - start)
            if done.returncode != 0 or not self.read_it_all(done.stdout):
                raise SystemExit(f"{self.name} failed, or misread the capture:\n{done.stderr}{done.stdout[-500:]}")
        return min(times)


def sigrok(traffic: Traffic, path: Path) -> Run:
    if shutil.which("sigrok-cli") is None:
        raise SystemExit("sigrok-cli is missing: apt-get install sigrok-cli")
    traffic.write_sigrok(path)
    command: list[str | Path] = ["sigrok-cli", "-i", path, "-P", SIGROK_SPI, "-A", "spi=mosi-transfer"]
    return Run("sigrok-cli", command, lambda out: traffic.rams[-1].hex(" ").upper() in out)


def wellen(traffic: Traffic, path: Path) -> Run:
    if find_spec("pywellen") is None:
        raise SystemExit("pywellen is missing: pip install pywellen")
    values = traffic.write_vcd(path)
    return Run("wellen", [sys.executable, "-c", WELLEN_LOAD, path], lambda out: int(out) == values)


# For each kind of file: its peer, and the seconds of traffic behind the README's figure.
PEERS: dict[str, tuple[Callable[[Traffic, Path], Run], int]] = {"sr": (sigrok, 10), "vcd": (wellen, 150)}


def final_ram(verdict: str) -> bytes:
    return bytes.fromhex(json.loads(verdict)["chips"][0]["ram"])


def release_build() -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", "glasswork-cli"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "glasswork"


def row(kind: str, seconds: float | None, glasswork: Path) -> str:
    prepare, usual_seconds = PEERS[kind]
    traffic = Traffic(seconds or usual_seconds)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"bus.{kind}")
        peer = prepare(traffic, path)
        command: list[str | Path] = [glasswork, "check", path, "--chip", "tm1628", "--json"]
        check = Run("glasswork", command, lambda out: final_ram(out) == traffic.rams[-1])
        theirs, ours = peer.best_of(3), check.best_of(7)
        file = f"`.{kind}`, {traffic.end / 1e9:g} s, {path.stat().st_size / 1e6:.1f} MB"
    return f"| {file} | {peer.name} | {theirs * 1e3:.0f} ms | {ours * 1e3:.0f} ms | {theirs / ours:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", nargs="?", choices=list(PEERS), help="only this kind of file")
    parser.add_argument("--seconds", type=float, help="of traffic; by default 10 for sr and 150 for vcd")
    parser.add_argument("--glasswork", type=Path, help="the binary to time; by default a new release build")
    args = parser.parse_args()
    glasswork = args.glasswork.absolute() if args.glasswork else release_build()
    if not glasswork.is_file():
        parser.error(f"there is no file {glasswork}")
    print("| File | Peer | Peer's time | Glasswork's | Times as fast |\n|---|---|--:|--:|--:|")
    for kind in [args.kind] if args.kind else PEERS:
        print(row(kind, args.seconds, glasswork), flush=True)


if __name__ == "__main__":
    main()
