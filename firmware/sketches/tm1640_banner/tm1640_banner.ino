// Sixteen TM1640 digits on a Leonardo. Each number that comes over its serial pins is shown.

#ifdef HAVE_HWSERIAL1
#define PORT Serial1
#else
#define PORT Serial
#endif

const uint8_t CLK = 5, DIN = A1;
const uint8_t NUMERALS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

String line;

void frame(uint8_t command, const uint8_t *data, uint8_t count) {
    digitalWrite(DIN, LOW);
    digitalWrite(CLK, LOW);
    shiftOut(DIN, CLK, LSBFIRST, command);
    while (count--) shiftOut(DIN, CLK, LSBFIRST, *data++);
    digitalWrite(DIN, LOW);
    digitalWrite(CLK, HIGH);
    digitalWrite(DIN, HIGH);
}

void show(const String &text) {
    uint8_t ram[16] = {};
    for (uint8_t n = 0; n < min(text.length(), sizeof ram); n++) ram[n] = NUMERALS[text[n] - '0'];
    frame(0x40, nullptr, 0);
    frame(0xC0, ram, sizeof ram);
    frame(0x8A, nullptr, 0);
}

void setup() {
    PORT.begin(115200);
    digitalWrite(CLK, HIGH);
    digitalWrite(DIN, HIGH);
    pinMode(CLK, OUTPUT);
    pinMode(DIN, OUTPUT);
    show("0123456789012345");
}

void loop() {
    int next = PORT.read();
    if (next > 0 && isDigit(next)) line += char(next);
    if (next != '\n') return;
    show(line);
    line = "";
}
