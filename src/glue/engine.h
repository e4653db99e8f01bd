// Written by cbindgen from src/ffi/gap. Do not edit.

#ifndef EDIM_ENGINE_H
#define EDIM_ENGINE_H

#include "edim.h"

// The words that edim_gap_copy_short copies at a time.
#define EDIM_GAP_PORTION 1024

// The most words in a tiny matrix or its answer.
#define EDIM_GAP_TINY 64

// What only the glue can do, since it needs GAP's headers. Both functions only read, on any thread.
typedef struct {
  // The limbs of an entry of a list, or none unless it is a large integer. They are never null.
  edim_integer (*limbs)(int64_t entry);
  // Starts loading the large integers among `len` entries of a list.
  void (*prefetch)(const int64_t *entries, size_t len);
} edim_gap_kernel;

// Tells the library that it runs inside GAP.
void edim_gap_start(void);

// The most rows of a block in the engine's block diagonal form.
edim_status edim_gap_largest_block(const edim_options *options,
                                   const edim_matrix *a,
                                   edim_matrix **result);

// The projection of edim_factored_cokernel, written out. Here the `pivots` count from 1.
edim_status edim_gap_substitute(const edim_options *options,
                                const edim_matrix *start,
                                const edim_matrix *steps,
                                const edim_matrix *pivots,
                                edim_matrix **result);

// As edim_matrix_get_row, but with the least word for each entry that does not fit one.
edim_status edim_gap_copy_row(const edim_matrix *a, size_t row, int64_t *words);

// The number of entries of a sparse matrix, if none has more than `bits` bits; else EDIM_UNKNOWN.
size_t edim_gap_count_short(const edim_matrix *a, uint32_t bits);

// Copies row `which` of the result of edim_matrix_entries for such a matrix, from column `first`
// on and counted from 1. That result would take longer to make than a cokernel does.
void edim_gap_copy_short(const edim_matrix *a,
                         size_t which,
                         size_t first,
                         int64_t (*words)[EDIM_GAP_PORTION]);

// The product over a positive `denominator`, with all cancelled that its entries share with that.
edim_status edim_gap_scaled_product(const edim_options *options,
                                    const edim_matrix *a,
                                    const edim_matrix *b,
                                    edim_integer denominator,
                                    edim_matrix **numerators,
                                    edim_matrix **rest);

// The product over a cyclotomic field.
edim_status edim_gap_field_product(const edim_options *options,
                                   const edim_matrix *a,
                                   const edim_matrix *b,
                                   size_t conductor,
                                   edim_matrix **result);

// The determinant over a cyclotomic field.
edim_status edim_gap_field_determinant(const edim_options *options,
                                       const edim_matrix *a,
                                       size_t conductor,
                                       edim_matrix **result);

// The characteristic polynomial over a cyclotomic field.
edim_status edim_gap_field_charpoly(const edim_options *options,
                                    const edim_matrix *a,
                                    size_t conductor,
                                    edim_matrix **result);

// The minimal polynomial over a cyclotomic field.
edim_status edim_gap_field_minpoly(const edim_options *options,
                                   const edim_matrix *a,
                                   size_t conductor,
                                   edim_matrix **result);

// For each row that depends on those before it, its weights on the others. Its pivot is 0.
edim_status edim_gap_relations(const edim_options *options,
                               const edim_matrix *a,
                               size_t conductor,
                               edim_matrix **pivots,
                               edim_matrix **numerators,
                               edim_matrix **denominators);

// The pivot column of each row, and the vectors of the semi-echelon form. If `weights` is 1, every row
// gets a vector, followed by the multiples of the independent rows that make it.
edim_status edim_gap_semi_echelon(const edim_options *options,
                                  const edim_matrix *a,
                                  size_t conductor,
                                  size_t weights,
                                  edim_matrix **pivots,
                                  edim_matrix **numerators,
                                  edim_matrix **denominators);

// The same modulo a prime, without denominators.
edim_status edim_gap_semi_echelon_mod(const edim_options *options,
                                      const edim_matrix *a,
                                      edim_integer p,
                                      size_t weights,
                                      edim_matrix **pivots,
                                      edim_matrix **rows);

// The dimension of the Krylov space of some `vectors` modulo `p`. If that is 0, the matrix is over a
// cyclotomic field, and any large prime will do.
edim_status edim_gap_krylov_rank(const edim_options *options,
                                 const edim_matrix *a,
                                 const edim_matrix *vectors,
                                 size_t conductor,
                                 edim_integer p,
                                 edim_matrix **result);

// `edim_read_file`, but the note waits for `edim_gap_take_note`.
edim_status edim_gap_read(const edim_options *options,
                          const char *file,
                          const edim_read_options *known,
                          edim_matrix **result);

// The next note on the files that have been read, or null. It lasts until the next call.
const char *edim_gap_take_note(void);

// `edim_elementary_divisors` of the matrix in a `file`.
edim_status edim_gap_file_divisors(const edim_options *options,
                                   const char *file,
                                   edim_matrix **result);

// `edim_p_part` of the matrix in a `file`.
edim_status edim_gap_file_p_part(const edim_options *options,
                                 const char *file,
                                 edim_integer p,
                                 size_t rank,
                                 size_t max_exponent,
                                 edim_matrix **result);

// LLL on a semidefinite Gram matrix, with coefficients of at most 1/2 and a delta that may be 1.
// `data` has the leading minors on its diagonal, and below each the coefficients times it. Without
// `wants_relations` there are no relations, and the matrix is trusted to be semidefinite.
edim_status edim_gap_orthogonalised(const edim_options *options,
                                    const edim_matrix *gram,
                                    edim_integer numerator,
                                    edim_integer denominator,
                                    size_t wants_relations,
                                    edim_matrix **transformation,
                                    edim_matrix **relations,
                                    edim_matrix **data);

// The matrix whose rows are plain lists of `cols` entries from `starts` on. EDIM_NO_ANSWER if an
// entry is no integer.
edim_status edim_gap_matrix(const edim_options *options,
                            edim_gap_kernel kernel,
                            size_t rows,
                            size_t cols,
                            const int64_t *const *starts,
                            edim_matrix **result);

// As edim_matrix_sparse with the origin 1, but the values at one position are added.
edim_status edim_gap_sum(const edim_options *options,
                         size_t rows,
                         size_t cols,
                         const edim_matrix *entries,
                         edim_matrix **result);

// True only if the rank is one. The entries fill rows of `cols > 0`.
bool edim_gap_tiny_rank_one(const edim_integer *entries, size_t len, size_t cols);

// The list of edim_p_part, if one pass in words finds it and it agrees with the hints.
bool edim_gap_tiny_p_part(const edim_integer *entries,
                          size_t len,
                          size_t cols,
                          size_t p,
                          size_t rank,
                          size_t max_exponent,
                          size_t (*part)[EDIM_GAP_TINY],
                          size_t *part_len);

// Replaces a matrix that has columns by its Hermite form, if words suffice to find it.
bool edim_gap_tiny_hermite(int64_t (*words)[EDIM_GAP_TINY], size_t rows, size_t cols);

// Replaces the first words by the nonzero divisors and counts them; EDIM_UNKNOWN on overflow.
size_t edim_gap_tiny_divisors(int64_t (*words)[EDIM_GAP_TINY], size_t rows, size_t cols);

#endif  /* EDIM_ENGINE_H */
