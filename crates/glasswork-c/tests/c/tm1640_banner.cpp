#include <glasswork_arduino.h>

#include "check.h"

GW_ARDUINO("tm1640-16digit", "clk=5,dio=A1");

int main() {
    gw_arduino_send("31415926\n");
    gw_arduino_run(20);
    CHECK(gw_check_text(gw_arduino_bench(), "31415926") == 0);
    check_rules(gw_arduino_bench());
}
