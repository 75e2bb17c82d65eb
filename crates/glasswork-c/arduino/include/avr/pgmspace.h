// On the host, flash is ordinary memory.
#ifndef GLASSWORK_PGMSPACE_H
#define GLASSWORK_PGMSPACE_H

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)

static inline uint16_t gw_flash_word(const void *address) {
    uint16_t value;
    memcpy(&value, address, sizeof value);
    return value;
}

static inline uint32_t gw_flash_dword(const void *address) {
    uint32_t value;
    memcpy(&value, address, sizeof value);
    return value;
}

#ifdef __cplusplus
// An AVR's pointer is a word, and sketches read their tables of pointers as such.
extern "C++" {
template <class T>
uintptr_t gw_flash_word(T *const *address) {
    return reinterpret_cast<uintptr_t>(*address);
}
}
#endif

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) gw_flash_word(address)
#define pgm_read_dword(address) gw_flash_dword(address)
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword

#define memcpy_P memcpy
#define strcat_P strcat
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncpy_P strncpy
#define snprintf_P snprintf
#define sprintf_P sprintf

#endif
