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

// The samples are as the port has them.
uint8_t samples[QUEUE_SIZE];
glasswork_queue queue;
uint8_t lines;
uint16_t risesSeen;
volatile uint16_t ticksOwed;

// Interrupts must be off.
void listen() {
    PCIFR = _BV(PCIF2);
    EIFR = _BV(INTF0) | _BV(INTF1);
    risesSeen = TCNT1;
    queue.levels = PIND & lines;
    glasswork_queue_push(&queue, queue.levels | GLASSWORK_LOST);
    PCMSK2 = lines;
}

// Returns false if the burst cannot be vouched for, or is too long.
inline __attribute__((always_inline)) bool watch(uint8_t &ticks) {
    const uint8_t mask = lines, pulsed = EIFR;
    uint8_t before = queue.levels, now = PIND & mask;
    // Nothing watched until now, so the data may have made a pulse around a rise of the clock.
    if ((pulsed & _BV(INTF1)) && !((now ^ before) & DATA_BIT) && ((now | before) & CLOCK_BIT)) return false;
    uint8_t *at = samples + queue.written, *limit = samples + QUEUE_SIZE / 2;
    uint16_t rises = risesSeen;
    uint8_t patience = PATIENT;
    for (;;) {
        if (now != before) {
            if (at >= limit) {
                if (at == samples + QUEUE_SIZE) return false;
                limit = samples + QUEUE_SIZE;
                patience = HURRIED;
            }
            *at++ = now;
            if ((now & CLOCK_BIT) && !(before & CLOCK_BIT)) rises++;
            before = now;
        }
        if (now & SELECT_BIT) EIFR = _BV(INTF0);
        else if ((EIFR & _BV(INTF0)) && (mask & ~PIND & SELECT_BIT)) return false;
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
        if (now != before) continue;
        risesSeen = rises;
        queue.levels = now;
        if (counted != rises || ((EIFR & _BV(INTF0)) && (mask & ~PIND & SELECT_BIT))) return false;
        queue.written = uint16_t(at - samples);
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
    glasswork_queue_init(&queue, samples, QUEUE_SIZE, 0);
    listen();
    PCICR |= _BV(PCIE2);
    interrupts();
    return true;
}

uint16_t claim() {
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
    if (queue.written == 0 && PCMSK2) return 0;
    noInterrupts();
    uint16_t count = glasswork_queue_claim(&queue);
    if (count == 0 && !PCMSK2) {
        listen();
        count = 1;
    }
    interrupts();
    return count;
}

uint8_t pop() {
    uint8_t port = glasswork_queue_pop(&queue), sample = port & GLASSWORK_LOST;
    if (port & SELECT_BIT) sample |= GLASSWORK_SELECT;
    if (port & DATA_BIT) sample |= GLASSWORK_DATA;
    if (port & CLOCK_BIT) sample |= GLASSWORK_CLOCK;
    return sample;
}

}  // namespace glasswork_pins

ISR(PCINT2_vect) {
    uint8_t ticks = 0;
    // After a loss it stays deaf until the main loop has caught up, which could otherwise starve.
    if (PCMSK2 && !glasswork_pins::watch(ticks)) PCMSK2 = 0;
    if (ticks) {
        timer0_overflow_count += ticks;
        glasswork_pins::ticksOwed += ticks;
    }
}

#endif
