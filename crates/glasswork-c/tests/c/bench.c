/* The calls beyond those of first.c. */
#include "check.h"

static gw_bench *bench;
static char text[4000];

static void set(const char *role, bool high, uint64_t then_ns) {
    gw_write(bench, gw_pin(bench, role), high);
    gw_wait_ns(bench, then_ns);
}

static void ht1621_frame(const char *bits, uint64_t half_ns) {
    set("cs", false, 1000);
    for (; *bits; bits++) {
        if (*bits == ' ') continue;
        set("wr", false, 0);
        set("data", *bits == '1', half_ns);
        set("wr", true, half_ns);
    }
    set("cs", true, 1000);
}

static void show_seven(uint64_t half_ns) {
    ht1621_frame("100 000000010 001010010", half_ns);
    ht1621_frame("101 000000 0111 0000 0000 0000 0000 0000 1000 0000 1000 0000 0000 0000", half_ns);
    ht1621_frame("100 000000110", half_ns);
}

static void segments(void) {
    uint16_t ram[32];
    bench = gw_open("PDC-6X1");
    CHECK(gw_display_on(bench, 0) == 0 && gw_text(bench, text, sizeof text) == 0);
    CHECK_FAILS(gw_save_vcd(bench, "seven.vcd") == -1, "call gw_record first");
    CHECK(gw_record(bench) == 0);
    show_seven(2000);
    CHECK(gw_display_on(bench, 0) == 1);
    CHECK(gw_text(bench, text, sizeof text) == 6 && !strcmp(text, "     7"));
    CHECK(gw_check_text(bench, "7") == 0);
    CHECK_FAILS(gw_check_text(bench, "1") == -1, "expected the text \"1\", but the glass shows \"7\"");
    CHECK(gw_icons(bench, text, sizeof text) == 17 && !strcmp(text, "battery1\nbattery2"));
    CHECK(gw_icon(bench, "Battery2") == 1 && gw_icon(bench, "battery3") == 0);
    CHECK(gw_ram(bench, 0, ram, 32) == 32 && ram[0] == 0xE && ram[11] == 0 && ram[12] == GW_UNKNOWN);
    CHECK(gw_picture(bench, text, sizeof text) < sizeof text && strstr(text, "■■□ battery"));
    check_rules(bench);

    CHECK(gw_save_vcd(bench, "seven.vcd") == 0);
    FILE *vcd = fopen("seven.vcd", "r");
    text[fread(text, 1, sizeof text - 1, vcd)] = '\0';
    CHECK(fclose(vcd) == 0 && strstr(text, " WR $end") && strstr(text, "\n#2000\n"));
    CHECK_FAILS(gw_save_vcd(bench, "absent/seven.vcd") == -1, "cannot write absent/seven.vcd");

    CHECK(gw_scramble(bench, 1) == 0 && gw_ram(bench, 0, ram, 32) == 32 && ram[12] != GW_UNKNOWN);
    CHECK(gw_check_text(bench, "7") == -1);
    CHECK(gw_power(bench, false) == 0);
    show_seven(2000);
    CHECK(gw_power(bench, true) == 0 && gw_ram(bench, 0, ram, 32) == 32 && ram[0] == GW_UNKNOWN);
    show_seven(2000);
    CHECK(gw_check_text(bench, "7") == 0);

    int irq = gw_pin(bench, "irq");
    ht1621_frame("100 000001110 100010000 000011100", 2000);
    CHECK(gw_read(bench, irq));
    gw_wait_ns(bench, 5000000000);
    CHECK(!gw_read(bench, irq));
    gw_close(bench);
}

