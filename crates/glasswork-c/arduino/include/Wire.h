// Arduino's I2C master, clocked out on SDA and SCL.
#ifndef GLASSWORK_WIRE_H
#define GLASSWORK_WIRE_H

#include "Arduino.h"

class TwoWire : public Stream {
public:
    void begin(int data = SDA, int clock = SCL);
    void end() { has_begun_ = false; }
    void setClock(uint32_t hz) { quarter_ns_ = 250000000 / (hz ? hz : 1); }

    void beginTransmission(int address);
    // 0, or 2 if the address was not acknowledged, or 3 if a byte was not.
    uint8_t endTransmission(bool stops = true);
    uint8_t requestFrom(int address, int count, bool stops = true);

    size_t write(uint8_t value) override;
    size_t write(int value) { return write(uint8_t(value)); }
    size_t write(unsigned value) { return write(uint8_t(value)); }
    size_t write(long value) { return write(uint8_t(value)); }
    size_t write(unsigned long value) { return write(uint8_t(value)); }
    using Print::write;
    int available() override { return received_ - taken_; }
    int peek() override { return available() ? in_[taken_] : -1; }
    int read() override { return available() ? in_[taken_++] : -1; }

private:
    void step(uint8_t pin, bool high, unsigned quarters);
    void start();
    void stop();
    bool clock(bool high);
    bool send(uint8_t value);

    bool has_begun_ = false;
    uint8_t data_ = SDA, clock_ = SCL, address_ = 0;
    uint32_t quarter_ns_ = 2500;
    uint8_t out_[32] = {}, in_[32] = {}, queued_ = 0, received_ = 0, taken_ = 0;
};

extern TwoWire Wire;

#endif
