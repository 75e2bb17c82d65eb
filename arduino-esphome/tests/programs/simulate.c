/* Runs a sketch at 16 MHz under simavr, drives its pins from lines of `NANOSECONDS SAMPLE`, and prints its
 * serial output, each line after the time at which it ended. It links the GPL's libsimavr, and is only a
 * test.
 *
 * Usage: simulate MCU ELF SELECT DATA CLOCK, with pins such as D2 */
#include <simavr/avr_extint.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINES = 3, CYCLES_A_MICROSECOND = 16, PCIFR = 0x3B, EIFR = 0x3C };

static void print_serial(avr_irq_t *irq, uint32_t byte, void *context) {
    static char line[1024];
    static size_t length;
    const avr_t *avr = context;
    (void)irq;
    if (byte != '\n' && length < sizeof line - 1) {
        line[length++] = (char)byte;
        return;
    }
    printf("%llu %.*s\n", (unsigned long long)avr->cycle * 1000 / CYCLES_A_MICROSECOND, (int)length, line);
    length = 0;
}

/* A 1 written to a flag clears it. simavr 1.6 knows that only of its timers' flags. */
static void clear_flags(avr_t *avr, avr_io_addr_t address, uint8_t flags, void *context) {
    (void)context;
    for (int n = 0; n < avr->interrupts.vector_count; n++) {
        avr_int_vector_t *vector = avr->interrupts.vector[n];
        if (vector->raised.reg == address && flags >> vector->raised.bit & 1)
            avr_clear_interrupt(avr, vector);
    }
}

static void log_nothing(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr, (void)level, (void)format, (void)arguments;
}

int main(int count, char **arguments) {
    static elf_firmware_t firmware;
    avr_global_logger_set(log_nothing);
    if (count != 3 + LINES || elf_read_firmware(arguments[2], &firmware) != 0) return 2;
    avr_t *avr = avr_make_mcu_by_name(arguments[1]);
    if (!avr || avr_init(avr) != 0) return 2;
    firmware.frequency = CYCLES_A_MICROSECOND * 1000000;
    avr_load_firmware(avr, &firmware);

    uint32_t no_flags = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), print_serial,
                            avr);
    avr_register_io_write(avr, PCIFR, clear_flags, NULL);
    avr_register_io_write(avr, EIFR, clear_flags, NULL);
    avr_irq_t *pins[LINES];
    for (int line = 0; line < LINES; line++) {
        const char *name = arguments[3 + line];
        pins[line] = avr_io_getirq(avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(name[0]), name[1] - '0');
    }
    for (uint8_t interrupt = 0; interrupt < EXTINT_COUNT; interrupt++) {
        avr_extint_set_strict_lvl_trig(avr, interrupt, 0);
    }

    char text[64], *rest;
    for (long before = -1; fgets(text, sizeof text, stdin);) {
        avr_cycle_count_t cycle = strtoull(text, &rest, 10) * CYCLES_A_MICROSECOND / 1000;
        while (avr->cycle < cycle) {
            if (avr_run(avr) != cpu_Running) return 1;
        }
        long sample = strtol(rest, NULL, 10);
        for (int line = 0; line < LINES; line++) {
            if (before < 0 || (sample ^ before) >> line & 1) avr_raise_irq(pins[line], sample >> line & 1);
        }
        before = sample;
    }
    return 0;
}
