// String, Print, Stream and Serial, and the core's other functions of numbers.
#include <algorithm>

#include "Arduino.h"
#include "glasswork_arduino.h"

std::string String::numerals(unsigned long long value, unsigned base) {
    if (base < 2 || base > 36) base = 10;
    std::string text;
    do text.insert(0, 1, "0123456789abcdefghijklmnopqrstuvwxyz"[value % base]);
    while (value /= base);
    return text;
}

String::String(double value, unsigned char decimals) {
    char text[600];
    text_ = dtostrf(value, static_cast<signed char>(decimals + 2), decimals, text);
}

void String::toCharArray(char *to, unsigned size, unsigned from) const {
    if (to && size) snprintf(to, size, "%s", substring(from).c_str());
}

bool String::equalsIgnoreCase(String other) const {
    String own = *this;
    own.toLowerCase();
    other.toLowerCase();
    return own == other;
}

String String::substring(unsigned from, unsigned to) const {
    if (from > to) std::swap(from, to);
    return from < length() ? text_.substr(from, to - from).c_str() : "";
}

void String::replace(const String &part, const String &by) {
    for (size_t at = 0; part.length() && (at = text_.find(part.text_, at)) != text_.npos; at += by.length())
        text_.replace(at, part.length(), by.text_);
}

void String::remove(unsigned from, unsigned count) {
    if (from < length()) text_.erase(from, count);
}

void String::toLowerCase() {
    for (char &letter : text_) letter = char(tolower(uint8_t(letter)));
}

void String::toUpperCase() {
    for (char &letter : text_) letter = char(toupper(uint8_t(letter)));
}

void String::trim() {
    const char *blanks = " \t\r\n\f\v";
    text_.erase(text_.find_last_not_of(blanks) + 1);
    text_.erase(0, text_.find_first_not_of(blanks));
}

char *itoa(int value, char *text, int base) { return strcpy(text, String(value, uint8_t(base)).c_str()); }

char *ltoa(long value, char *text, int base) { return strcpy(text, String(value, uint8_t(base)).c_str()); }

char *utoa(unsigned value, char *text, int base) { return ultoa(value, text, base); }

char *ultoa(unsigned long value, char *text, int base) {
    return strcpy(text, String(value, uint8_t(base)).c_str());
}

// A board rounds a half away from zero, where printf would round it to an even digit.
char *dtostrf(double value, signed char width, unsigned char decimals, char *text) {
    sprintf(text, "%*.*f", width, decimals, nextafter(value, value * 2));
    return text;
}

size_t Print::write(const uint8_t *bytes, size_t count) {
    size_t done = 0;
    while (done < count && write(bytes[done])) done++;
    return done;
}

static String capitals(String text) { return text.toUpperCase(), text; }

size_t Print::print(long value, int base) { return print(capitals(String(value, uint8_t(base)))); }

size_t Print::print(unsigned long value, int base) { return print(capitals(String(value, uint8_t(base)))); }

size_t Print::print(double value, int decimals) {
    String text(value, uint8_t(decimals));
    return text.trim(), print(text);
}

String Stream::readUntil(int end) {
    String text;
    for (int next = read(); next >= 0 && next != end; next = read()) text += char(next);
    return text;
}

String Stream::readNumber(const char *letters) {
    String text;
    while (peek() >= 0 && !strchr(letters, peek())) read();
    while (peek() > 0 && strchr(letters + (text.length() > 0), peek())) text += char(read());
    return text;
}

// Made at first use, which may be in a sketch's constructor.
static std::string &printed() {
    static std::string &text = *new std::string;
    return text;
}

static std::string &unread() {
    static std::string &text = *new std::string;
    return text;
}

HardwareSerial Serial __attribute__((init_priority(200)));

int HardwareSerial::available() { return yield(), has_begun_ ? int(unread().size()) : 0; }

int HardwareSerial::peek() { return available() ? uint8_t(unread()[0]) : -1; }

int HardwareSerial::read() {
    int next = peek();
    if (next >= 0) unread().erase(0, 1);
    return next;
}

size_t HardwareSerial::write(uint8_t value) {
    yield();
    if (has_begun_) printed() += char(value);
    return 1;
}

const char *gw_arduino_serial() { return printed().c_str(); }

void gw_arduino_send(const char *text) { unread() += text ? text : ""; }

long map(long value, long from_low, long from_high, long to_low, long to_high) {
    if (from_low == from_high) return to_low;
    return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}

// Park and Miller's generator, which avr-libc has too, so a sketch draws the numbers that it does on an Uno.
static uint64_t random_state = 1;

void randomSeed(unsigned long seed) {
    if (seed % 0x7FFFFFFF) random_state = uint32_t(seed);
}

long random(long end) { return end ? long(random_state = random_state * 16807 % 0x7FFFFFFF) % end : 0; }

long random(long start, long end) { return start < end ? start + random(end - start) : start; }
