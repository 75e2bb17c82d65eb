// A CB radio's TM1722 on an Uno's SPI pins. It counts the seconds, on the first digit.

#include <SPI.h>

const uint8_t NUMERALS[] = {0x5F, 0x50, 0x6B, 0x79, 0x74, 0x3D, 0x3F, 0x58, 0x7F, 0x7D};

void frame(const uint8_t *bytes, uint8_t count) {
    digitalWrite(SS, LOW);
    while (count--) SPI.transfer(*bytes++);
    digitalWrite(SS, HIGH);
}

void command(uint8_t value) { frame(&value, 1); }

void show(uint8_t digit) {
    const uint8_t rx = 0x80, ram[17] = {0xC0, 0, 0, NUMERALS[digit], rx};
    command(0x40);
    frame(ram, sizeof ram);
}

void setup() {
    SPI.begin();
    SPI.beginTransaction(SPISettings(1000000, LSBFIRST, SPI_MODE3));
    command(0x00);
    show(0);
    command(0x97);
}

void loop() {
    static uint8_t seconds = 0;
    delay(1000);
    show(seconds = (seconds + 1) % 10);
}
