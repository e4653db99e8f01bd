// Seeded arguments, fit and unfit, against minors and products worked out naively.
// Usage: fuzz [rounds]

#include "check.h"

__extension__ typedef __int128 wide;

enum { MOST = 4 };

// `x` is the truth, and `handle` is the same matrix in one of the library's forms.
typedef struct {
    size_t       rows, cols;
    wide         x[MOST][MOST];
    int64_t      tagged[MOST][MOST];
    uint64_t     limbs[3];
    edim_matrix *handle;
} Sample;

static uint64_t state;

static uint64_t below(uint64_t end)
{
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 32) % end;
}

#define ONE_OF(type, ...)                                                                          \
    ((const type[]){__VA_ARGS__}[below(sizeof((const type[]){__VA_ARGS__}) / sizeof(type))])

static wide gcd(wide a, wide b)
{
    return b ? gcd(b, a % b) : a < 0 ? -a : a;
}

// The minor on the rows and columns that these bit sets name.
static wide minor_of(const Sample *a, unsigned rows, unsigned cols)
{
    if (!rows)
        return 1;
    wide sum = 0, sign = 1;
    for (size_t j = 0; j < a->cols; j++) {
        if (cols >> j & 1) {
            wide rest = minor_of(a, rows & (rows - 1), cols & ~(1u << j));
            sum += sign * a->x[__builtin_ctz(rows)][j] * rest;
            sign = -sign;
        }
    }
    return sum;
}

// The product of the first k divisors is the gcd of the k x k minors. Returns the rank.
static size_t naive_divisors(const Sample *a, wide *divisors)
{
    wide   gcds[MOST + 1] = {0};
    size_t rank = 0;
    for (unsigned rows = 0; rows < 1u << a->rows; rows++) {
        for (unsigned cols = 0; cols < 1u << a->cols; cols++) {
            int k = __builtin_popcount(rows);
            if (k == __builtin_popcount(cols))
                gcds[k] = gcd(gcds[k], minor_of(a, rows, cols));
        }
    }
    for (; rank < MOST && gcds[rank + 1]; rank++)
        divisors[rank] = gcds[rank + 1] / gcds[rank];
    return rank;
}

static wide entry(const edim_matrix *a, size_t row, size_t col)
{
    uint64_t  limbs[2] = {0, 0};
    ptrdiff_t size;
    MUST(edim_matrix_get(a, row, col, limbs, 2, &size));
    return (size < 0 ? -1 : 1) * ((wide)limbs[1] << 64 | limbs[0]);
}

static edim_integer padded_entry(void *data, size_t row, size_t col)
{
    Sample *a = data;
    wide    x = a->x[row][col];
    a->limbs[0] = (uint64_t)(x < 0 ? -x : x);
    return (edim_integer){a->limbs, (x < 0 ? -1 : 1) * (ptrdiff_t)(1 + below(3))};
}

// Entries at the limits of a word go with at most 2 x 2, where the minors still fit.
static void draw(Sample *a, size_t rows, size_t cols, bool extreme)
{
    int64_t        words[MOST * MOST], triples[3 * MOST * MOST];
    const int64_t *starts[MOST];
    size_t         count = rows * cols;
    uint32_t       shift = extreme ? 0 : below(40);
    int64_t        scale = ONE_OF(int64_t, 1, 1, 2, 6), range = ONE_OF(int64_t, 1, 2, 9);
    *a = (Sample){.rows = rows, .cols = cols};
    for (size_t k = 0; k < count; k++) {
        size_t i = k / cols, j = k % cols, place = count - 1 - k;
        words[k] = extreme ? ONE_OF(int64_t, INT64_MIN, INT64_MAX, -INT64_MAX, 1LL << 62, 1LL << 31,
                                    0, -1)
                           : scale * ((int64_t)below(2 * range + 1) - range);
        a->x[i][j] = triples[2 * count + place] = words[k];
        a->tagged[i][j] = words[k] * (1LL << shift) + (shift > 0);
        triples[place] = i + 1;
        triples[count + place] = j + 1;
    }
    for (size_t i = 0; i < rows; i++)
        starts[i] = a->tagged[i];
    edim_matrix *entries = from_words(3, count, triples);
    int          form = below(4);
    MUST(form == 0   ? edim_matrix_from_words(NULL, rows, cols, words, &a->handle)
         : form == 1 ? edim_matrix_borrow(NULL, rows, cols, starts, shift, &a->handle)
         : form == 2 ? edim_matrix_from_function(NULL, rows, cols, padded_entry, a, &a->handle)
                     : edim_matrix_sparse(NULL, rows, cols, entries, 1, &a->handle));
    edim_matrix_free(entries);
}

