// Arduino's Stream. Nothing here waits for input that has not come.
#ifndef GLASSWORK_STREAM_H
#define GLASSWORK_STREAM_H

#include "Print.h"

class Stream : public Print {
public:
    virtual int available() = 0;
    virtual int peek() = 0;
    virtual int read() = 0;

    void setTimeout(unsigned long) {}
    String readString() { return readUntil(-1); }
    String readStringUntil(char end) { return readUntil(uint8_t(end)); }
    long parseInt() { return readNumber("-0123456789").toInt(); }
    float parseFloat() { return readNumber("-.0123456789").toFloat(); }

private:
    String readUntil(int end);
    String readNumber(const char *letters);
};

#endif
