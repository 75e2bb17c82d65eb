/* A whole AVR program that draws a number (DRAW), reads one back (READ) or does everything (ALL). */
#include <avr/io.h>

#include "panel.h"

int main(void) {
    uint8_t ram[PANEL_ADDRESSES];
    int32_t value = TCNT1;
    uint8_t decimals = PINC;
    for (int n = 0; n < PANEL_ADDRESSES; n++) ram[n] = PINB;
#if defined(DRAW) || defined(ALL)
    PORTB = (uint8_t)panel_draw_number(ram, 0, value, decimals);
#endif
#if defined(READ) || defined(ALL)
    PORTB = (uint8_t)panel_read_number(ram, NULL, 0, &value, &decimals);
#endif
#ifdef ALL
    char text[PANEL_TEXT_SIZE];
    PORTB = (uint8_t)panel_read(ram, text, sizeof text);
    PORTB = (uint8_t)panel_icon_name(PINB, text, sizeof text);
    PORTB = (uint8_t)panel_draw(ram, text);
    PORTB = (uint8_t)panel_set_icon(ram, PINB, panel_read_icon(ram, NULL, PINB));
    PORTB = (uint8_t)panel_set_bar(ram, PINB, panel_read_bar(ram, NULL, PINB));
#endif
    for (int n = 0; n < PANEL_ADDRESSES; n++) PORTB = ram[n];
    return (int)(value >> decimals);
}