// Outputs start as this address, which a call that fails must leave there.
static char mark;
#define UNTOUCHED ((void *)&mark)

// Whether a call that ought to end with `wanted` has succeeded.
#define GAVE(wanted, call, out) gave(wanted, (out = UNTOUCHED, call), (void **)&out, __LINE__)

static bool gave(edim_status wanted, edim_status status, void **out, int line)
{
    bool right = status == wanted && (*out == UNTOUCHED) == (status != EDIM_OK) &&
                 (status == EDIM_OK || *edim_error_message());
    if (!right)
        printf("line %d: status %d, wanted %d\n", line, status, wanted);
    CHECK(right);
    return status == EDIM_OK;
}

static size_t multiples(const wide *divisors, size_t rank, wide p, size_t exponent)
{
    size_t count = 0;
    for (size_t k = 0; k < rank; k++) {
        size_t e = 0;
        for (wide d = divisors[k]; d % p == 0; d /= p)
            e++;
        count += e >= exponent;
    }
    return count;
}

static void check_divisors(const edim_options *options, const Sample *a)
{
    wide         divisors[MOST];
    size_t       rank = naive_divisors(a, divisors), found;
    edim_matrix *out;
    CHECK(edim_rank(options, a->handle, &found) == EDIM_OK && found == rank);
    if (GAVE(EDIM_OK, edim_elementary_divisors(options, a->handle, &out), out)) {
        CHECK(edim_matrix_cols(out) == rank);
        for (size_t k = 0; k < rank; k++)
            CHECK(entry(out, 0, k) == divisors[k]);
        edim_matrix_free(out);
    }

    uint64_t     limbs[2] = {ONE_OF(uint64_t, 2, 2, 3, 7, 0, 1, 9, UINT64_MAX - 58), 0};
    edim_integer p = {limbs, ONE_OF(ptrdiff_t, 1, 1, 1, 2, 2, 0, -1)};
    bool         prime = p.size > 0 && limbs[0] > 1 && limbs[0] != 9;
    size_t       claim = ONE_OF(size_t, EDIM_UNKNOWN, rank, rank, rank + 1, SIZE_MAX - 1);
    size_t       bound = ONE_OF(size_t, EDIM_UNKNOWN, 0, 1, 200, SIZE_MAX - 1);
    edim_status  wanted = !prime ? EDIM_BAD_ARGUMENT : EDIM_OK;
    if (prime && ((claim != EDIM_UNKNOWN && claim != rank) ||
                  (bound < 2 && multiples(divisors, rank, limbs[0], bound + 1) > 0)))
        wanted = EDIM_NO_ANSWER;
    if (GAVE(wanted, edim_p_part(options, a->handle, p, claim, bound, &out), out)) {
        size_t length = edim_matrix_cols(out);
        CHECK(rank == 0 ? length == 0 : length > 0 && entry(out, 0, length - 1) == 0);
        for (size_t e = 1; prime && e <= length; e++)
            CHECK(entry(out, 0, e - 1) == (wide)multiples(divisors, rank, limbs[0], e));
        edim_matrix_free(out);
    }
    wanted = p.size > 0 && limbs[0] > 1 ? EDIM_OK : EDIM_BAD_ARGUMENT;
    if (GAVE(wanted, edim_rank_mod(options, a->handle, p, &out), out)) {
        wide q = limbs[0] == 9 ? 3 : limbs[0];
        CHECK(entry(out, 0, 1) == (wide)(rank - multiples(divisors, rank, q, 1)));
        edim_matrix_free(out);
    }
}

