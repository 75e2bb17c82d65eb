/* Runs the core, and keeps its ports and the host's lines in step. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <avr_eeprom.h>

#include "mcu.h"

/* The library's table of cores. */
extern avr_kind_t *avr_kind[];

static struct mcu the_mcu;

static uint64_t total(const struct mcu *mcu, uint64_t cycle) { return mcu->cycles_before_reset + cycle; }

static uint16_t opcode(const avr_t *avr, uint32_t address) {
    return avr->flash[address] | avr->flash[address + 1] << 8;
}

/* The lines on those of a port's pins that are in `pins`. */
static uint32_t lines_of(const struct port *port, uint8_t pins) {
    uint32_t lines = 0;
    for (unsigned rest = pins & port->mask; rest; rest &= rest - 1)
        lines |= 1u << port->line[__builtin_ctz(rest)];
    return lines;
}

/* simavr puts a pin's `external` level back after each write to its port, and an IRQ sets off its interrupts.
 */
static void set_inputs(struct mcu *mcu, uint32_t levels) {
    for (struct port *port = mcu->ports; port < mcu->ports + mcu->port_count; port++) {
        uint8_t inputs = port->mask & ~mcu->avr->data[port->io->r_ddr], high = 0;
        for (int bit = 0; bit < 8; bit++) high |= (port->mask >> bit & levels >> port->line[bit] & 1) << bit;
        port->io->external.pull_mask = port->mask;
        port->io->external.pull_value = high;
        for (unsigned rest = inputs; rest; rest &= rest - 1) {
            avr_irq_t *irq = port->io->io.irq + __builtin_ctz(rest);
            if (irq->value != (high >> irq->irq & 1u)) avr_raise_irq(irq, high >> irq->irq & 1);
        }
        uint8_t *pins = &mcu->avr->data[port->io->r_pin];
        *pins = (*pins & ~inputs) | (high & inputs);
    }
}

void mcu_take(struct mcu *mcu, int line, bool driven, bool high) {
    uint32_t mask = line == NO_LINE ? 0 : 1u << line;
    mcu->taken |= mask;
    mcu->taken_driven = (mcu->taken_driven & ~mask) | (driven ? mask : 0);
    mcu->taken_high = (mcu->taken_high & ~mask) | (high ? mask : 0);
}

void mcu_give_back(struct mcu *mcu, int line) {
    if (line != NO_LINE) mcu->taken &= ~(1u << line);
}

bool mcu_is_output(const struct mcu *mcu, int line) {
    for (const struct port *port = mcu->ports; line != NO_LINE && port < mcu->ports + mcu->port_count; port++)
        if (lines_of(port, mcu->avr->data[port->io->r_ddr]) >> line & 1) return true;
    return false;
}

/* On a real MCU, a pin that the UART has taken no longer follows its port. */
static void refuse_uart_lines(struct mcu *mcu, uint32_t changed) {
    bool rx = mcu->rx != NO_LINE && changed >> mcu->rx & 1 && avr_regbit_get(mcu->avr, mcu->uart->rxen);
    bool tx = mcu->tx != NO_LINE && changed >> mcu->tx & 1 && avr_regbit_get(mcu->avr, mcu->uart->txen);
    if (rx || tx)
        snprintf(mcu->fault, sizeof mcu->fault,
                 "it moves a line on the serial port's %s pin while that port is on; use another pin",
                 rx ? "RX" : "TX");
}

void mcu_sync(struct mcu *mcu, uint64_t cycle) {
    uint32_t driven = 0, high = 0;
    spi_pins(mcu);
    for (struct port *port = mcu->ports; port < mcu->ports + mcu->port_count; port++) {
        driven |= lines_of(port, port->ddr_seen = mcu->avr->data[port->io->r_ddr]);
        high |= lines_of(port, port->port_seen = mcu->avr->data[port->io->r_port]);
    }
    driven = (driven & ~mcu->taken) | (mcu->taken_driven & mcu->taken);
    high = (high & ~mcu->taken) | (mcu->taken_high & mcu->taken);
    if (driven == mcu->driven && high == mcu->high) return;
    refuse_uart_lines(mcu, (driven ^ mcu->driven) | (high ^ mcu->high));
    mcu->driven = driven;
    mcu->high = high;
    set_inputs(mcu, mcu->host.drive(mcu->host.board, total(mcu, cycle), driven, high));
}

