/* Listens to the bus of one segment display chip: pin levels in, RAM out. C99, with no heap and no I/O.
 *
 * An interrupt puts the levels in a queue (glasswork_queue.h). The main loop gives each to
 * glasswork_listener_take, and then calls glasswork_listener_settle. A broken frame or a lost edge makes
 * all RAM unknown, until the host writes it again. */
#ifndef GLASSWORK_LISTENER_H
#define GLASSWORK_LISTENER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As a panel's header gives it in its FAMILY. */
enum glasswork_family {
    GLASSWORK_HT1621 = 0x1621,
    GLASSWORK_TM1628 = 0x1628,
    GLASSWORK_TM1637 = 0x1637,
    GLASSWORK_TM1640 = 0x1640,
    GLASSWORK_TM1650 = 0x1650,
    GLASSWORK_TM1722 = 0x1722
};

/* The bits of a sample: the levels of all lines at one moment. */
enum {
    GLASSWORK_SELECT = 0x01, /* STB or CS. Always 0 on two wires. */
    GLASSWORK_DATA = 0x02,
    GLASSWORK_CLOCK = 0x04, /* CLK or WR. */
    GLASSWORK_LOST = 0x80   /* Edges were missed before this sample. */
};

enum { GLASSWORK_MOST_ADDRESSES = 32, GLASSWORK_FRAME_BYTES = 40 };

/* `ram` and `unknown` are as a panel's header takes them. */
struct glasswork_screen {
    uint8_t ram[GLASSWORK_MOST_ADDRESSES];
    uint8_t unknown[GLASSWORK_MOST_ADDRESSES];
    bool is_off;
};

/* Private: how many clocks follow the last whole field in the host's frames of one kind. */
struct glasswork_habit {
    uint8_t spare_clocks, candidate, opening, streak;
};

struct glasswork_listener {
    /* Options, which may be set after glasswork_listener_init. */

    /* How long the RAM must stay the same to be a screen. 20 at first. */
    uint16_t settle_ms;
    /* Data that changes in the same sample as the clock rises may have changed before or after it, which
     * breaks the frame. Set this only if the host is known to hold its data until the clock falls. */
    bool data_is_held;

    /* Results. */

    /* The last settled screen. While the display is known to be off, all of it is dark. */
    struct glasswork_screen screen;
    /* The chip's RAM as it is now, perhaps half drawn. */
    struct glasswork_screen chip;
    /* How often everything was made unknown. It wraps. */
    uint16_t losses;
    /* The frame that has just ended: its bytes, or an HT1621's bits from bit 7 of the first byte on.
     * `frame_length` counts those, and may be more than `frame` has kept. */
    uint8_t frame[GLASSWORK_FRAME_BYTES];
    uint16_t frame_length;

    /* The rest is private. */

    uint16_t family;
    uint8_t addresses, levels;
    bool is_two_wire, has_acknowledge;

    bool in_frame, is_at_rest, needs_stop, ninth_bit, has_written;
    bool was_low_outside, rests_low, rested_low, acknowledges_late;
    uint8_t stray_clocks;
    bool strays_have_data;
    /* Whole fields of this frame, and the clocks and bits since. */
    uint16_t fields;
    uint8_t clocks;
    uint16_t shift;
    uint8_t purpose, kind, last_kind;
    struct glasswork_habit habits[3];
    uint8_t write_opening, write_streak;
    uint16_t write_fields;

    uint8_t address, off_causes, target;
    bool is_fixed, uses_pwm, follows_bare_address;

    bool has_sample, has_changed, is_unsettled, is_quiet;
    uint32_t sampled_at, changed_at, unsettled_at;
};

/* `addresses` is a panel's ADDRESSES for one chip, and `levels` a first sample. Returns false if the
 * family or the number is not one that exists. */
bool glasswork_listener_init(struct glasswork_listener *self, uint16_t family, uint16_t addresses,
                             uint8_t levels);

/* Takes the next sample. Returns whether it ended a whole frame. */
bool glasswork_listener_take(struct glasswork_listener *self, uint8_t sample);

/* Call it whenever the queue has been emptied, and while there is no traffic too. Read `now_ms` after the
 * last sample was taken and before the queue was found empty, so that a delay of the caller is not taken for
 * a pause on the bus. Returns whether `screen` has changed. A display that does not hold still for a second
 * becomes unknown. */
bool glasswork_listener_settle(struct glasswork_listener *self, uint32_t now_ms);

static inline bool glasswork_has_select(uint16_t family) {
    return family == GLASSWORK_HT1621 || family == GLASSWORK_TM1628 || family == GLASSWORK_TM1722;
}

#ifdef __cplusplus
}
#endif

#endif
