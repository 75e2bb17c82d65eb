// What a test of a sketch calls. A mistake in the wiring prints why, and ends the program with status 2.
#ifndef GLASSWORK_ARDUINO_H
#define GLASSWORK_ARDUINO_H

#include <glasswork.h>

#ifdef __cplusplus
extern "C" {
#endif

// Names the panel and its pins, once in a program and outside any function, so that they are there for
// the sketch's constructors: GW_ARDUINO("tm1637-clock", "clk=2,dio=A0");
#define GW_ARDUINO(panel, pins) const char *const gw_arduino_wiring[2] = {panel, pins}
extern const char *const gw_arduino_wiring[2];

// The bench that the pins are on.
gw_bench *gw_arduino_bench(void);

// Closes that bench and moves the pins, as they stand, to `bench`, which gw_open() or gw_open_with() gave.
void gw_arduino_connect(gw_bench *bench, const char *pins);

// Lets a sketch run for exactly this long, and holds it there, in the middle of a delay if need be.
// gw_arduino_run() takes the program's own setup() and loop().
void gw_arduino_run_sketch(void (*setup)(void), void (*loop)(void), unsigned long ms);
#define gw_arduino_run(ms) gw_arduino_run_sketch(setup, loop, ms)
void setup(void);
void loop(void);

// How long pinMode(), digitalWrite() and digitalRead() take. The default, 3000 ns, is a little under an
// Uno's.
void gw_arduino_set_pin_ns(uint32_t ns);

// What digitalRead() or analogRead() gives for a pin that is not on the bench.
void gw_arduino_set_input(uint8_t pin, int value);

// All that was printed to Serial after its begin(). The text lasts until more is.
const char *gw_arduino_serial(void);

// Gives Serial something to read.
void gw_arduino_send(const char *text);

#ifdef __cplusplus
}
#endif

#endif
