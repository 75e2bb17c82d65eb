// Prints what an appliance's display shows, each time that it changes. A digit that is not known is `?`.
#include <Glasswork.h>

// Write it beside this sketch:  glasswork panel dryer.toml --c --name panel > panel.h
#include "panel.h"

static_assert(PANEL_CHIPS == 1, "the library listens to one chip");

// An Uno or Nano needs just these pins. A two-wire chip has no select.
const uint8_t CLOCK_PIN = 5, DATA_PIN = 3, SELECT_PIN = 2;

void setup() {
    Serial.begin(115200);
    if (!Glasswork.begin(PANEL_FAMILY, PANEL_ADDRESSES, CLOCK_PIN, DATA_PIN, SELECT_PIN)) {
        Serial.println(F("This board cannot listen on those pins: see Glasswork.h."));
    }
}

void loop() {
    if (!Glasswork.poll()) return;
    const uint8_t *ram = Glasswork.ram(), *unknown = Glasswork.unknown();
    char text[PANEL_TEXT_SIZE], name[PANEL_NAME_SIZE];

    // For a value to compute with, call panel_read_number.
    for (int row = 0; row < PANEL_ROWS; row++) {
        panel_read_row(ram, unknown, row, text, sizeof text);
        Serial.print('[');
        Serial.print(text);
        Serial.print(']');
    }
    for (int icon = 0; icon < PANEL_ICONS; icon++) {
        int lit = panel_read_icon(ram, unknown, icon);
        if (lit == 0) continue;
        panel_icon_name(icon, name, sizeof name);
        Serial.print(' ');
        Serial.print(name);
        if (lit == GLASSWORK_UNKNOWN) Serial.print('?');
    }
    for (int bar = 0; bar < PANEL_BARS; bar++) {
        int level = panel_read_bar(ram, unknown, bar);
        panel_bar_name(bar, name, sizeof name);
        Serial.print(' ');
        Serial.print(name);
        Serial.print('=');
        if (level == GLASSWORK_UNKNOWN) Serial.print('?');
        else Serial.print(level);
    }
    Serial.println();
}
