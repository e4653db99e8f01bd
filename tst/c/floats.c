// The caller's floating-point environment changes no answer, holds in its callbacks, and stays.

#define _GNU_SOURCE
#include <fenv.h>

#include "check.h"

enum { LIMBS = 200, SIZE = 100 };

// The rounding mode, the flags, and where the system tells them, the traps and flush-to-zero.
typedef struct {
    int      rounding, flags;
    uint64_t control;
} Environment;

static Environment current(void)
{
    Environment now = {fegetround(), fetestexcept(FE_ALL_EXCEPT), 0};
#if defined(__x86_64__)
    now.control = __builtin_ia32_stmxcsr();
#elif defined(__aarch64__)
    __asm__ volatile("mrs %0, fpcr" : "=r"(now.control));
#endif
    return now;
}

static void trap_and_flush(void)
{
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr((current().control & ~0x1F80u) | 0x8040);
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0" : : "r"(current().control | 0x1009F00));
#endif
}

static Environment own;
static int         callbacks, strangers;

static bool is_own(void)
{
    Environment now = current();
    return now.rounding == own.rounding && now.flags == own.flags && now.control == own.control;
}

static bool watch(void *data)
{
    (void)data;
    callbacks++;
    strangers += !is_own();
    return false;
}

// [[x, 1], [1, x]] for x = 2^(64 LIMBS) - 1.
static edim_integer long_entry(void *data, size_t row, size_t col)
{
    static uint64_t ones[LIMBS], one = 1;
    watch(data);
    memset(ones, 0xFF, sizeof ones);
    return row == col ? (edim_integer){ones, LIMBS} : (edim_integer){&one, 1};
}

// x^2 - 1 = 2^(128 LIMBS) - 2^(64 LIMBS + 1), plus `more`.
static void check_square(const edim_matrix *a, uint64_t more)
{
    uint64_t  found[2 * LIMBS], wanted[2 * LIMBS] = {more};
    ptrdiff_t size;
    memset(wanted + LIMBS, 0xFF, sizeof wanted / 2);
    wanted[LIMBS]--;
    MUST(edim_matrix_get(a, 0, 0, found, 2 * LIMBS, &size));
    CHECK(size == 2 * LIMBS && memcmp(found, wanted, sizeof found) == 0);
}

// The determinant of a random matrix, modulo 2^64.
static uint64_t random_determinant(const edim_options *options)
{
    static int64_t words[SIZE * SIZE];
    uint64_t       state = 1, limbs[SIZE];
    for (int k = 0; k < SIZE * SIZE; k++)
        words[k] = (int64_t)(state = state * 6364136223846793005u + 1) >> 44;
    edim_matrix *a = from_words(SIZE, SIZE, words), *det;
    ptrdiff_t    size;
    MUST(edim_determinant(options, a, &det));
    MUST(edim_matrix_get(det, 0, 0, limbs, SIZE, &size));
    edim_matrix_free(det);
    edim_matrix_free(a);
    return size < 0 ? -limbs[0] : limbs[0];
}

int main(void)
{
    const int      modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    edim_options   options = {.threads = 2, .cancel = watch};
    const uint64_t wanted = random_determinant(NULL);
    for (int k = 0; k < 8; k++) {
        fesetenv(FE_DFL_ENV);
        fesetround(modes[k % 4]);
        if (k >= 4)
            trap_and_flush();
        else if (k % 2)
            feraiseexcept(FE_OVERFLOW);
        own = current();

        edim_matrix *a, *det, *square;
        MUST(edim_matrix_from_function(&options, 2, 2, long_entry, NULL, &a));
        MUST(edim_determinant(&options, a, &det));
        MUST(edim_product(&options, a, a, &square));
        check_square(det, 0);
        check_square(square, 2);
        CHECK(random_determinant(&options) == wanted);
        CHECK(is_own());
        edim_matrix_free(square);
        edim_matrix_free(det);
        edim_matrix_free(a);
    }
    fesetenv(FE_DFL_ENV);
    CHECK(callbacks > 8 * 4 && strangers == 0);
    return finish();
}
