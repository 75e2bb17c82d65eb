#include "ClockDisplay.h"

static const uint8_t NUMERALS[] = {B00111111, B00000110, B01011011, B01001111, B01100110,
                                   B01101101, B01111101, B00000111, B01111111, B01101111};

ClockDisplay::ClockDisplay(uint8_t clk, uint8_t dio) : clk_(clk), dio_(dio) {
    pinMode(clk, INPUT);
    pinMode(dio, INPUT);
}

// Open drain. The wait lets the module's pull-up lift the line.
void ClockDisplay::set(uint8_t pin, bool high) {
    pinMode(pin, high ? INPUT : OUTPUT);
    delayMicroseconds(50);
}

// Sends a byte, or reads one while it sends all ones.
uint8_t ClockDisplay::exchange(uint8_t value) {
    uint8_t heard = 0;
    for (uint8_t n = 0; n < 9; n++) {
        set(clk_, false);
        set(dio_, n == 8 || bitRead(value, n));
        set(clk_, true);
        if (n < 8) heard |= digitalRead(dio_) << n;
    }
    acknowledged_ = !digitalRead(dio_);
    return heard;
}

void ClockDisplay::stop() {
    set(clk_, false);
    set(dio_, false);
    set(clk_, true);
    set(dio_, true);
}

bool ClockDisplay::frame(const uint8_t *bytes, uint8_t count) {
    set(dio_, false);
    while (count--) exchange(*bytes++);
    stop();
    return acknowledged_;
}

bool ClockDisplay::show(uint8_t hours, uint8_t minutes) {
    const uint8_t write = 0x40, on = 0x8F, colon = NUMERALS[hours % 10] | 0x80;
    const uint8_t ram[] = {
        0xC0, NUMERALS[hours / 10], colon, NUMERALS[minutes / 10], NUMERALS[minutes % 10], 0, 0};
    return frame(&write, 1) && frame(ram, sizeof ram) && frame(&on, 1);
}

uint8_t ClockDisplay::readKey() {
    set(dio_, false);
    exchange(0x42);
    uint8_t code = exchange(0xFF);
    stop();
    return code;
}
