/* The I2C master, a quarter of a clock at a time. No chip here stretches the clock or competes for the bus.
 */
#include "mcu.h"

enum { TWIE = 0x01, TWEN = 0x04, TWSTO = 0x10, TWSTA = 0x20, TWEA = 0x40, TWINT = 0x80, PRESCALER = 0x03 };

/* The status codes. Each but the starts is 8 more without an acknowledge. */
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESS = 0x18,
    WRITTEN = 0x28,
    READ_ADDRESS = 0x40,
    READ = 0x50
};
enum { NO_STATUS = 0xF8 };

static unsigned quarter_period(const struct mcu *mcu) {
    const uint8_t *data = mcu->avr->data;
    unsigned period = 16 + (2u * data[mcu->twi.io->r_twbr] << 2 * (data[mcu->twi.io->r_twsr] & PRESCALER));
    return (period + mcu->twi.quarter % 4) / 4;
}

static void set(struct mcu *mcu, int line, bool high) { mcu_take(mcu, line, !high, high); }

static void set_status(struct mcu *mcu, uint8_t status) {
    uint8_t *twsr = &mcu->avr->data[mcu->twi.io->r_twsr];
    *twsr = (*twsr & PRESCALER) | status;
}

static void finish(struct mcu *mcu, uint8_t status) {
    mcu->twi.doing = TWI_IDLE;
    set_status(mcu, status);
    avr_raise_interrupt(mcu->avr, &mcu->twi.io->twi);
}

static void start_step(struct mcu *mcu, unsigned quarter) {
    struct twi *twi = &mcu->twi;
    set(mcu, twi->sda, quarter < 3);
    if (quarter > 0) set(mcu, twi->scl, quarter < 5);
    if (quarter < 5) return;
    finish(mcu, twi->holds_bus ? RESTARTED : STARTED);
    twi->holds_bus = twi->is_address = true;
}

static void stop_step(struct mcu *mcu, unsigned quarter) {
    struct twi *twi = &mcu->twi;
    uint8_t *control = &mcu->avr->data[twi->io->r_twcr];
    set(mcu, twi->sda, quarter >= 3);
    set(mcu, twi->scl, quarter > 0);
    if (quarter < 4) return;
    *control &= ~TWSTO;
    set_status(mcu, NO_STATUS);
    twi->holds_bus = false;
    twi->doing = *control & TWSTA ? TWI_START : TWI_IDLE;
    twi->quarter = 0;
}

static void byte_step(struct mcu *mcu, unsigned quarter, uint64_t when) {
    struct twi *twi = &mcu->twi;
    uint8_t *data = &mcu->avr->data[twi->io->r_twdr];
    bool receives = twi->is_reading && !twi->is_address;
    unsigned bits = receives ? 0x1FE | !(mcu->avr->data[twi->io->r_twcr] & TWEA) : *data << 1 | 1;
    if (quarter % 4 == 0) set(mcu, twi->sda, bits >> (8 - quarter / 4) & 1);
    if (quarter % 4 == 2)
        twi->heard = twi->heard << 1 |
                     (twi->sda == NO_LINE ? bits >> (8 - quarter / 4) & 1 : mcu_sample(mcu, when, twi->sda));
    set(mcu, twi->scl, quarter % 4 == 1 || quarter % 4 == 2);
    if (quarter < 35) return;
    if (twi->is_address) twi->is_reading = *data & 1;
    if (receives) *data = twi->heard >> 1;
    uint8_t status = twi->is_address ? (twi->is_reading ? READ_ADDRESS : WRITE_ADDRESS)
                     : receives      ? READ
                                     : WRITTEN;
    twi->is_address = false;
    finish(mcu, status + 8 * (twi->heard & 1));
}

static avr_cycle_count_t on_quarter(avr_t *avr, avr_cycle_count_t when, void *param) {
    struct mcu *mcu = param;
    unsigned quarter = mcu->twi.quarter++;
    (void)avr;
    switch (mcu->twi.doing) {
    case TWI_START:
        start_step(mcu, quarter);
        break;
    case TWI_BYTE:
        byte_step(mcu, quarter, when);
        break;
    case TWI_STOP:
        stop_step(mcu, quarter);
        break;
    case TWI_IDLE:
        break;
    }
    mcu_sync(mcu, when);
    return mcu->twi.doing == TWI_IDLE ? 0 : when + quarter_period(mcu);
}

/* Writing a one to TWINT clears it, and sets the next step going. */
static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param) {
    struct mcu *mcu = param;
    struct twi *twi = &mcu->twi;
    uint8_t before = avr->data[address];
    if (value & TWINT) avr_clear_interrupt(avr, &twi->io->twi);
    avr->data[address] = (value & ~TWINT) | (before & ~value & TWINT) | (twi->doing == TWI_STOP ? TWSTO : 0);
    if (avr->data[address] & TWINT && value & ~before & TWIE) avr_raise_interrupt(avr, &twi->io->twi);

    if (!(value & TWEN)) {
        twi->doing = TWI_IDLE;
        twi->holds_bus = false;
        mcu_give_back(mcu, twi->scl);
        mcu_give_back(mcu, twi->sda);
    } else if (!(before & TWEN) && mcu_has_buses(mcu, "I2C")) {
        set(mcu, twi->scl, true);
        set(mcu, twi->sda, true);
    }
    mcu_sync(mcu, avr->cycle + 1);
    if (!(value & TWEN) || !(value & TWINT) || twi->doing != TWI_IDLE) return;

    if (!twi->holds_bus) avr->data[address] &= ~TWSTO;
    twi->doing = avr->data[address] & TWSTO ? TWI_STOP
                 : value & TWSTA            ? TWI_START
                 : twi->holds_bus           ? TWI_BYTE
                                            : TWI_IDLE;
    twi->quarter = 0;
    set_status(mcu, NO_STATUS);
    if (twi->doing != TWI_IDLE) avr_cycle_timer_register(avr, 1 + quarter_period(mcu), on_quarter, mcu);
}

void twi_attach(struct mcu *mcu) {
    mcu->twi.io->twi.raise_sticky = 1;
    mcu_hook(mcu, mcu->twi.io->r_twcr, NULL, on_control_write);
    mcu_hook(mcu, mcu->twi.io->r_twdr, NULL, NULL);
}
