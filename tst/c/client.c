// Uses every function of the C ABI as a client would, and frees all that it gets.

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

#define WORDS(...) ((const int64_t[]){__VA_ARGS__})

static bool holds(const edim_matrix *a, size_t rows, size_t cols, const int64_t *words)
{
    int64_t row[16];
    bool    same = edim_matrix_rows(a) == rows && edim_matrix_cols(a) == cols;
    for (size_t i = 0; same && i < rows; i++) {
        same = edim_matrix_get_row(a, i, row) == EDIM_OK &&
               memcmp(row, words + i * cols, cols * sizeof *row) == 0;
    }
    return same;
}

// As `holds`, and frees the matrix.
static bool was(edim_matrix *a, size_t rows, size_t cols, const int64_t *words)
{
    bool same = holds(a, rows, cols, words);
    edim_matrix_free(a);
    return same;
}

static void divisors(void)
{
    edim_matrix *a = from_words(2, 3, WORDS(2, 4, 4, -6, 6, 12)), *out;
    edim_matrix *three = from_words(1, 1, WORDS(-9));
    size_t       rank;
    MUST(edim_elementary_divisors(NULL, a, &out));
    CHECK(was(out, 1, 2, WORDS(2, 6)));
    MUST(edim_elementary_divisors_at(NULL, a, three, EDIM_UNKNOWN, &out));
    CHECK(was(out, 1, 2, WORDS(1, 3)));
    MUST(edim_p_part(NULL, a, INTEGER(2), EDIM_UNKNOWN, EDIM_UNKNOWN, &out));
    CHECK(was(out, 1, 2, WORDS(2, 0)));
    CHECK(edim_p_part(NULL, a, INTEGER(2), 2, 0, &out) == EDIM_NO_ANSWER);
    MUST(edim_truncated_p_part(NULL, a, INTEGER(3), 1, &out));
    CHECK(was(out, 1, 1, WORDS(1)));
    MUST(edim_rank(NULL, a, &rank));
    CHECK(rank == 2);
    MUST(edim_rank_mod(NULL, a, INTEGER(6), &out));
    CHECK(was(out, 2, 2, WORDS(2, 0, 3, 1)));
    MUST(edim_hadamard_bound(NULL, a, &out));
    CHECK(was(out, 1, 1, WORDS(88)));
    edim_matrix_free(a);
    edim_matrix_free(three);
}

static void systems(void)
{
    edim_matrix    *a = from_words(2, 2, WORDS(1, 2, 3, 4)), *out, *inverse, *rest;
    edim_matrix    *b = from_words(2, 2, WORDS(4, 6, 1, 1));
    edim_matrix    *singular = from_words(2, 2, WORDS(2, 3, 4, 6));
    edim_fractions *x;
    bool            solved[2];
    int64_t         denominators[4];

    MUST(edim_inverse(NULL, a, &x));
    CHECK(holds(edim_fractions_numerators(x), 2, 2, WORDS(-2, 1, 3, -1)));
    MUST(edim_matrix_get_row(edim_fractions_denominators(x), 0, denominators));
    for (int k = 0; k < 4; k++)
        CHECK(denominators[edim_fractions_indices(x)[k]] == 1 + k / 2);
    edim_fractions_free(x);
    CHECK(edim_inverse(NULL, singular, &x) == EDIM_NO_ANSWER);
    MUST(edim_solve(NULL, a, b, &x));
    CHECK(holds(edim_fractions_numerators(x), 2, 2, WORDS(1, 1, -1, 1)));
    CHECK(holds(edim_fractions_lcm(x), 1, 1, WORDS(2)));
    edim_fractions_free(x);
    MUST(edim_solve_any(NULL, singular, b, &x, solved));
    CHECK(solved[0] && !solved[1]);
    edim_fractions_free(x);
    MUST(edim_integral_solutions(NULL, a, b, INTEGER(1), &out, solved));
    CHECK(was(out, 2, 2, WORDS(1, 1, 0, 0)) && solved[0] && !solved[1]);
    MUST(edim_nullspace(NULL, singular, &out));
    CHECK(was(out, 1, 2, WORDS(-2, 1)));
    MUST(edim_independent_columns(NULL, singular, &out));
    CHECK(was(out, 1, 1, WORDS(0)));
    MUST(edim_exponent(NULL, a, EDIM_UNKNOWN, &out));
    CHECK(was(out, 1, 1, WORDS(2)));
    MUST(edim_inverse_mod(NULL, a, INTEGER(5), &inverse));
    MUST(edim_p_adic_digits(NULL, a, inverse, INTEGER(5), 1, b, &out, &rest));
    CHECK(was(out, 2, 2, WORDS(1, 1, 2, -2)) && was(rest, 2, 2, WORDS(0, 0, 1, 1)));
    CHECK(edim_p_adic_digits(NULL, a, a, INTEGER(5), 1, b, &out, &rest) == EDIM_NO_ANSWER);
    CHECK(was(inverse, 2, 2, WORDS(-2, 1, -1, 2)));
    MUST(edim_rational_from_residue(NULL, INTEGER(101), INTEGER(7), INTEGER(7), INTEGER(29), &out));
    CHECK(was(out, 1, 2, WORDS(1, 7)));
    edim_matrix_free(a);
    edim_matrix_free(b);
    edim_matrix_free(singular);
}

