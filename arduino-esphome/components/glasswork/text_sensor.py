"""The text of one row, or of all."""

import esphome.codegen as cg
import esphome.config_validation as cv
import esphome.final_validate as fv
from esphome.components import text_sensor

from . import CONF_GLASSWORK_ID, CONF_ROW, DOMAIN, ENTITY_SCHEMA, ROW, Config, header_for

DEPENDENCIES = [DOMAIN]
CONFIG_SCHEMA = text_sensor.text_sensor_schema().extend(ENTITY_SCHEMA).extend({cv.Optional(CONF_ROW): ROW})


def is_on_panel(config: Config) -> None:
    header_for(config, fv.full_config.get()).row(config.get(CONF_ROW, 1))


FINAL_VALIDATE_SCHEMA = is_on_panel


async def to_code(config: Config) -> None:
    hub = await cg.get_variable(config[CONF_GLASSWORK_ID])
    row = [config[CONF_ROW] - 1] if CONF_ROW in config else []
    cg.add(hub.add_text(await text_sensor.new_text_sensor(config), *row))
