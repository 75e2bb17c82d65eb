#include <assert.h>
#include <glasswork_arduino.h>
#include <string.h>

GW_ARDUINO("led-and-key", "stb=8,clk=9,dio=10");

int main() {
    gw_bench *bench = gw_arduino_bench();
    gw_arduino_run(50);
    assert(gw_check_text(bench, "0") == 0);

    gw_key(bench, "S3", true);
    gw_arduino_run(50);
    assert(gw_check_text(bench, "1") == 0 && gw_icon(bench, "led3") == 1);
    assert(strcmp(gw_arduino_serial(), "ready\r\nkey S3\r\n") == 0);
    assert(gw_errors(bench) == 0);

    gw_arduino_set_pin_ns(50);  // A board too fast for this sketch.
    gw_arduino_run(50);
    assert(gw_errors(bench) > 0);
}
