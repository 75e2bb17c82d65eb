#ifndef GLASSWORK_ERRORS
#define GLASSWORK_ERRORS
/* What a function returns if it fails. It has then left `ram` as it was. */
enum glasswork_error {
    GLASSWORK_DOES_NOT_FIT = -1, /* Too few digits, rows or steps; or too small a buffer or int32_t. */
    GLASSWORK_NO_POINT = -2,     /* The glass has no point in that place. */
    GLASSWORK_NO_COLON = -3,     /* The glass has no colon in that place. */
    GLASSWORK_NO_CHARACTER = -4, /* The font lacks a character, or its digit lacks a stroke. */
    GLASSWORK_NO_PART = -5,      /* The panel has no such row, icon or bar. */
    GLASSWORK_UNDECIDED = -6,    /* It depends on something that the panel file leaves undecided. */
    GLASSWORK_UNKNOWN = -7       /* The glass shows no value that can be trusted. */
};
#endif

/* `ram` has PANEL_ADDRESSES elements: one for each address, chip after chip. An HT1621's address holds
 * four bits, with D0 in bit 0. Rows count from 0 at the viewer's top. Text is UTF-8.
 *
 * Each function returns 0, or what its comment says, or else a negative glasswork_error. */

/* Replaces every row, a line to each, aligned right. `.` and `:` join the digit to their left. */
static inline int panel_draw(uint8_t *ram, const char *text);
/* Replaces one row. */
static inline int panel_draw_row(uint8_t *ram, int row, const char *text);
/* Shows `value` with its last `decimals` digits after the point, so -125 and 1 give -12.5. If the row
 * cannot show them all, it is rounded to fewer, with halves away from zero. */
static inline int panel_draw_number(uint8_t *ram, int row, int32_t value, uint8_t decimals);
static inline int panel_set_icon(uint8_t *ram, int icon, int lit);
/* Lights the first `level` steps and clears the rest. */
static inline int panel_set_bar(uint8_t *ram, int bar, int level);

/* Gives the rows' text, joined by newlines. A blank digit is a space, and one that cannot be read is `?`.
 * A further `?` before a row means that a bit is lit which may be a sign, a point or another digit.
 * PANEL_TEXT_SIZE is always room enough. With too little, the text is empty, never cut short. */
static inline int panel_read(const uint8_t *ram, char *text, size_t size);

/* For the rest, `unknown` is like `ram`, with a 1 for each bit that is not known. NULL means none. */
static inline int panel_read_text(const uint8_t *ram, const uint8_t *unknown, char *text, size_t size);
static inline int panel_read_row(const uint8_t *ram, const uint8_t *unknown, int row, char *text,
                                 size_t size);
/* The row must hold one number, and after it at most a degree sign, with C or F, or a percent sign. This is
 * the number that the digits spell: a quantity's minus icon and multipliers are not applied. */
static inline int panel_read_number(const uint8_t *ram, const uint8_t *unknown, int row, int32_t *value,
                                    uint8_t *decimals);
/* Returns 1 if it is lit. */
static inline int panel_read_icon(const uint8_t *ram, const uint8_t *unknown, int icon);
/* Returns its level. That is unknown if a step is lit above a dark one. */
static inline int panel_read_bar(const uint8_t *ram, const uint8_t *unknown, int bar);

/* Give the name as the panel file has it. PANEL_NAME_SIZE is always room enough. */
static inline int panel_icon_name(int icon, char *name, size_t size);
static inline int panel_bar_name(int bar, char *name, size_t size);

/* ---- Nothing below this line is for the caller. ---- */

#ifdef __AVR__
#include <avr/pgmspace.h>
#define PANEL_FLASH PROGMEM
#define PANEL_BYTE(at) ((uint8_t)pgm_read_byte(at))
#define PANEL_WORD(at) ((uint16_t)pgm_read_word(at))
#else
#define PANEL_FLASH
#define PANEL_BYTE(at) ((uint8_t)(at)[0])
#define PANEL_WORD(at) ((at)[0])
#endif

/* An entry of the wiring has a tag in its top five bits. Tags under 16 are the strokes of a digit. */
#define PANEL_ENTRY(tag, rest) (uint16_t)((unsigned)(tag) << 11 | (unsigned)(rest))
#define PANEL_AT(tag, address, bit) PANEL_ENTRY(tag, (address) << 3 | (bit))
#define PANEL_TAG(at) ((uint8_t)(PANEL_WORD(at) >> 11))
enum {
    PANEL_POINT = 16,
    PANEL_COLON,
    PANEL_BIT,   /* Of a step, or a candidate for an open stroke, or one that has no place. */
    PANEL_GUESS, /* The candidate to draw on. */
    PANEL_OPEN,  /* An undecided stroke, before its candidates: its tag, and PANEL_OR_UNSEEN. */
    PANEL_GROUP, /* A step, or a digit: its font, and PANEL_SHARED if its point and colon share a bit. */
    PANEL_PART,  /* A row, an icon or a bar. */
    PANEL_END
};
enum { PANEL_SHARED = 4, PANEL_OR_UNSEEN = 32 };

/* Characters are numbered as printable ASCII is, from the space. The extras follow, the degree sign first. */
enum { PANEL_ASCII = 95, PANEL_UNREADABLE = -1 };
