// A TM1637 clock on an Uno. The key on K1 and KS2 sets the hour. It says so when the display is lost.

#include <ClockDisplay.h>

ClockDisplay display(2, A0);
uint8_t hours = 12, before = ClockDisplay::NO_KEY;

void setup() { Serial.begin(9600); }

void loop() {
    uint8_t key = display.readKey();
    if (key == 0xF6 && key != before) hours = (hours + 1) % 24;
    before = key;
    if (!display.show(hours, (34 + millis() / 60000) % 60)) Serial.println("no display");
    delay(20);
}