static void rules(void) {
    bench = gw_open_with("pdc-6x1", "aip1621a", 3300, 0);
    show_seven(2000);
    CHECK(gw_errors(bench) == 2 && gw_warnings(bench) == 0);
    CHECK(gw_findings(bench, text, sizeof text) < sizeof text);
    CHECK(strstr(text, "error tCLK: ") && strstr(text, "Shortest 2 µs; the limit is 3.34 µs."));
    CHECK(gw_allow(bench, "tCLK") == 0 && gw_errors(bench) == 1);
    CHECK(gw_clear_findings(bench) == 0 && gw_errors(bench) == 0);
    ht1621_frame("100 00000011", 4000);
    CHECK(gw_errors(bench) == 0 && gw_warnings(bench) == 1);
    gw_close(bench);

    bench = gw_open("tm1637");
    int dio = gw_pin(bench, "dio");
    CHECK(gw_set_rise_ns(bench, 5000) == 0);
    set("dio", false, 1000);
    gw_release(bench, dio);
    gw_wait_ns(bench, 4999);
    CHECK(!gw_read(bench, dio) && gw_now_ns(bench) == 6999);
    gw_wait_ns(bench, 1);
    CHECK(gw_read(bench, dio));
    gw_close(bench);
}

static const char *const DB[] = {"db0", "db1", "db2", "db3", "db4", "db5", "db6", "db7"};

static void ks0108_write(bool is_data, unsigned byte) {
    for (int polls = 0, busy = 1; busy; polls++) {
        for (int n = 0; n < 8; n++) gw_release(bench, gw_pin(bench, DB[n]));
        set("rs", false, 0), set("rw", true, 500), set("e", true, 500);
        busy = gw_read(bench, gw_pin(bench, "db7"));
        set("e", false, 100);
        CHECK(polls < 60);
    }
    set("rs", is_data, 0), set("rw", false, 0);
    for (int n = 0; n < 8; n++) set(DB[n], byte >> n & 1, 0);
    gw_wait_ns(bench, 500);
    set("e", true, 500), set("e", false, 100);
}

static void pixels(void) {
    FILE *file = fopen("field.toml", "w");
    fputs(
        "chip = \"ks0108\"\n[[fields]]\nname = \"level\"\nx = 1\ny = 0\nwidth = 6\nfont = \"tiny\"\n"
        "[fonts.tiny]\ngap = [1, 2]\n[fonts.tiny.glyphs]\n\"1\" = [\"##\", \".#\", \".#\", \".#\"]\n",
        file);
    CHECK(fclose(file) == 0);
    CHECK((bench = gw_open_with("field.toml", NULL, 5000, 60000)));
    set("cs1", true, 0), set("cs2", true, 0);
    set("cs2", false, 1000);
    ks0108_write(false, 0xB8), ks0108_write(false, 0x40), ks0108_write(false, 0x3F);
    for (int x = 0; x < 12; x++) ks0108_write(true, x == 2 ? 0x01 : x == 3 ? 0x0F : 0);
    CHECK(gw_now_ns(bench) > 14 * 60000 && gw_errors(bench) == 0);
    CHECK(gw_pixel(bench, 2, 0) == 1 && gw_pixel(bench, 2, 1) == 0 && gw_pixel(bench, 12, 0) == GW_UNKNOWN);
    CHECK(gw_check_pixels(bench, 2, 0, "##\n.#") == 0);
    CHECK_FAILS(gw_check_pixels(bench, 2, 0, "##\n##") == -1, "1 pixels from (2, 0) are wrong");
    CHECK(gw_field(bench, "level", text, sizeof text) == 1 && !strcmp(text, "1"));
    CHECK(gw_ram(bench, 1, NULL, 0) == 512);
    CHECK_FAILS(gw_field(bench, "depth", text, sizeof text) == GW_FAILED, "only level");
    CHECK_FAILS(gw_pixel(bench, 128, 0) == -1, "outside 128 x 64");
    CHECK_FAILS(gw_text(bench, text, sizeof text) == GW_FAILED, "use gw_pixel");
    CHECK_FAILS(gw_check_text(bench, "1") == -1, "segment panel");
    gw_close(bench);
}

int main(void) {
    segments();
    rules();
    pixels();
}
