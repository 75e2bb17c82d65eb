#include <glasswork_arduino.h>

#include "check.h"

GW_ARDUINO("cb-radio", "stb=10,clk=13,dio=11");

int main() {
    gw_bench *bench = gw_arduino_bench();
    gw_arduino_run(500);
    CHECK(gw_check_text(bench, "0") == 0 && gw_now_ns(bench) == 1000 + 500000000);  // Held in mid-delay.
    gw_arduino_run(2000);
    CHECK(gw_check_text(bench, "2") == 0 && gw_icon(bench, "rx") == 1);
    check_rules(bench);
}
