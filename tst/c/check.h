// What the C tests share.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "edim.h"

static int passed, failed;

#define CHECK(condition)                                                                           \
    ((condition) ? (void)passed++                                                                  \
                 : (void)(failed++, printf("%s:%d: %s (last message: %s)\n", __FILE__, __LINE__,   \
                                           #condition, edim_error_message())))

// Later checks would read an output that was never written.
#define MUST(call)                                                                                 \
    do {                                                                                           \
        edim_status must = (call);                                                                 \
        CHECK(must == EDIM_OK);                                                                    \
        if (must != EDIM_OK)                                                                       \
            exit(1);                                                                               \
    } while (0)

// A positive integer, which lasts to the end of the enclosing block.
#define INTEGER(value) ((edim_integer){(const uint64_t[]){value}, 1})

static inline edim_matrix *from_words(size_t rows, size_t cols, const int64_t *words)
{
    edim_matrix *a;
    MUST(edim_matrix_from_words(NULL, rows, cols, words, &a));
    return a;
}

static inline int finish(void)
{
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0;
}
