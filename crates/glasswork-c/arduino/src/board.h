// What the parts of the host's Arduino core share.
#ifndef GLASSWORK_BOARD_H
#define GLASSWORK_BOARD_H

#include <stdint.h>

#include <string>

namespace glasswork {

// These two take no time.
void set_pin(uint8_t pin, bool is_output, bool high);
bool read_pin(uint8_t pin);

// Advances the clock. A running sketch is held here when its time is up.
void wait_ns(uint64_t ns);

[[noreturn]] void fail(const std::string &why);

}  // namespace glasswork

#endif
