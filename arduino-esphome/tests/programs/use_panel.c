/* Calls the functions of `panel.h`, and answers each line of its input with one line.
 *
 *   draw RAM ROW TEXT | number RAM ROW VALUE DECIMALS | icon RAM N LIT | bar RAM N LEVEL
 *   read RAM UNKNOWN | names
 *
 * RAM and text are in hex, text after an `x`. Row -1 is the whole panel. */
#include <stdio.h>
#include <stdlib.h>

#include "panel.h"

static long take_number(void) {
    char word[16];
    if (scanf("%15s", word) != 1) abort();
    return strtol(word, NULL, 10);
}

static void take_hex(uint8_t *bytes, size_t size) {
    char word[2048];
    if (scanf("%2047s", word) != 1) abort();
    const char *at = word + (word[0] == 'x');
    for (size_t n = 0; n < size && *at; n++, at += 2) {
        const char pair[] = {at[0], at[1], '\0'};
        bytes[n] = (uint8_t)strtoul(pair, NULL, 16);
    }
}

static void print_hex(const void *bytes, size_t size) {
    for (size_t n = 0; n < size; n++) printf("%02x", ((const uint8_t *)bytes)[n]);
    putchar(' ');
}

static int draw(const char *verb, uint8_t *ram) {
    int part = (int)take_number();
    if (!strcmp(verb, "draw")) {
        char text[1024] = {0};
        take_hex((uint8_t *)text, sizeof text - 1);
        return part < 0 ? panel_draw(ram, text) : panel_draw_row(ram, part, text);
    }
    int32_t value = (int32_t)take_number();
    if (!strcmp(verb, "icon")) return panel_set_icon(ram, part, value);
    if (!strcmp(verb, "bar")) return panel_set_bar(ram, part, value);
    return panel_draw_number(ram, part, value, (uint8_t)take_number());
}

static void read_back(const uint8_t *ram) {
    uint8_t unknown[PANEL_ADDRESSES] = {0};
    char text[PANEL_TEXT_SIZE];
    take_hex(unknown, sizeof unknown);
    if (panel_read_text(ram, unknown, text, sizeof text) != 0) abort();
    print_hex(text, strlen(text));
    /* One byte too few gives no text at all. */
    if (panel_read_text(ram, unknown, text, strlen(text)) != GLASSWORK_DOES_NOT_FIT || text[0]) abort();
    for (int row = 0; row <= PANEL_ROWS; row++) {
        int32_t value = 0;
        uint8_t decimals = 0;
        printf("%d ", panel_read_row(ram, unknown, row, text, sizeof text));
        print_hex(text, strlen(text));
        int error = panel_read_number(ram, unknown, row, &value, &decimals);
        printf("%d:%ld:%d ", error, (long)value, decimals);
    }
    for (int icon = 0; icon <= PANEL_ICONS; icon++) printf("%d ", panel_read_icon(ram, unknown, icon));
    for (int bar = 0; bar <= PANEL_BARS; bar++) printf("%d ", panel_read_bar(ram, unknown, bar));
}

static void print_names(void) {
    char name[PANEL_NAME_SIZE];
    for (int n = 0; panel_icon_name(n, name, sizeof name) == 0; n++) print_hex(name, strlen(name));
    for (int n = 0; panel_bar_name(n, name, sizeof name) == 0; n++) print_hex(name, strlen(name));
}

int main(void) {
    for (char verb[8]; scanf("%7s", verb) == 1; putchar('\n')) {
        uint8_t ram[PANEL_ADDRESSES] = {0};
        if (!strcmp(verb, "names")) {
            print_names();
            continue;
        }
        take_hex(ram, sizeof ram);
        if (!strcmp(verb, "read")) {
            read_back(ram);
        } else {
            printf("%d ", draw(verb, ram));
            print_hex(ram, sizeof ram);
        }
    }
    return 0;
}
