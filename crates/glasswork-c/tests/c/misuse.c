/* Nulls, bad handles and short buffers. */
#include <limits.h>
#include <pthread.h>

#include "check.h"

static char text[500];

static void every_call_refuses(gw_bench *bench, const char *why) {
    uint16_t ram[16];
#define REFUSES(call, result)         \
    CHECK_FAILS(call == result, why); \
    CHECK(!strncmp(gw_last_error(), #call, strcspn(#call, "(")))
#define REFUSES_TEXT(call)    \
    strcpy(text, "old");      \
    REFUSES(call, GW_FAILED); \
    CHECK(!*text)
    CHECK_FAILS((gw_write(bench, 20, true), !strncmp(gw_last_error(), "gw_write", 8)), why);
    CHECK_FAILS((gw_release(bench, 20), !strncmp(gw_last_error(), "gw_release", 10)), why);
    CHECK_FAILS((gw_wait_ns(bench, 1), !strncmp(gw_last_error(), "gw_wait_ns", 10)), why);
    CHECK_FAILS((gw_close(bench), !strncmp(gw_last_error(), "gw_close", 8)), why);
    REFUSES(gw_pin(bench, "clk"), -1);
    REFUSES(gw_read(bench, 20), false);
    REFUSES(gw_now_ns(bench), 0);
    REFUSES(gw_set_rise_ns(bench, 1), -1);
    REFUSES(gw_key(bench, "S1", true), -1);
    REFUSES(gw_power(bench, true), -1);
    REFUSES(gw_scramble(bench, 1), -1);
    REFUSES(gw_record(bench), -1);
    REFUSES(gw_save_vcd(bench, "x.vcd"), -1);
    REFUSES(gw_icon(bench, "led1"), -1);
    REFUSES(gw_pixel(bench, 0, 0), -1);
    REFUSES(gw_ram(bench, 0, ram, 16), GW_FAILED);
    REFUSES(gw_display_on(bench, 0), -1);
    REFUSES(gw_check_text(bench, ""), -1);
    REFUSES(gw_check_pixels(bench, 0, 0, ""), -1);
    REFUSES(gw_errors(bench), UINT_MAX);
    REFUSES(gw_warnings(bench), UINT_MAX);
    REFUSES(gw_allow(bench, "PWSTB"), -1);
    REFUSES(gw_clear_findings(bench), -1);
    REFUSES_TEXT(gw_text(bench, text, sizeof text));
    REFUSES_TEXT(gw_icons(bench, text, sizeof text));
    REFUSES_TEXT(gw_field(bench, "a", text, sizeof text));
    REFUSES_TEXT(gw_picture(bench, text, sizeof text));
    REFUSES_TEXT(gw_findings(bench, text, sizeof text));
}

static void names(gw_bench *bench) {
    CHECK_FAILS(!gw_open(NULL), "`panel` is NULL");
    CHECK_FAILS(!gw_open("led-and-kye"), "did you mean `led-and-key`");
    CHECK_FAILS(!gw_open("\xFF"), "not UTF-8");
    CHECK_FAILS(!gw_open_with("led-and-key", "ht1621", 5000, 0), "tm1628 family");
    CHECK_FAILS(!gw_open_with("led-and-key", NULL, 5, 0), "millivolts");
    CHECK_FAILS(gw_pin(bench, NULL) == -1, "`role` is NULL");
    CHECK_FAILS(gw_pin(bench, "wr") == -1, "stb, clk, dio");
    CHECK_FAILS(gw_key(bench, NULL, true) == -1, "`name` is NULL");
    CHECK_FAILS(gw_key(bench, "S9", true) == -1, "S1, S2");
    CHECK_FAILS(gw_field(bench, NULL, text, sizeof text) == GW_FAILED, "`name` is NULL");
    CHECK_FAILS(gw_allow(bench, NULL) == -1, "`rule` is NULL");
    CHECK_FAILS(gw_allow(bench, "PWSTV") == -1, "did you mean `PWSTB`");
    CHECK_FAILS(gw_check_text(bench, NULL) == -1, "`text` is NULL");
    CHECK_FAILS(gw_check_pixels(bench, 0, 0, NULL) == -1, "`rows` is NULL");
    CHECK_FAILS(gw_save_vcd(bench, NULL) == -1, "`path` is NULL");
    CHECK_FAILS(gw_check_pixels(bench, 0, 0, ".X") == -1, "'X' is no pixel");
    CHECK_FAILS(gw_check_pixels(bench, 0, 0, "\n") == -1, "nothing would be checked");
    CHECK(gw_errors(bench) == 0);
#define COUNTS(call, why) CHECK_FAILS(call == -1 && gw_errors(bench) == 1 && !gw_clear_findings(bench), why)
    COUNTS(gw_icon(bench, NULL), "`name` is NULL");
    COUNTS(gw_icon(bench, "led9"), "led1, led2");
    COUNTS(gw_pixel(bench, 0, 0), "no pixels");
    COUNTS(gw_display_on(bench, 1), "no chip 1");
}

/* Each buffer is on the heap and of just its size, so that the sanitizer sees one byte too many. */
static void buffers(gw_bench *bench) {
    size_t length = gw_picture(bench, NULL, 0);
    CHECK(length > 10 && length != GW_FAILED);
    for (size_t size = 1; size <= length + 1; size++) {
        char *buffer = malloc(size);
        CHECK(gw_picture(bench, buffer, size) == length);
        CHECK(size > length ? strlen(buffer) == length : !*buffer && strstr(gw_last_error(), "and needs"));
        free(buffer);
    }
    CHECK_FAILS(gw_text(bench, text + sizeof text, 0) == 0, "has 0 bytes, and needs 1");
    CHECK_FAILS(gw_text(bench, NULL, 10) == GW_FAILED, "`text` is NULL");
    uint16_t *ram = malloc(16 * sizeof *ram);
    CHECK_FAILS(gw_ram(bench, 0, ram + 1, 15) == GW_FAILED, "has 15 cells, and needs 16");
    CHECK_FAILS(gw_ram(bench, 0, NULL, 16) == GW_FAILED, "`cells` is NULL");
    CHECK(gw_ram(bench, 0, ram, 16) == 16);
    free(ram);
}

static void failures_without_a_result(gw_bench *bench) {
    gw_write(bench, gw_pin(bench, "clock"), true);
    CHECK_FAILS(gw_errors(bench) == 1, "pin -1 did not come from gw_pin");
    CHECK(gw_findings(bench, text, sizeof text) < sizeof text && strstr(text, "error in gw_write: pin -1"));
    CHECK(gw_clear_findings(bench) == 0 && gw_errors(bench) == 0);
    CHECK_FAILS(!gw_read(bench, 9) && gw_errors(bench) == 1, "pin 9 did not come");
    CHECK(gw_clear_findings(bench) == 0);
    gw_wait_ns(bench, (uint64_t)-1);
    CHECK_FAILS(gw_errors(bench) == 1 && gw_now_ns(bench) == 1000, "past 100 years");
}

static void *wait_often(void *bench) {
    CHECK(!*gw_last_error());
    for (int n = 0; n < 1000; n++) gw_wait_ns(bench, 1);
    return NULL;
}

int main(void) {
    CHECK(!*gw_last_error());
    gw_bench *closed = gw_open("led-and-key");
    gw_close(closed);
    gw_bench *bench = gw_open("led-and-key");
    every_call_refuses(NULL, "the bench is NULL");
    every_call_refuses(closed, "the bench is closed");
    every_call_refuses((gw_bench *)text, "did not come from gw_open");
    names(bench);
    buffers(bench);
    failures_without_a_result(bench);

    pthread_t threads[2];
    for (int n = 0; n < 2; n++) CHECK(!pthread_create(&threads[n], NULL, wait_often, bench));
    for (int n = 0; n < 2; n++) CHECK(!pthread_join(threads[n], NULL));
    CHECK(gw_now_ns(bench) == 3000);

    gw_wait_ns(bench, UINT64_C(3000000000) * 1000000000);
    CHECK(gw_key(bench, "s1", true) == 0 && gw_scramble(bench, 1) == 0);
    gw_close(bench);
}
