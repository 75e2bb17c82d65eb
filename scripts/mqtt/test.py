#!/usr/bin/env python3
"""Tests `decode --mqtt` against mosquitto. It also needs mosquitto-clients, openssl and sigrok-cli."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rig import ODD_NAME, broker, frames, free_port, listener, samples, soon, tool

RAW = ("--raw", "1", "--sample-rate", "1MHz")


def doubt_is_null_and_the_end_is_offline(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url, "--name", "a/#+ 水") as run:
        hears.await_availability("offline")
        assert hears.state()["value"] is None and len(hears.state()["unknown_icons"]) == 4
        run.log(frames("215", "minus", "celsius", ODD_NAME, tank=1))
        hears.await_value(215)
        hears.await_availability("online")
        assert hears.state()["quantities"]["air"] == {"text": "215", "value": -21.5, "unit": "°C"}
        run.log([b"\x42\x01\x00\x00\x00", b"\x42\x00\x00\x00\x00"])
        soon("the key", lambda: hears.payloads("keys") == ['{"event_type":"Power"}'])
        run.write(b"C0 06 ?\n")
        hears.await_value(None)
        run.log(frames("7"))
        run.child.communicate()
        hears.await_availability("offline")
        assert (hears.state()["value"], run.child.returncode) == (7, 0), run.said()
        assert all(message.topic.isascii() and message.topic.count("/") in (2, 3) for message in hears.heard)
        assert ODD_NAME in [part["name"] for part in json.loads(hears.payloads("config")[0])["components"].values()]


def a_capture_that_ends_in_mid_update_gives_no_value(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url, *RAW) as run:
        run.write(samples(frames("199"), 2, 100_000) * 3)
        hears.await_value(199)
        run.child.communicate(samples(frames("200"), 2, 0)[:130])
        hears.await_availability("offline")
        assert {json.loads(state)["value"] for state in hears.payloads("state")} == {None, 199}
        assert hears.state()["value"] is None


def a_silent_bus_and_a_signal_are_offline(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url, *RAW, "--offline-after", "2s") as run:
        for rest, word in [(100_000, "online"), (3_000_000, "offline"), (100_000, "online")]:
            run.write(samples(frames("5"), 2, 100_000) * 3 + samples(frames("5"), 2, rest))
            hears.await_availability(word)
        run.child.terminate()
        hears.await_availability("offline")


def a_stalled_broker_holds_nothing_up_and_gets_the_latest(folder: Path, port: int, url: str) -> None:
    with broker(folder, port) as server, listener(port) as hears, tool(folder, url, "--mqtt-interval", "0") as run:
        run.log(frames("1"))
        hears.await_value(1)
        server.send_signal(signal.SIGSTOP)
        before = len(hears.heard)
        # Far more than the pipes and the socket hold.
        for n in range(6000):
            run.log(frames(str(100 + n % 800)))
        run.log(frames("999"))
        server.send_signal(signal.SIGCONT)
        hears.await_value(999)
        assert len(hears.heard) - before < 3000


def racing_and_blinking_do_not_flood(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url, *RAW) as run:
        began = time.monotonic()
        for n in range(200):
            run.write(samples(frames(str(n)), 2, 50_000))
            time.sleep(0.01)
        hears.await_value(199)
        racing = len(hears.payloads("state"))
        assert racing <= 7 + time.monotonic() - began
        for n in range(101):
            run.write(samples(frames("199", *["minus"][: n % 2]), 2, 50_000))
            time.sleep(0.06)
        assert len(hears.payloads("state")) - racing <= 4 and hears.state()["icons"] == ["minus"]
        soon("the icon stays dark", lambda: hears.state()["icons"] == [])


def a_doubt_does_not_wait_for_the_interval(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url, "--mqtt-interval", "1000s") as run:
        hears.await_availability("offline")
        for n in range(10):
            run.log(frames(str(n)))
            time.sleep(0.2)
        assert hears.state()["value"] is not None
        run.write(b"?\n")
        hears.await_value(None)


def home_assistant_is_told_again_when_it_starts(folder: Path, port: int, url: str) -> None:
    with broker(folder, port), listener(port) as hears, tool(folder, url):
        hears.await_availability("offline")
        publish = ["mosquitto_pub", "-h", "127.0.0.1", "-p", str(port), "-t", "homeassistant/status", "-m", "online"]
        subprocess.run(publish, check=True)
        soon("discovery again", lambda: len(hears.payloads("config")) == 2)


def tls_and_a_password(folder: Path, port: int, url: str) -> None:
    for name in ("broker", "stranger"):
        certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test"
        certify += " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE"
        subprocess.run([*certify.split(), "-keyout", f"{name}.key", "-out", f"{name}.pem"], cwd=folder, check=True, capture_output=True)
    subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "users", "me", "hunter2"], check=True, capture_output=True)
    (folder / "password").write_bytes("hunter2\r\n".encode("utf-16"))
    secure = free_port()
    more = f"listener {secure} 127.0.0.1\ncertfile {folder}/broker.pem\nkeyfile {folder}/broker.key\npassword_file {folder}/users\n"
    url, trust = f"mqtts://me@127.0.0.1:{secure}", ("--mqtt-ca", folder / "broker.pem")
    with broker(folder, port, more), listener(port) as hears:
        for options, password, cause in [(trust, "hunter3", "login"), (("--mqtt-ca", folder / "stranger.pem"), "hunter2", "certificate")]:
            with tool(folder, url, *options, password=password) as run:
                soon(cause, lambda: cause in run.said())
                assert "hunter" not in run.said() and not hears.heard
        for value, file, password in [(1, (), "hunter2"), (2, ("--mqtt-password-file", folder / "password"), "")]:
            with tool(folder, url, *trust, *file, password=password) as run:
                run.log(frames(str(value)))
                hears.await_value(value)


def sigrok_cli_is_held_open_and_started_again(folder: Path, port: int, url: str) -> None:
    options = ("--sample-rate", "200kHz", "--pins", "stb=D0,clk=D1,dio=D2")
    with broker(folder, port), listener(port) as hears, tool(folder, url, *options, source="--device=demo") as run:
        hears.await_availability("online")
        tasks = Path(f"/proc/{run.child.pid}/task")
        children = [int(pid) for task in tasks.iterdir() for pid in (task / "children").read_text().split()]
        os.kill(children[0], signal.SIGKILL)
        soon("offline, then online", lambda: hears.payloads("availability")[-3:] == ["online", "offline", "online"])
        assert "starting it again" in run.said()


TESTS = [
    doubt_is_null_and_the_end_is_offline,
    a_capture_that_ends_in_mid_update_gives_no_value,
    a_silent_bus_and_a_signal_are_offline,
    a_stalled_broker_holds_nothing_up_and_gets_the_latest,
    racing_and_blinking_do_not_flood,
    a_doubt_does_not_wait_for_the_interval,
    home_assistant_is_told_again_when_it_starts,
    tls_and_a_password,
    sigrok_cli_is_held_open_and_started_again,
]

if __name__ == "__main__":
    for test in TESTS:
        if all(word in test.__name__ for word in sys.argv[1:]):
            with tempfile.TemporaryDirectory() as scratch:
                number = free_port()
                test(Path(scratch), number, f"mqtt://127.0.0.1:{number}")
            print("ok", test.__name__, flush=True)