bool mcu_sample(struct mcu *mcu, uint64_t cycle, int line) {
    return line == NO_LINE || mcu->host.read(mcu->host.board, total(mcu, cycle), 1u << line) >> line & 1;
}

bool mcu_has_buses(struct mcu *mcu, const char *name) {
    if (!mcu->knows_buses)
        snprintf(mcu->fault, sizeof mcu->fault, "it uses %s, whose pins are not known on this MCU", name);
    return mcu->knows_buses;
}

void mcu_hook(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, avr_io_write_t write) {
    unsigned at = AVR_DATA_TO_IO(address);
    mcu->avr->io[at].r.c = read;
    mcu->avr->io[at].w.c = write;
    mcu->avr->io[at].r.param = mcu->avr->io[at].w.param = mcu;
}

static uint8_t on_pin_read(avr_t *avr, avr_io_addr_t address, void *param) {
    struct port *port = param;
    struct mcu *mcu = port->mcu;
    /* SBIC and SBIS read one pin. SBI and CBI read only to write. */
    uint16_t code = opcode(avr, avr->pc);
    uint8_t pins = (code & 0xFC00) != 0x9800 ? 0xFF : (code >> 8 & 1) << (code & 7);
    uint32_t sampled = lines_of(port, pins) & ~mcu->driven;
    if (sampled) set_inputs(mcu, mcu->host.read(mcu->host.board, total(mcu, avr->cycle), sampled));
    return port->read(avr, address, port->read_param);
}

static void on_serial(avr_irq_t *irq, uint32_t byte, void *param) {
    struct mcu *mcu = param;
    (void)irq;
    mcu->host.serial(mcu->host.board, byte);
}

static void on_reset(avr_io_t *io) {
    struct mcu *mcu = &the_mcu;
    (void)io;
    mcu->was_reset = true;
    mcu->taken = 0;
    mcu->spi.is_busy = mcu->twi.holds_bus = false;
    mcu->twi.doing = TWI_IDLE;
}

/* simavr turns each transmitter on at a reset, so firmware that forgot to would still print. */
static void silence_uarts(avr_t *avr) {
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "uart")) continue;
        avr_regbit_t on = ((avr_uart_t *)io)->txen;
        avr->data[on.reg] &= ~(1 << on.bit);
    }
}

/* Writing a one to an interrupt's flag clears it. simavr 1.6 stores the one, if the interrupt is a pin's. */
static void on_flags_write(avr_t *avr, avr_io_addr_t address, uint8_t flags, void *param) {
    (void)param;
    for (int n = 0; n < avr->interrupts.vector_count; n++) {
        avr_int_vector_t *vector = avr->interrupts.vector[n];
        if (vector->raised.reg == address && flags >> vector->raised.bit & 1)
            avr_clear_interrupt(avr, vector);
    }
}

static void hook_flags(struct mcu *mcu, const avr_int_vector_t *vector) {
    if (vector->raised.reg) mcu_hook(mcu, vector->raised.reg, NULL, on_flags_write);
}

/* simavr only logs an instruction that the core lacks, and runs on. */
static void on_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)level, (void)arguments;
    const char *fault = strstr(format, "Invalid Opcode")  ? "an instruction that this MCU lacks"
                        : strstr(format, "Invalid read")  ? "a read outside RAM"
                        : strstr(format, "Invalid write") ? "a write outside RAM"
                                                          : NULL;
    if (avr && fault && !*the_mcu.fault)
        snprintf(the_mcu.fault, sizeof the_mcu.fault, "%s, at address 0x%X", fault, avr->pc);
}

static void never_sleep(avr_t *avr, avr_cycle_count_t cycles) { (void)avr, (void)cycles; }

static avr_cycle_count_t wake(avr_t *avr, avr_cycle_count_t when, void *param) {
    return (void)avr, (void)when, (void)param, 0;
}

/* The `index`th name that mcu_open takes, or NULL after the last. */
const char *mcu_name(unsigned index) {
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (int n = 0; n < 4 && (*kind)->names[n]; n++)
            if (!index--) return (*kind)->names[n];
    return NULL;
}

/* simavr reports a wild address but still follows it, so each memory is as large as its address space. */
static bool widen(uint8_t **memory, size_t used, size_t size) {
    uint8_t *wide = calloc(size, 1);
    if (!wide) return false;
    memcpy(wide, *memory, used);
    free(*memory);
    *memory = wide;
    return true;
}

