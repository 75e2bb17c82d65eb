// A TM1638 LED&KEY board on an Uno. It counts key presses, lights the LED of each key that is down, and names
// the key on the serial port.

const uint8_t STB = 8, CLK = 9, DIO = 10;
const uint8_t NUMERALS[] PROGMEM = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

unsigned presses = 0;
uint8_t held = 0;

void setup() {
    Serial.begin(115200);
    for (uint8_t pin = STB; pin <= DIO; pin++) {
        digitalWrite(pin, HIGH);
        pinMode(pin, OUTPUT);
    }
    show();
    command(0x8F);
    Serial.println(F("ready"));
}

void loop() {
    uint8_t keys = readKeys();
    for (uint8_t n = 0; n < 8; n++) {
        if (!bitRead(keys & ~held, n)) continue;
        presses++;
        Serial.println("key S" + String(n + 1));
    }
    if (keys != held) {
        held = keys;
        show();
    }
    delay(10);
}

void send(uint8_t value) {
    for (uint8_t n = 0; n < 8; n++) {
        digitalWrite(CLK, LOW);
        digitalWrite(DIO, bitRead(value, n));
        digitalWrite(CLK, HIGH);
    }
}

void command(uint8_t value) {
    digitalWrite(STB, LOW);
    send(value);
    digitalWrite(STB, HIGH);
}

void show() {
    char text[9];
    snprintf(text, sizeof text, "%8u", presses);
    command(0x40);
    digitalWrite(STB, LOW);
    send(0xC0);
    for (uint8_t n = 0; n < 8; n++) {
        send(text[n] == ' ' ? 0 : pgm_read_byte(&NUMERALS[text[n] - '0']));
        send(bitRead(held, n));
    }
    digitalWrite(STB, HIGH);
}

uint8_t readKeys() {
    uint8_t keys = 0;
    digitalWrite(STB, LOW);
    send(0x42);
    pinMode(DIO, INPUT_PULLUP);
    for (uint8_t n = 0; n < 32; n++) {
        digitalWrite(CLK, LOW);
        digitalWrite(CLK, HIGH);
        if (digitalRead(DIO) && n % 4 == 0) bitSet(keys, n / 8 + n % 8);
    }
    digitalWrite(STB, HIGH);
    pinMode(DIO, OUTPUT);
    return keys;
}
