// The operations that gap/*.gi asks for by name. gap/uncompiled.gi has some of them.

#include <string.h>

#include "glue.h"

// Arguments count from 1. Outputs count from 0; several make a list.
#define MATRIX(position) MatrixArgument(call, position)
#define INTEGER(position) IntegerArgument(call, position)
#define COUNT(position) CountArgument(call, position)
#define AS(index, Kind) Output(call, index, Kind##ToGap)
#define AS_FRACTIONS &call->fractions
#define SOLVED(position) SolvedFlags(call, MATRIX(position))

// Each line is an operation, its function in the library, and what that gets after the options.
#define OPERATIONS(X)                                                                              \
    X(CharPoly, edim_charpoly, MATRIX(1), AS(0, List))                                             \
    X(CharPolyMod, edim_charpoly_mod, MATRIX(1), INTEGER(2), AS(0, List))                          \
    X(Cokernel, edim_factored_cokernel, MATRIX(1), AS(0, List), AS(2, Stored), AS(1, Stored),      \
      AS(3, Stored), AS(4, Positions))                                                             \
    X(Determinant, edim_determinant, MATRIX(1), AS(0, Integer))                                    \
    X(DeterminantMod, edim_determinant_mod, MATRIX(1), INTEGER(2), AS(0, Integer))                 \
    X(DivisorsAt, edim_elementary_divisors_at, MATRIX(1), MATRIX(2), COUNT(3), AS(0, List))        \
    X(Echelon, edim_reduced_echelon, MATRIX(1), AS_FRACTIONS)                                      \
    X(EchelonMod, edim_echelon_mod, MATRIX(1), INTEGER(2), AS(0, Matrix))                          \
    X(Exponent, edim_exponent, MATRIX(1), COUNT(2), AS(0, Integer))                                \
    X(ExtendedGcd, edim_extended_gcd, MATRIX(1), AS(0, Integer), AS(1, List))                      \
    X(FieldCharPoly, edim_gap_field_charpoly, MATRIX(1), COUNT(2), AS(0, List))                    \
    X(FieldDeterminant, edim_gap_field_determinant, MATRIX(1), COUNT(2), AS(0, List))              \
    X(FieldMinPoly, edim_gap_field_minpoly, MATRIX(1), COUNT(2), AS(0, List))                      \
    X(FieldProduct, edim_gap_field_product, MATRIX(1), MATRIX(2), COUNT(3), AS(0, Matrix))         \
    X(HadamardBound, edim_hadamard_bound, MATRIX(1), AS(0, Integer))                               \
    X(Hermite, edim_lll_hermite_form, MATRIX(1), AS(0, Matrix))                                    \
    X(HermiteForm, edim_hermite_form, MATRIX(1), AS(0, Matrix))                                    \
    X(HermiteFormAs, edim_hermite_form_as, MATRIX(1), COUNT(2), AS(0, Stored))                     \
    X(HermiteFormWithTransform, edim_hermite_form_with_transform, MATRIX(1), AS(0, Matrix),        \
      AS(1, Matrix))                                                                               \
    X(HermiteFormWithTransformAs, edim_hermite_form_with_transform_as, MATRIX(1), COUNT(2),        \
      AS(0, Stored), AS(1, Stored))                                                                \
    X(HermiteWithTransform, edim_lll_hermite_form_with_transform, MATRIX(1), AS(0, Matrix),        \
      AS(1, Matrix))                                                                               \
    X(IndependentColumns, edim_independent_columns, MATRIX(1), AS(0, Positions))                   \
    X(IntegralSolutions, edim_integral_solutions, MATRIX(1), MATRIX(2), INTEGER(3), AS(0, Matrix), \
      SOLVED(2))                                                                                   \
    X(Inverse, edim_inverse, MATRIX(1), AS_FRACTIONS)                                              \
    X(InverseMod, edim_inverse_mod, MATRIX(1), INTEGER(2), AS(0, Matrix))                          \
    X(Kernel, edim_kernel, MATRIX(1), AS(0, Matrix))                                               \
    X(KernelAs, edim_kernel_as, MATRIX(1), COUNT(2), AS(0, Stored))                                \
    X(KernelMod, edim_kernel_mod, MATRIX(1), INTEGER(2), AS(0, Matrix))                            \
    X(KernelModAs, edim_kernel_mod_as, MATRIX(1), INTEGER(2), COUNT(3), AS(0, Stored))             \
    X(KrylovRank, edim_gap_krylov_rank, MATRIX(1), MATRIX(2), COUNT(3), INTEGER(4),                \
      AS(0, Integer))                                                                              \
    X(LargestBlock, edim_gap_largest_block, MATRIX(1), AS(0, Integer))                             \
    X(MinPoly, edim_minpoly, MATRIX(1), AS(0, List))                                               \
    X(MinPolyMod, edim_minpoly_mod, MATRIX(1), INTEGER(2), AS(0, List))                            \
    X(Nullspace, edim_nullspace, MATRIX(1), AS(0, Matrix))                                         \
    X(Orthogonalised, edim_gap_orthogonalised, MATRIX(1), INTEGER(2), INTEGER(3), COUNT(4),        \
      AS(0, Matrix), AS(1, Matrix), AS(2, Matrix))                                                 \
    X(Product, edim_product, MATRIX(1), MATRIX(2), AS(0, Stored))                                  \
    X(ProductMod, edim_product_mod, MATRIX(1), MATRIX(2), INTEGER(3), AS(0, Matrix))               \
    X(RankMod, edim_rank_mod, MATRIX(1), INTEGER(2), AS(0, Matrix))                                \
    X(RationalFromResidue, edim_rational_from_residue, INTEGER(1), INTEGER(2), INTEGER(3),         \
      INTEGER(4), AS(0, Quotient))                                                                 \
    X(ReducedBasis, edim_reduced_basis, MATRIX(1), INTEGER(2), INTEGER(3), AS(0, Matrix))          \
    X(ReducedBasisWithTransform, edim_reduced_basis_with_transform, MATRIX(1), INTEGER(2),         \
      INTEGER(3), AS(0, Matrix), AS(1, Matrix))                                                    \
    X(ReducedGram, edim_reduced_gram, MATRIX(1), INTEGER(2), INTEGER(3), AS(0, Matrix),            \
      AS(1, Matrix))                                                                               \
    X(Relations, edim_gap_relations, MATRIX(1), COUNT(2), AS(0, List), AS(1, Matrix), AS(2, List)) \
    X(Saturation, edim_saturation, MATRIX(1), AS(0, Matrix))                                       \
    X(SaturationAs, edim_saturation_as, MATRIX(1), COUNT(2), AS(0, Stored))                        \
    X(ScaledProduct, edim_gap_scaled_product, MATRIX(1), MATRIX(2), INTEGER(3), AS(0, Matrix),     \
      AS(1, Integer))                                                                              \
    X(SemiEchelon, edim_gap_semi_echelon, MATRIX(1), COUNT(2), COUNT(3), AS(0, List),              \
      AS(1, Matrix), AS(2, List))                                                                  \
    X(SemiEchelonMod, edim_gap_semi_echelon_mod, MATRIX(1), INTEGER(2), COUNT(3), AS(0, List),     \
      AS(1, Matrix))                                                                               \
    X(ShortVectors, edim_short_vectors, MATRIX(1), INTEGER(2), AS(0, Matrix), AS(1, List))         \
    X(SmallHermiteFormWithTransform, edim_small_hermite_form_with_transform, MATRIX(1),            \
      AS(0, Matrix), AS(1, Matrix))                                                                \
    X(SmallKernel, edim_small_kernel, MATRIX(1), AS(0, Matrix))                                    \
    X(SmallSmithFormWithTransforms, edim_small_smith_form_with_transforms, MATRIX(1),              \
      AS(0, Matrix), AS(1, Matrix), AS(2, Matrix))                                                 \
    X(SmallSolveIntegral, edim_small_solve_integral, MATRIX(1), MATRIX(2), AS(0, Matrix),          \
      SOLVED(2))                                                                                   \
    X(SmithFormWithTransforms, edim_smith_form_with_transforms, MATRIX(1), AS(0, Matrix),          \
      AS(1, Matrix), AS(2, Matrix))                                                                \
    X(SmithFormWithTransformsAs, edim_smith_form_with_transforms_as, MATRIX(1), COUNT(2),          \
      AS(0, Stored), AS(1, Stored), AS(2, Stored))                                                 \
    X(SmithWithTransforms, edim_lll_smith_form_with_transforms, MATRIX(1), AS(0, Matrix),          \
      AS(1, Matrix), AS(2, Matrix))                                                                \
    X(SolveAny, edim_solve_any, MATRIX(1), MATRIX(2), AS_FRACTIONS, SOLVED(2))                     \
    X(SolveIntegral, edim_solve_integral, MATRIX(1), MATRIX(2), AS(0, Matrix), SOLVED(2))          \
    X(SolveMod, edim_solve_mod, MATRIX(1), MATRIX(2), INTEGER(3), AS(0, Matrix), SOLVED(2))        \
    X(Substitute, edim_gap_substitute, MATRIX(1), MATRIX(2), MATRIX(3), AS(0, Stored))             \
    X(Sum, edim_gap_sum, COUNT(2), COUNT(3), MATRIX(1), AS(0, Stored))                             \
    X(TruncatedPPart, edim_truncated_p_part, MATRIX(1), INTEGER(2), COUNT(3), AS(0, List))         \
    X(Unpack, edim_matrix_to_dense, MATRIX(1), AS(0, Matrix))

