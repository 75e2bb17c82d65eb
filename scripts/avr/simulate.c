/* Runs ATmega328P firmware under simavr at 16 MHz, wired as in firmware/atmega328p/src/board.rs,
 * and writes its bus pins as VCD.
 *
 * usage: simulate FIRMWARE.elf tm|ht|ks|two|ack MILLISECONDS SLOW_NS OUT.vcd
 *
 * It stands in for the chip only as far as the firmware needs answers: a TM1628 with no key down,
 * KS0108s that are busy for SLOW_NS after each cycle, and for "ack" a two-wire chip that acknowledges
 * every byte, on a data line that takes SLOW_NS to rise. Driving against that acknowledge is a failure.
 * GPIOR2:GPIOR1 hold 1234.
 *
 * It prints "span PULSES CYCLES" for each time that GPIOR0 is not 0, then "stack BYTES".
 */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <simavr/avr_ioport.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { PINB = 0x23, DDRB = 0x24, PORTB = 0x25, PORTC = 0x28, DDRD = 0x2A, PORTD = 0x2B };
enum { GPIOR0 = 0x3E, GPIOR1 = 0x4A, GPIOR2 = 0x4B };
enum { SELECT = 1, CLOCK = 2, DATA = 4 };
enum { TWO_CLOCK = 1, TWO_DATA = 2 };
enum { RS = 1, RW = 2, E = 4, CS1 = 8, RST = 32, DB_SHIFT = 6 };
enum { PS_PER_CYCLE = 62500, CYCLES_PER_MS = 16000, DDRC = 0x27 };

static const char *const TM[] = {"STB", "CLK", "DIO", NULL};
static const char *const HT[] = {"CS", "WR", "DATA", NULL};
static const char *const TWO[] = {"CLK", "DIO", NULL};
static const char *const KS[] = {"RS",  "RW",  "E",   "CS1", "CS2", "RST", "DB0", "DB1",
                                 "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", NULL};

struct ks0108 {
    uint64_t busy_until;
    bool on;
};

struct two_wire {
    uint64_t low_until;
    unsigned clocks;
    bool acknowledges, pulling, fought;
};

static void set_input(avr_t *avr, char port, int bit, bool high) {
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit), high);
}

/* Undriven lines are pulled up, except that the chip holds DIO low from the first clock of a read. */
static unsigned serial_levels(avr_t *avr, unsigned before) {
    unsigned levels = (avr->data[PORTB] | ~avr->data[DDRB]) & (SELECT | CLOCK | DATA);
    if (!(avr->data[DDRB] & DATA)) {
        if (!(levels & SELECT) && (!(levels & CLOCK) || !(before & DATA))) levels &= ~DATA;
        set_input(avr, 'B', 2, levels & DATA);
    }
    return levels;
}

/* simavr passes on only changes, and the firmware's own writes move its record. */
static void force_input(avr_t *avr, char port, int bit, bool high) {
    set_input(avr, port, bit, !high);
    set_input(avr, port, bit, high);
}

/* The chip pulls DIO low from a byte's eighth falling clock to its ninth. */
static unsigned two_wire_levels(avr_t *avr, unsigned before, struct two_wire *chip, uint64_t rise_ps) {
    uint64_t now = avr->cycle * PS_PER_CYCLE;
    bool clock = (avr->data[PORTB] | ~avr->data[DDRB]) & CLOCK, was_clock = before & TWO_CLOCK;
    bool driven = avr->data[DDRB] & DATA, high = avr->data[PORTB] & DATA;
    if (clock && !was_clock) chip->clocks++;
    if (!clock && was_clock) chip->pulling = chip->acknowledges && chip->clocks % 9 == 8;
    chip->fought |= chip->pulling && driven && high;
    if (chip->pulling || driven) chip->low_until = chip->pulling || !high ? now + rise_ps + 1 : 0;
    bool data = now >= chip->low_until;
    if (clock && was_clock && data != !!(before & TWO_DATA)) chip->clocks = 0;
    if (!driven && data != !!(avr->data[PINB] & DATA)) force_input(avr, 'B', 2, data);
    return clock * TWO_CLOCK | data * TWO_DATA;
}

/* Undriven control lines are low, but for reset. An undriven data bus keeps its last byte. */
static unsigned parallel_levels(avr_t *avr, unsigned before, struct ks0108 chips[2], uint64_t busy_ps) {
    uint64_t now = avr->cycle * PS_PER_CYCLE;
    unsigned control = (avr->data[PORTC] & avr->data[DDRC] & 63) | (~avr->data[DDRC] & RST);
    unsigned byte = avr->data[DDRD] ? avr->data[PORTD] : before >> DB_SHIFT;
    for (int n = 0; n < 2; n++) {
        struct ks0108 *chip = &chips[n];
        if (!(control & CS1 << n)) continue;
        if ((control & (E | RW | RS)) == (E | RW) && !(before & E)) {
            byte = (now < chip->busy_until) << 7 | !chip->on << 5;
            for (int bit = 0; bit < 8; bit++) force_input(avr, 'D', bit, byte >> bit & 1);
        }
        if (before & E && !(control & E) && (control & (RW | RS)) != RW) {
            chip->busy_until = now + busy_ps;
            if (!(control & RS) && (byte | 1) == 0x3F) chip->on = byte & 1;
        }
    }
    return control | byte << DB_SHIFT;
}

