// Samples on any board: an interrupt for each edge of each line.
#include "GlassworkPins.h"

#ifndef GLASSWORK_ATMEGA328

// An ESP's handlers must be in RAM.
#ifndef IRAM_ATTR
#define IRAM_ATTR
#endif

namespace glasswork_pins {
namespace {

uint8_t samples[QUEUE_SIZE];
glasswork_queue queue;
uint8_t clockLine, dataLine, selectLine;
bool readsSelect;
uint16_t claimed;

uint8_t IRAM_ATTR readLevels(void *) {
    uint8_t levels = digitalRead(clockLine) ? GLASSWORK_CLOCK : 0;
    if (digitalRead(dataLine)) levels |= GLASSWORK_DATA;
    if (readsSelect && digitalRead(selectLine)) levels |= GLASSWORK_SELECT;
    return levels;
}

void IRAM_ATTR onEdge(uint8_t line) { glasswork_queue_edge(&queue, line, readLevels, nullptr); }
void IRAM_ATTR onClock() { onEdge(GLASSWORK_CLOCK); }
void IRAM_ATTR onData() { onEdge(GLASSWORK_DATA); }
void IRAM_ATTR onSelect() { onEdge(GLASSWORK_SELECT); }

bool hasInterrupt(uint8_t pin) { return int(digitalPinToInterrupt(pin)) >= 0; }
void attach(uint8_t pin, void (*handler)()) {
    attachInterrupt(uint8_t(digitalPinToInterrupt(pin)), handler, CHANGE);
}

}  // namespace

bool begin(uint8_t clockPin, uint8_t dataPin, uint8_t selectPin, bool hasSelect) {
    if (!hasInterrupt(clockPin) || !hasInterrupt(dataPin) || clockPin == dataPin) return false;
    if (hasSelect && (!hasInterrupt(selectPin) || selectPin == clockPin || selectPin == dataPin))
        return false;
    clockLine = clockPin;
    dataLine = dataPin;
    selectLine = selectPin;
    readsSelect = hasSelect;
    pinMode(clockPin, INPUT);
    pinMode(dataPin, INPUT);
    if (hasSelect) pinMode(selectPin, INPUT);
    glasswork_queue_init(&queue, samples, QUEUE_SIZE, 0);
    attach(clockPin, onClock);
    attach(dataPin, onData);
    if (hasSelect) attach(selectPin, onSelect);
    noInterrupts();
    glasswork_queue_init(&queue, samples, QUEUE_SIZE, readLevels(nullptr));
    glasswork_queue_push(&queue, queue.levels | GLASSWORK_LOST);
    interrupts();
    return true;
}

bool claim() {
    noInterrupts();
    claimed = glasswork_queue_claim(&queue);
    interrupts();
    return claimed > 0;
}

int pop() {
    if (claimed == 0) return NO_SAMPLE;
    claimed--;
    return glasswork_queue_pop(&queue);
}

}  // namespace glasswork_pins

#endif