#define DEFINE(name, function, ...)                                                                \
    static Obj Op##name(Call *call)                                                                \
    {                                                                                              \
        Check(call, function(&call->options, __VA_ARGS__));                                        \
        return OutputsToGap(call);                                                                 \
    }
OPERATIONS(DEFINE)

static Obj OpCheck(Call *call)
{
    InspectArgument(call, 1);
    return INTOBJ_INT(0);
}

// A file or a sparse matrix.
static Obj OpLoad(Call *call)
{
    const edim_matrix *a = MATRIX(1);
    if (!edim_matrix_is_sparse(a))
        StringArgument(call, 1);    // a list would be borrowed, and could not be read below
    return StoredToGap(call, a);
}

// The name of a format, or fail for none.
static const char *FormatArgument(Call *call, int position)
{
    return ELM0_LIST(call->arguments, position) == Fail ? NULL : StringArgument(call, position);
}

// A file, its format, and 1 or 0 for each flag of edim_read_options.
static Obj OpRead(Call *call)
{
    edim_read_options known = {sizeof known, FormatArgument(call, 2), COUNT(3), COUNT(4), COUNT(5),
                               COUNT(6), COUNT(7), COUNT(8), COUNT(9)};
    Check(call, edim_gap_read(&call->options, StringArgument(call, 1), &known, AS(0, Stored)));
    return OutputsToGap(call);
}

