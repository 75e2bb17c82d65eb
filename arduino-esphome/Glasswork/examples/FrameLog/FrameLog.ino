// Prints each frame on a display's bus, in place of a logic analyser. Save what it prints, and give that
// to `glasswork decode` or `glasswork map`. A line with `?` marks frames that were broken or lost.
#include <Glasswork.h>

// The family of the chip, as `glasswork list` gives it: GLASSWORK_TM1628, GLASSWORK_TM1722,
// GLASSWORK_HT1621, GLASSWORK_TM1637, GLASSWORK_TM1640 or GLASSWORK_TM1650.
const uint16_t FAMILY = GLASSWORK_TM1628;

// An Uno or Nano needs just these pins. A two-wire chip has no select.
const uint8_t CLOCK_PIN = 5, DATA_PIN = 3, SELECT_PIN = 2;

void setup() {
    // At a lower rate, a host that refreshes often would outrun the log.
    Serial.begin(1000000);
    // 16 addresses will do for every chip but an FD6551, which needs 5.
    if (!Glasswork.begin(FAMILY, 16, CLOCK_PIN, DATA_PIN, SELECT_PIN)) {
        Serial.println(F("# This board cannot listen on those pins: see Glasswork.h."));
    }
    Glasswork.logTo(Serial);
}

void loop() { Glasswork.poll(); }
