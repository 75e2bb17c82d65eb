#include "Glasswork.h"

#include "GlassworkPins.h"

GlassworkClass Glasswork;

namespace {

// So that poll() returns under traffic that never ends.
const uint8_t MOST_BATCHES = 8;

void printTime(Print &output, uint32_t milliseconds) {
    uint16_t fraction = uint16_t(milliseconds % 1000);
    output.print(milliseconds / 1000);
    output.print(fraction < 10 ? ".00" : fraction < 100 ? ".0" : ".");
    output.print(fraction);
    output.write(':');
}

uint8_t hexDigit(int value) { return uint8_t(value < 10 ? '0' + value : 'A' - 10 + value); }

}  // namespace

bool GlassworkClass::begin(uint16_t family, uint16_t addresses, uint8_t clockPin, uint8_t dataPin,
                           uint8_t selectPin) {
    // The pins' first sample replaces these levels.
    isListening = glasswork_listener_init(&listener, family, addresses, GLASSWORK_CLOCK) &&
                  glasswork_pins::begin(clockPin, dataPin, selectPin, glasswork_has_select(family));
    // That sample is marked as lost, which is no news.
    frameLog = nullptr;
    poll();
    listener.losses = loggedLosses = 0;
    return isListening;
}

bool GlassworkClass::poll() {
    if (!isListening) return false;
    uint32_t now = millis();
    for (uint8_t batch = 0; batch < MOST_BATCHES && glasswork_pins::claim(); batch++) {
        now = millis();
        for (int sample; (sample = glasswork_pins::pop()) != glasswork_pins::NO_SAMPLE;) {
            uint16_t length = listener.frame_length;
            bool isWhole = glasswork_listener_take(&listener, uint8_t(sample));
            if (!frameLog) continue;
            // A host may leave a frame open long after it has drawn.
            if (length != listener.frame_length || listener.fields == 0) clockedAt = now;
            if (isWhole) logFrame();
            if (loggedLosses != listener.losses) logLosses(now);
        }
        now = millis();
    }
    bool isNew = glasswork_listener_settle(&listener, now);
    if (frameLog && loggedLosses != listener.losses) logLosses(now);
    return isNew;
}

void GlassworkClass::logFrame() {
    bool isBits = listener.family == GLASSWORK_HT1621;
    uint16_t kept = isBits ? 8 * GLASSWORK_FRAME_BYTES : GLASSWORK_FRAME_BYTES;
    lastLineIsLoss = listener.frame_length > kept;
    printTime(*frameLog, clockedAt);
    for (uint16_t n = 0; n < listener.frame_length && !lastLineIsLoss; n++) {
        if (n == 0 || !isBits) frameLog->write(' ');
        if (isBits) {
            frameLog->write(hexDigit(listener.frame[n / 8] >> (7 - n % 8) & 1));
        } else {
            frameLog->write(hexDigit(listener.frame[n] >> 4));
            frameLog->write(hexDigit(listener.frame[n] & 15));
        }
    }
    frameLog->println(lastLineIsLoss ? " ?" : "");
}

void GlassworkClass::logLosses(uint32_t now) {
    loggedLosses = listener.losses;
    if (lastLineIsLoss) return;
    lastLineIsLoss = true;
    printTime(*frameLog, now);
    frameLog->println(" ?");
}
