// Arduino's Print, from which many display libraries derive.
#ifndef GLASSWORK_PRINT_H
#define GLASSWORK_PRINT_H

#include <stdint.h>
#include <string.h>

#include "WString.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print {
public:
    virtual ~Print() {}
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *text, size_t count) {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }
    size_t write(const char *text) { return text ? write(text, strlen(text)) : 0; }
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}

    size_t print(const char *text) { return write(text); }
    size_t print(const __FlashStringHelper *text) { return print(String(text)); }
    size_t print(const String &text) { return write(text.c_str(), text.length()); }
    size_t print(char letter) { return write(uint8_t(letter)); }
    size_t print(unsigned char value, int base = DEC) { return print(long(value), base); }
    size_t print(int value, int base = DEC) { return print(long(value), base); }
    size_t print(unsigned value, int base = DEC) { return print(static_cast<unsigned long>(value), base); }
    size_t print(long value, int base = DEC);
    size_t print(unsigned long value, int base = DEC);
    size_t print(double value, int decimals = 2);

    size_t println() { return write("\r\n"); }
    template <class T, class... Rest>
    size_t println(const T &value, Rest... rest) {
        size_t count = print(value, rest...);
        return count + println();
    }
};

#endif
