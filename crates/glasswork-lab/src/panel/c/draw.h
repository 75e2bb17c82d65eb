/* Takes the character at `*text`, and gives its number. */
static inline int panel_take_character(const char **text) {
    const char *start = (*text)++;
    uint8_t lead = (uint8_t)*start;
    if (lead >= ' ' && lead < ' ' + PANEL_ASCII) return lead - ' ';
    while (((uint8_t)(*text)[0] & 0xC0) == 0x80) ++*text;
    for (int extra = 0; extra < PANEL_CHARACTERS - PANEL_ASCII; extra++) {
        const char *own = panel_extras[extra].bytes, *at = start;
        for (; at < *text && (uint8_t)*at == PANEL_BYTE(own); at++) own++;
        if (at == *text && !PANEL_BYTE(own)) return PANEL_ASCII + extra;
    }
    return PANEL_UNREADABLE;
}

/* Takes what one digit is to show. A point or colon with no character before it takes a blank digit. */
static inline struct panel_cell panel_take_cell(const char **text) {
    struct panel_cell cell = {0, 0, 0};
    if (**text != '.' && **text != ':') cell.character = panel_take_character(text);
    for (;; ++*text) {
        if (**text == '.' && !cell.point) cell.point = 1;
        else if (**text == ':' && !cell.colon) cell.colon = 1;
        else return cell;
    }
}

static inline int panel_paint(uint8_t *ram, const uint16_t *digit, struct panel_cell cell) {
    int font = PANEL_WORD(digit) % PANEL_SHARED, extra = cell.character - PANEL_ASCII;
    if (cell.character < 0 || (extra >= 0 && font < PANEL_BYTE(&panel_extras[extra].first_font))) {
        return GLASSWORK_NO_CHARACTER;
    }
    uint32_t wanted = PANEL_WORD(&panel_fonts[font][cell.character]), present = 0;
    wanted |= (uint32_t)cell.point << PANEL_POINT | (uint32_t)cell.colon << PANEL_COLON;
    /* Dark bits first, as a dark colon may share a bit with a lit point. */
    for (int lit = 0; lit <= 1; lit++) {
        int open = 0;
        for (const uint16_t *at = digit + 1; PANEL_TAG(at) < PANEL_GROUP; at++) {
            int tag = PANEL_TAG(at);
            if (PANEL_HAS_UNDECIDED && tag == PANEL_OPEN) open = PANEL_WORD(at) % PANEL_OR_UNSEEN;
            if (PANEL_HAS_UNDECIDED && tag == PANEL_GUESS) tag = open;
            if (tag > PANEL_COLON) continue;
            uint32_t stroke = (uint32_t)1 << tag;
            present |= stroke;
            if (((wanted & stroke) != 0) == lit) panel_put(ram, at, lit);
        }
    }
    uint32_t missing = wanted & ~present;
    if ((uint16_t)missing) return GLASSWORK_NO_CHARACTER;
    if (missing >> PANEL_POINT & 1) return GLASSWORK_NO_POINT;
    return missing ? GLASSWORK_NO_COLON : 0;
}

/* Takes a line off `*text`. After an error, `ram` is half drawn. */
static inline int panel_paint_line(uint8_t *ram, const uint16_t *row, const char **text) {
    const char *line = *text, *end = line;
    while (*end && *end != '\n') end++;
    *text = *end ? end + 1 : end;
    if (end > line && end[-1] == '\r') end--;
    int blanks = panel_count_groups(row);
    for (const char *at = line; at < end; blanks--) {
        if (!blanks) return GLASSWORK_DOES_NOT_FIT;
        panel_take_cell(&at);
    }
    for (const uint16_t *digit = panel_group(row); digit; digit = panel_group(digit + 1)) {
        struct panel_cell blank = {0, 0, 0};
        int error = panel_paint(ram, digit, blanks-- > 0 ? blank : panel_take_cell(&line));
        if (error) return error;
    }
    return 0;
}

/* Undecided strokes are drawn by a guess, which is right if the result reads without doubt. */
static inline int panel_is_in_doubt(const uint8_t *ram) {
    for (int row = 0; PANEL_HAS_UNDECIDED && row < PANEL_ROWS; row++) {
        const uint16_t *part = panel_part(panel_rows, row);
        if (panel_has_strays(ram, NULL, part)) return 1;
        for (const uint16_t *digit = panel_group(part); digit; digit = panel_group(digit + 1)) {
            struct panel_cell cell;
            if (panel_read_digit(ram, NULL, digit, &cell)) return 1;
        }
    }
    return 0;
}

static inline int panel_draw_rows(uint8_t *ram, int first, int count, const char *text) {
    uint8_t draft[PANEL_ADDRESSES];
    memcpy(draft, ram, sizeof draft);
    for (int row = first; count > 0; count--, row++) {
        const uint16_t *part = panel_part(panel_rows, row);
        int error = part ? panel_paint_line(draft, part, &text) : GLASSWORK_NO_PART;
        if (error) return error;
    }
    if (*text) return GLASSWORK_DOES_NOT_FIT;
    if (panel_is_in_doubt(draft)) return GLASSWORK_UNDECIDED;
    memcpy(ram, draft, sizeof draft);
    return 0;
}

static inline int panel_draw(uint8_t *ram, const char *text) {
    return panel_draw_rows(ram, 0, PANEL_ROWS, text);
}

static inline int panel_draw_row(uint8_t *ram, int row, const char *text) {
    return panel_draw_rows(ram, row, 1, text);
}

static inline int panel_draw_number(uint8_t *ram, int row, int32_t value, uint8_t decimals) {
    enum { PANEL_MOST_DECIMALS = 19 };
    for (int shown = decimals < PANEL_MOST_DECIMALS ? (int)decimals : (int)PANEL_MOST_DECIMALS;; shown--) {
        uint32_t magnitude = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
        /* Each attempt rounds from the exact value. */
        for (int left = decimals - shown; left > 0; left--)
            magnitude = (magnitude + (left == 1 ? 5 : 0)) / 10;
        char spelling[PANEL_MOST_DECIMALS + sizeof "-0."], *at = spelling + sizeof spelling;
        int has_minus = value < 0 && magnitude != 0;
        *--at = '\0';
        for (int place = 0; place <= shown || magnitude != 0; place++, magnitude /= 10) {
            if (place == shown && shown > 0) *--at = '.';
            *--at = (char)('0' + magnitude % 10);
        }
        if (has_minus) *--at = '-';
        int error = panel_draw_row(ram, row, at);
        if (!error || error == GLASSWORK_UNDECIDED || shown == 0) return error;
    }
}

static inline int panel_set_steps(uint8_t *ram, const uint16_t *part, int level) {
    if (!part) return GLASSWORK_NO_PART;
    if (level < 0 || level > panel_count_groups(part)) return GLASSWORK_DOES_NOT_FIT;
    for (const uint16_t *at = part; PANEL_TAG(at) < PANEL_PART; at++) {
        if (PANEL_TAG(at) == PANEL_GROUP) level--;
        else panel_put(ram, at, level >= 0);
    }
    return 0;
}

static inline int panel_set_icon(uint8_t *ram, int icon, int lit) {
    return panel_set_steps(ram, panel_part(panel_icons, icon), lit != 0);
}

static inline int panel_set_bar(uint8_t *ram, int bar, int level) {
    return panel_set_steps(ram, panel_part(panel_bars, bar), level);
}
