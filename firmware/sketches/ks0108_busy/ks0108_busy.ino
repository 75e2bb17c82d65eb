// A 128 x 64 KS0108 module on a Mega. It polls BUSY before each cycle, and draws a line across both chips
// by reading each byte back.

const uint8_t RS = 62, RW = 63, E = 64, CS1 = 40, CS2 = 41, RST = 4, DB0 = 22;
const uint8_t BUSY = 0x80, IN_RESET = 0x10;

bool was_busy = false;

void choose(uint8_t chip) {
    digitalWrite(CS1, chip == 0);
    digitalWrite(CS2, chip == 1);
}

uint8_t readCycle(bool is_data) {
    for (uint8_t n = 0; n < 8; n++) pinMode(DB0 + n, INPUT);
    digitalWrite(RS, is_data);
    digitalWrite(RW, HIGH);
    digitalWrite(E, HIGH);
    uint8_t value = 0;
    for (uint8_t n = 0; n < 8; n++) value |= digitalRead(DB0 + n) << n;
    digitalWrite(E, LOW);
    return value;
}

void waitUntilReady() {
    while (readCycle(false) & (BUSY | IN_RESET)) was_busy = true;
}

uint8_t readData() {
    waitUntilReady();
    return readCycle(true);
}

void write(bool is_data, uint8_t value) {
    waitUntilReady();
    digitalWrite(RS, is_data);
    digitalWrite(RW, LOW);
    for (uint8_t n = 0; n < 8; n++) {
        digitalWrite(DB0 + n, bitRead(value, n));
        pinMode(DB0 + n, OUTPUT);
    }
    digitalWrite(E, HIGH);
    digitalWrite(E, LOW);
}

void plot(uint8_t x, uint8_t y) {
    choose(x / 64);
    write(false, 0xB8 | y / 8);
    write(false, 0x40 | x % 64);
    readData();
    uint8_t column = readData();
    write(false, 0x40 | x % 64);
    write(true, column | bit(y % 8));
}

void setup() {
    Serial.begin(115200);
    const uint8_t outputs[] = {RST, E, RS, RW, CS1, CS2};
    for (uint8_t pin : outputs) pinMode(pin, OUTPUT);
    digitalWrite(RST, HIGH);
    for (uint8_t chip = 0; chip < 2; chip++) {
        choose(chip);
        for (uint8_t page = 0; page < 8; page++) {
            write(false, 0xB8 | page);
            write(false, 0x40);
            for (uint8_t x = 0; x < 64; x++) write(true, page == 0);
        }
        write(false, 0xC0);
        write(false, 0x3F);
    }
    for (uint8_t n = 0; n < 4; n++) plot(62 + n, 1 + n);
    Serial.println(was_busy ? "drawn, after waiting" : "drawn at once");
}

void loop() {}