static Obj OpWrite(Call *call)
{
    Check(call, edim_write_matrix_as(&call->options, StringArgument(call, 2),
                                     FormatArgument(call, 3), MATRIX(1)));
    return INTOBJ_INT(0);
}

// Calls onFile if the first argument names a file, and otherwise onMatrix.
#define ON_SOURCE(onFile, onMatrix, ...)                                                           \
    (NamesFile(call) ? onFile(&call->options, StringArgument(call, 1), __VA_ARGS__)                \
                     : onMatrix(&call->options, MATRIX(1), __VA_ARGS__))

static bool NamesFile(Call *call)
{
    Obj first = LEN_PLIST(call->arguments) > 0 ? ELM_PLIST(call->arguments, 1) : NULL;
    return first && IS_STRING_REP(first);
}

static Obj OpDivisors(Call *call)
{
    Check(call, ON_SOURCE(edim_gap_file_divisors, edim_elementary_divisors, AS(0, List)));
    return OutputsToGap(call);
}

static Obj OpPPart(Call *call)
{
    Check(call, ON_SOURCE(edim_gap_file_p_part, edim_p_part, INTEGER(2), COUNT(3), COUNT(4),
                          AS(0, List)));
    return OutputsToGap(call);
}

static Obj OpRank(Call *call)
{
    size_t rank;
    Check(call, edim_rank(&call->options, MATRIX(1), &rank));
    return INTOBJ_INT(rank);
}

