// With a signal stack too small for AMX's registers, Linux withholds them, and any use is fatal.

#include <signal.h>

#include "check.h"

enum { SIZE = 300 };

int main(void)
{
    static char stack[8192];
    // Other systems ask for more, and have no such rule.
    if (sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL) != 0)
        puts("NOT TESTED: this system refuses a small signal stack");

    // Its determinant is 1, so its rank is full modulo any prime.
    static int64_t minima[SIZE * SIZE];
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++)
            minima[i * SIZE + j] = 1 + (i < j ? i : j);
    }
    edim_matrix *a = from_words(SIZE, SIZE, minima);
    size_t       rank;
    MUST(edim_rank(NULL, a, &rank));
    CHECK(rank == SIZE);
    edim_matrix_free(a);
    return finish();
}
