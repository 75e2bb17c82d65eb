/* The SPI master, edge by edge. */
#include "mcu.h"

enum { SPR = 0x03, CPHA = 0x04, CPOL = 0x08, MSTR = 0x10, DORD = 0x20, SPE = 0x40 };
enum { SPI2X = 0x01, SPIF = 0x80 };

static uint8_t control(const struct mcu *mcu) { return mcu->avr->data[mcu->spi.io->r_spcr]; }

static bool is_master(const struct mcu *mcu) {
    return mcu->spi.io && (control(mcu) & (SPE | MSTR)) == (SPE | MSTR);
}

static unsigned half_period(const struct mcu *mcu) {
    static const unsigned cycles[] = {2, 8, 32, 64};
    return cycles[control(mcu) & SPR] >> (mcu->avr->data[mcu->spi.io->r_spsr] & SPI2X);
}

static unsigned place(const struct mcu *mcu, unsigned bit) { return control(mcu) & DORD ? bit : 7 - bit; }

/* The master sets the levels of SCK and MOSI, but their directions stay the port's. */
void spi_pins(struct mcu *mcu) {
    struct spi *spi = &mcu->spi;
    mcu_give_back(mcu, spi->sck);
    mcu_give_back(mcu, spi->mosi);
    if (!is_master(mcu)) return;
    bool clock = !(control(mcu) & CPOL) == (spi->is_busy && spi->edge % 2);
    if (mcu_is_output(mcu, spi->sck)) mcu_take(mcu, spi->sck, true, clock);
    if (mcu_is_output(mcu, spi->mosi)) mcu_take(mcu, spi->mosi, true, spi->data);
}

static avr_cycle_count_t on_edge(avr_t *avr, avr_cycle_count_t when, void *param) {
    struct mcu *mcu = param;
    struct spi *spi = &mcu->spi;
    bool samples = spi->edge % 2 == !!(control(mcu) & CPHA);
    if (samples) spi->in |= mcu_sample(mcu, when, spi->miso) << place(mcu, spi->edge / 2);
    spi->edge++;
    if (!samples && spi->edge < 16) spi->data = spi->out >> place(mcu, spi->edge / 2) & 1;
    mcu_sync(mcu, when);
    if (spi->edge < 16) return when + half_period(mcu);
    spi->is_busy = false;
    spi->received = spi->in;
    avr_raise_interrupt(avr, &spi->io->spi);
    return 0;
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *param) {
    struct mcu *mcu = param;
    (void)address;
    avr->data[mcu->spi.io->r_spsr] &= ~SPIF;
    return mcu->spi.received;
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    struct mcu *mcu = param;
    struct spi *spi = &mcu->spi;
    on_data_read(avr, address, param);
    if (!is_master(mcu) || spi->is_busy || !mcu_has_buses(mcu, "SPI")) return;
    spi->is_busy = true;
    spi->out = value;
    spi->edge = spi->in = 0;
    if (!(control(mcu) & CPHA)) spi->data = value >> place(mcu, 0) & 1;
    mcu_sync(mcu, avr->cycle + 1);
    avr_cycle_timer_register(avr, 1 + half_period(mcu), on_edge, mcu);
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    avr->data[address] = value;
    mcu_sync(param, avr->cycle + 1);
}

void spi_attach(struct mcu *mcu) {
    mcu_hook(mcu, mcu->spi.io->r_spdr, on_data_read, on_data_write);
    mcu_hook(mcu, mcu->spi.io->r_spcr, NULL, on_control_write);
}