static void polynomials_and_residues(void)
{
    edim_matrix *a = from_words(3, 3, (const int64_t[]){2, 1, 1, 1, 2, 1, 1, 1, 2}), *x;
    edim_matrix *b = from_words(2, 3, (const int64_t[]){2, 1, 1, 1, 0, 0});
    bool         solved[2];
    MUST(edim_charpoly(NULL, a, &x));
    CHECK(was(x, 1, 4, (const int64_t[]){-4, 9, -6, 1}));
    MUST(edim_charpoly_mod(NULL, a, INTEGER(5), &x));
    CHECK(was(x, 1, 4, (const int64_t[]){1, 4, 4, 1}));
    MUST(edim_minpoly(NULL, a, &x));
    CHECK(was(x, 1, 3, (const int64_t[]){4, -5, 1}));
    MUST(edim_minpoly_mod(NULL, a, INTEGER(3), &x));
    CHECK(was(x, 1, 3, (const int64_t[]){1, 1, 1}));
    MUST(edim_determinant_mod(NULL, a, INTEGER(3), &x));
    CHECK(was(x, 1, 1, (const int64_t[]){1}));
    MUST(edim_product_mod(NULL, b, a, INTEGER(4), &x));
    CHECK(was(x, 2, 3, (const int64_t[]){2, 1, 1, 2, 1, 1}));
    MUST(edim_echelon_mod(NULL, a, INTEGER(2), &x));
    CHECK(was(x, 2, 3, (const int64_t[]){1, 0, 1, 0, 1, 1}));
    MUST(edim_solve_mod(NULL, a, b, INTEGER(2), &x, solved));
    CHECK(was(x, 2, 3, (const int64_t[]){1, 0, 0, 0, 0, 0}) && solved[0] && !solved[1]);
    CHECK(edim_charpoly(NULL, b, &x) == EDIM_BAD_ARGUMENT);
    CHECK(edim_echelon_mod(NULL, a, INTEGER(4), &x) == EDIM_BAD_ARGUMENT);
    edim_matrix_free(a);
    edim_matrix_free(b);
}

static void lattices(void)
{
    edim_matrix *a = from_words(1, 3, WORDS(-4, 6, 0)), *form, *left, *right;
    MUST(edim_extended_gcd(NULL, a, &form, &left));
    CHECK(was(form, 1, 1, WORDS(2)) && was(left, 1, 3, WORDS(1, 1, 0)));
    MUST(edim_hermite(NULL, a, &form));
    CHECK(was(form, 1, 3, WORDS(4, -6, 0)));
    MUST(edim_hermite_with_transform(NULL, a, &form, &left));
    CHECK(was(form, 1, 3, WORDS(4, -6, 0)) && was(left, 1, 1, WORDS(-1)));
    MUST(edim_smith_with_transforms(NULL, a, &form, &left, &right));
    CHECK(was(form, 1, 3, WORDS(2, 0, 0)));
    CHECK(edim_matrix_rows(left) == 1 && edim_matrix_rows(right) == 3);
    edim_matrix_free(left);
    edim_matrix_free(right);
    edim_matrix_free(a);
}

