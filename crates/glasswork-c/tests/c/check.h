#ifndef CHECK_H
#define CHECK_H

#include <glasswork.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds)                                                                                     \
    do {                                                                                                 \
        if (holds) break;                                                                                \
        fprintf(stderr, "%s:%d: not %s\nLast error: %s\n", __FILE__, __LINE__, #holds, gw_last_error()); \
        exit(1);                                                                                         \
    } while (0)

#define CHECK_FAILS(failed, words) CHECK((failed) && strstr(gw_last_error(), words))

static inline void check_rules(gw_bench *bench) {
    char findings[2000];
    if (gw_findings(bench, findings, sizeof findings) == 0) return;
    fputs(findings, stderr);
    exit(1);
}

#endif
