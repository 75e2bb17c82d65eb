// avr-libc's busy waits.
#ifndef GLASSWORK_DELAY_H
#define GLASSWORK_DELAY_H

#ifdef __cplusplus
extern "C" {
#endif

void _delay_us(double us);
void _delay_ms(double ms);

#ifdef __cplusplus
}
#endif

#endif
