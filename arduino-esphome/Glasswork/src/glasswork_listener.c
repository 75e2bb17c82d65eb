/* Frames, and when they can be believed. */
#include "glasswork_listener.h"

#include <string.h>

#include "glasswork_chips.h"

enum {
    LINES = GLASSWORK_SELECT | GLASSWORK_DATA | GLASSWORK_CLOCK,
    /* Longer than a host pauses inside a frame. */
    QUIET_MS = 10,
    /* How long a screen may outlast the RAM that it came from. */
    STALE_MS = 1000,
    /* Hosts make a clock or two as they set a start up. A false stop leaves at least a byte's. */
    STRAY_CLOCKS = 4,
    /* So many frames in a row with the same length or padding are the host's habit, not damage. */
    HABIT_FRAMES = 3
};

static void lose(struct glasswork_listener *self) {
    forget_chip(self);
    self->in_frame = self->is_at_rest = false;
    /* In mid-frame, a late acknowledge looks like a start. */
    self->needs_stop = true;
    self->losses++;
}

bool glasswork_listener_init(struct glasswork_listener *self, uint16_t family, uint16_t addresses,
                             uint8_t levels) {
    memset(self, 0, sizeof *self);
    memset(self->screen.unknown, 0xFF, sizeof self->screen.unknown);
    self->chip = self->screen;
    self->settle_ms = 20;
    self->family = family;
    self->levels = levels & LINES;
    self->has_acknowledge = family == GLASSWORK_TM1637 || family == GLASSWORK_TM1650;
    self->is_two_wire = self->has_acknowledge || family == GLASSWORK_TM1640;
    self->needs_stop = self->has_sample = true;
    /* A stop takes a clock of its own. */
    for (int kind = KIND_COMMAND; kind <= KIND_READ; kind++)
        self->habits[kind].spare_clocks = self->is_two_wire;
    if (!self->is_two_wire && !glasswork_has_select(family)) return false;
    if (addresses == 0 || addresses > (family == GLASSWORK_HT1621 ? 32 : 16)) return false;
    self->addresses = (uint8_t)addresses;
    return true;
}

static void open_frame(struct glasswork_listener *self) {
    self->in_frame = true;
    self->is_at_rest = self->has_written = false;
    self->fields = self->shift = self->clocks = 0;
    self->purpose = HEADER;
    self->kind = KIND_COMMAND;
}

static bool has_header(const struct glasswork_listener *self) {
    return self->purpose != HEADER && self->purpose != WRITE_ADDRESS && self->purpose != READ_ADDRESS;
}

static bool is_empty(const struct glasswork_listener *self) {
    return self->fields == 0 && self->clocks <= (uint8_t)self->is_two_wire;
}

static bool is_whole(const struct glasswork_listener *self) {
    return has_header(self) && self->clocks == self->habits[self->kind].spare_clocks;
}

static void learn_habit(struct glasswork_listener *self) {
    struct glasswork_habit *habit = &self->habits[self->kind];
    /* A damaged write may pass for a kind that the host never sends, so that no whole frame ends its streak.
     */
    bool follows_on =
        self->kind == KIND_WRITE || self->kind == self->last_kind || self->frame[0] == habit->opening;
    if (habit->candidate != self->clocks || !follows_on) habit->streak = 0;
    habit->candidate = self->clocks;
    habit->opening = self->frame[0];
    self->last_kind = self->kind;
    if (habit->streak < HABIT_FRAMES) habit->streak++;
    if (habit->streak == HABIT_FRAMES) habit->spare_clocks = self->clocks;
}

/* Whether a write is shorter than the host's steady one. If an interrupt is held up for just a byte or a
 * nibble, nothing else shows it. A second short write is believed. */
static bool lacks_whole_fields(struct glasswork_listener *self) {
    bool opens_alike = self->frame[0] == self->write_opening;
    if (opens_alike && self->fields < self->write_fields && self->write_streak == HABIT_FRAMES) {
        self->write_streak--;
        return true;
    }
    if (!opens_alike || self->fields != self->write_fields) self->write_streak = 0;
    if (self->write_streak < HABIT_FRAMES) self->write_streak++;
    self->write_opening = self->frame[0];
    self->write_fields = self->fields;
    return false;
}