// Whether row i of x times a is row i of b, with all fractions brought to one denominator.
static bool solves(const edim_fractions *x, size_t i, const Sample *a, const Sample *b)
{
    wide common = entry(edim_fractions_lcm(x), 0, 0);
    bool right = true;
    for (size_t j = 0; j < a->cols; j++) {
        wide sum = 0;
        for (size_t k = 0; k < a->rows; k++) {
            wide top = entry(edim_fractions_numerators(x), i, k);
            wide bottom =
                entry(edim_fractions_denominators(x), 0, edim_fractions_indices(x)[i * a->rows + k]);
            right &= bottom > 0 && gcd(top, bottom) == 1 && common % bottom == 0;
            sum += top * (common / bottom) * a->x[k][j];
        }
        right &= sum == common * b->x[i][j];
    }
    return right;
}

static void check_systems(const edim_options *options, const Sample *a, const Sample *b)
{
    wide            divisors[MOST];
    size_t          rank = naive_divisors(a, divisors);
    edim_fractions *x;
    edim_matrix    *out;
    bool            solved[MOST];
    edim_status     square = a->rows != a->cols ? EDIM_BAD_ARGUMENT
                             : rank < a->rows   ? EDIM_NO_ANSWER
                                                : EDIM_OK;
    if (GAVE(square, edim_inverse(options, a->handle, &x), x)) {
        Sample one = {.x = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}};
        for (size_t i = 0; i < a->rows; i++)
            CHECK(solves(x, i, a, &one));
        edim_fractions_free(x);
    }
    if (GAVE(square, edim_exponent(options, a->handle, ONE_OF(size_t, EDIM_UNKNOWN, MOST), &out),
             out)) {
        CHECK(entry(out, 0, 0) == (rank ? divisors[rank - 1] : 1));
        edim_matrix_free(out);
    }
    bool fits = a->cols == b->cols || b->rows == 0;
    if (GAVE(fits ? square : EDIM_BAD_ARGUMENT, edim_solve(options, a->handle, b->handle, &x), x)) {
        for (size_t i = 0; i < b->rows; i++)
            CHECK(solves(x, i, a, b));
        edim_fractions_free(x);
    }
    if (GAVE(fits ? EDIM_OK : EDIM_BAD_ARGUMENT,
             edim_solve_any(options, a->handle, b->handle, &x, solved), x)) {
        for (size_t i = 0; i < b->rows; i++) {
            if (solved[i]) {
                CHECK(solves(x, i, a, b));
            } else if (a->rows < MOST) {
                Sample more = *a;
                memcpy(more.x[more.rows++], b->x[i], sizeof b->x[i]);
                CHECK(naive_divisors(&more, divisors) > rank);
            }
        }
        edim_fractions_free(x);
    }
    if (GAVE(EDIM_OK, edim_nullspace(options, a->handle, &out), out)) {
        CHECK(edim_matrix_rows(out) == a->rows - rank);
        for (size_t k = 0; k < edim_matrix_rows(out) * a->cols; k++) {
            wide sum = 0;
            for (size_t i = 0; i < a->rows; i++)
                sum += entry(out, k / a->cols, i) * a->x[i][k % a->cols];
            CHECK(sum == 0);
        }
        edim_matrix_free(out);
    }
}

// Any shapes are tried. Where the steps go through, digits * a + 5^n * rest = b.
static void check_digits(const edim_options *options, const Sample *a, const Sample *b)
{
    Sample       guess;
    edim_matrix *inverse = NULL, *digits, *rest;
    draw(&guess, below(4) ? a->cols : below(MOST), a->rows, false);
    bool        exact = edim_inverse_mod(options, a->handle, INTEGER(5), &inverse) == EDIM_OK;
    edim_status status = edim_p_adic_digits(options, a->handle, exact ? inverse : guess.handle,
                                            INTEGER(5), below(4), b->handle, &digits, &rest);
    CHECK(status != EDIM_INTERNAL_ERROR && (status == EDIM_OK || !exact || a->cols != b->cols));
    for (size_t k = 0; status == EDIM_OK && k < b->rows * b->cols; k++) {
        size_t i = k / b->cols, j = k % b->cols;
        wide   sum = entry(rest, i, j);
        for (size_t step = edim_matrix_rows(digits) / b->rows; step-- > 0;) {
            sum *= 5;
            for (size_t l = 0; l < a->rows; l++)
                sum += entry(digits, step * b->rows + i, l) * a->x[l][j];
        }
        CHECK(sum == b->x[i][j]);
    }
    if (status == EDIM_OK) {
        edim_matrix_free(digits);
        edim_matrix_free(rest);
    }
    edim_matrix_free(inverse);
    edim_matrix_free(guess.handle);
}