static void write_header(FILE *vcd, const char *const *names) {
    fputs("$timescale 1 ps $end\n$scope module atmega328p $end\n", vcd);
    for (int n = 0; names[n]; n++) fprintf(vcd, "$var wire 1 %c %s $end\n", 'a' + n, names[n]);
    fputs("$upscope $end\n$enddefinitions $end\n", vcd);
}

static void write_changes(FILE *vcd, const char *const *names, uint64_t cycle, unsigned changed,
                          unsigned levels) {
    fprintf(vcd, "#%" PRIu64 "\n", cycle * PS_PER_CYCLE);
    for (int n = 0; names[n]; n++)
        if (changed >> n & 1) fprintf(vcd, "%u%c\n", levels >> n & 1, 'a' + n);
}

static int fail(const char *what, const char *where) {
    fprintf(stderr, "simulate: %s%s\n", what, where);
    return 2;
}

int main(int argc, char **argv) {
    if (argc != 6) return fail("usage: simulate FIRMWARE.elf tm|ht|ks|two|ack MILLISECONDS SLOW_NS OUT.vcd", "");
    struct two_wire wire = {.acknowledges = !strcmp(argv[2], "ack")};
    const char *const *names = !strcmp(argv[2], "tm") ? TM : !strcmp(argv[2], "ht") ? HT : KS;
    if (wire.acknowledges || !strcmp(argv[2], "two")) names = TWO;
    if (names == KS && strcmp(argv[2], "ks")) return fail("the bus must be tm, ht, ks, two or ack, not ", argv[2]);
    uint64_t end = strtoull(argv[3], NULL, 10) * CYCLES_PER_MS;
    uint64_t slow_ps = strtoull(argv[4], NULL, 10) * 1000;

    static elf_firmware_t firmware;
    if (elf_read_firmware(argv[1], &firmware) || !firmware.flashsize) return fail("cannot read ", argv[1]);
    FILE *vcd = fopen(argv[5], "w");
    if (!vcd) return fail("cannot write ", argv[5]);
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    firmware.frequency = CYCLES_PER_MS * 1000;
    avr_load_firmware(avr, &firmware);
    avr->data[GPIOR1] = 1234 & 0xFF;
    avr->data[GPIOR2] = 1234 >> 8;

    struct ks0108 chips[2] = {0};
    unsigned levels = names == KS ? RST : names == TWO ? TWO_CLOCK | TWO_DATA : SELECT | CLOCK | DATA;
    unsigned pulse = names == KS ? E : names == TWO ? TWO_CLOCK : CLOCK;
    unsigned pulses = 0, lowest_stack = avr->ramend;
    uint64_t span_start = 0;
    write_header(vcd, names);
    write_changes(vcd, names, 0, ~0u, levels);
    while (avr->cycle < end) {
        int state = avr_run(avr);
        if (state == cpu_Crashed) return fail("the firmware crashed: ", argv[1]);
        if (state == cpu_Done) break;

        unsigned next = names == KS    ? parallel_levels(avr, levels, chips, slow_ps)
                        : names == TWO ? two_wire_levels(avr, levels, &wire, slow_ps)
                                       : serial_levels(avr, levels);
        if (wire.fought) return fail("DIO was driven high against the acknowledge: ", argv[1]);
        if (next != levels) write_changes(vcd, names, avr->cycle, next ^ levels, next);
        pulses += (next & ~levels & pulse) != 0;
        levels = next;

        if (avr->data[GPIOR0] && !span_start) {
            span_start = avr->cycle;
            pulses = 0;
        } else if (!avr->data[GPIOR0] && span_start) {
            printf("span %u %" PRIu64 "\n", pulses, (uint64_t)avr->cycle - span_start);
            span_start = 0;
        }
        /* SP is written a byte at a time, so it counts only while the bus is busy. */
        unsigned stack = avr->data[R_SPL] | avr->data[R_SPH] << 8;
        if (!(levels & pulse) == (names != KS) && stack < lowest_stack) lowest_stack = stack;
    }
    fprintf(vcd, "#%" PRIu64 "\n", end * PS_PER_CYCLE);
    printf("stack %u\n", avr->ramend - lowest_stack);
    return fclose(vcd) ? fail("cannot write ", argv[5]) : 0;
}
