static inline int panel_recognise(int font, uint16_t strokes) {
    const uint16_t *end = panel_shapes + PANEL_WORD(panel_shape_starts + font + 1);
    for (const uint16_t *at = panel_shapes + PANEL_WORD(panel_shape_starts + font); at < end; at += 2) {
        if (PANEL_WORD(at) == strokes) return (int)PANEL_WORD(at + 1);
    }
    return PANEL_UNREADABLE;
}

/* A bit that was never written is no news. */
static inline int panel_unseen_is_lit(const uint8_t *ram, const uint8_t *unknown) {
    return PANEL_HAS_UNDECIDED && panel_get_any(ram, unknown, panel_unseen) == 1;
}

/* Whether an open stroke is lit, if all that is possible agrees. Otherwise `guess`. */
static inline int panel_get_open(const uint8_t *ram, const uint8_t *unknown, const uint16_t *at, int guess) {
    int may_be_lit = 0, may_be_dark = 0;
    if (PANEL_WORD(at) & PANEL_OR_UNSEEN) {
        may_be_lit = panel_unseen_is_lit(ram, unknown);
        may_be_dark = 1;
    }
    for (at++; PANEL_TAG(at) == PANEL_BIT; at++) {
        int lit = panel_get(ram, unknown, at);
        may_be_lit |= lit != 0;
        may_be_dark |= lit != 1;
    }
    return may_be_lit && may_be_dark ? guess : may_be_lit;
}

static inline struct panel_cell panel_read_guessing(const uint8_t *ram, const uint8_t *unknown,
                                                    const uint16_t *digit, int guess) {
    uint32_t lit = 0, dark = 0;
    int is_known = 1;
    for (const uint16_t *at = digit + 1; PANEL_TAG(at) < PANEL_GROUP; at++) {
        int tag = PANEL_TAG(at), state;
        if (tag <= PANEL_COLON) {
            state = panel_get(ram, unknown, at);
        } else if (PANEL_HAS_UNDECIDED && tag == PANEL_OPEN) {
            tag = PANEL_WORD(at) % PANEL_OR_UNSEEN;
            state = panel_get_open(ram, unknown, at, guess);
        } else {
            continue;
        }
        if (state < 0) is_known = 0;
        else *(state ? &lit : &dark) |= (uint32_t)1 << tag;
    }
    struct panel_cell cell = {PANEL_UNREADABLE, (uint8_t)(lit >> PANEL_POINT & 1),
                              (uint8_t)(lit >> PANEL_COLON)};
    /* A stroke with only some of its bits lit is part of a shape that the panel does not describe. */
    if (is_known && !(uint16_t)(lit & dark)) {
        cell.character = panel_recognise(PANEL_WORD(digit) % PANEL_SHARED, (uint16_t)lit);
    }
    if (cell.point && cell.colon && (PANEL_WORD(digit) & PANEL_SHARED)) {
        /* A whole colon wins: a time that is read as a number would be believed. */
        cell.point = (uint8_t)(dark >> PANEL_COLON);
        cell.colon = !cell.point;
    }
    return cell;
}

/* Reads with every stroke in doubt dark, and then lit. Returns whether the two differ. */
static inline int panel_read_digit(const uint8_t *ram, const uint8_t *unknown, const uint16_t *digit,
                                   struct panel_cell *cell) {
    *cell = panel_read_guessing(ram, unknown, digit, 0);
    if (!PANEL_HAS_UNDECIDED) return 0;
    struct panel_cell most = panel_read_guessing(ram, unknown, digit, 1);
    int agree = most.character == cell->character && most.point == cell->point && most.colon == cell->colon;
    if (agree && !PANEL_IS_UNCONFIRMED) return 0;
    cell->character = PANEL_UNREADABLE;
    return 1;
}

/* Whether a bit without a place may add a sign, a point or a digit to the row. */
static inline int panel_has_strays(const uint8_t *ram, const uint8_t *unknown, const uint16_t *row) {
    return PANEL_HAS_UNDECIDED &&
           (panel_get_any(ram, unknown, row) != 0 || panel_unseen_is_lit(ram, unknown));
}

static inline void panel_spell(const uint8_t *ram, const uint8_t *unknown, const uint16_t *row,
                               struct panel_text *out) {
    if (panel_has_strays(ram, unknown, row)) panel_append(out, '?');
    for (const uint16_t *digit = panel_group(row); digit; digit = panel_group(digit + 1)) {
        struct panel_cell cell;
        panel_read_digit(ram, unknown, digit, &cell);
        if (cell.character >= PANEL_ASCII)
            panel_append_all(out, panel_extras[cell.character - PANEL_ASCII].bytes);
        else panel_append(out, cell.character < 0 ? '?' : ' ' + cell.character);
        if (cell.point) panel_append(out, '.');
        if (cell.colon) panel_append(out, ':');
    }
}

