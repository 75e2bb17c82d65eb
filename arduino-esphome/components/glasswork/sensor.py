"""A row's number or time, a bar's level, or the count of losses."""

import esphome.codegen as cg
import esphome.config_validation as cv
import esphome.final_validate as fv
from esphome.components import sensor
from esphome.const import CONF_ACCURACY_DECIMALS, CONF_TYPE
from esphome.core import CORE

from . import CONF_GLASSWORK_ID, CONF_ROW, DOMAIN, ENTITY_SCHEMA, ROW, Config, header_for
from .header import Header

DEPENDENCIES = [DOMAIN]
CONF_BAR = "bar"

WHOLE = sensor.sensor_schema(accuracy_decimals=0).extend(ENTITY_SCHEMA)
OF_ROW = {cv.Optional(CONF_ROW, default=1): ROW}
CONFIG_SCHEMA = cv.typed_schema(
    {
        "number": sensor.sensor_schema().extend(ENTITY_SCHEMA).extend(OF_ROW),
        "time": WHOLE.extend(OF_ROW),
        "bar": WHOLE.extend({cv.Required(CONF_BAR): cv.string}),
        "losses": sensor.sensor_schema(accuracy_decimals=0, entity_category="diagnostic").extend(ENTITY_SCHEMA),
    },
    default_type="number",
    lower=True,
)


def part(config: Config, header: Header) -> list[int]:
    """The number of its row or bar, if it has one."""
    if CONF_BAR in config:
        return [header.number("bar", config[CONF_BAR])]
    return [header.row(config[CONF_ROW])] if CONF_ROW in config else []


def is_on_panel(config: Config) -> None:
    part(config, header_for(config, fv.full_config.get()))


FINAL_VALIDATE_SCHEMA = is_on_panel


async def to_code(config: Config) -> None:
    hub, header = await cg.get_variable(config[CONF_GLASSWORK_ID]), header_for(config, CORE.config)
    # ESPHome's own default would round a reading to a whole number.
    entity = await sensor.new_sensor({CONF_ACCURACY_DECIMALS: header.size("DECIMALS"), **config})
    cg.add(getattr(hub, f"add_{config[CONF_TYPE]}")(entity, *part(config, header)))
