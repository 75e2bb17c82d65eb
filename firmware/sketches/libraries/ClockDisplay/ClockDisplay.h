// A TM1637 with four digits and a colon, written as Arduino libraries are.
#pragma once

#include <Arduino.h>

class ClockDisplay {
public:
    static const uint8_t NO_KEY = 0xFF;

    ClockDisplay(uint8_t clk, uint8_t dio);
    // False if the chip does not acknowledge.
    bool show(uint8_t hours, uint8_t minutes);
    uint8_t readKey();

private:
    void set(uint8_t pin, bool high);
    uint8_t exchange(uint8_t value);
    bool frame(const uint8_t *bytes, uint8_t count);
    void stop();

    uint8_t clk_, dio_;
    bool acknowledged_ = false;
};
