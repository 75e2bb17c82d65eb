// Arduino's pins, and their wires to the bench.
#include <algorithm>
#include <sstream>

#include "Arduino.h"
#include "board.h"
#include "glasswork_arduino.h"

namespace {

struct Pin {
    int line = -1, input = -1;
    bool is_output = false, high = false;
};

// All of these are set before any constructor runs.
Pin pins[256];
gw_bench *bench = nullptr;
uint32_t pin_ns = 3000;

void put(const Pin &pin) {
    if (pin.line < 0) return;
    pin.is_output ? gw_write(bench, pin.line, pin.high) : gw_release(bench, pin.line);
}

// 8, D8 or A0. Anything else is -1.
int pin_number(std::string name) {
    char kind = name.empty() ? '\0' : char(toupper(static_cast<unsigned char>(name[0])));
    if (kind == 'A' || kind == 'D') name.erase(0, 1);
    if (name.empty() || name.size() > 3 || name.find_first_not_of("0123456789") != name.npos) return -1;
    int number = atoi(name.c_str());
    return kind == 'A' ? (number < 8 ? A0 + number : -1) : number < 256 ? number : -1;
}

void connect(const std::string &pair) {
    size_t equals = pair.find('=');
    int number = equals == pair.npos ? -1 : pin_number(pair.substr(equals + 1));
    if (number < 0) glasswork::fail("`" + pair + "` is not a role and a pin, such as clk=9 or dio=A0");
    int line = gw_pin(bench, pair.substr(0, equals).c_str());
    if (line < 0) glasswork::fail(gw_last_error());
    if (pins[number].line >= 0 || std::any_of(pins, pins + 256, [&](Pin pin) { return pin.line == line; }))
        glasswork::fail("`" + pair + "` uses a role or a pin for the second time");
    pins[number].line = line;
    put(pins[number]);
}

Pin &wired(uint8_t pin) {
    gw_arduino_bench();
    return pins[pin];
}

}  // namespace

void glasswork::fail(const std::string &why) {
    fflush(stdout);
    fprintf(stderr, "glasswork: %s\n", why.c_str());
    _Exit(2);
}

void glasswork::set_pin(uint8_t number, bool is_output, bool high) {
    Pin &pin = wired(number);
    pin.is_output = is_output;
    pin.high = high;
    put(pin);
}

bool glasswork::read_pin(uint8_t number) {
    const Pin &pin = wired(number);
    if (pin.line >= 0) return gw_read(bench, pin.line);
    return pin.is_output || pin.input < 0 ? pin.high : pin.input > 0;
}

gw_bench *gw_arduino_bench() {
    if (!bench) gw_arduino_connect(gw_open(gw_arduino_wiring[0]), gw_arduino_wiring[1]);
    return bench;
}

void gw_arduino_connect(gw_bench *next, const char *wiring) {
    if (!next) glasswork::fail(gw_last_error());
    if (!wiring) glasswork::fail("the pins are NULL; give them as in \"clk=2,dio=3\"");
    if (bench && bench != next) gw_close(bench);
    bench = next;
    for (Pin &pin : pins) pin.line = -1;
    std::string text = wiring;
    text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
    std::istringstream pairs(text);
    for (std::string pair; getline(pairs, pair, ',');) connect(pair);
}

void gw_arduino_set_pin_ns(uint32_t ns) { pin_ns = ns; }

void gw_arduino_set_input(uint8_t pin, int value) { pins[pin].input = value; }

// As on an AVR, an input's level is its pull-up, and an output starts at that level.
void pinMode(uint8_t pin, uint8_t mode) {
    glasswork::wait_ns(pin_ns);
    glasswork::set_pin(pin, mode == OUTPUT, mode == OUTPUT ? pins[pin].high : mode == INPUT_PULLUP);
}

void digitalWrite(uint8_t pin, uint8_t level) {
    glasswork::wait_ns(pin_ns);
    glasswork::set_pin(pin, pins[pin].is_output, level != LOW);
}

int digitalRead(uint8_t pin) {
    // Never no time at all, or a loop that waits for a pin would stop the clock.
    glasswork::wait_ns(max(pin_ns, 1u));
    return glasswork::read_pin(pin);
}

int analogRead(uint8_t pin) {
    glasswork::wait_ns(104000);
    return max(pins[pin < A0 ? pin + A0 : pin].input, 0);
}

void analogWrite(uint8_t pin, int duty) {
    glasswork::wait_ns(pin_ns);
    glasswork::set_pin(pin, true, duty >= 128);
}

void shiftOut(uint8_t data, uint8_t clock, uint8_t order, uint8_t value) {
    for (int n = 0; n < 8; n++) {
        digitalWrite(data, bitRead(value, order == LSBFIRST ? n : 7 - n));
        digitalWrite(clock, HIGH);
        digitalWrite(clock, LOW);
    }
}

uint8_t shiftIn(uint8_t data, uint8_t clock, uint8_t order) {
    int value = 0;
    for (int n = 0; n < 8; n++) {
        digitalWrite(clock, HIGH);
        value |= digitalRead(data) << (order == LSBFIRST ? n : 7 - n);
        digitalWrite(clock, LOW);
    }
    return uint8_t(value);
}
