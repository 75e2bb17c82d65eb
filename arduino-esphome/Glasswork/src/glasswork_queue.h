/* Carries samples from an interrupt to the main loop, and marks where edges were lost. The interrupt's
 * half is inlined, so that it lies in whatever memory its caller must. */
#ifndef GLASSWORK_QUEUE_H
#define GLASSWORK_QUEUE_H

#include "glasswork_listener.h"

#ifdef __GNUC__
#define GLASSWORK_INLINE static inline __attribute__((always_inline))
#else
#define GLASSWORK_INLINE static inline
#endif

/* It fills from the start, and starts again whenever the main loop has caught up. */
struct glasswork_queue {
    volatile uint8_t *samples;
    uint16_t size, taken;
    volatile uint16_t written;
    /* The latest sample that found no room, marked as lost. */
    volatile uint8_t overflow;
    /* The latest levels, and each line's level at its own latest interrupt. */
    volatile uint8_t levels, own_levels;
};

GLASSWORK_INLINE void glasswork_queue_init(struct glasswork_queue *self, volatile uint8_t *samples,
                                           uint16_t size, uint8_t levels) {
    self->samples = samples;
    self->size = size;
    self->taken = 0;
    self->written = 0;
    self->overflow = 0;
    self->levels = levels;
    self->own_levels = levels;
}

GLASSWORK_INLINE void glasswork_queue_push(struct glasswork_queue *self, uint8_t sample) {
    uint16_t written = self->written;
    if (written == self->size) {
        self->overflow = sample | GLASSWORK_LOST;
    } else {
        self->samples[written] = sample;
        self->written = (uint16_t)(written + 1);
    }
}

/* The whole handler for an interrupt on both edges of `line`. Each line needs one of its own, and they must
 * not interrupt each other. `read` gives the levels of all lines, which it may read one after another. */
GLASSWORK_INLINE void glasswork_queue_edge(struct glasswork_queue *self, uint8_t line,
                                           uint8_t (*read)(void *), void *context) {
    uint8_t first = read(context), levels = read(context), before = self->levels;
    /* Only levels that are read twice are sure to have stood together. The data may follow the clock
     * closely, but a clock that moves meanwhile is too fast. */
    if (first != levels && !((first ^ levels) & GLASSWORK_CLOCK)) {
        first = levels;
        levels = read(context);
    }
    /* A line that is back where it was has made a pulse unseen. The data may, while the clock is low. */
    bool has_moved = (levels ^ self->own_levels) & line;
    bool is_harmless = line == GLASSWORK_DATA && !((levels | before) & GLASSWORK_CLOCK);
    self->own_levels = (uint8_t)((self->own_levels & ~line) | (levels & line));
    self->levels = levels;
    if (first != levels || !(has_moved || is_harmless)) glasswork_queue_push(self, levels | GLASSWORK_LOST);
    else if (levels != before) glasswork_queue_push(self, levels);
}

/* How many samples can be popped. Interrupts must be off for this call, and need not be for those. */
GLASSWORK_INLINE uint16_t glasswork_queue_claim(struct glasswork_queue *self) {
    if (self->taken == self->written) {
        self->taken = 0;
        self->written = 0;
        if (self->overflow) glasswork_queue_push(self, self->overflow);
        self->overflow = 0;
    }
    return (uint16_t)(self->written - self->taken);
}

GLASSWORK_INLINE uint8_t glasswork_queue_pop(struct glasswork_queue *self) {
    return self->samples[self->taken++];
}

#endif
