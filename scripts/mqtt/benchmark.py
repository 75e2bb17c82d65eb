#!/usr/bin/env python3
"""Measures a live decode: its cost beside only reading, its delay to the broker, and its memory over a month."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rig import GLASSWORK, broker, frames, free_port, listener, samples, tool, write_panel

RATE = 24_000_000
HOUR, MONTH = 3600, 30 * 24 * 3600


def cpu_seconds(command: list[str], source: Path, is_piped: bool) -> float:
    """The CPU time of `command` on one core, which a `cat` that feeds it shares."""
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    feeder = subprocess.Popen([*pin, "cat", source], stdout=subprocess.PIPE) if is_piped else None
    reader = subprocess.Popen(
        [*pin, *command, "-" if is_piped else str(source)],
        stdin=feeder.stdout if feeder else None,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(reader.pid, 0)
    assert status == 0 and (feeder is None or feeder.wait() == 0)
    return float(usage.ru_utime + usage.ru_stime)


def speed(folder: Path) -> None:
    """A 250 kHz clock, 50 updates a second, and a new value each second."""
    path, seconds = folder / "samples", 60
    with path.open("wb") as file:
        for second in range(seconds):
            file.write(samples(frames(str(second)), RATE // 500_000, RATE // 50) * 50)
    decode = [GLASSWORK, "decode", "--raw", "1", "--sample-rate", str(RATE), "--panel", str(write_panel(folder)), "--json"]
    for is_piped in (True, False):
        rounds = [[cpu_seconds(command, path, is_piped) for command in (["cat"], decode)] for _ in range(7)]
        reading, decoding = (statistics.median(times) for times in zip(*rounds))
        print(
            f"{seconds} s at 24 MS/s from a {'pipe' if is_piped else 'file'}: cat {reading:.3f} s,",
            f"decode {decoding:.3f} s, ratio {decoding / reading:.2f}",
        )


def delay(folder: Path) -> None:
    """From writing the sample at which a screen settles to a subscriber hearing of it."""
    port, delays = free_port(), []
    options = ("--raw", "1", "--sample-rate", "1MHz", "--mqtt-interval", "0")
    with broker(folder, port), listener(port) as hears, tool(folder, f"mqtt://127.0.0.1:{port}", *options) as run:
        run.write(samples(frames("999"), 2, 100_000) * 3)
        hears.await_value(999)
        for value in range(200):
            update = samples(frames(str(value)), 2, 22_000)
            run.write(update[:20_000])
            time.sleep(0.05 + value % 7 / 1000)
            began = time.monotonic()
            run.write(update[20_000:])
            while f'"value":{value}.0,' not in (message := hears.unread.get(timeout=60)).payload:
                pass
            delays.append(1000 * (message.time - began))
    print(f"settled screen to subscriber: median {statistics.median(delays):.1f} ms, worst {max(delays):.1f} ms of {len(delays)}")


def memory(folder: Path) -> None:
    """A new value each second and a broken frame each 1000, sampled slowly so that a month takes minutes."""
    port, rate = free_port(), 4000
    updates = [samples(frames(str(n)), 2, rate) for n in range(1000)]
    updates[500] = updates[500][:200] + updates[500][204:]
    stretch = b"".join(updates)
    options = ("--raw", "1", "--sample-rate", rate, "--settle", "300ms")
    with tool(folder, f"mqtt://127.0.0.1:{port}", *options) as run:
        for name, seconds in (("an hour", HOUR), ("half a month, broker away", MONTH // 2)):
            for _ in range(-(-seconds // 1000)):
                run.write(stretch)
            print(f"peak memory after {name}: {run.memory_kb()} kB", flush=True)
        with broker(folder, port), listener(port) as hears:
            for _ in range(MONTH // 2000):
                run.write(stretch)
            hears.await_value(999)
            print(f"peak memory after a month: {run.memory_kb()} kB")


if __name__ == "__main__":
    for measure in (speed, delay, memory):
        if measure.__name__ in (sys.argv[1:] or [measure.__name__]):
            with tempfile.TemporaryDirectory() as scratch:
                measure(Path(scratch))
