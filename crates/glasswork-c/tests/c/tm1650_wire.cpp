#include <glasswork_arduino.h>

#include "check.h"

GW_ARDUINO("tm1650-4digit", "clk=A5,dio=A4");

int main() {
    gw_bench *bench = gw_arduino_bench();
    gw_arduino_run(100);
    CHECK(gw_check_text(bench, "0000") == 0 && !strcmp(gw_arduino_serial(), "control 0\r\nstranger 2\r\n"));
    CHECK(gw_key(bench, "KI2/DIG3", true) == 0);
    gw_arduino_run(150);
    CHECK(gw_check_text(bench, "0078") == 0);
    check_rules(bench);
}
