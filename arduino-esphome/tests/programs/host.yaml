# Every kind of entity, on three chips. Each prints what it publishes.
esphome:
  name: fed
  on_boot:
    priority: 2000
    then:
      - lambda: |-
          for (auto *entity : App.get_sensors()) {
            entity->add_on_state_callback([entity](float value) {
              printf("> %s %.*f\n", entity->get_name().c_str(), entity->get_accuracy_decimals(), value);
            });
          }
          for (auto *entity : App.get_text_sensors()) {
            entity->add_on_state_callback([entity](std::string text) {
              std::replace(text.begin(), text.end(), '\n', '/');
              printf("> %s [%s]\n", entity->get_name().c_str(), text.c_str());
            });
          }
          for (auto *entity : App.get_binary_sensors()) {
            entity->add_full_state_callback([entity](optional<bool>, optional<bool> lit) {
              printf("> %s %s\n", entity->get_name().c_str(), lit ? ONOFF(*lit) : "?");
            });
          }

host:
logger:
  level: WARN
external_components:
  - source: glasswork/arduino-esphome/components

interval:
  - interval: 10ms
    then:
      - lambda: "void feed(); feed();"

glasswork:
  - { id: lcd, panel: lcd.h, select_pin: 0, data_pin: 1, clock_pin: 2 }
  - { id: led, panel: led.h, data_pin: 11, clock_pin: 12 }
  - { id: meter, panel: meter.h, select_pin: 20, data_pin: 21, clock_pin: 22 }

sensor:
  - { platform: glasswork, glasswork_id: lcd, name: top }
  - { platform: glasswork, glasswork_id: lcd, name: bottom, row: 2, accuracy_decimals: 2 }
  - { platform: glasswork, glasswork_id: lcd, name: level, type: bar, bar: Level }
  - { platform: glasswork, glasswork_id: lcd, name: losses, type: losses }
  - { platform: glasswork, glasswork_id: led, name: minutes, type: time }
  - { platform: glasswork, glasswork_id: meter, name: volts, panel_unit: V }
  - { platform: glasswork, glasswork_id: meter, name: ohms, quantity: 'reading "*/', panel_unit: Ω }
text_sensor:
  - { platform: glasswork, glasswork_id: lcd, name: text }
  - { platform: glasswork, glasswork_id: lcd, name: second, row: 2 }
binary_sensor:
  - { platform: glasswork, glasswork_id: lcd, name: celsius, panel_icon: '°c "*/' }
