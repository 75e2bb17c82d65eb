/* What one digit shows. */
struct panel_cell {
    int character;
    uint8_t point, colon;
};

/* What follows the mark of part number `index`, or NULL. */
static inline const uint16_t *panel_part(const uint16_t *at, int index) {
    for (; index >= 0 && PANEL_TAG(at) != PANEL_END; at++) {
        if (PANEL_TAG(at) == PANEL_PART && index-- == 0) return at + 1;
    }
    return NULL;
}

/* The mark of the part's first digit or step from `at` on, or NULL. */
static inline const uint16_t *panel_group(const uint16_t *at) {
    while (PANEL_TAG(at) < PANEL_GROUP) at++;
    return PANEL_TAG(at) == PANEL_GROUP ? at : NULL;
}

static inline int panel_count_groups(const uint16_t *part) {
    int count = 0;
    for (const uint16_t *at = panel_group(part); at; at = panel_group(at + 1)) count++;
    return count;
}

static inline void panel_put(uint8_t *ram, const uint16_t *at, int lit) {
    uint8_t *cell = ram + (uint8_t)(PANEL_WORD(at) >> 3);
    uint8_t mask = (uint8_t)(1 << (PANEL_WORD(at) & 7));
    *cell = (uint8_t)(lit ? *cell | mask : *cell & ~mask);
}

/* 1, 0 or GLASSWORK_UNKNOWN. */
static inline int panel_get(const uint8_t *ram, const uint8_t *unknown, const uint16_t *at) {
    uint8_t address = (uint8_t)(PANEL_WORD(at) >> 3);
    uint8_t mask = (uint8_t)(1 << (PANEL_WORD(at) & 7));
    if (unknown && (unknown[address] & mask)) return GLASSWORK_UNKNOWN;
    return (ram[address] & mask) != 0;
}

/* The same for the run of PANEL_BITs at `at`, which is lit if any of them is. */
static inline int panel_get_any(const uint8_t *ram, const uint8_t *unknown, const uint16_t *at) {
    int result = 0;
    for (; PANEL_TAG(at) == PANEL_BIT; at++) {
        int lit = panel_get(ram, unknown, at);
        if (lit == 1) return 1;
        if (lit != 0) result = lit;
    }
    return result;
}

/* A caller's buffer. `length` goes on counting once it is full. */
struct panel_text {
    char *bytes;
    size_t size, length;
};

static inline void panel_append(struct panel_text *text, int byte) {
    if (text->length < text->size) text->bytes[text->length] = (char)byte;
    text->length++;
}

static inline void panel_append_all(struct panel_text *text, const char *in_flash) {
    for (; PANEL_BYTE(in_flash); in_flash++) panel_append(text, PANEL_BYTE(in_flash));
}

static inline int panel_finish(struct panel_text *text, int error) {
    if (!error && text->length >= text->size) error = GLASSWORK_DOES_NOT_FIT;
    if (text->size) text->bytes[error ? 0 : text->length] = '\0';
    return error;
}

static inline int panel_name(int exists, int index, char *name, size_t size) {
    struct panel_text out = {name, size, 0};
    if (!exists) return panel_finish(&out, GLASSWORK_NO_PART);
    const char *at = panel_names;
    for (; index > 0; at++) index -= PANEL_BYTE(at) == 0;
    panel_append_all(&out, at);
    return panel_finish(&out, 0);
}

static inline int panel_icon_name(int icon, char *name, size_t size) {
    return panel_name(icon >= 0 && icon < PANEL_ICONS, icon, name, size);
}

static inline int panel_bar_name(int bar, char *name, size_t size) {
    int exists = bar >= 0 && bar < PANEL_BARS;
    return panel_name(exists, exists ? PANEL_ICONS + bar : 0, name, size);
}
