/* An HT1621 on an ATtiny85 at 8 MHz, in plain C. It writes 42, reads the RAM back, and lights a battery icon
 * if the two agree. */
#include <avr/io.h>
#include <stdbool.h>
#include <util/delay.h>

enum { CS = _BV(PB0), WR = _BV(PB1), RD = _BV(PB2), DATA = _BV(PB3) };
enum { COMMAND = 4, WRITE = 5, READ = 6 };

static void send(uint16_t bits, uint8_t count) {
    DDRB |= DATA;
    while (count--) {
        PORTB = (PORTB & ~(WR | DATA)) | (bits >> count & 1 ? DATA : 0);
        _delay_us(2);
        PORTB |= WR;
        _delay_us(2);
    }
}

static void start(uint8_t id) {
    PORTB |= CS;
    _delay_us(1);
    PORTB &= ~CS;
    send(id, 3);
}

static void command(uint8_t code) {
    start(COMMAND);
    send(code << 1, 9);
}

static void write(uint8_t address, uint8_t nibble) {
    start(WRITE);
    send(address, 6);
    for (uint8_t n = 0; n < 4; n++) send(nibble >> n, 1);
}

static uint8_t read(uint8_t address) {
    uint8_t nibble = 0;
    start(READ);
    send(address, 6);
    DDRB &= ~DATA;
    for (uint8_t n = 0; n < 4; n++) {
        PORTB &= ~RD;
        _delay_us(4);
        PORTB |= RD;
        _delay_us(4);
        if (PINB & DATA) nibble |= 1 << n;
    }
    return nibble;
}

int main(void) {
    static const uint8_t ram[32] = {0xC, 0x7, 0x6, 0xC};
    PORTB = CS | WR | RD;
    DDRB = CS | WR | RD;
    command(0x29);
    command(0x01);
    bool agrees = true;
    for (uint8_t address = 0; address < 32; address++) write(address, ram[address]);
    for (uint8_t address = 0; address < 32; address++) agrees &= read(address) == ram[address];
    write(6, agrees);
    command(0x03);
    PORTB |= CS;
    return 0;
}