static void bases(void)
{
    edim_matrix    *a = from_words(3, 2, WORDS(2, 4, 3, 1, 5, 5)), *out, *left, *right, *half;
    edim_matrix    *b = from_words(2, 2, WORDS(1, 7, 1, 0));
    edim_fractions *x;
    bool            solved[2];
    MUST(edim_hermite_form(NULL, a, &out));
    CHECK(was(out, 3, 2, WORDS(1, 7, 0, 10, 0, 0)));
    MUST(edim_hermite_form_with_transform(NULL, a, &out, &left));
    MUST(edim_product(NULL, left, a, &half));
    CHECK(was(out, 3, 2, WORDS(1, 7, 0, 10, 0, 0)) && was(half, 3, 2, WORDS(1, 7, 0, 10, 0, 0)));
    edim_matrix_free(left);
    MUST(edim_smith_form_with_transforms(NULL, a, &out, &left, &right));
    CHECK(was(out, 3, 2, WORDS(1, 0, 0, 10, 0, 0)));
    MUST(edim_product(NULL, left, a, &half));
    MUST(edim_product(NULL, half, right, &out));
    CHECK(was(out, 3, 2, WORDS(1, 0, 0, 10, 0, 0)));
    edim_matrix_free(left);
    edim_matrix_free(right);
    edim_matrix_free(half);
    MUST(edim_determinant(NULL, b, &out));
    CHECK(was(out, 1, 1, WORDS(-7)));
    MUST(edim_kernel(NULL, a, &out));
    CHECK(was(out, 1, 3, WORDS(1, 1, -1)));
    MUST(edim_kernel_mod(NULL, b, INTEGER(14), &out));
    CHECK(was(out, 1, 2, WORDS(2, 12)));
    MUST(edim_saturation(NULL, a, &out));
    CHECK(was(out, 2, 2, WORDS(1, 0, 0, 1)));
    MUST(edim_solve_integral(NULL, a, b, &half, solved));
    MUST(edim_product(NULL, half, a, &out));
    CHECK(solved[0] && !solved[1] && was(out, 2, 2, WORDS(1, 7, 0, 0)));
    edim_matrix_free(half);
    MUST(edim_cokernel(NULL, a, &out, &right, &left));
    CHECK(was(out, 1, 1, WORDS(10)));
    int64_t one;
    MUST(edim_product(NULL, left, right, &out));
    CHECK(edim_matrix_get_row(out, 0, &one) == EDIM_OK && (one - 1) % 10 == 0);
    edim_matrix_free(out);
    edim_matrix_free(left);
    edim_matrix_free(right);
    const edim_matrix *maps[] = {a, NULL};
    MUST(edim_homology(NULL, maps, 1, &out, &left));
    CHECK(was(out, 1, 2, WORDS(0, 1)) && was(left, 2, 1, WORDS(0, 10)));
    MUST(edim_homology_generators(NULL, maps, 1, 1, &out, &left));
    CHECK(was(out, 1, 1, WORDS(0)) && edim_matrix_is_sparse(left) && edim_matrix_cols(left) == 3);
    edim_matrix_free(left);
    CHECK(edim_homology(NULL, maps, 2, &out, &left) == EDIM_BAD_ARGUMENT);
    CHECK(edim_homology(NULL, NULL, 0, &out, &left) == EDIM_BAD_ARGUMENT);
    MUST(edim_reduced_echelon(NULL, a, &x));
    CHECK(holds(edim_fractions_numerators(x), 3, 2, WORDS(1, 0, 0, 1, 0, 0)));
    edim_fractions_free(x);
    edim_matrix_free(a);
    edim_matrix_free(b);
}

static edim_integer large_entry(void *data, size_t row, size_t col)
{
    return (edim_integer){data, row == col ? -3 : 0};
}

static void large_entries(void)
{
    uint64_t     limbs[3] = {5, 7, 0}, copy[2] = {0, 0};
    int64_t      row[2] = {9, 9};
    ptrdiff_t    size;
    edim_matrix *a, *out;
    MUST(edim_matrix_from_function(NULL, 2, 2, large_entry, limbs, &a));
    CHECK(edim_matrix_large_limbs(a) == 4);
    CHECK(edim_matrix_get_row(a, 1, row) == EDIM_TOO_LARGE && row[0] == 9);
    CHECK(edim_matrix_get(a, 1, 1, NULL, 0, &size) == EDIM_OK && size == -2);
    CHECK(edim_matrix_get(a, 1, 1, copy, 1, &size) == EDIM_TOO_LARGE && copy[0] == 0);
    MUST(edim_elementary_divisors(NULL, a, &out));
    MUST(edim_matrix_get(out, 0, 1, copy, 2, &size));
    CHECK(size == 2 && copy[0] == 5 && copy[1] == 7);
    edim_matrix_free(out);
    edim_matrix_free(a);
}

