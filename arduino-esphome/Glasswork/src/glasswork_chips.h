/* What the fields of a frame mean to each family. Only glasswork_listener.c includes this. Where the
 * datasheets are silent it does as the Rust models do, and is as unconfirmed. */
#ifndef GLASSWORK_CHIPS_H
#define GLASSWORK_CHIPS_H

#include "glasswork_listener.h"

/* What the next field of the frame is for. */
enum { HEADER, DATA, IGNORED, ANSWER, FORBIDDEN, CONTROL, COMMANDS, WRITE_ADDRESS, READ_ADDRESS };
/* Frames of one kind end with the same number of spare clocks. */
enum { KIND_COMMAND, KIND_WRITE, KIND_READ };
/* What a TM1722's addresses refer to. */
enum { TO_RAM, TO_PWM, TO_EITHER };
enum { DISPLAY_OFF = 1, OSCILLATOR_OFF = 2 };

/* Of the TM1650's family, only the FD6551 has this many. It also takes bursts. */
enum { FD6551_ADDRESSES = 5 };
/* A TM1651 is taken to have the same counter. */
enum { TM1637_LAST_ADDRESS = 5 };

static void note_change(struct glasswork_listener *self) { self->has_changed = self->has_written = true; }

static void set_off(struct glasswork_listener *self, uint8_t causes, bool is_off) {
    self->off_causes = (uint8_t)(is_off ? self->off_causes | causes : self->off_causes & ~causes);
    if (self->chip.is_off != (self->off_causes != 0)) note_change(self);
    self->chip.is_off = self->off_causes != 0;
}

static void set_cell(struct glasswork_listener *self, uint8_t address, uint8_t value, uint8_t unknown) {
    if (address >= self->addresses) return;
    if (self->chip.ram[address] != value || self->chip.unknown[address] != unknown) note_change(self);
    self->chip.ram[address] = value;
    self->chip.unknown[address] = unknown;
}

static void forget_chip(struct glasswork_listener *self) {
    for (uint8_t address = 0; address < self->addresses; address++) set_cell(self, address, 0, 0xFF);
    set_off(self, DISPLAY_OFF | OSCILLATOR_OFF, false);
    /* A single byte goes to the same place either way, and a burst is not sent to a fixed address. */
    self->is_fixed = false;
    self->follows_bare_address = false;
    self->target = self->uses_pwm ? TO_EITHER : TO_RAM;
}

static void store(struct glasswork_listener *self, uint8_t value) {
    uint8_t address = self->address;
    if (self->target == TO_RAM) set_cell(self, address, value, 0);
    if (self->target == TO_EITHER) set_cell(self, address, 0, 0xFF);
    if (self->is_fixed || (self->family == GLASSWORK_TM1650 && self->addresses != FD6551_ADDRESSES)) {
        /* A third byte is the next frame's first, if a select or a stop's clock was lost. */
        self->purpose = FORBIDDEN;
    } else if (self->family == GLASSWORK_TM1640) {
        self->address = (uint8_t)((address + 1) & 15);
    } else if (address < UINT8_MAX) {
        bool wraps = self->family == GLASSWORK_TM1637 && address == TM1637_LAST_ADDRESS;
        self->address = (uint8_t)(wraps ? 0 : address + 1);
    }
}

static void open_write(struct glasswork_listener *self, uint8_t address) {
    self->address = address;
    self->purpose = DATA;
    self->kind = KIND_WRITE;
}

static void open_read(struct glasswork_listener *self) {
    self->purpose = ANSWER;
    self->kind = KIND_READ;
}

static void data_set(struct glasswork_listener *self, uint8_t command) {
    enum { OTHER_TARGET = 1, READ = 2, FIXED = 4, TEST = 8 };
    bool is_tm1722 = self->family == GLASSWORK_TM1722;
    if (self->family == GLASSWORK_TM1640) command &= (uint8_t) ~(OTHER_TARGET | READ);
    if ((command & TEST) || ((command & OTHER_TARGET) && (!is_tm1722 || (command & READ)))) return;
    if (command & READ) {
        open_read(self);
        /* That is a TM1721's key read, which a TM1722 ignores. */
        if (is_tm1722) return;
    } else if (self->follows_bare_address && !self->is_two_wire) {
        /* Some hosts send the address first. From any other, data here is a frame run into the next. */
        open_write(self, self->address);
    }
    self->is_fixed = (command & FIXED) != 0;
    self->target = command & OTHER_TARGET ? TO_PWM : TO_RAM;
    if (self->target == TO_PWM) self->uses_pwm = true;
}

