// Where libraries look when the processor is no AVR.
#include "avr/pgmspace.h"