/* Some cores print a remark as they start, which would spoil the JSON on standard output. */
static bool start_quietly(avr_t *avr) {
    int out = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    bool started = avr_init(avr) == 0;
    fflush(stdout);
    dup2(out, STDOUT_FILENO);
    close(out);
    close(nowhere);
    return started;
}

/* There is one in a process. `sizes` gets the bytes of flash, of EEPROM and of the data space. */
struct mcu *mcu_open(const char *name, uint32_t hz, uint32_t millivolts, uint32_t sizes[3]) {
    static avr_io_t resets = {.kind = "glasswork", .reset = on_reset};
    struct mcu *mcu = &the_mcu;
    avr_global_logger_set(on_log);
    avr_t *avr = mcu->avr ? NULL : avr_make_mcu_by_name(name);
    if (!avr || !start_quietly(avr)) return NULL;
    if (!widen(&avr->data, avr->ramend + 1u, 1 << 17) || !widen(&avr->flash, avr->flashend + 1u, 1 << 26))
        return NULL;
    avr->frequency = hz;
    avr->vcc = avr->avcc = avr->aref = millivolts;
    avr->sleep = never_sleep;
    *mcu = (struct mcu){.avr = avr, .lowest_stack = avr->ramend, .rx = NO_LINE, .tx = NO_LINE};
    mcu->spi.sck = mcu->spi.mosi = mcu->spi.miso = mcu->twi.scl = mcu->twi.sda = NO_LINE;
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        if (!strcmp(io->kind, "extint")) mcu->extint = (avr_extint_t *)io;
        if (!strcmp(io->kind, "port")) hook_flags(mcu, &((avr_ioport_t *)io)->pcint);
        if (!strcmp(io->kind, "spi")) mcu->spi.io = (avr_spi_t *)io;
        if (!strcmp(io->kind, "twi")) mcu->twi.io = (avr_twi_t *)io;
        if (strcmp(io->kind, "uart")) continue;
        avr_uart_t *uart = (avr_uart_t *)io;
        uart->flags = 0;
        avr_irq_register_notify(io->irq + UART_IRQ_OUTPUT, on_serial, mcu);
        if (!mcu->uart || uart->name < mcu->uart->name) mcu->uart = uart;
    }
    for (int n = 0; mcu->extint && n < EXTINT_COUNT; n++) hook_flags(mcu, &mcu->extint->eint[n].vector);
    silence_uarts(avr);
    if (mcu->spi.io) spi_attach(mcu);
    if (mcu->twi.io) twi_attach(mcu);
    avr_register_io(avr, &resets);
    sizes[0] = avr->flashend + 1;
    sizes[1] = avr->e2end ? avr->e2end + 1 : 0;
    sizes[2] = avr->ramend + 1u;
    return mcu;
}

void mcu_set_flash(struct mcu *mcu, uint32_t address, uint8_t byte) { mcu->avr->flash[address] = byte; }

void mcu_set_eeprom(struct mcu *mcu, uint32_t address, uint8_t byte) {
    avr_ioctl(mcu->avr, AVR_IOCTL_EEPROM_SET,
              &(avr_eeprom_desc_t){.ee = &byte, .offset = address, .size = 1});
}

void mcu_set_data(struct mcu *mcu, uint32_t address, uint8_t byte) { mcu->avr->data[address] = byte; }

void mcu_set_mark(struct mcu *mcu, uint16_t address) { mcu->mark = address; }

/* Puts the next line on a pin. False if there is no such port. */
bool mcu_wire(struct mcu *mcu, uint8_t letter, uint8_t bit) {
    struct port *port = mcu->ports;
    while (port < mcu->ports + mcu->port_count && port->io->name != letter) port++;
    if (bit > 7 || mcu->line_count == MOST_LINES || port == mcu->ports + MOST_PORTS) return false;
    if (!port->io) {
        avr_io_t *io = mcu->avr->io_port;
        while (io && (strcmp(io->kind, "port") || ((avr_ioport_t *)io)->name != letter)) io = io->next;
        if (!io) return false;
        *port = (struct port){.mcu = mcu, .io = (avr_ioport_t *)io};
        unsigned at = AVR_DATA_TO_IO(port->io->r_pin);
        port->read = mcu->avr->io[at].r.c;
        port->read_param = mcu->avr->io[at].r.param;
        mcu->avr->io[at].r.c = on_pin_read;
        mcu->avr->io[at].r.param = port;
        mcu->port_count++;
    }
    port->mask |= 1 << bit;
    port->line[bit] = mcu->line_count++;
    return true;
}

