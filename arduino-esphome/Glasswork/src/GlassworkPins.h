// The library's own source of samples. GlassworkPins328.cpp or GlassworkPinsAny.cpp supplies it.
#ifndef GLASSWORK_PINS_H
#define GLASSWORK_PINS_H

#include <Arduino.h>

#include "glasswork_queue.h"

#if defined(__AVR_ATmega328P__) || defined(__AVR_ATmega328__)
#define GLASSWORK_ATMEGA328
#endif

namespace glasswork_pins {

// A full update of 16 bytes is about 400 samples, which an ATmega328P packs into 40 entries.
#ifdef __AVR__
const uint16_t QUEUE_SIZE = 1024;
#else
const uint16_t QUEUE_SIZE = 4096;
#endif

const int NO_SAMPLE = -1;

// If it succeeds, the first sample is marked as lost.
bool begin(uint8_t clockPin, uint8_t dataPin, uint8_t selectPin, bool hasSelect);

// Takes what has come in so far, to be popped until NO_SAMPLE. Returns whether there is any.
bool claim();
int pop();

}  // namespace glasswork_pins

#endif