typedef edim_status (*Smith)(const edim_options *, const edim_matrix *, edim_matrix **,
                             edim_matrix **, edim_matrix **);

static void check_smith(const edim_options *options, const Sample *a, Smith smith)
{
    wide         divisors[MOST] = {0};
    edim_matrix *form, *left, *right;
    naive_divisors(a, divisors);
    MUST(smith(options, a->handle, &form, &left, &right));
    for (size_t k = 0; k < a->rows * a->cols; k++) {
        size_t i = k / a->cols, j = k % a->cols;
        wide   sum = 0;
        for (size_t l = 0; l < a->rows * a->cols; l++) {
            size_t r = l / a->cols, c = l % a->cols;
            sum += entry(left, i, r) * a->x[r][c] * entry(right, c, j);
        }
        CHECK(sum == entry(form, i, j) && sum == (i == j ? divisors[i] : 0));
    }
    edim_matrix_free(form);
    edim_matrix_free(left);
    edim_matrix_free(right);
}

// An entry of x * a.
static wide image(const edim_matrix *x, size_t row, const Sample *a, size_t col)
{
    wide sum = 0;
    for (size_t i = 0; i < a->rows; i++)
        sum += entry(x, row, i) * a->x[i][col];
    return sum;
}

static void check_bases(const edim_options *options, const Sample *a, const Sample *b)
{
    const edim_status bad = EDIM_BAD_ARGUMENT;
    wide              divisors[MOST];
    size_t            rank = naive_divisors(a, divisors), m = below(13), ones = 0;
    unsigned          all = (1u << a->rows) - 1;
    edim_matrix      *out, *left, *right;
    bool              solved[MOST];
    if (GAVE(a->rows == a->cols ? EDIM_OK : bad, edim_determinant(options, a->handle, &out), out)) {
        CHECK(entry(out, 0, 0) == minor_of(a, all, all));
        edim_matrix_free(out);
    }
    MUST(edim_hermite_form_with_transform(options, a->handle, &out, &left));
    for (size_t k = 0; k < a->rows * a->cols; k++)
        CHECK(image(left, k / a->cols, a, k % a->cols) == entry(out, k / a->cols, k % a->cols));
    edim_matrix_free(out);
    edim_matrix_free(left);
    MUST(edim_kernel(options, a->handle, &out));
    CHECK(edim_matrix_rows(out) == a->rows - rank);
    for (size_t k = 0; k < edim_matrix_rows(out) * a->cols; k++)
        CHECK(image(out, k / a->cols, a, k % a->cols) == 0);
    edim_matrix_free(out);
    if (GAVE(m ? EDIM_OK : bad, edim_kernel_mod(options, a->handle, INTEGER(m), &out), out)) {
        for (size_t k = 0; k < edim_matrix_rows(out) * a->cols; k++)
            CHECK(image(out, k / a->cols, a, k % a->cols) % (wide)m == 0);
        edim_matrix_free(out);
    }
    if (GAVE(a->cols == b->cols || b->rows == 0 ? EDIM_OK : bad,
             edim_solve_integral(options, a->handle, b->handle, &out, solved), out)) {
        for (size_t k = 0; k < b->rows * b->cols; k++) {
            size_t i = k / b->cols, j = k % b->cols;
            CHECK(image(out, i, a, j) == (solved[i] ? b->x[i][j] : 0));
        }
        edim_matrix_free(out);
    }
    MUST(edim_cokernel(options, a->handle, &out, &right, &left));
    while (ones < rank && divisors[ones] == 1)
        ones++;
    CHECK(edim_matrix_cols(out) == a->cols - ones && edim_matrix_rows(right) == a->cols);
    CHECK(edim_matrix_is_sparse(left) == edim_matrix_is_sparse(a->handle));
    for (size_t k = ones; k < a->cols; k++)
        CHECK(entry(out, 0, k - ones) == (k < rank ? divisors[k] : 0));
    edim_matrix_free(out);
    edim_matrix_free(left);
    edim_matrix_free(right);
}

