/* An AVR under simavr, with some of its pins on numbered lines. mod.rs is the other side. */
#ifndef MCU_H
#define MCU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <sim_avr.h>

enum { MOST_LINES = 32, MOST_PORTS = 12, NO_LINE = -1 };

/* What is outside the chip. In each mask, bit n is line n. */
struct host {
    void *board;
    /* `high` holds the level of each line in `driven`, and the pull-up of each other. Returns their levels.
     */
    uint32_t (*drive)(void *board, uint64_t cycle, uint32_t driven, uint32_t high);
    /* The firmware reads the lines of `sampled`. Returns every line's level. */
    uint32_t (*read)(void *board, uint64_t cycle, uint32_t sampled);
    void (*serial)(void *board, uint8_t byte);
    void (*mark)(void *board, uint64_t cycle, bool is_set);
};

struct port {
    struct mcu *mcu;
    avr_ioport_t *io;
    /* The pins that are on a line, and that line for each. */
    uint8_t mask, line[8];
    uint8_t ddr_seen, port_seen;
    avr_io_read_t read;
    void *read_param;
};

/* simavr's own SPI and I2C pass whole bytes and move no pin, so these masters take their place. */
struct spi {
    avr_spi_t *io;
    int sck, mosi, miso;
    unsigned edge;
    uint8_t out, in, received;
    bool is_busy, data;
};

struct twi {
    avr_twi_t *io;
    int scl, sda;
    enum { TWI_IDLE, TWI_START, TWI_BYTE, TWI_STOP } doing;
    unsigned quarter, heard;
    bool holds_bus, is_address, is_reading;
};

struct mcu {
    avr_t *avr;
    struct host host;
    struct port ports[MOST_PORTS];
    unsigned port_count, line_count;
    /* The lines that SPI or I2C has taken from their port, and what it does with them. */
    uint32_t taken, taken_driven, taken_high;
    uint32_t driven, high;
    struct spi spi;
    struct twi twi;
    bool knows_buses;
    avr_uart_t *uart;
    /* That UART's lines. */
    int rx, tx;
    avr_extint_t *extint;
    uint16_t mark, lowest_stack;
    bool is_marked, was_reset;
    /* simavr may count from 0 again after a reset. */
    uint64_t cycles_before_reset, last_cycle;
    char fault[200];
};

/* Has a peripheral drive or release a line, or give it back to its port. NO_LINE does nothing. */
void mcu_take(struct mcu *mcu, int line, bool driven, bool high);
void mcu_give_back(struct mcu *mcu, int line);
/* Tells the host of any change. `cycle` is on simavr's count. */
void mcu_sync(struct mcu *mcu, uint64_t cycle);
/* A line's level. NO_LINE is high. */
bool mcu_sample(struct mcu *mcu, uint64_t cycle, int line);
bool mcu_is_output(const struct mcu *mcu, int line);
/* False, and the end of the run, if the pins of the peripheral called `name` are not known. */
bool mcu_has_buses(struct mcu *mcu, const char *name);
void mcu_hook(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write);

void spi_attach(struct mcu *mcu);
void spi_pins(struct mcu *mcu);
void twi_attach(struct mcu *mcu);

#endif