static inline int panel_read_text(const uint8_t *ram, const uint8_t *unknown, char *text, size_t size) {
    struct panel_text out = {text, size, 0};
    for (int row = 0; row < PANEL_ROWS; row++) {
        if (row > 0) panel_append(&out, '\n');
        panel_spell(ram, unknown, panel_part(panel_rows, row), &out);
    }
    return panel_finish(&out, 0);
}

static inline int panel_read(const uint8_t *ram, char *text, size_t size) {
    return panel_read_text(ram, NULL, text, size);
}

static inline int panel_read_row(const uint8_t *ram, const uint8_t *unknown, int row, char *text,
                                 size_t size) {
    struct panel_text out = {text, size, 0};
    const uint16_t *part = panel_part(panel_rows, row);
    if (part) panel_spell(ram, unknown, part, &out);
    return panel_finish(&out, part ? 0 : GLASSWORK_NO_PART);
}

static inline int panel_read_number(const uint8_t *ram, const uint8_t *unknown, int row, int32_t *value,
                                    uint8_t *decimals) {
    enum { PANEL_BEFORE, PANEL_NUMERALS, PANEL_GAP, PANEL_DEGREE, PANEL_AFTER } stage = PANEL_BEFORE;
    const uint32_t limit = 0x80000000UL;
    uint32_t magnitude = 0;
    uint8_t is_negative = 0, has_point = 0, places = 0;
    const uint16_t *part = panel_part(panel_rows, row);
    if (!part) return GLASSWORK_NO_PART;
    if (panel_has_strays(ram, unknown, part)) return GLASSWORK_UNKNOWN;
    for (const uint16_t *digit = panel_group(part); digit; digit = panel_group(digit + 1)) {
        struct panel_cell cell;
        panel_read_digit(ram, unknown, digit, &cell);
        int c = ' ' + cell.character, follows_numerals = stage == PANEL_NUMERALS || stage == PANEL_GAP;
        if (stage <= PANEL_NUMERALS && c >= '0' && c <= '9') {
            magnitude = magnitude > limit / 10 ? limit + 1 : magnitude * 10 + (uint32_t)(c - '0');
            places = (uint8_t)(places + has_point);
            stage = PANEL_NUMERALS;
        } else if (stage == PANEL_BEFORE) {
            if (has_point || !(c == ' ' || (c == '-' && !is_negative))) return GLASSWORK_UNKNOWN;
            if (c == '-') is_negative = 1;
        } else if (c == ' ') {
            stage = follows_numerals ? PANEL_GAP : PANEL_AFTER;
        } else if (follows_numerals && cell.character == PANEL_ASCII) {
            stage = PANEL_DEGREE;
        } else if (follows_numerals ? c == '%' : stage == PANEL_DEGREE && (c == 'C' || c == 'F')) {
            stage = PANEL_AFTER;
        } else {
            return GLASSWORK_UNKNOWN;
        }
        if (cell.colon || (cell.point && (has_point || stage > PANEL_NUMERALS))) return GLASSWORK_UNKNOWN;
        has_point |= cell.point;
    }
    if (stage == PANEL_BEFORE) return GLASSWORK_UNKNOWN;
    if (magnitude >= limit + is_negative) return GLASSWORK_DOES_NOT_FIT;
    *value = is_negative && magnitude ? -(int32_t)(magnitude - 1) - 1 : (int32_t)magnitude;
    *decimals = places;
    return 0;
}

static inline int panel_read_steps(const uint8_t *ram, const uint8_t *unknown, const uint16_t *part) {
    int level = 0, steps = 0;
    if (!part) return GLASSWORK_NO_PART;
    for (const uint16_t *step = panel_group(part); step; step = panel_group(step + 1), steps++) {
        int lit = panel_get_any(ram, unknown, step + 1);
        if (lit < 0 || (lit && level < steps)) return GLASSWORK_UNKNOWN;
        level += lit;
    }
    return level;
}

static inline int panel_read_icon(const uint8_t *ram, const uint8_t *unknown, int icon) {
    return panel_read_steps(ram, unknown, panel_part(panel_icons, icon));
}

static inline int panel_read_bar(const uint8_t *ram, const uint8_t *unknown, int bar) {
    return panel_read_steps(ram, unknown, panel_part(panel_bars, bar));
}
