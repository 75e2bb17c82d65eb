#include <glasswork_arduino.h>

#include "check.h"

GW_ARDUINO("tm1637-clock", "clk=D2, dio=a0");

int main() {
    gw_bench *bench = gw_arduino_bench();
    CHECK(gw_now_ns(bench) == 1000 + 2 * 3000);  // The library's constructor has set two pins.
    gw_arduino_run(100);
    CHECK(gw_check_text(bench, "12:34") == 0);
    gw_key(bench, "K1/KS2", true);
    gw_arduino_run(100);
    CHECK(gw_check_text(bench, "13:34") == 0 && !*gw_arduino_serial());
    check_rules(bench);

    gw_power(bench, false);
    gw_arduino_run(100);
    CHECK(strstr(gw_arduino_serial(), "no display"));

    gw_arduino_connect(gw_open("tm1637-clock"), "clk=2,dio=14");
    CHECK(gw_errors(bench) == ~0u);
    gw_arduino_run(100);
    CHECK(gw_check_text(gw_arduino_bench(), "13:34") == 0);
}