/* Returns whether the frame was whole, and not empty. */
static bool close_frame(struct glasswork_listener *self) {
    self->in_frame = false;
    if (is_empty(self)) return false;
    if (has_header(self)) learn_habit(self);
    if (!is_whole(self) || (self->kind == KIND_WRITE && lacks_whole_fields(self))) {
        lose(self);
        return false;
    }
    self->follows_bare_address = self->fields == 1 && self->frame[0] >= 0xC0;
    return true;
}

static void take_ht1621_bit(struct glasswork_listener *self, bool bit) {
    uint16_t index = self->fields || self->clocks ? self->frame_length : 0;
    if (index < 8 * GLASSWORK_FRAME_BYTES) {
        uint8_t *byte = &self->frame[index / 8], mask = (uint8_t)(0x80 >> index % 8);
        *byte = (uint8_t)(bit ? *byte | mask : *byte & ~mask);
    }
    self->frame_length = (uint16_t)(index + 1);
    self->shift = (uint16_t)(self->shift << 1 | bit);
    if (++self->clocks < ht1621_field_width(self->purpose)) return;
    self->fields++;
    if (!take_ht1621_field(self, self->shift) || self->frame_length > INT16_MAX) lose(self);
    self->shift = self->clocks = 0;
}

static void take_bit(struct glasswork_listener *self, bool bit) {
    if (self->clocks == 8) {
        self->ninth_bit = bit;
        self->clocks = 0;
        return;
    }
    uint8_t byte = (uint8_t)self->shift;
    if (self->family == GLASSWORK_TM1650) byte = (uint8_t)(byte << 1 | bit);
    else byte = (uint8_t)(byte >> 1 | (bit ? 0x80 : 0));
    self->shift = byte;
    if (++self->clocks < 8) return;
    if (!self->has_acknowledge) self->clocks = 0;
    if (self->fields < GLASSWORK_FRAME_BYTES) self->frame[self->fields] = byte;
    self->frame_length = ++self->fields;
    if (!take_byte(self, byte) || self->fields > INT16_MAX) lose(self);
}

static void clock_rose(struct glasswork_listener *self, bool bit, bool data_changed) {
    bool is_hosts_bit = self->purpose != ANSWER && !(self->has_acknowledge && self->clocks == 8);
    if (data_changed && is_hosts_bit && !self->data_is_held) {
        lose(self);
        return;
    }
    if (self->family == GLASSWORK_HT1621) take_ht1621_bit(self, bit);
    else take_bit(self, bit);
    /* However slow the frame is, what it draws is one screen. */
    if (self->has_written) self->has_changed = true;
}

static bool take_with_select(struct glasswork_listener *self, uint8_t rose, uint8_t fell) {
    if (fell & GLASSWORK_SELECT) {
        open_frame(self);
        /* That clock may have come before the frame. */
        if (rose & GLASSWORK_CLOCK) lose(self);
    } else if (self->in_frame && (rose & GLASSWORK_CLOCK)) {
        clock_rose(self, self->levels & GLASSWORK_DATA, (rose | fell) & GLASSWORK_DATA);
    }
    return self->in_frame && (rose & GLASSWORK_SELECT) && close_frame(self);
}

/* Whether a move of the data while the clock is high belongs to an acknowledge, and is no start or stop. */
static bool is_acknowledge(const struct glasswork_listener *self, bool data) {
    if (!self->in_frame || !self->has_acknowledge || self->clocks != 0 || self->fields == 0) return false;
    /* Some hosts have no ninth clock after a key byte, and this one is their stop's. */
    if (data) return self->kind != KIND_READ || self->fields < 2;
    return self->ninth_bit;
}

static bool start_or_stop(struct glasswork_listener *self, bool is_stop) {
    /* One clock too many turns a late acknowledge into a start, and leaves both parts whole. */
    bool is_cut = !is_stop && self->in_frame && !is_empty(self) && self->kind != KIND_READ;
    if (is_cut && self->acknowledges_late) lose(self);
    bool was_whole = self->in_frame && close_frame(self);
    self->stray_clocks = self->strays_have_data = 0;
    if (is_stop) {
        self->needs_stop = false;
        self->is_at_rest = true;
    } else if (!self->needs_stop) {
        open_frame(self);
        self->rests_low = self->was_low_outside;
        self->was_low_outside = false;
    }
    return was_whole;
}

/* With no select, clocks outside a frame may have been in one. Hosts free a stuck bus with the data high. */
static void take_stray_clock(struct glasswork_listener *self, bool data) {
    if (self->stray_clocks < STRAY_CLOCKS) self->stray_clocks++;
    if (!data) self->strays_have_data = true;
    if (self->stray_clocks == STRAY_CLOCKS && self->strays_have_data && !self->needs_stop) lose(self);
}

