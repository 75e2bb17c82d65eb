"""Confirms the entities and their states in a real Home Assistant. docs/maintaining.md says how to run it.

Only its core and its MQTT integration start: no web server, no discovery on the network, no analytics.
"""

import asyncio
import logging
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

from rig import ODD_NAME, broker, frames, free_port, tool

UNKNOWN = "unknown"


class Complaints(logging.Handler):
    """What Home Assistant logs against the messages."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.heard: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if any(part in record.name for part in ("mqtt", "sensor", "template", "event", "entity")):
            self.heard.append(record.getMessage())


async def start(folder: Path, port: int) -> Any:
    core, loader, bootstrap, entries = (
        import_module(f"homeassistant.{name}") for name in ("core", "loader", "bootstrap", "config_entries")
    )
    (folder / "configuration.yaml").touch()
    hass = core.HomeAssistant(str(folder))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    hass.config.components.update({"http", "file_upload", "websocket_api"})
    await hass.async_start()
    flow = await hass.config_entries.flow.async_init("mqtt", context={"source": "user"})
    flow = await hass.config_entries.flow.async_configure(flow["flow_id"], {"broker": "127.0.0.1", "port": port})
    assert flow["type"] == "create_entry", flow
    return hass


async def expect(hass: Any, what: str, wanted: dict[str, str]) -> None:
    """`wanted` has states by the entities' names. That of an event is its type."""
    for _ in range(600):
        shown = {
            state.name.removeprefix("Dryer "): state.attributes.get("event_type") or state.state
            for state in hass.states.async_all()
        }
        if wanted.items() <= shown.items():
            return print("ok", what)
        await asyncio.sleep(0.1)
    raise AssertionError(f"{what}: wanted {wanted}, found {shown}")


async def confirm(folder: Path, port: int) -> None:
    complaints = Complaints()
    logging.getLogger().addHandler(complaints)
    hass, url = await start(folder, port), f"mqtt://127.0.0.1:{port}"
    try:
        with tool(folder, url, "--name", "Dryer") as run:
            await expect(hass, "unavailable before any traffic", {"air (°C)": "unavailable", "Keys": "unavailable"})
            run.log(frames("215", "minus", "celsius", ODD_NAME, tank=1))
            first = {"air (°C)": "-21.5", "air (°F)": UNKNOWN, "air text": "215", "tank": "1", "Display": "on"}
            await expect(hass, "a reading", {**first, "minus": "on", "fahrenheit": "off", ODD_NAME: "on"})
            run.log(frames("680", "fahrenheit", tank=2))
            # Home Assistant converts a temperature to its own unit.
            await expect(hass, "another unit", {"air (°C)": UNKNOWN, "air (°F)": "20.0", "tank": "2", ODD_NAME: "off"})
            run.log(frames("E1", "fahrenheit"))
            await expect(hass, "an error code", {"air (°F)": UNKNOWN, "air text": "E1"})
            run.log([b"\x42\x01\x00\x00\x00"])
            await expect(hass, "a key", {"Keys": "Power"})
            run.write(b"?\n")
            await expect(hass, "damage", dict.fromkeys(["air text", "tank", "minus", ODD_NAME, "Display"], UNKNOWN))
        await expect(hass, "unavailable once the process is killed", {"air text": "unavailable"})
        panel = folder / "dryer.toml"
        with tool(folder, url, "--name", "Dryer", panel=panel.read_text().split("[quantities")[0]) as run:
            run.log(frames("42"))
            await expect(hass, "a row with no quantity", {"Value": "42.0", "Text": "42"})
            run.log([b"\x80"])
            await expect(hass, "a display that is off", {"Value": UNKNOWN, "Text": "", "Display": "off"})
        assert not complaints.heard
        print(f"Home Assistant {import_module('homeassistant.const').__version__} had no complaint about any message.")
    finally:
        print(*complaints.heard, sep="\n")
        await hass.async_stop(force=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, broker(Path(scratch), number := free_port()):
        asyncio.run(confirm(Path(scratch), number))
