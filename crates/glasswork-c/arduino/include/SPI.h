// Arduino's SPI master, clocked out on SCK and MOSI.
#ifndef GLASSWORK_SPI_H
#define GLASSWORK_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1

enum { SPI_MODE0 = 0, SPI_MODE1 = 4, SPI_MODE2 = 8, SPI_MODE3 = 12 };
enum {
    SPI_CLOCK_DIV2 = 2,
    SPI_CLOCK_DIV4 = 4,
    SPI_CLOCK_DIV8 = 8,
    SPI_CLOCK_DIV16 = 16,
    SPI_CLOCK_DIV32 = 32,
    SPI_CLOCK_DIV64 = 64,
    SPI_CLOCK_DIV128 = 128
};

struct SPISettings {
    constexpr SPISettings(uint32_t hz_ = 4000000, uint8_t order_ = MSBFIRST, uint8_t mode_ = SPI_MODE0)
        : hz(hz_), order(order_), mode(mode_) {}

    uint32_t hz;
    uint8_t order, mode;
};

class SPIClass {
public:
    void begin();
    void end() { has_begun_ = false; }
    void beginTransaction(SPISettings settings);
    void endTransaction() {}
    void setBitOrder(uint8_t order) { settings_.order = order; }
    void setDataMode(uint8_t mode) { beginTransaction({settings_.hz, settings_.order, mode}); }
    void setClockDivider(uint8_t divider) { settings_.hz = uint32_t(F_CPU / divider); }

    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    void transfer(void *bytes, size_t count);

private:
    SPISettings settings_;
    bool has_begun_ = false;
};

extern SPIClass SPI;

#endif