// With no steps the result equals an argument, and must still outlive the borrowed rows.
static void borrowed_rows(void)
{
    int64_t     *row = malloc(sizeof *row);
    edim_matrix *a, *digits, *rest, *copy;
    *row = -7 * 4 + 1;
    MUST(edim_matrix_borrow(NULL, 1, 1, (const int64_t *[]){row}, 2, &a));
    MUST(edim_p_adic_digits(NULL, a, a, INTEGER(2), 0, a, &digits, &rest));
    MUST(edim_matrix_to_dense(NULL, a, &copy));
    *row = 0;
    free(row);
    edim_matrix_free(a);
    CHECK(was(digits, 0, 1, NULL) && was(rest, 1, 1, WORDS(-7)));
    CHECK(was(copy, 1, 1, WORDS(-7)));
}

static void sparse_files(void)
{
    char folder[] = "/tmp/edim-XXXXXX", file[32];
    CHECK(mkdtemp(folder) != NULL);
    snprintf(file, sizeof file, "%s/a.sms", folder);
    edim_matrix *entries = from_words(3, 3, WORDS(1, 0, 0, 2, 1, 0, -7, 0, 5)), *a, *back, *out;
    MUST(edim_matrix_sparse(NULL, 2, 3, entries, 0, &a));
    CHECK(edim_read_matrix(NULL, file, &back) == EDIM_BAD_FILE);
    CHECK(strstr(edim_error_message(), file) != NULL);
    MUST(edim_write_matrix(NULL, file, a));
    MUST(edim_read_matrix(NULL, file, &back));
    CHECK(edim_matrix_is_sparse(back) && !edim_matrix_is_sparse(entries));
    MUST(edim_matrix_entries(NULL, back, 1, &out));
    CHECK(was(out, 3, 2, WORDS(1, 2, 1, 3, 5, -7)));
    MUST(edim_matrix_to_dense(NULL, back, &out));
    CHECK(was(out, 2, 3, WORDS(5, 0, 0, 0, 0, -7)));
    edim_matrix      *other = NULL;
    edim_file_options known = {.format = "triples"};
    MUST(edim_write_matrix_as(NULL, file, "triples", a));
    CHECK(edim_read_matrix(NULL, file, &other) == EDIM_BAD_FILE);
    CHECK(strstr(edim_error_message(), ".format = \"triples\"") != NULL);
    MUST(edim_read_matrix_with(NULL, file, &known, &other));
    CHECK(edim_matrix_is_sparse(other) && edim_matrix_cols(other) == edim_matrix_cols(a));
    edim_matrix_free(other);
    known.format = "none";
    CHECK(edim_read_matrix_with(NULL, file, &known, &other) == EDIM_BAD_ARGUMENT);
    CHECK(edim_write_matrix_as(NULL, file, "octave", a) == EDIM_BAD_ARGUMENT);
    CHECK(unlink(file) == 0 && rmdir(folder) == 0);
    edim_matrix_free(entries);
    edim_matrix_free(a);
    edim_matrix_free(back);
}

static edim_matrix *scrambled(size_t n)
{
    int64_t *words = malloc(n * n * sizeof *words);
    uint64_t state = 1;
    for (size_t k = 0; k < n * n; k++)
        words[k] = (int64_t)((state = state * 6364136223846793005u + 1) >> 57) - 64;
    edim_matrix *a = from_words(n, n, words);
    free(words);
    return a;
}

typedef struct {
    pthread_t caller;
    long      polls, patience, reports;
    bool      orderly;
} Watcher;

static bool impatient(void *data)
{
    Watcher *watcher = data;
    watcher->orderly &= pthread_equal(watcher->caller, pthread_self()) != 0;
    return ++watcher->polls > watcher->patience;
}

// Makes any call long enough for a report, and cancels it after one.
static bool dawdling(void *data)
{
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    return ((Watcher *)data)->reports > 0;
}

