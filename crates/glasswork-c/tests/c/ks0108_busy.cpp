#include <glasswork_arduino.h>

#include "check.h"

#define PINS "rs=62,rw=63,e=64,cs1=40,cs2=41,rst=4,db0=22,db1=23,db2=24,db3=25,db4=26,db5=27,db6=28,db7=29"

GW_ARDUINO("128x64", PINS);

int main() {
    gw_arduino_connect(gw_open_with("128x64", NULL, 5000, 200000), PINS);
    gw_arduino_run(500);
    CHECK(!strcmp(gw_arduino_serial(), "drawn, after waiting\r\n"));
    CHECK(gw_check_pixels(gw_arduino_bench(), 62, 0, "####\n#...\n.#..\n..#.\n...#") == 0);
    check_rules(gw_arduino_bench());
}