// The solutions and their common denominator.
static Obj OpSolve(Call *call)
{
    Check(call, edim_solve(&call->options, MATRIX(1), MATRIX(2), AS_FRACTIONS));
    Obj solutions = OutputsToGap(call);
    Obj denominator = IntegerToGap(call, edim_fractions_lcm(call->fractions));
    return NewPlistFromArgs(solutions, denominator);
}

// The digits of a single vector, followed by its rest.
static Obj OpDigits(Call *call)
{
    edim_matrix **rest = Slot(call);
    Check(call, edim_p_adic_digits(&call->options, MATRIX(1), MATRIX(2), INTEGER(3), COUNT(4),
                                   MATRIX(5), AS(0, Matrix), rest));
    Obj rows = OutputsToGap(call);
    ASS_LIST(rows, LEN_PLIST(rows) + 1, ListToGap(call, *rest));
    return rows;
}

// A sparse matrix has no room for fail, so it is the answer if any row has no solution.
static Obj OpSolveIntegralAs(Call *call)
{
    const edim_matrix *b = MATRIX(2);
    size_t             count = edim_matrix_rows(b);
    bool              *solved = Buffer(call, count, sizeof *solved);
    Check(call,
          edim_solve_integral_as(&call->options, MATRIX(1), b, COUNT(3), AS(0, Stored), solved));
    return count > 0 && memchr(solved, false, count) ? Fail : OutputsToGap(call);
}

#define BOUNDARIES (const edim_matrix *const *)call->listed, call->listedCount

static Obj OpHomology(Call *call)
{
    ListArgument(call, 1);
    Check(call, edim_homology_as(&call->options, BOUNDARIES, INTEGER(2), COUNT(3), AS(0, List),
                                 AS(1, Matrix)));
    return OutputsToGap(call);
}

static Obj OpHomologyGenerators(Call *call)
{
    ListArgument(call, 1);
    Check(call, edim_homology_generators_as(&call->options, BOUNDARIES, COUNT(2), INTEGER(3),
                                            COUNT(4), AS(0, List), AS(1, Stored)));
    return OutputsToGap(call);
}

static Obj OpSimplicialBoundaries(Call *call)
{
    size_t count = COUNT(2);
    call->listed = Buffer(call, count, sizeof *call->listed);
    Check(call, edim_simplicial_boundaries(&call->options, MATRIX(1), count, call->listed));
    call->listedCount = count;
    Obj maps = NewEmptyPlist();
    int matrices = call->matrixCount, buffers = call->bufferCount;
    for (size_t k = 0; k < count; k++) {
        AddPlist(maps, StoredToGap(call, call->listed[k]));
        ReleaseDownTo(call, matrices, buffers);
    }
    return maps;
}

#define NAMED(name) {#name, Op##name},
#define LISTED(name, ...) NAMED(name)

static const struct {
    const char *name;
    Operation   operation;
} Operations[] = {
    NAMED(Check) NAMED(Digits) NAMED(Load) NAMED(Rank) NAMED(Read) NAMED(Solve) NAMED(Write)
    NAMED(SimplicialBoundaries) NAMED(SolveIntegralAs)
    NAMED(Homology) NAMED(HomologyGenerators) NAMED(Divisors) NAMED(PPart) OPERATIONS(LISTED)
};

Operation FindOperation(const char *name)
{
    for (size_t i = 0; i < sizeof Operations / sizeof *Operations; i++) {
        if (Operations[i].name[0] == name[0] && strcmp(Operations[i].name, name) == 0)
            return Operations[i].operation;
    }
    return NULL;
}