static void note(void *data, const char *phase, double done, double seconds_left)
{
    Watcher *watcher = data;
    watcher->orderly &= strlen(phase) > 0 && 0 <= done && done <= 1 && seconds_left >= -1;
    watcher->reports++;
}

// Cancels ever later, until the call gets through.
static void callbacks(void)
{
    edim_matrix    *a = scrambled(60);
    edim_fractions *x = NULL;
    Watcher         watcher = {.caller = pthread_self(), .orderly = true};
    edim_options    options = {.threads = 3, .cancel = impatient, .data = &watcher};
    while (edim_inverse(&options, a, &x) == EDIM_CANCELLED) {
        CHECK(x == NULL);
        watcher.polls = 0;
        watcher.patience = 4 * watcher.patience + 1;
    }
    CHECK(x != NULL && watcher.patience > 1);
    edim_fractions_free(x);
    options = (edim_options){.cancel = dawdling, .progress = note, .data = &watcher};
    CHECK(edim_inverse(&options, a, &x) == EDIM_CANCELLED);
    CHECK(watcher.reports == 1 && watcher.orderly);
    edim_matrix_free(a);
}

static void *rank_and_fail(void *a)
{
    size_t rank;
    bool   right = edim_rank(NULL, a, &rank) == EDIM_OK && rank == 40 &&
                 edim_rank(NULL, a, NULL) == EDIM_BAD_ARGUMENT &&
                 strcmp(edim_error_message(), "<result> must not be null") == 0;
    return right ? a : NULL;
}

// As `was`, for a matrix that must be sparse.
static bool was_sparse(edim_matrix *a, size_t rows, size_t cols, const int64_t *words)
{
    edim_matrix *dense;
    bool         is_sparse = edim_matrix_is_sparse(a);
    MUST(edim_matrix_to_dense(NULL, a, &dense));
    edim_matrix_free(a);
    return was(dense, rows, cols, words) && is_sparse;
}

static void with_flags(void)
{
    edim_matrix *a = from_words(2, 1, WORDS(4, 6)), *out, *left, *right, *parts[3];
    bool         solved[2];
    MUST(edim_hermite_form_as(NULL, a, EDIM_SPARSE, &out));
    CHECK(was_sparse(out, 2, 1, WORDS(2, 0)));
    CHECK(edim_hermite_form_as(NULL, a, EDIM_ANY_BASIS, &out) == EDIM_BAD_ARGUMENT);
    MUST(edim_hermite_form_with_transform_as(NULL, a, EDIM_SPARSE, &out, &left));
    CHECK(was_sparse(out, 2, 1, WORDS(2, 0)) && edim_matrix_is_sparse(left));
    edim_matrix_free(left);
    MUST(edim_smith_form_with_transforms_as(NULL, a, EDIM_SPARSE, &out, &left, &right));
    CHECK(was_sparse(out, 2, 1, WORDS(2, 0)) && edim_matrix_is_sparse(right));
    edim_matrix_free(left);
    edim_matrix_free(right);
    MUST(edim_kernel_as(NULL, a, EDIM_SPARSE, &out));
    CHECK(was_sparse(out, 1, 2, WORDS(3, -2)));
    MUST(edim_kernel_mod_as(NULL, a, INTEGER(3), EDIM_SPARSE | EDIM_ANY_BASIS, &out));
    CHECK(was_sparse(out, 1, 2, WORDS(0, 1)));
    MUST(edim_saturation_as(NULL, a, EDIM_SPARSE, &out));
    CHECK(was_sparse(out, 1, 1, WORDS(1)));
    MUST(edim_solve_integral_as(NULL, a, a, EDIM_SPARSE, &out, solved));
    CHECK(edim_matrix_is_sparse(out) && solved[0] && solved[1]);
    edim_matrix_free(out);

    MUST(edim_factored_cokernel(NULL, a, &out, &left, parts, parts + 1, parts + 2));
    CHECK(was(out, 1, 1, WORDS(2)));
    MUST(edim_cokernel_coordinates(NULL, parts[0], parts[1], parts[2], left, &out));
    CHECK(was(out, 1, 1, WORDS(1)));
    CHECK(edim_cokernel_coordinates(NULL, parts[0], a, parts[2], left, &out) == EDIM_BAD_ARGUMENT);
    edim_matrix_free(left);
    for (int k = 0; k < 3; k++)
        edim_matrix_free(parts[k]);

    const edim_matrix *maps[] = {a};
    MUST(edim_homology_as(NULL, maps, 1, INTEGER(2), 0, &out, &left));
    CHECK(was(out, 1, 2, WORDS(1, 2)) && was(left, 2, 0, WORDS(0)));
    MUST(edim_homology_generators_as(NULL, maps, 1, 1, INTEGER(0), EDIM_COHOMOLOGY, &out, &left));
    CHECK(was(out, 1, 2, WORDS(2, 0)));
    edim_matrix_free(left);
    edim_matrix_free(a);

    edim_matrix *triangle = from_words(1, 4, WORDS(1, 0, 1, 1));
    MUST(edim_simplicial_boundaries(NULL, triangle, 3, parts));
    CHECK(was_sparse(parts[0], 3, 3, WORDS(-1, 1, 0, -1, 0, 1, 0, -1, 1)));
    CHECK(was_sparse(parts[1], 1, 3, WORDS(1, -1, 1)) && was_sparse(parts[2], 0, 1, WORDS(0)));
    edim_matrix_free(triangle);
}

