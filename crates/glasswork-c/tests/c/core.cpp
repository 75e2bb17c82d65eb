#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>
#include <glasswork_arduino.h>

#include <fstream>
#include <sstream>

#include "check.h"

GW_ARDUINO("tm1637", "clk=2,dio=3");

int main(int, char **arguments) {
    if (!strcmp(arguments[1], "Wire")) Wire.write(1u), Wire.endTransmission();
    if (!strcmp(arguments[1], "SPI")) SPI.transfer(1);
    Serial.write(65ul);  // Lost, since setup() has not called begin() yet.
    if (!strstr(arguments[1], "expected.txt")) gw_arduino_connect(gw_open("tm1637"), arguments[1]);
    gw_arduino_run(10);
    std::ostringstream expected;
    expected << std::ifstream(arguments[1]).rdbuf();
    String printed = gw_arduino_serial();
    printed.replace("\r", "");
    fputs(printed.c_str(), stdout);
    CHECK(printed == expected.str().c_str());

    pinMode(7, INPUT_PULLUP);
    CHECK(digitalRead(7) == HIGH);
    gw_arduino_set_input(7, LOW);
    gw_arduino_set_input(A2, 321);
    CHECK(digitalRead(7) == LOW && analogRead(2) == 321);
    gw_arduino_send("a -12.5,7 rest\nmore");
    CHECK(Serial.parseFloat() == -12.5 && Serial.parseInt() == 7 && Serial.readStringUntil('\n') == " rest");
    unsigned long start = millis();
    delay(3600000);
    CHECK(millis() - start == 3600000);
}
