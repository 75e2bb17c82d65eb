"""A row's number or time, a bar's level, or the count of losses."""

import math
from collections.abc import Iterable

import esphome.codegen as cg
import esphome.config_validation as cv
import esphome.final_validate as fv
from esphome.components import sensor
from esphome.const import CONF_ACCURACY_DECIMALS, CONF_TYPE, CONF_UNIT_OF_MEASUREMENT
from esphome.core import CORE

from . import CONF_GLASSWORK_ID, CONF_ROW, DOMAIN, ENTITY_SCHEMA, ROW, Config, header_for
from .header import Header, Quantity

DEPENDENCIES = [DOMAIN]
CONF_BAR = "bar"
CONF_PANEL_UNIT = "panel_unit"
CONF_QUANTITY = "quantity"

WHOLE = sensor.sensor_schema(accuracy_decimals=0).extend(ENTITY_SCHEMA)
NUMBER = {
    cv.Exclusive(CONF_ROW, "source", "a quantity has its own row; give one of the two"): ROW,
    cv.Exclusive(CONF_QUANTITY, "source", "a quantity has its own row; give one of the two"): cv.string,
    cv.Optional(CONF_PANEL_UNIT): cv.string,
}
CONFIG_SCHEMA = cv.typed_schema(
    {
        "number": sensor.sensor_schema().extend(ENTITY_SCHEMA).extend(NUMBER),
        "time": WHOLE.extend({cv.Optional(CONF_ROW, default=1): ROW}),
        "bar": WHOLE.extend({cv.Required(CONF_BAR): cv.string}),
        "losses": sensor.sensor_schema(accuracy_decimals=0, entity_category="diagnostic").extend(ENTITY_SCHEMA),
    },
    default_type="number",
    lower=True,
)


def quantity_of(config: Config, header: Header) -> Quantity:
    """The one that is named, or else that of the row. A row without one is a bare number."""
    quantities = header.quantities()
    if CONF_QUANTITY in config:
        for quantity in quantities:
            if quantity.name.lower() == config[CONF_QUANTITY].lower():
                return quantity
        names = ", ".join(quantity.name for quantity in quantities) or "none"
        raise cv.Invalid(f"the panel has no quantity `{config[CONF_QUANTITY]}`; it has {names}")
    row = header.row(config.get(CONF_ROW, 1))
    of_row = [quantity for quantity in quantities if quantity.row == row]
    if len(of_row) > 1:
        names = ", ".join(quantity.name for quantity in of_row)
        raise cv.Invalid(f"row {row + 1} has several quantities; set `{CONF_QUANTITY}` to one of {names}")
    return of_row[0] if of_row else Quantity(row)


def unit_of(config: Config, quantity: Quantity) -> str | None:
    """A sensor has one unit, and no value while the glass shows another."""
    units = list(dict.fromkeys(filter(None, [quantity.unit, *quantity.units.values()])))
    if CONF_PANEL_UNIT not in config:
        if len(units) > 1:
            raise cv.Invalid(f"`{quantity.name}` has several units; set `{CONF_PANEL_UNIT}` to one of {', '.join(units)}")
        return units[0] if units else None
    unit: str = config[CONF_PANEL_UNIT]
    if unit not in units:
        raise cv.Invalid(f"the panel gives this number no unit `{unit}`; it has {', '.join(units) or 'none'}")
    return unit


def number(config: Config, header: Header) -> tuple[Config, list[object]]:
    quantity = quantity_of(config, header)
    unit = unit_of(config, quantity)
    # ESPHome's own default would round a reading to a whole number.
    finest = min(abs(factor * quantity.multiplier) for factor in [1.0, *quantity.multipliers.values()])
    decimals = header.size("DECIMALS") - math.floor(math.log10(max(min(finest, 1e30), 1e-30)) + 1e-9)
    defaults: Config = {CONF_ACCURACY_DECIMALS: max(decimals, 0)}
    if unit:
        defaults[CONF_UNIT_OF_MEASUREMENT] = unit
    members = [
        quantity.row,
        quantity.multiplier,
        "glasswork::Quantity::NO_ICON" if quantity.minus is None else quantity.minus,
        braced(braced(pair) for pair in quantity.multipliers.items()),
        braced(braced([icon, cg.safe_exp(own == unit)]) for icon, own in quantity.units.items()),
        cg.safe_exp(quantity.unit == unit),
    ]
    return defaults, [cg.RawExpression(f"glasswork::Quantity{braced(members)}")]


def braced(items: Iterable[object]) -> str:
    return f"{{{', '.join(map(str, items))}}}"


def plan(config: Config, header: Header) -> tuple[Config, list[object]]:
    """The settings that the panel gives a sensor, and the arguments that tell the hub what to read."""
    if config[CONF_TYPE] == "number":
        return number(config, header)
    if CONF_BAR in config:
        return {}, [header.number("bar", config[CONF_BAR])]
    return {}, [header.row(config[CONF_ROW])] if CONF_ROW in config else []


def is_on_panel(config: Config) -> None:
    plan(config, header_for(config, fv.full_config.get()))


FINAL_VALIDATE_SCHEMA = is_on_panel


async def to_code(config: Config) -> None:
    hub = await cg.get_variable(config[CONF_GLASSWORK_ID])
    defaults, arguments = plan(config, header_for(config, CORE.config))
    entity = await sensor.new_sensor({**defaults, **config})
    cg.add(getattr(hub, f"add_{config[CONF_TYPE]}")(entity, *arguments))
