// A TM1650 on an Uno's I2C pins. It shows the code of the key that is down, in decimal.

#include <Wire.h>

const uint8_t CONTROL = 0x24, KEYS = 0x27, FIRST_DIGIT = 0x34;
const uint8_t NUMERALS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

void setup() {
    Serial.begin(115200);
    Wire.begin();
    delay(60);
    show(0);
    Serial.print("control ");
    Serial.println(send(CONTROL, 0x01));
    Serial.print("stranger ");
    Serial.println(send(0x50, 0));
}

void loop() {
    Wire.requestFrom(KEYS, uint8_t(1));
    int code = Wire.read();
    show(code & 0x40 ? code : 0);
    delay(10);
}

uint8_t send(uint8_t address, uint8_t value) {
    Wire.beginTransmission(address);
    Wire.write(value);
    return Wire.endTransmission();
}

void show(uint8_t number) {
    for (int n = 3; n >= 0; n--, number /= 10) send(FIRST_DIGIT + n, NUMERALS[number % 10]);
}
