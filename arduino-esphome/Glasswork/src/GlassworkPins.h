// The library's own source of samples. GlassworkPins328.cpp or GlassworkPinsAny.cpp supplies it.
#ifndef GLASSWORK_PINS_H
#define GLASSWORK_PINS_H

#include <Arduino.h>

#include "glasswork_queue.h"

#if defined(__AVR_ATmega328P__) || defined(__AVR_ATmega328__)
#define GLASSWORK_ATMEGA328
#endif

namespace glasswork_pins {

// A full update of 16 bytes is about 400 samples.
#ifdef __AVR__
const uint16_t QUEUE_SIZE = 1024;
#else
const uint16_t QUEUE_SIZE = 4096;
#endif

// If it succeeds, a first sample can be popped.
bool begin(uint8_t clockPin, uint8_t dataPin, uint8_t selectPin, bool hasSelect);

// How many samples can be popped.
uint16_t claim();
uint8_t pop();

}  // namespace glasswork_pins

#endif
