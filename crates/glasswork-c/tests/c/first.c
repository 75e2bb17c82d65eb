#include <assert.h>
#include <glasswork.h>
#include <string.h>

static gw_bench *bench;
static int stb, clk, dio;
static uint64_t half_period_ns = 500;

/* One byte each way, lowest bit first. DIO is open drain, so 0xFF lets the chip answer. */
static unsigned exchange(unsigned byte) {
    unsigned heard = 0;
    for (int n = 0; n < 8; n++) {
        gw_write(bench, clk, false);
        byte >> n & 1 ? gw_release(bench, dio) : gw_write(bench, dio, false);
        gw_wait_ns(bench, half_period_ns);
        gw_write(bench, clk, true);
        heard |= (unsigned)gw_read(bench, dio) << n;
        gw_wait_ns(bench, half_period_ns);
    }
    gw_wait_ns(bench, 2000);
    return heard;
}

static void command(unsigned byte) {
    gw_write(bench, stb, true);
    gw_wait_ns(bench, 1000);
    gw_write(bench, stb, false);
    exchange(byte);
}

int main(void) {
    bench = gw_open("led-and-key");
    stb = gw_pin(bench, "stb"), clk = gw_pin(bench, "clk"), dio = gw_pin(bench, "dio");

    const unsigned char ram[16] = {0x66, 0, 0x5B};
    char text[32];
    command(0x40);
    command(0xC0);
    for (int n = 0; n < 16; n++) exchange(ram[n]);
    command(0x8F);
    gw_text(bench, text, sizeof text);
    assert(strcmp(text, "42      ") == 0);

    gw_key(bench, "S5", true);
    gw_wait_ns(bench, 10000000);
    command(0x42);
    assert(exchange(0xFF) == 0x10);
    assert(gw_errors(bench) == 0);

    half_period_ns = 100;
    command(0x8F);
    assert(gw_errors(bench) > 0);
    gw_close(bench);
}
