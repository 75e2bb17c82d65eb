/* Glasswork's test bench: simulated display controllers, pin by pin. For C99 and C++.
 *
 * A call that fails returns NULL, -1 or GW_FAILED, and gw_last_error() says why. Where a call has no
 * such result, as gw_write() has not, its failure also counts in gw_errors(). So does that of gw_icon(),
 * gw_pixel() and gw_display_on(), since an `if` takes -1 for a yes.
 *
 * A call that fills `text` returns the length without the final zero. If that is `size` or more, it has
 * failed and left an empty text. With NULL and 0 it only gives the length. Texts are UTF-8.
 *
 * Any thread may make any call. */

#ifndef GLASSWORK_H
#define GLASSWORK_H

/* Written by cbindgen. To renew it: REGENERATE=1 cargo test -p glasswork-c --test header */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What a call that returns a length gives when it fails.
#define GW_FAILED SIZE_MAX

// A pixel, a cell of RAM or a setting that nothing has written since the power came on.
#define GW_UNKNOWN 256

// A panel's chips, their bus and a clock.
typedef struct gw_bench gw_bench;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why this thread's latest failed call failed, or "". The text lasts until its next failure.
const char *gw_last_error(void);

// A bench whose chips have just been powered at 5 V. `panel` is a built-in name or a panel file, or a
// chip's name for its plain panel.
struct gw_bench *gw_open(const char *panel);

// The same with another `chip` of the panel's family or NULL, another supply, and another time for which
// each cycle keeps a KS0108 busy. `gw_open` takes 5000 mV and 12000 ns.
struct gw_bench *gw_open_with(const char *panel, const char *chip, unsigned int supply_mv, uint32_t busy_ns);

// Frees the bench. Any later call with it fails.
void gw_close(struct gw_bench *bench);

// Presses or lets go of a key, by the panel's name for it or by its pins, as in "K2/KS4". A read shows
// that after the chip's next scan: within 8 ms, or 80 ms on a TM1650.
int gw_key(struct gw_bench *bench, const char *name, bool down);

// Cuts the chips' supply, so that they forget everything and answer nothing, or brings it back.
int gw_power(struct gw_bench *bench, bool on);

// Fills RAM and settings with noise made from `seed`, as a nearby relay might.
int gw_scramble(struct gw_bench *bench, uint64_t seed);

// A handle for the line with this role: stb, clk, dio; cs, wr, rd, data, irq; rs, rw, e, cs1 to cs4, rst,
// db0 to db7. Further chips on a bus have stb2 or cs2, and so on. A line that nothing drives is at rest.
int gw_pin(struct gw_bench *bench, const char *role);

// Drives a line. That takes no time.
void gw_write(struct gw_bench *bench, int pin, bool high);

// Stops driving a line, so that the chip can answer. The data lines have pull-ups.
void gw_release(struct gw_bench *bench, int pin);

// Whether a line is high. Reading a chip's answer before it is valid breaks a rule.
bool gw_read(struct gw_bench *bench, int pin);

// Advances the bench's clock, and returns at once. Nothing else advances it.
void gw_wait_ns(struct gw_bench *bench, uint64_t ns);

// The bench's clock, which starts at 1000.
uint64_t gw_now_ns(struct gw_bench *bench);

// Makes a line that nothing drives take this long to rise, as a pull-up does against a capacitor.
int gw_set_rise_ns(struct gw_bench *bench, uint32_t ns);

// Starts a new recording of the lines, in memory.
int gw_record(struct gw_bench *bench);

// Saves the recording so far as a VCD file, which `glasswork decode` and `glasswork check` read.
int gw_save_vcd(struct gw_bench *bench, const char *path);

// What a segment panel spells, with a newline between rows. A blank digit is a space, and one that is
// unknown or no character is `?`. A display that is off gives an empty text.
size_t gw_text(struct gw_bench *bench, char *text, size_t size);

// The names of the lit icons, with a newline between them.
size_t gw_icons(struct gw_bench *bench, char *text, size_t size);

// 1 if the icon is known to be lit, otherwise 0.
int gw_icon(struct gw_bench *bench, const char *name);

// The text of a field that a graphic panel's file describes.
size_t gw_field(struct gw_bench *bench, const char *name, char *text, size_t size);

// A graphic module's pixel, from the viewer's top left: 1 for lit, 0, or `GW_UNKNOWN`.
int gw_pixel(struct gw_bench *bench, unsigned int x, unsigned int y);

// Copies the RAM of the chip numbered `chip`, from 0, with an element for each address: a nibble on an
// HT1621, and page after page on a KS0108. A cell that was never written is `GW_UNKNOWN`. Returns the number
// of addresses, and fails if `count` is less. With NULL and 0 it only gives that number.
size_t gw_ram(struct gw_bench *bench, unsigned int chip, uint16_t *cells, size_t count);

// Whether the display of the chip numbered `chip` is on: 1, 0, or `GW_UNKNOWN`.
int gw_display_on(struct gw_bench *bench, unsigned int chip);

// The glass drawn as lines of text, to print.
size_t gw_picture(struct gw_bench *bench, char *text, size_t size);

// 0 if a segment panel shows `text`. Blank digits at the ends of a row do not count, and shapes count, not
// characters: "SOS" passes where `gw_text` gives 505. Otherwise `gw_last_error` has a picture of each.
int gw_check_text(struct gw_bench *bench, const char *text);

// 0 if a graphic module shows `rows` from (`x`, `y`) on. A newline ends a row; `#` is lit, `.` or a space
// is unlit, and `?` is either. Otherwise `gw_last_error` shows the pixels that differ.
int gw_check_pixels(struct gw_bench *bench, unsigned int x, unsigned int y, const char *rows);

// How many rules have been broken so far that are errors: timing limits, forbidden commands and two
// drivers on one line. A bad handle gives `UINT_MAX`.
unsigned int gw_errors(struct gw_bench *bench);

// The same for warnings: what is probably wrong, or relies on what no datasheet promises.
unsigned int gw_warnings(struct gw_bench *bench);

// A paragraph for each of those errors and warnings: its rule, count, first time, worst value and remedy.
// The text is empty if there are none.
size_t gw_findings(struct gw_bench *bench, char *text, size_t size);

// Leaves the rule with this name, such as "PWSTB", out of the counts and the findings.
int gw_allow(struct gw_bench *bench, const char *rule);

// Forgets the errors and warnings so far.
int gw_clear_findings(struct gw_bench *bench);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GLASSWORK_H */
