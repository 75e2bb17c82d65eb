// Wire and SPI, bit by bit.
#include "SPI.h"
#include "Wire.h"
#include "board.h"

using namespace glasswork;

// Ahead of a sketch's constructors, which may use them.
TwoWire Wire __attribute__((init_priority(200)));
SPIClass SPI;

void TwoWire::begin(int data, int clock) {
    has_begun_ = true;
    data_ = uint8_t(data);
    clock_ = uint8_t(clock);
    step(data_, true, 0);
    step(clock_, true, 1);
}

void TwoWire::step(uint8_t pin, bool high, unsigned quarters) {
    set_pin(pin, !high, high);
    wait_ns(uint64_t{quarters} * quarter_ns_);
}

void TwoWire::start() {
    if (!has_begun_) fail("Wire is used before Wire.begin()");
    step(data_, true, 1);
    step(clock_, true, 2);
    step(data_, false, 2);
    step(clock_, false, 1);
}

void TwoWire::stop() {
    step(data_, false, 1);
    step(clock_, true, 2);
    step(data_, true, 2);
}

bool TwoWire::clock(bool high) {
    step(data_, high, 1);
    step(clock_, true, 2);
    bool heard = read_pin(data_);
    step(clock_, false, 1);
    return heard;
}

bool TwoWire::send(uint8_t value) {
    for (int n = 7; n >= 0; n--) clock(bitRead(value, n));
    return !clock(true);
}

void TwoWire::beginTransmission(int address) {
    address_ = uint8_t(address);
    queued_ = 0;
}

size_t TwoWire::write(uint8_t value) {
    if (queued_ == sizeof out_) return 0;
    out_[queued_++] = value;
    return 1;
}

uint8_t TwoWire::endTransmission(bool stops) {
    start();
    uint8_t result = send(uint8_t(address_ << 1)) ? 0 : 2;
    for (int n = 0; n < queued_ && !result; n++) result = send(out_[n]) ? 0 : 3;
    if (stops || result) stop();
    queued_ = 0;
    return result;
}

uint8_t TwoWire::requestFrom(int address, int count, bool stops) {
    start();
    bool is_there = send(uint8_t(address << 1 | 1));
    received_ = is_there ? uint8_t(constrain(count, 0, int(sizeof in_))) : 0;
    taken_ = 0;
    for (int at = 0; at < received_; at++) {
        for (int n = 0; n < 8; n++) in_[at] = uint8_t(in_[at] << 1 | clock(true));
        clock(at + 1 == received_);
    }
    if (stops || !is_there) stop();
    return received_;
}

void SPIClass::begin() {
    has_begun_ = true;
    set_pin(SS, true, true);
    set_pin(MOSI, true, false);
    beginTransaction(settings_);
}

void SPIClass::beginTransaction(SPISettings settings) {
    settings_ = settings;
    set_pin(SCK, true, settings.mode & SPI_MODE2);
    yield();
}

// At the rate that an Uno would give: the fastest of F_CPU / 2 to F_CPU / 128 that is not too fast.
uint8_t SPIClass::transfer(uint8_t value) {
    if (!has_begun_) fail("SPI is used before SPI.begin()");
    uint64_t divider = 2;
    while (divider < 128 && F_CPU / divider > settings_.hz) divider *= 2;
    uint64_t half_ns = divider * 500000000 / F_CPU;
    bool rest = settings_.mode & SPI_MODE2, is_late = settings_.mode & SPI_MODE1;
    int heard = 0;
    for (int n = 0; n < 8; n++) {
        int place = settings_.order == LSBFIRST ? n : 7 - n;
        set_pin(SCK, true, rest != is_late);
        set_pin(MOSI, true, bitRead(value, place));
        wait_ns(half_ns);
        set_pin(SCK, true, rest == is_late);
        heard |= read_pin(MISO) << place;
        wait_ns(half_ns);
    }
    set_pin(SCK, true, rest);
    return uint8_t(heard);
}

uint16_t SPIClass::transfer16(uint16_t value) {
    int first = settings_.order == LSBFIRST ? 0 : 8, second = 8 - first;
    int heard = transfer(uint8_t(value >> first)) << first;
    return uint16_t(heard | transfer(uint8_t(value >> second)) << second);
}

void SPIClass::transfer(void *bytes, size_t count) {
    for (uint8_t *next = static_cast<uint8_t *>(bytes); count--; next++) *next = transfer(*next);
}
