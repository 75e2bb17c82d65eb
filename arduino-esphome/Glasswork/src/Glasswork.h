// Listens to an appliance's display chip. It never drives a line.
#ifndef GLASSWORK_ARDUINO_H
#define GLASSWORK_ARDUINO_H

#include <Arduino.h>

#include "glasswork_listener.h"

class GlassworkClass {
public:
    // `family` and `addresses` are a panel header's FAMILY and ADDRESSES, for a panel of one chip. A
    // two-wire chip has no select, and `selectPin` is then left alone.
    //
    // On an ATmega328P (Uno, Nano, Pro Mini) the pins must be 5, 3 and 2, and Timer1 and the pin change
    // interrupt of pins 0 to 7 are taken. On any other board each pin needs an interrupt of its own.
    // Returns false if the pins or the chip will not do.
    bool begin(uint16_t family, uint16_t addresses, uint8_t clockPin, uint8_t dataPin, uint8_t selectPin = 0);

    // Call it every few milliseconds. Returns whether there is a new screen.
    bool poll();

    // The screen, as a panel's header takes it.
    const uint8_t *ram() const { return listener.screen.ram; }
    const uint8_t *unknown() const { return listener.screen.unknown; }
    bool isOff() const { return listener.screen.is_off; }

    // How often a broken frame or a lost edge has made everything unknown.
    uint16_t losses() const { return listener.losses; }

    // These two go after begin(). glasswork_listener.h explains them.
    void setSettleMs(uint16_t milliseconds) { listener.settle_ms = milliseconds; }
    void setDataIsHeld(bool isHeld) { listener.data_is_held = isHeld; }

    // Has poll() print the frame log that `glasswork decode` and `glasswork map` read. It too goes after
    // begin().
    void logTo(Print &output) { frameLog = &output; }

private:
    void logFrame();
    void logLosses(uint32_t now);

    glasswork_listener listener;
    bool isListening = false;
    Print *frameLog = nullptr;
    uint32_t clockedAt = 0;
    uint16_t loggedLosses = 0;
    bool lastLineIsLoss = false;
};

extern GlassworkClass Glasswork;

#endif
