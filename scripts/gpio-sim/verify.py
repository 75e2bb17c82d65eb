"""Judges what guest.sh recorded. `run` starts this, with GLASSWORK and RESULTS set."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path
from typing import Any

import gpio_trace
from gpio_trace import Wiring

SERIAL: Wiring = {"stb": (0, 17), "clk": (0, 27), "dio": (0, 22)}
HT1621: Wiring = {"cs": (0, 17), "wr": (0, 27), "data": (0, 22)}
DB = [f"db{n}" for n in range(8)]
GRAPHIC: Wiring = {"rs": (0, 2), "e": (0, 3), "cs1": (0, 12), "cs2": (0, 13)}
GRAPHIC |= {role: (0, 4 + n) for n, role in enumerate(DB)}
LEDS = ("--panel", "led-and-key")
SIGINT, SIGTERM = 130, 143


class Case:
    """One run in the guest."""

    def __init__(self, name: str, wiring: Wiring) -> None:
        self.folder = Path(os.environ["RESULTS"], name)
        self.status = int(self.text("status"))
        self.events = gpio_trace.read(self.folder, wiring)

    def text(self, name: str) -> str:
        return (self.folder / name).read_text()

    def printed(self) -> list[Any]:
        return [json.loads(line) for line in self.text("stdout").splitlines()]

    def replay(self, *args: str) -> str:
        """What glasswork makes of the kernel's waveform. It must succeed."""
        vcd = self.folder / "kernel.vcd"
        gpio_trace.write_vcd(self.events, vcd)
        done = subprocess.run([os.environ["GLASSWORK"], *args, vcd], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def screens(self, *args: str) -> list[Any]:
        return [json.loads(line) for line in self.replay("decode", "--json", *args).splitlines()]

    def levels(self, role: str, kind: str = "set") -> list[int]:
        return [event.value for event in self.events if (event.role, event.kind) == (role, kind)]


class Kernel(unittest.TestCase):
    def ran(self, name: str, wiring: Wiring, status: int = 0) -> Case:
        """The case, which began and ended with every line idle, and left none held."""
        case = Case(name, wiring)
        self.assertEqual(case.status, status, case.text("stderr"))
        for role in wiring:
            idle = int(role not in ("e", "rw", "cs1", "cs2"))
            levels = case.levels(role)
            self.assertEqual((levels[0], levels[-1]), (idle, idle), role)
        self.assertNotIn("glasswork", case.text("after"))
        return case

    def shown(self, case: Case, *args: str) -> Any:
        """The last screen on the wires, which broke no rule and holds the RAM that `show` printed."""
        case.replay("check", *args)
        screen = case.screens(*args)[-1]
        for wires, printed in zip(screen["chips"], case.printed()[-1]["chips"], strict=True):
            self.assertEqual((wires["ram"], wires["display_on"]), (printed["ram"], True))
        return screen

    def test_tm1628_by_number_and_name(self) -> None:
        screen = self.shown(self.ran("tm1628", SERIAL), *LEDS)
        self.assertEqual((screen["text"].strip(), screen["chips"][0]["brightness"]), ("12.34", 2))

    def test_tm1722_by_names_alone(self) -> None:
        screen = self.shown(self.ran("tm1722", SERIAL), "--chip", "tm1722")
        self.assertEqual(screen["chips"][0]["contrast"], 3)

    def test_map_begins_by_lighting_everything(self) -> None:
        """Its input is empty, so it stops at the first question."""
        chip = self.ran("map", SERIAL, 2).screens("--chip", "tm1638")[-1]["chips"][0]
        self.assertEqual((chip["ram"][::4], chip["display_on"]), ("f" * 8, True))

    def test_ht1621_across_two_gpio_chips(self) -> None:
        screen = self.shown(self.ran("ht1621", HT1621 | {"data": (1, 3)}), "--panel", "pdc-6x1")
        self.assertEqual(screen["text"], "123.456")

    def test_ks0108_with_the_data_bus_set_together(self) -> None:
        case = self.ran("ks0108", GRAPHIC | {"rst": (0, 14)})
        self.assertRegex(self.shown(case, "--panel", "128x64")["chips"][1]["ram"], "[1-9a-f]")
        order = " ".join(event.role for event in case.events if event.kind == "set")
        self.assertNotIn("db", order.replace(" ".join(DB), ""))

    def test_ks0108_data_bus_is_released_whenever_the_module_may_drive_it(self) -> None:
        case = self.ran("ks0108-absent", GRAPHIC | {"rw": (0, 15)}, 2)
        self.assertIn("power and wiring", case.text("stderr"))
        high: dict[str, int] = {}
        outputs: set[str] = set()
        for _, role, kind, value in case.events:
            if kind == "set":
                high[role] = value
            elif role in DB and kind != "get":
                (outputs.add if kind == "out" else outputs.discard)(role)
            self.assertFalse(high.get("e") and high.get("rw") and outputs)
        self.assertEqual(set(case.levels("db7", "get")), {1})

    def test_a_key_read_turns_dio_round_and_nothing_else(self) -> None:
        case = self.ran("keys", SERIAL)
        self.assertEqual([(e["event"], e["key"]) for e in case.printed()], [("press", "S2")])
        turns = [(e.role, e.kind) for e in case.events if e.kind in ("in", "out")]
        taken = [("stb", "out"), ("clk", "out"), ("dio", "out")]
        self.assertEqual(turns, taken + [("dio", "in"), ("dio", "out")] * 2)
        self.assertEqual(case.levels("dio", "get"), [int(bit == 8) for bit in range(32)] * 2)
        letters = {("stb", "set", 0): "[", ("stb", "set", 1): "]", ("clk", "set", 1): "c", ("dio", "in", 0): "i"}
        order = "".join(letters.get(event[1:], "") for event in case.events)
        self.assertRegex(order, r"^\]c(\[c{8}ic{32}\]){2}$")
        self.assertIn("keys: K3/KS3 (byte 1, bit 0)", case.replay("decode", "--commands", *LEDS))

    def test_the_pull_up_makes_a_missing_panel_a_wiring_error(self) -> None:
        case = self.ran("keys-stuck", SERIAL, 2)
        self.assertEqual(set(case.levels("dio", "get")), {1})
        self.assertIn("DIO is stuck high", case.text("stderr"))
        self.assertEqual(case.printed(), [])

    def test_each_error_has_its_remedy_and_touches_no_line(self) -> None:
        for name, pattern in {
            "no-gpio-at-all": r"no /dev/gpiochip\*.*leave --gpio out",
            "no-device": r"no GPIO chip gpiochip7.*/dev/gpiochip0 \(header, 32 lines\)",
            "not-a-device": r"/etc/passwd is not a GPIO chip",
            "no-name": r"dio: there is no line named GPIO222.*such as GPIO22,",
            "no-number": r"dio: there is no line 32.*gpioinfo",
            "hogged": r'dio: line 31 of /dev/gpiochip0 is busy: "heartbeat" holds it',
            "no-permission": r"no permission to open /dev/gpiochip0.*usermod",
        }.items():
            with self.subTest(name):
                case = Case(name, {})
                self.assertRegex(case.text("stderr"), pattern)
                self.assertEqual((case.status, case.events), (2, []))

    def test_lines_are_held_in_our_name(self) -> None:
        case = Case("feed", SERIAL)
        held = re.findall(r"\((\w+) *\|glasswork *\) (\w+) +(\w+)", case.text("during"))
        self.assertEqual(held, [(f"GPIO{n}", "out", "hi") for n in (17, 22, 27)])
        self.assertIn("another glasswork holds it", case.text("second-stderr"))

    def test_a_released_line_falls_to_its_pull(self) -> None:
        self.assertEqual(Case("tm1628", SERIAL).text("stb-after-release"), "0\n")

    def test_a_feed_is_refreshed_and_never_blanked(self) -> None:
        case = self.ran("feed", SERIAL, SIGINT)
        self.assertEqual([s["text"].strip() for s in case.printed()], ["12.00.00", "12.00.01"])
        self.assertEqual(self.shown(case, *LEDS)["text"].strip(), "12.00.01")
        on = [screen["chips"][0]["display_on"] for screen in case.screens("--settle", "0", *LEDS)]
        self.assertEqual(set(on[on.index(True) :]), {True})
        commands = case.replay("decode", "--commands", *LEDS).lower()
        self.assertGreaterEqual(commands.count("display control: on"), 3, commands)

    def test_ctrl_c_leaves_whole_files_or_none(self) -> None:
        for name, saved in ("feed", ["bus.vcd"]), ("no-input", []):
            case = self.ran(name, SERIAL, SIGINT)
            self.assertIn(".glasswork-", case.text("files-during"))
            self.assertEqual(sorted(p.name for p in case.folder.glob("*.*") if p.stem != "kernel"), saved)

    def test_ctrl_c_in_mid_frame_finishes_that_screen_only(self) -> None:
        case = self.ran("mid-frame", SERIAL, SIGINT)
        self.assertGreater(case.events[-1].micros - case.events[0].micros, 2_000_000)
        self.assertEqual(self.shown(case, *LEDS)["text"].strip(), "1234")

    def test_sigterm_silences_the_buzzer(self) -> None:
        case = self.ran("mid-beep", HT1621, SIGTERM)
        self.assertLess(case.events[-1].micros - case.events[0].micros, 3_000_000)
        self.assertEqual(self.shown(case, "--panel", "pdc-6x1")["text"].strip(), "123")
        commands = case.replay("decode", "--commands", "--panel", "pdc-6x1").lower()
        self.assertEqual(re.findall(r"tone.(on|off)", commands)[-2:], ["on", "off"], commands)


if __name__ == "__main__":
    unittest.main()
