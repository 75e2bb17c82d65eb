"""A broker on 127.0.0.1, the tool, and a display's traffic to feed it."""

import json
import os
import queue
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

GLASSWORK = os.environ.get("GLASSWORK", str(Path(__file__).parents[2] / "target/release/glasswork"))
NUMERALS = dict(zip("0123456789 E", b"\x3f\x06\x5b\x4f\x66\x6d\x7d\x07\x7f\x6f\x00\x79"))
# The icon whose name would break a template or a topic if it were not kept as text.
ODD_NAME = "it's {{ 1 + 1 }} \\ #/+ 水"
ICONS = {"minus": 1, "celsius": 2, "fahrenheit": 4, ODD_NAME: 8}


def write_panel(folder: Path) -> Path:
    """Three digits on a TM1638, with icons, a bar, a key and a quantity."""
    strokes = [", ".join(f'{s} = "0{2 * n}.{bit}"' for bit, s in enumerate("abcdefg")) for n in range(3)]
    icons = "\n".join(f'{json.dumps(name, ensure_ascii=False)} = "06.{n}"' for n, name in enumerate(ICONS))
    path = folder / "dryer.toml"
    path.write_text(
        f'chip = "tm1638"\nrows = [{{ digits = [{{ {" }, { ".join(strokes)} }}] }}]\n[icons]\n{icons}\n'
        '[bars]\ntank = ["08.0", "08.1"]\n[keys]\nPower = "0.0"\n[quantities.air]\nminus = "minus"\n'
        'multiplier = 0.1\ndevice_class = "temperature"\nunits = { celsius = "°C", fahrenheit = "°F" }\n'
    )
    return path


def frames(text: str, *icons: str, tank: int = 0) -> list[bytes]:
    """One update of that panel."""
    cells = [*(NUMERALS[char] for char in text.rjust(3)), sum(ICONS[name] for name in icons), (1 << tank) - 1]
    return [b"\x40", bytes([0xC0, *(byte for cell in [*cells, 0, 0, 0] for byte in (cell, 0))]), b"\x8f"]


def samples(update: list[bytes], half_period: int, length: int) -> bytes:
    """An update as raw samples, with STB, CLK and DIO in bits 0 to 2, and then rest up to `length`."""
    levels = [7]
    for frame in update:
        bits = [byte >> n & 1 for byte in frame for n in range(8)]
        levels += [6, *(clock | bit << 2 for bit in bits for clock in (0, 2)), 2 | bits[-1] << 2, 7, 7]
    return b"".join(bytes([level]) * half_period for level in levels).ljust(length, b"\x07")


@contextmanager
def process(*command: object, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    child = subprocess.Popen([*map(str, command)], **options)
    try:
        yield child
    finally:
        child.kill()
        child.wait()


def soon(what: str, holds: Callable[[], object], patience: float = 60) -> None:
    deadline = time.monotonic() + patience
    while not holds():
        assert time.monotonic() < deadline, f"never: {what}"
        time.sleep(0.02)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return int(spare.getsockname()[1])


def is_open(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def broker(folder: Path, port: int, more: str = "") -> Iterator["subprocess.Popen[bytes]"]:
    """Anyone may use `port`. `more` settings may add a listener."""
    settings = folder / "mosquitto.conf"
    user = "user root\n" if os.geteuid() == 0 else ""
    settings.write_text(
        f"{user}per_listener_settings true\nset_tcp_nodelay true\nlistener {port} 127.0.0.1\nallow_anonymous true\n{more}"
    )
    with process("/usr/sbin/mosquitto", "-c", settings, stderr=subprocess.DEVNULL) as child:
        soon("the broker starts", lambda: is_open(port))
        yield child


class Message(NamedTuple):
    time: float
    topic: str
    payload: str


class Listener:
    """Hears every message on a broker."""

    def __init__(self, child: "subprocess.Popen[bytes]") -> None:
        self.heard: list[Message] = []
        self.unread: queue.Queue[Message] = queue.Queue()
        threading.Thread(target=self.follow, args=[child], daemon=True).start()

    def follow(self, child: "subprocess.Popen[bytes]") -> None:
        for line in child.stdout or []:
            topic, _, payload = line.decode().rstrip("\n").partition(" ")
            self.heard.append(Message(time.monotonic(), topic, payload))
            self.unread.put(self.heard[-1])

    def payloads(self, leaf: str) -> list[str]:
        return [message.payload for message in self.heard if message.topic.endswith("/" + leaf)]

    def state(self) -> Any:
        return json.loads(["{}", *self.payloads("state")][-1])

    def await_value(self, value: int | None) -> None:
        soon(f"the value {value}", lambda: self.state().get("value", "") == value)

    def await_availability(self, word: str) -> None:
        soon(word, lambda: self.payloads("availability")[-1:] == [word])


@contextmanager
def listener(port: int) -> Iterator[Listener]:
    with process("mosquitto_sub", "-h", "127.0.0.1", "-p", port, "-v", "-t", "#", stdout=subprocess.PIPE) as child:
        yield Listener(child)


class Tool:
    def __init__(self, child: "subprocess.Popen[bytes]", messages: Path) -> None:
        self.child, self.messages = child, messages

    def write(self, data: bytes) -> None:
        assert self.child.stdin
        self.child.stdin.write(data)
        self.child.stdin.flush()

    def log(self, update: list[bytes]) -> None:
        self.write("".join(frame.hex(" ") + "\n" for frame in update).encode())

    def said(self) -> str:
        return self.messages.read_text()

    def memory_kb(self) -> int:
        """The most that it has had resident."""
        return int(Path(f"/proc/{self.child.pid}/status").read_text().split("VmHWM:")[1].split()[0])


@contextmanager
def tool(folder: Path, url: str, *options: object, source: str = "-", password: str = "", panel: str = "") -> Iterator[Tool]:
    """`panel` is the text of another panel file."""
    path = write_panel(folder)
    path.write_text(panel or path.read_text())
    command = (GLASSWORK, "decode", source, "--panel", path, "--mqtt", url, *options)
    messages, environment = folder / "messages", {**os.environ, "GLASSWORK_MQTT_PASSWORD": password}
    with messages.open("w") as errors, process(*command, stdin=subprocess.PIPE, stderr=errors, env=environment) as child:
        yield Tool(child, messages)