/* The first byte of a frame, for the TM1628, TM1722, TM1637 and TM1640 families. */
static void tm1628_command(struct glasswork_listener *self, uint8_t command) {
    uint8_t on = self->family == GLASSWORK_TM1722 ? 0x10 : 0x08;
    self->purpose = FORBIDDEN;
    if (command >> 6 == 1) data_set(self, command);
    if (command >> 6 == 2) set_off(self, DISPLAY_OFF, !(command & on));
    if (command >> 6 == 3) open_write(self, command & 15);
}

static void tm1650_command(struct glasswork_listener *self, uint8_t command) {
    bool is_fd6551 = self->addresses == FD6551_ADDRESSES;
    uint8_t first_digit = is_fd6551 ? 0x66 : 0x68;
    /* Other devices may share the bus. */
    self->purpose = IGNORED;
    if ((command & 0xF9) == 0x48) self->purpose = CONTROL;
    if ((command & 0xF9) == 0x49 && !is_fd6551) open_read(self);
    if (command >= first_digit && command <= 0x6E && !(command & 1)) {
        open_write(self, (uint8_t)((command - first_digit) / 2));
    }
}

static void tm1650_control(struct glasswork_listener *self, uint8_t control) {
    set_off(self, DISPLAY_OFF, !(control & 1));
    set_off(self, OSCILLATOR_OFF, (control & 0x04) && self->addresses != FD6551_ADDRESSES);
    self->purpose = FORBIDDEN;
}

/* A key on KI1 to KI4 ends a standby. */
static void tm1650_key(struct glasswork_listener *self, uint8_t code) {
    if ((code & 0xE4) == 0x44 || (code & 0xFC) == 0x7C) set_off(self, OSCILLATOR_OFF, false);
    self->purpose = FORBIDDEN;
}

/* Takes a byte. Returns false if no host sends it there. */
static bool take_byte(struct glasswork_listener *self, uint8_t byte) {
    uint8_t purpose = self->purpose;
    if (purpose == HEADER && self->family == GLASSWORK_TM1650) tm1650_command(self, byte);
    else if (purpose == HEADER) tm1628_command(self, byte);
    else if (purpose == CONTROL) tm1650_control(self, byte);
    else if (purpose == DATA) store(self, byte);
    else if (purpose == ANSWER && self->family == GLASSWORK_TM1650) tm1650_key(self, byte);
    return purpose != FORBIDDEN;
}

static uint8_t ht1621_field_width(uint8_t purpose) {
    if (purpose == HEADER) return 3;
    if (purpose == COMMANDS) return 9;
    return purpose == WRITE_ADDRESS || purpose == READ_ADDRESS ? 6 : 4;
}

static bool is_ht1621_command(uint16_t code) {
    bool is_gap =
        code == 0x0A || code == 0x0B || (code >= 0x10 && code <= 0x13) || (code >= 0x2C && code <= 0x3F);
    return code < 0xC0 ? !is_gap : code == 0xE3;
}

/* Takes a field, its last bit in bit 0. Returns false if no host sends it there. Reads are clocked by RD,
 * and in a write they leave the address alone, so that line is not needed. */
static bool take_ht1621_field(struct glasswork_listener *self, uint16_t bits) {
    enum { ID_COMMAND = 4, ID_WRITE = 5, ID_READ = 6 };
    enum { SYS_DIS, SYS_EN, LCD_OFF, LCD_ON };
    enum { MOST_COMMANDS = 16 };
    switch (self->purpose) {
    case HEADER:
        self->purpose = bits == ID_COMMAND ? COMMANDS : bits == ID_WRITE ? WRITE_ADDRESS : READ_ADDRESS;
        return bits >= ID_COMMAND && bits <= ID_READ;
    case COMMANDS:
        bits >>= 1;
        if (bits == SYS_DIS) set_off(self, DISPLAY_OFF | OSCILLATOR_OFF, true);
        if (bits == SYS_EN) set_off(self, OSCILLATOR_OFF, false);
        if (bits == LCD_OFF || bits == LCD_ON) set_off(self, DISPLAY_OFF, bits == LCD_OFF);
        /* A write that gains or loses a clock can open like a run of commands. */
        return self->fields == 2 || (self->fields <= 1 + MOST_COMMANDS && is_ht1621_command(bits));
    case WRITE_ADDRESS:
        open_write(self, (uint8_t)bits);
        return true;
    case READ_ADDRESS:
        open_read(self);
        return true;
    case DATA:
        store(self, (uint8_t)((bits & 1) << 3 | (bits & 2) << 1 | (bits & 4) >> 1 | (bits & 8) >> 3));
        return true;
    default:
        return false;
    }
}

#endif
