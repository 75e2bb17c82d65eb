// Arduino's core for the host, with the pins on a Glasswork bench. glasswork_arduino.h wires them.
#ifndef Arduino_h
#define Arduino_h

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "avr/pgmspace.h"
#include "binary.h"

#ifndef F_CPU
#define F_CPU 16000000UL
#endif

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define LSBFIRST 0
#define MSBFIRST 1
#define LED_BUILTIN 13

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)

#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) < (least) ? (least) : (x) > (most) ? (most) : (x))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))
#define _BV(n) (1 << (n))
#define bit(n) (1UL << (n))
#define bitRead(x, n) (((x) >> (n)) & 1)
#define bitSet(x, n) ((x) |= 1UL << (n))
#define bitClear(x, n) ((x) &= ~(1UL << (n)))
#define bitToggle(x, n) ((x) ^= 1UL << (n))
#define bitWrite(x, n, on) ((on) ? bitSet(x, n) : bitClear(x, n))

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;

// An Uno's.
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int duty);
void shiftOut(uint8_t data, uint8_t clock, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data, uint8_t clock, uint8_t order);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned int us);
void yield(void);

char *itoa(int value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

// Nothing interrupts here.
static inline void interrupts(void) {}
static inline void noInterrupts(void) {}
static inline void sei(void) {}
static inline void cli(void) {}

#ifdef __cplusplus
}

#include <type_traits>

#include "Stream.h"

template <class A, class B>
constexpr typename std::common_type<A, B>::type min(A a, B b) {
    return b < a ? b : a;
}
template <class A, class B>
constexpr typename std::common_type<A, B>::type max(A a, B b) {
    return a < b ? b : a;
}

inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return uint16_t(high << 8 | low); }
#define word(...) makeWord(__VA_ARGS__)

inline bool isDigit(int c) { return isdigit(c); }
inline bool isAlpha(int c) { return isalpha(c); }
inline bool isAlphaNumeric(int c) { return isalnum(c); }
inline bool isSpace(int c) { return isspace(c); }
inline bool isUpperCase(int c) { return isupper(c); }
inline bool isLowerCase(int c) { return islower(c); }

long map(long value, long from_low, long from_high, long to_low, long to_high);
long random(long end);
long random(long start, long end);
void randomSeed(unsigned long seed);
inline void tone(uint8_t, unsigned, unsigned long = 0) {}
inline void noTone(uint8_t) {}

class HardwareSerial : public Stream {
public:
    void begin(unsigned long, uint8_t = 0) { has_begun_ = true; }
    void end() { has_begun_ = false; }
    int available() override;
    int peek() override;
    int read() override;
    size_t write(uint8_t value) override;
    size_t write(int value) { return write(uint8_t(value)); }
    size_t write(unsigned value) { return write(uint8_t(value)); }
    size_t write(long value) { return write(uint8_t(value)); }
    size_t write(unsigned long value) { return write(uint8_t(value)); }
    using Print::write;
    operator bool() const { return true; }

private:
    // Until then a board sends and hears nothing.
    bool has_begun_ = false;
};

extern HardwareSerial Serial;
#endif

#endif
