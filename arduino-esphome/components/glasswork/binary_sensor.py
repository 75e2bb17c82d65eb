"""Whether an icon is lit."""

import esphome.codegen as cg
import esphome.config_validation as cv
import esphome.final_validate as fv
from esphome.components import binary_sensor
from esphome.core import CORE

from . import CONF_GLASSWORK_ID, DOMAIN, ENTITY_SCHEMA, Config, header_for

DEPENDENCIES = [DOMAIN]
# `icon` is ESPHome's, for the picture in Home Assistant.
CONF_PANEL_ICON = "panel_icon"
CONFIG_SCHEMA = (
    binary_sensor.binary_sensor_schema().extend(ENTITY_SCHEMA).extend({cv.Required(CONF_PANEL_ICON): cv.string})
)


def is_on_panel(config: Config) -> None:
    header_for(config, fv.full_config.get()).number("icon", config[CONF_PANEL_ICON])


FINAL_VALIDATE_SCHEMA = is_on_panel


async def to_code(config: Config) -> None:
    hub = await cg.get_variable(config[CONF_GLASSWORK_ID])
    icon = header_for(config, CORE.config).number("icon", config[CONF_PANEL_ICON])
    cg.add(hub.add_icon(await binary_sensor.new_binary_sensor(config), icon))
