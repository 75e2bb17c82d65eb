/* Gives the listener lines of `NANOSECONDS SAMPLE`, and settles each millisecond. It prints the chip after
 * each frame or loss, and each screen. Usage: listen FAMILY ADDRESSES [held] */
#include <stdio.h>
#include <stdlib.h>

#include "glasswork_listener.h"

static void print(const char *what, long long time, const struct glasswork_screen *screen, int addresses) {
    printf("%s %lld %s", what, time, screen->is_off ? "off" : "on");
    for (int n = 0; n < addresses; n++) {
        if (screen->unknown[n]) printf(" ?");
        else printf(" %02x", screen->ram[n]);
    }
    putchar('\n');
}

int main(int count, char **arguments) {
    /* The clock wraps during each run. */
    const uint32_t epoch = UINT32_MAX - 50;
    struct glasswork_listener listener;
    char line[64], *rest;
    if (count < 3 || !fgets(line, sizeof line, stdin)) return 2;
    uint16_t family = (uint16_t)strtol(arguments[1], NULL, 16),
             addresses = (uint16_t)strtol(arguments[2], NULL, 10);
    long long ms = strtoll(line, &rest, 10) / 1000000;
    if (!glasswork_listener_init(&listener, family, addresses, (uint8_t)strtol(rest, NULL, 10))) return 2;
    listener.data_is_held = count > 3;
    while (fgets(line, sizeof line, stdin)) {
        long long time = strtoll(line, &rest, 10);
        for (; (ms + 1) * 1000000 <= time; ms++) {
            if (glasswork_listener_settle(&listener, epoch + (uint32_t)ms)) {
                print("screen", (ms + 1) * 1000000, &listener.screen, addresses);
            }
        }
        uint16_t losses = listener.losses;
        if (glasswork_listener_take(&listener, (uint8_t)strtol(rest, NULL, 10))) {
            print("frame", time, &listener.chip, addresses);
        }
        if (listener.losses != losses) print("loss", time, &listener.chip, addresses);
    }
    return 0;
}
