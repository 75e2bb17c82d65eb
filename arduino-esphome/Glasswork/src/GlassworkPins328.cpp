// Samples on an ATmega328P. An interrupt for each edge would be too slow, so the first edge starts a loop
// that watches the port until the bus is quiet: a burst. Hardware vouches for it. Timer1 counts the clock's
// rises, and the flags of INT0 and INT1 catch a pulse of the select or the data that the loop did not see.
#include "GlassworkPins.h"

#ifdef GLASSWORK_ATMEGA328

// The Arduino core's clock, whose interrupt must wait for a burst.
extern "C" volatile unsigned long timer0_overflow_count, timer0_millis;

namespace glasswork_pins {
namespace {

const uint8_t SELECT_PIN = 2, DATA_PIN = 3, CLOCK_PIN = 5;
const uint8_t SELECT_BIT = _BV(SELECT_PIN), DATA_BIT = _BV(DATA_PIN), CLOCK_BIT = _BV(CLOCK_PIN);
// Turns of the loop without an edge that end a burst: about 150 us at 16 MHz, and 8 us once the main loop
// needs time to catch up.
const uint8_t PATIENT = 255, HURRIED = 14;
const uint32_t TICK_US = 64UL * 256 / clockCyclesPerMicrosecond();

// An entry of the queue is the port's levels, or else PACKED: the data at up to six plain clocks, the first
// highest, after a leading 1. A clock is plain if it rises alone, and no frame starts or ends beside it.
const uint8_t PACKED = 0x80, NO_BITS = 1, SIX_BITS = 0x40, AFTER_LOSS = 0x01;
// No more than this many entries are added between two checks.
const uint16_t ROOM = QUEUE_SIZE - 5;

uint8_t entries[QUEUE_SIZE];
glasswork_queue queue;
uint8_t lines;
uint16_t risesSeen;
volatile uint16_t ticksOwed;

// The main loop's place: entries that it has claimed, and clocks that it is unpacking.
uint16_t claimed;
uint8_t packed, nextBit, sample;
bool owesRise;

// Interrupts must be off.
void listen() {
    PCIFR = _BV(PCIF2);
    EIFR = _BV(INTF0) | _BV(INTF1);
    risesSeen = TCNT1;
    queue.levels = PIND & lines;
    glasswork_queue_push(&queue, queue.levels | AFTER_LOSS);
    PCMSK2 = lines;
}

// Adds the packed clocks, and the `levels` that they led to.
inline __attribute__((always_inline)) void flush(uint8_t *&at, uint8_t &bits, uint8_t levels) {
    if (bits == NO_BITS) return;
    *at++ = bits | PACKED;
    *at++ = levels;
    bits = NO_BITS;
}

// Returns false if the burst cannot be vouched for, or is too long.
inline __attribute__((always_inline)) bool watch(uint16_t &ticks) {
    const uint8_t mask = lines, pulsed = EIFR;
    uint8_t before = queue.levels, now = PIND & mask;
    // Nothing watched until now, so the data may have made a pulse around a rise of the clock.
    if ((pulsed & _BV(INTF1)) && !((now ^ before) & DATA_BIT) && ((now | before) & CLOCK_BIT)) return false;
    uint8_t *at = entries + queue.written;
    // On two wires, data that moves while the clock is high is a start or a stop.
    const uint8_t telling = mask & SELECT_BIT ? CLOCK_BIT : CLOCK_BIT | DATA_BIT;
    uint16_t rises = risesSeen;
    uint8_t bits = NO_BITS, patience = PATIENT;
    if (at >= entries + ROOM) return false;
    for (;;) {
        uint8_t moved = now ^ before;
        if (moved == CLOCK_BIT && (now & CLOCK_BIT)) {
            rises++;
            if (bits & SIX_BITS) {
                *at++ = bits | PACKED;
                bits = NO_BITS;
                if (at >= entries + ROOM) return false;
            }
            bits = uint8_t(bits + bits);
            if (now & DATA_BIT) bits |= 1;
        } else if (((now & CLOCK_BIT) && (moved & telling)) || (moved & SELECT_BIT) || bits == NO_BITS) {
            if (moved & now & CLOCK_BIT) rises++;
            flush(at, bits, before);
            *at++ = now;
            if (at >= entries + ROOM / 2) {
                if (at >= entries + ROOM) return false;
                patience = HURRIED;
            }
        }
        before = now;
        if (now & SELECT_BIT) {
            EIFR = _BV(INTF0);
        } else if ((EIFR & _BV(INTF0)) && (mask & SELECT_BIT) && !(PIND & SELECT_BIT)) {
            // A pulse of the select was too short to see. Its place is certain unless the clock rose too.
            EIFR = _BV(INTF0);
            flush(at, bits, now);
            *at++ = now | SELECT_BIT;
            *at++ = now;
            if ((moved & now & CLOCK_BIT) || at >= entries + ROOM) return false;
        }
        uint8_t turns = patience;
        do {
            if (TIFR0 & _BV(TOV0)) {
                TIFR0 = _BV(TOV0);
                ticks++;
            }
            now = PIND & mask;
        } while (now == before && --turns);
        if (now != before) continue;
        // An edge from here on starts another burst.
        PCIFR = _BV(PCIF2);
        EIFR = _BV(INTF1);
        uint16_t counted = TCNT1;
        now = PIND & mask;
        if (now != before || ((EIFR & _BV(INTF0)) && (mask & SELECT_BIT))) continue;
        risesSeen = rises;
        queue.levels = now;
        if (counted != rises) return false;
        flush(at, bits, now);
        queue.written = uint16_t(at - entries);
        return true;
    }
}

}  // namespace

bool begin(uint8_t clockPin, uint8_t dataPin, uint8_t selectPin, bool hasSelect) {
    if (clockPin != CLOCK_PIN || dataPin != DATA_PIN || (hasSelect && selectPin != SELECT_PIN)) return false;
    noInterrupts();
    lines = CLOCK_BIT | DATA_BIT | (hasSelect ? SELECT_BIT : 0);
    DDRD &= uint8_t(~lines);
    PORTD &= uint8_t(~lines);
    TCCR1A = 0;
    TCCR1B = _BV(CS12) | _BV(CS11) | _BV(CS10);
    // Flags for any edge of the data, and for a rise of the select.
    EICRA = uint8_t(_BV(ISC10) | (hasSelect ? _BV(ISC01) | _BV(ISC00) : EICRA & 3));
    glasswork_queue_init(&queue, entries, QUEUE_SIZE, 0);
    listen();
    PCICR |= _BV(PCIE2);
    interrupts();
    return true;
}

bool claim() {
    static uint16_t spareUs;
    // Interrupts are off as briefly as can be, since a burst may start at any moment.
    if (ticksOwed) {
        noInterrupts();
        uint16_t ticks = ticksOwed;
        ticksOwed = 0;
        interrupts();
        uint32_t owedUs = ticks * TICK_US + spareUs;
        volatile uint32_t owedMs = owedUs / 1000;
        spareUs = uint16_t(owedUs % 1000);
        noInterrupts();
        timer0_millis += owedMs;
        interrupts();
    }
    if (queue.written == 0 && PCMSK2) return false;
    noInterrupts();
    claimed = glasswork_queue_claim(&queue);
    if (claimed == 0 && !PCMSK2) {
        listen();
        claimed = 1;
    }
    interrupts();
    return claimed > 0;
}

int pop() {
    if (owesRise) {
        owesRise = false;
        return sample |= GLASSWORK_CLOCK;
    }
    if (!nextBit) {
        if (claimed == 0) return NO_SAMPLE;
        claimed--;
        uint8_t entry = glasswork_queue_pop(&queue);
        if (!(entry & PACKED)) {
            sample = entry & SELECT_BIT ? GLASSWORK_SELECT : 0;
            if (entry & DATA_BIT) sample |= GLASSWORK_DATA;
            if (entry & CLOCK_BIT) sample |= GLASSWORK_CLOCK;
            return entry & AFTER_LOSS ? sample | GLASSWORK_LOST : sample;
        }
        packed = entry;
        for (nextBit = SIX_BITS; !(packed & nextBit);) nextBit >>= 1;
        nextBit >>= 1;
    }
    sample = uint8_t((sample & GLASSWORK_SELECT) | (packed & nextBit ? GLASSWORK_DATA : 0));
    nextBit >>= 1;
    owesRise = true;
    return sample;
}

}  // namespace glasswork_pins

ISR(PCINT2_vect) {
    uint16_t ticks = 0;
    // After a loss it stays deaf until the main loop has caught up, which could otherwise starve.
    if (PCMSK2 && !glasswork_pins::watch(ticks)) PCMSK2 = 0;
    if (ticks) {
        timer0_overflow_count += ticks;
        glasswork_pins::ticksOwed += ticks;
    }
}

#endif
