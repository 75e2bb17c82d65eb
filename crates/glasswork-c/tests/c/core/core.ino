// Prints what the core's functions give. expected.txt is what Arduino's own core prints on a simulated Uno.

/* Not a function:
void ghost(Missing thing) {
*/
struct Pair {
    int left, right;
};

const char ONE[] PROGMEM = "one // {", TWO[] PROGMEM = "two";
const char *const TEXTS[] PROGMEM = {ONE, TWO};
const uint16_t WORDS[] PROGMEM = {0x1234, 0xFEDC};

#if 0
void unused() {}
#endif

#define say(value) Serial.println(value)

void setup()
{
    Serial.begin(1000000);
    numbers();
    texts();
    say(sum({3, 4}));
    sayWith(fromTheOtherTab);
    say("end");
}

void sayWith(const char *(*source)()) { say(source()); }

static int sum(const Pair &pair) { // Declared too.
    return pair.left + pair.right;
}

void numbers() {
    char text[20];
    Serial.println(255, HEX);
    Serial.println(-2, HEX);
    Serial.println(B0101, BIN);
    Serial.println(2.5, 0);
    say(-12.125);
    say(uint8_t(200));
    say('x');
    say(B11111111 + B1);
    say(dtostrf(3.14159, 7, 2, text));
    say(itoa(-255, text, 16));
    say(ltoa(-70000, text, 10));
    say(map(512, 0, 1023, -10, 10));
    say(constrain(max(3, 7L), 0, min(5, 6.5)));
    say(word(1, 2));
    say(pgm_read_word(&WORDS[1]));
    say(strcpy_P(text, (const char *)pgm_read_word(&TEXTS[0])));
    say(random(1000));
    randomSeed(42);
    say(random(10, 1000));
}

void texts() {
    String text = String(" Volts: ") + 12 + ',' + 3.5 + F(" ");
    text.trim();
    say(text);
    say(text.indexOf(':') * 100 + text.indexOf("x"));
    say(text.substring(7).toInt());
    text.replace("lts", "");
    text.remove(2, 1);
    text.toUpperCase();
    say(text);
    say(String(255, HEX) + String(-1, HEX) + String(5.0, 0) + "|" + String(0.125, 2));
    say(text.startsWith("VO") && text.endsWith("50") && text != "VO" && text[99] == 0);
}

void loop() {}