// Null pointers, and sizes that no array has.
static void check_refusals(const Sample *a)
{
    const edim_status bad = EDIM_BAD_ARGUMENT;
    edim_matrix      *out, *entries = from_words(3, 1, (int64_t[]){(int64_t)below(3) - 1, 1, 5});
    size_t            huge = ONE_OF(size_t, SIZE_MAX, SIZE_MAX / 2, (size_t)1 << 32);
    int64_t           word = 0;
    ptrdiff_t         size;
    edim_integer      broken = {NULL, ONE_OF(ptrdiff_t, 1, -1, PTRDIFF_MIN, PTRDIFF_MAX)};
    GAVE(bad, edim_matrix_from_words(NULL, huge, below(3), &word, &out), out);
    GAVE(bad, edim_matrix_from_words(NULL, UINT32_MAX, UINT32_MAX, &word, &out), out);
    GAVE(bad, edim_matrix_from_words(NULL, 1, 1, NULL, &out), out);
    GAVE(bad, edim_matrix_from_function(NULL, 1, 1, NULL, NULL, &out), out);
    GAVE(EDIM_NO_MEMORY,
         edim_matrix_from_function(NULL, UINT32_MAX, UINT32_MAX, padded_entry, NULL, &out), out);
    GAVE(bad, edim_matrix_borrow(NULL, 1, 1, (const int64_t *[]){NULL}, 0, &out), out);
    GAVE(bad, edim_matrix_borrow(NULL, 1, 1, (const int64_t *[]){&word}, 64 + below(9), &out), out);
    GAVE(bad, edim_matrix_sparse(NULL, 9, 1, entries, 0, &out), out);
    GAVE(bad, edim_matrix_sparse(NULL, huge, 9, entries, 0, &out), out);
    GAVE(bad, edim_rank_mod(NULL, a->handle, broken, &out), out);
    GAVE(bad, edim_read_matrix(NULL, NULL, &out), out);
    GAVE(bad, ONE_OF(int, 0, 1) ? edim_lll_hermite_form(NULL, NULL, &out) : edim_nullspace(NULL, NULL, &out),
         out);
    GAVE(bad, edim_lll_hermite_form_with_transform(NULL, a->handle, &out, NULL), out);
    CHECK(edim_elementary_divisors(NULL, a->handle, NULL) == bad);
    CHECK(edim_matrix_get(a->handle, a->rows, 0, NULL, 0, &size) == bad);
    CHECK(edim_matrix_get(a->handle, 0, a->cols, NULL, 0, &size) == bad);
    CHECK(edim_matrix_get_row(a->handle, huge, &word) == bad);
    edim_matrix_free(entries);
}

int main(int argc, char **argv)
{
    long rounds = argc > 1 ? atol(argv[1]) : 400;
    for (long seed = 0; seed < rounds; seed++) {
        state = seed * 0x9e3779b97f4a7c15u;
        int          before = failed;
        bool         extreme = below(4) == 0;
        size_t       end = extreme ? 3 : MOST + 1, rows = below(end);
        edim_options options = {.threads = ONE_OF(size_t, 0, 1, 3, SIZE_MAX)};
        Sample       a, b;
        draw(&a, rows, below(2) ? rows : below(end), extreme);
        draw(&b, below(MOST), below(8) ? a.cols : below(MOST), false);
        check_divisors(&options, &a);
        check_refusals(&a);
        if (!extreme) {
            check_systems(&options, &a, &b);
            check_digits(&options, &a, &b);
            check_smith(&options, &a, edim_lll_smith_form_with_transforms);
            check_smith(&options, &a, edim_smith_form_with_transforms);
            check_bases(&options, &a, &b);
        }
        edim_matrix_free(a.handle);
        edim_matrix_free(b.handle);
        if (failed > before)
            printf("in round %ld\n", seed);
    }
    return finish();
}