static void concurrent_callers(void)
{
    edim_matrix *a = scrambled(40);
    pthread_t    threads[4];
    CHECK(edim_require_memory(SIZE_MAX / 2) == EDIM_NO_MEMORY);
    for (int i = 0; i < 4; i++)
        CHECK(pthread_create(&threads[i], NULL, rank_and_fail, a) == 0);
    for (int i = 0; i < 4; i++) {
        void *result;
        CHECK(pthread_join(threads[i], &result) == 0 && result == a);
    }
    CHECK(strstr(edim_error_message(), "not enough memory") != NULL);
    edim_matrix_free(a);
}

static void reduction(void)
{
    edim_matrix *a = from_words(3, 2, WORDS(1, 100, 1, 101, 2, 201)), *out, *left, *right;
    edim_matrix *gram = from_words(2, 2, WORDS(2, -1, -1, 2)), *b = from_words(1, 2, WORDS(1, 100));
    bool         solved;
    MUST(edim_reduced_basis(NULL, a, INTEGER(0), INTEGER(0), &out));
    CHECK(was(out, 2, 2, WORDS(1, 0, 0, 1)));
    CHECK(edim_reduced_basis(NULL, a, INTEGER(1), INTEGER(4), &out) == EDIM_BAD_ARGUMENT);
    MUST(edim_reduced_basis_with_transform(NULL, a, INTEGER(3), INTEGER(4), &out, &left));
    CHECK(was(out, 3, 2, WORDS(1, 0, 0, 1, 0, 0)));
    edim_matrix_free(left);
    MUST(edim_reduced_gram(NULL, gram, INTEGER(3), INTEGER(4), &out, &left));
    CHECK(was(out, 2, 2, WORDS(2, -1, -1, 2)) && was(left, 2, 2, WORDS(1, 0, 0, 1)));
    MUST(edim_short_vectors(NULL, gram, INTEGER(2), &out, &left));
    CHECK(was(out, 3, 2, WORDS(0, 1, 1, 0, 1, 1)) && was(left, 1, 3, WORDS(2, 2, 2)));
    MUST(edim_small_kernel(NULL, a, &out));
    CHECK(was(out, 1, 3, WORDS(1, 1, -1)));
    MUST(edim_small_solve_integral(NULL, a, b, &out, &solved));
    CHECK(solved && was(out, 1, 3, WORDS(1, 0, 0)));
    MUST(edim_small_hermite_form_with_transform(NULL, a, &out, &left));
    CHECK(was(out, 3, 2, WORDS(1, 0, 0, 1, 0, 0)));
    edim_matrix_free(left);
    MUST(edim_small_smith_form_with_transforms(NULL, a, &out, &left, &right));
    CHECK(was(out, 3, 2, WORDS(1, 0, 0, 1, 0, 0)));
    edim_matrix *rest[] = {left, right, a, b, gram};
    for (size_t i = 0; i < 5; i++)
        edim_matrix_free(rest[i]);
}

int main(void)
{
    divisors();
    systems();
    polynomials_and_residues();
    lattices();
    bases();
    reduction();
    with_flags();
    large_entries();
    borrowed_rows();
    sparse_files();
    callbacks();
    concurrent_callers();
    return finish();
}