/* The lines on SCK, MOSI, MISO, SCL, SDA, RX and TX, or NO_LINE. */
void mcu_set_buses(struct mcu *mcu, const int lines[7]) {
    mcu->spi.sck = lines[0], mcu->spi.mosi = lines[1], mcu->spi.miso = lines[2];
    mcu->twi.scl = lines[3], mcu->twi.sda = lines[4];
    if (mcu->uart) mcu->rx = lines[5], mcu->tx = lines[6];
    mcu->knows_buses = true;
}

/* Gives the first UART a byte, if it is listening and has room. */
bool mcu_receive(struct mcu *mcu, uint8_t byte) {
    avr_uart_t *uart = mcu->uart;
    if (!uart || !avr_regbit_get(mcu->avr, uart->rxen)) return false;
    if ((uart->input.write - uart->input.read + uart_fifo_fifo_size) % uart_fifo_fifo_size > 32) return false;
    avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, byte);
    return true;
}

bool mcu_has_uart(const struct mcu *mcu) { return mcu->uart; }

uint32_t mcu_deepest_stack(const struct mcu *mcu) { return mcu->avr->ramend - mcu->lowest_stack; }

/* A compiler writes SPH, SREG and then SPL, and in between the pointer means nothing. */
static bool is_about_to_write_spl(const avr_t *avr) {
    return (opcode(avr, avr->pc) & 0xFE0F) == 0xBE0D || (opcode(avr, avr->pc + 2) & 0xFE0F) == 0xBE0D;
}

static void after_instruction(struct mcu *mcu) {
    avr_t *avr = mcu->avr;
    if (avr->cycle < mcu->last_cycle) mcu->cycles_before_reset += mcu->last_cycle;
    mcu->last_cycle = avr->cycle;
    if (mcu->was_reset) silence_uarts(avr), mcu->was_reset = false;

    unsigned changed = 0;
    for (const struct port *port = mcu->ports; port < mcu->ports + mcu->port_count; port++)
        changed |=
            (avr->data[port->io->r_ddr] ^ port->ddr_seen) | (avr->data[port->io->r_port] ^ port->port_seen);
    if (changed) mcu_sync(mcu, avr->cycle);

    if (mcu->mark && mcu->is_marked != (avr->data[mcu->mark] != 0))
        mcu->host.mark(mcu->host.board, total(mcu, avr->cycle), mcu->is_marked ^= true);
    uint16_t stack = avr->data[R_SPL] | avr->data[R_SPH] << 8;
    if (stack < mcu->lowest_stack && !is_about_to_write_spl(avr)) mcu->lowest_stack = stack;
}

/* Runs until the cycle `end`. Returns what went wrong, or NULL. */
const char *mcu_run(struct mcu *mcu, const struct host *host, uint64_t end) {
    avr_t *avr = mcu->avr;
    mcu->host = *host;
    if (total(mcu, avr->cycle) >= end) return NULL;
    set_inputs(mcu, host->read(host->board, total(mcu, avr->cycle), 0));
    /* simavr polls an interrupt's pin in every cycle in which it is low, even with the interrupt off. */
    for (int n = 0; mcu->extint && n < EXTINT_COUNT; n++)
        mcu->extint->eint[n].strict_lvl_trig = avr_regbit_get(avr, mcu->extint->eint[n].vector.enable);
    /* A sleeping core jumps to its next timer. */
    avr_cycle_timer_register(avr, end - total(mcu, avr->cycle), wake, NULL);
    while (total(mcu, avr->cycle) < end && !*mcu->fault) {
        int state = avr_run(avr);
        /* simavr's clock stops in a sleep with interrupts off, but the watchdog must still count. */
        if (state == cpu_Done) avr->cycle += 64;
        if (state == cpu_Crashed && !*mcu->fault) strcpy(mcu->fault, "it ran off the end of flash");
        after_instruction(mcu);
    }
    return *mcu->fault ? mcu->fault : NULL;
}
