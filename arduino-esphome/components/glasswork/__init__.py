"""Reads an appliance's display by listening to the bus of its chip."""

from pathlib import Path
from typing import Any

import esphome.codegen as cg
import esphome.config_validation as cv
import esphome.final_validate as fv
from esphome import pins
from esphome.const import CONF_CLOCK_PIN, CONF_DATA_PIN, CONF_ID, CONF_MODE, CONF_NUMBER, CONF_OUTPUT
from esphome.core import CORE
from esphome.helpers import write_file_if_changed

from .header import WITH_SELECT, Header

Config = dict[str, Any]

DOMAIN = "glasswork"
MULTI_CONF = True

CONF_DATA_IS_HELD = "data_is_held"
CONF_GLASSWORK_ID = "glasswork_id"
CONF_PANEL = "panel"
CONF_ROW = "row"
CONF_SELECT_PIN = "select_pin"
CONF_SETTLE = "settle"

# The listener is the Arduino library's.
LISTENER = Path(__file__).resolve().parents[2] / "Glasswork" / "src"
LISTENER_FILES = ("glasswork_listener.c", "glasswork_listener.h", "glasswork_chips.h", "glasswork_queue.h")

namespace = cg.esphome_ns.namespace(DOMAIN)
Glasswork = namespace.class_("Glasswork", cg.Component)

ENTITY_SCHEMA = cv.Schema({cv.GenerateID(CONF_GLASSWORK_ID): cv.use_id(Glasswork)})
ROW = cv.int_range(min=1)


def header_of(hub: Config) -> Header:
    return Header.read(Path(CORE.relative_config_path(hub[CONF_PANEL])))


def header_for(entity: Config, full_config: Config) -> Header:
    return header_of(next(hub for hub in full_config[DOMAIN] if hub[CONF_ID] == entity[CONF_GLASSWORK_ID]))


def interrupt_pin(value: object) -> Config:
    pin: Config = pins.internal_gpio_input_pin_schema(value)
    if pin[CONF_MODE].get(CONF_OUTPUT):
        raise cv.Invalid("an output would fight the appliance for this line; make the pin an input", [CONF_MODE])
    if CORE.is_esp8266 and pin[CONF_NUMBER] >= 16:
        raise cv.Invalid(f"GPIO{pin[CONF_NUMBER]} has no interrupt on an ESP8266; use another pin")
    return pin


def fits_panel(hub: Config) -> Config:
    if not (LISTENER / LISTENER_FILES[0]).is_file():
        raise cv.Invalid(f"the listener is missing from {LISTENER}; keep the whole arduino-esphome folder together")
    with cv.prepend_path(CONF_PANEL):
        header = header_of(hub)
        if header.size("CHIPS") > 1:
            raise cv.Invalid("the panel spans several chips; give each a panel and a `glasswork` entry of its own")
    select = WITH_SELECT.get(header.family)
    if select and CONF_SELECT_PIN not in hub:
        raise cv.Invalid(f"this panel's chip needs a `{CONF_SELECT_PIN}`, on its {select}")
    if not select and CONF_SELECT_PIN in hub:
        raise cv.Invalid("this panel's chip has two wires and no select; remove this", [CONF_SELECT_PIN])
    return hub


def has_own_names(hub: Config) -> None:
    header = header_of(hub)
    for other in map(header_of, fv.full_config.get()[DOMAIN]):
        if other.prefix == header.prefix and other != header:
            raise cv.Invalid(
                f"two different headers are both called {header.prefix.lower()}; write one again with another `--name`",
                [CONF_PANEL],
            )


CONFIG_SCHEMA = cv.All(
    cv.Schema(
        {
            cv.GenerateID(): cv.declare_id(Glasswork),
            cv.Required(CONF_PANEL): cv.file_,
            cv.Required(CONF_CLOCK_PIN): interrupt_pin,
            cv.Required(CONF_DATA_PIN): interrupt_pin,
            cv.Optional(CONF_SELECT_PIN): interrupt_pin,
            cv.Optional(CONF_SETTLE, default="20ms"): cv.All(
                cv.positive_time_period_milliseconds, cv.Range(max=cv.TimePeriod(seconds=60))
            ),
            cv.Optional(CONF_DATA_IS_HELD, default=False): cv.boolean,
        }
    ).extend(cv.COMPONENT_SCHEMA),
    fits_panel,
)
FINAL_VALIDATE_SCHEMA = has_own_names


async def to_code(config: Config) -> None:
    header = header_of(config)
    upper, lower = header.prefix, header.prefix.lower()
    for name in LISTENER_FILES:
        write_file_if_changed(CORE.relative_src_path(name), (LISTENER / name).read_text())
    write_file_if_changed(CORE.relative_src_path(f"glasswork_panel_{lower}.h"), header.text)
    cg.add_global(cg.RawStatement(f'#include "glasswork_panel_{lower}.h"'))

    members = [f"{upper}_{size}" for size in ("FAMILY", "ADDRESSES", "ROWS", "TEXT_SIZE")]
    members += [f"{lower}_read_{part}" for part in ("row", "number", "icon", "bar")]
    hub = cg.new_Pvariable(config[CONF_ID], cg.RawExpression(f"glasswork::Panel{{{', '.join(members)}}}"))
    await cg.register_component(hub, config)
    cg.add(hub.set_settle_ms(config[CONF_SETTLE]))
    cg.add(hub.set_data_is_held(config[CONF_DATA_IS_HELD]))
    for key in (CONF_CLOCK_PIN, CONF_DATA_PIN, CONF_SELECT_PIN):
        if key in config:
            cg.add(getattr(hub, f"set_{key}")(await cg.gpio_pin_expression(config[key])))
