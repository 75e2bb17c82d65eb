// In place of the pins of ESPHome's `host` platform, whose interrupts never fire. Standard input has a line
// for each sample, `FIRST_PIN SAMPLE`, and an empty one for a pause.
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "esphome/components/host/gpio.h"

namespace {

struct Line {
    bool is_high = true, is_inverted = false;
    void (*handler)(void *) = nullptr;
    void *argument = nullptr;
} lines[32];

}  // namespace

// The main loop calls it every 10 ms.
void feed() {
    static int calls;
    if (++calls % 10 != 0) return;
    for (std::string text; std::getline(std::cin, text);) {
        int first = 0, sample = 0;
        if (!(std::istringstream(text) >> first >> sample)) return;
        Line *moved[3] = {};
        for (int n = 0; n < 3; n++) {
            Line &line = lines[first + n];
            bool is_high = sample >> n & 1;
            if (line.is_high != is_high) moved[n] = &line;
            line.is_high = is_high;
        }
        for (Line *line : moved) {
            if (line && line->handler) line->handler(line->argument);
        }
    }
    std::cout.flush();
    std::_Exit(0);
}

namespace esphome {

bool ISRInternalGPIOPin::digital_read() {
    const Line *line = static_cast<Line *>(arg_);
    return line->is_high != line->is_inverted;
}

namespace host {

ISRInternalGPIOPin HostGPIOPin::to_isr() const {
    lines[pin_].is_inverted = inverted_;
    return {&lines[pin_]};
}

void HostGPIOPin::attach_interrupt(void (*handler)(void *), void *argument, gpio::InterruptType type) const {
    if (type != gpio::INTERRUPT_ANY_EDGE) std::abort();
    lines[pin_].handler = handler;
    lines[pin_].argument = argument;
}

// A listener must never drive a line.
void HostGPIOPin::pin_mode(gpio::Flags flags) {
    if (flags != gpio::FLAG_INPUT) std::abort();
}
void HostGPIOPin::digital_write(bool) { std::abort(); }
bool HostGPIOPin::digital_read() { return to_isr().digital_read(); }
void HostGPIOPin::detach_interrupt() const {}
size_t HostGPIOPin::dump_summary(char *buffer, size_t size) const {
    return snprintf(buffer, size, "%u", pin_);
}

}  // namespace host
}  // namespace esphome