static bool take_two_wire(struct glasswork_listener *self, uint8_t rose, uint8_t fell) {
    bool data = self->levels & GLASSWORK_DATA, was_at_rest = self->is_at_rest;
    self->is_at_rest = false;
    if (rose & GLASSWORK_CLOCK) {
        if (self->in_frame) clock_rose(self, data, (rose | fell) & GLASSWORK_DATA);
        else take_stray_clock(self, data);
    } else if (self->levels & GLASSWORK_CLOCK) {
        if (!is_acknowledge(self, data)) return start_or_stop(self, data);
        if (!data) self->acknowledges_late = true;
    } else if (was_at_rest && fell == (GLASSWORK_CLOCK | GLASSWORK_DATA)) {
        /* A start's two edges may share a sample. */
        start_or_stop(self, false);
    } else if (!self->in_frame && !self->needs_stop && !data) {
        self->was_low_outside = true;
    }
    return false;
}

bool glasswork_listener_take(struct glasswork_listener *self, uint8_t sample) {
    uint8_t before = self->levels, levels = sample & LINES;
    self->levels = levels;
    if (sample & GLASSWORK_LOST) lose(self);
    else if (levels == before) return false;
    self->has_sample = true;
    if (sample & GLASSWORK_LOST) return false;
    uint8_t rose = (uint8_t)(levels & ~before), fell = (uint8_t)(before & ~levels);
    return self->is_two_wire ? take_two_wire(self, rose, fell) : take_with_select(self, rose, fell);
}

/* Some hosts leave the select low, or send no stop, until their next frame. */
static bool is_left_open(const struct glasswork_listener *self) {
    return self->in_frame && is_whole(self) && (!self->is_two_wire || (self->levels & GLASSWORK_CLOCK));
}

static void take_quiet(struct glasswork_listener *self) {
    /* A frame that is left open with every line low is a power cut, unless the last pause was like it. */
    bool may_be_left_open = self->levels != 0 || self->rested_low;
    self->rested_low = !(self->levels & (GLASSWORK_SELECT | GLASSWORK_CLOCK));
    if (may_be_left_open && is_left_open(self)) return;
    bool is_unpowered = self->levels == 0 && !self->rests_low;
    if (is_unpowered || (self->in_frame && !is_empty(self))) lose(self);
    if (!self->in_frame && !is_unpowered) {
        self->needs_stop = false;
        self->is_at_rest = self->levels == (GLASSWORK_CLOCK | GLASSWORK_DATA);
    }
}

/* Makes the chip's RAM the screen, or else an unknown one. Returns whether that is a change. */
static bool show(struct glasswork_listener *self, bool is_known) {
    struct glasswork_screen *screen = &self->screen;
    bool is_off = is_known && self->chip.is_off, differs = screen->is_off != is_off;
    screen->is_off = is_off;
    for (uint8_t address = 0; address < self->addresses; address++) {
        uint8_t value = is_known && !is_off ? self->chip.ram[address] : 0;
        uint8_t unknown = is_off ? 0 : is_known ? self->chip.unknown[address] : 0xFF;
        if (screen->ram[address] != value || screen->unknown[address] != unknown) differs = true;
        screen->ram[address] = value;
        screen->unknown[address] = unknown;
    }
    return differs;
}

bool glasswork_listener_settle(struct glasswork_listener *self, uint32_t now_ms) {
    if (self->has_sample) {
        self->sampled_at = now_ms;
        self->has_sample = self->is_quiet = false;
    } else if (!self->is_quiet && now_ms - self->sampled_at >= QUIET_MS) {
        self->is_quiet = true;
        take_quiet(self);
    }
    if (self->has_changed) {
        if (!self->is_unsettled) self->unsettled_at = now_ms;
        self->changed_at = now_ms;
        self->is_unsettled = true;
        self->has_changed = false;
    }
    if (!self->is_unsettled) return false;
    bool is_drawing = self->in_frame && self->has_written && !is_left_open(self);
    if (!is_drawing && now_ms - self->changed_at >= self->settle_ms) {
        self->is_unsettled = false;
        return show(self, true);
    }
    return now_ms - self->unsettled_at >= (uint32_t)STALE_MS + self->settle_ms && show(self, false);
}
