// The operations that gap/*.gi asks for by name. gap/uncompiled.gi has the same set.

#include <string.h>

#include "glue.h"

// The shape of the library's functions that take one matrix and give one.
typedef edim_status (*Unary)(const edim_options *, const edim_matrix *, edim_matrix **);

static const edim_matrix *Apply(Call *call, Unary function)
{
    edim_matrix **result = Slot(call);
    Check(call, function(&call->options, MatrixArgument(call, 1), result));
    return *result;
}

static Obj OpCheck(Call *call)
{
    InspectArgument(call, 1);
    return INTOBJ_INT(0);
}

static Obj OpUnpack(Call *call)
{
    return MatrixToGap(call, Apply(call, edim_matrix_to_dense));
}

// A dense file as a list of rows; a sparse file or matrix as a record with its sorted entries.
static Obj OpLoad(Call *call)
{
    const edim_matrix *a = MatrixArgument(call, 1);
    if (!edim_matrix_is_sparse(a)) {
        StringArgument(call, 1);    // a list would be borrowed, and could not be read below
        return MatrixToGap(call, a);
    }
    edim_matrix **entries = Slot(call);
    Check(call, edim_matrix_entries(&call->options, a, 1, entries));
    Obj lists = MatrixToGap(call, *entries);
    Obj record = NEW_PREC(3);
    AssPRec(record, RNamName("rows"), INTOBJ_INT(edim_matrix_rows(a)));
    AssPRec(record, RNamName("cols"), INTOBJ_INT(edim_matrix_cols(a)));
    AssPRec(record, RNamName("entries"), lists);
    return record;
}

static Obj OpWrite(Call *call)
{
    Check(call, edim_write_matrix(&call->options, StringArgument(call, 2), MatrixArgument(call, 1)));
    return INTOBJ_INT(0);
}

static Obj OpDivisors(Call *call)
{
    return ListToGap(call, Apply(call, edim_elementary_divisors));
}

static Obj OpDivisorsAt(Call *call)
{
    edim_matrix **divisors = Slot(call);
    Check(call, edim_elementary_divisors_at(&call->options, MatrixArgument(call, 1),
                                            MatrixArgument(call, 2), CountArgument(call, 3),
                                            divisors));
    return ListToGap(call, *divisors);
}

static Obj OpPPart(Call *call)
{
    edim_matrix **counts = Slot(call);
    Check(call, edim_p_part(&call->options, MatrixArgument(call, 1), IntegerArgument(call, 2),
                            CountArgument(call, 3), CountArgument(call, 4), counts));
    return ListToGap(call, *counts);
}

static Obj OpTruncatedPPart(Call *call)
{
    edim_matrix **counts = Slot(call);
    Check(call, edim_truncated_p_part(&call->options, MatrixArgument(call, 1),
                                      IntegerArgument(call, 2), CountArgument(call, 3), counts));
    return ListToGap(call, *counts);
}

static Obj OpRank(Call *call)
{
    size_t rank;
    Check(call, edim_rank(&call->options, MatrixArgument(call, 1), &rank));
    return INTOBJ_INT(rank);
}

static Obj OpRankMod(Call *call)
{
    edim_matrix **ranks = Slot(call);
    Check(call,
          edim_rank_mod(&call->options, MatrixArgument(call, 1), IntegerArgument(call, 2), ranks));
    return MatrixToGap(call, *ranks);
}

static Obj OpHadamardBound(Call *call)
{
    return IntegerToGap(call, Apply(call, edim_hadamard_bound), 0, 0);
}

static Obj OpInverseMod(Call *call)
{
    edim_matrix **inverse = Slot(call);
    Check(call, edim_inverse_mod(&call->options, MatrixArgument(call, 1), IntegerArgument(call, 2),
                                 inverse));
    return MatrixToGap(call, *inverse);
}

static Obj OpInverse(Call *call)
{
    Check(call, edim_inverse(&call->options, MatrixArgument(call, 1), &call->fractions));
    return FractionsToGap(call, call->fractions);
}

// The solutions and their common denominator.
static Obj OpSolve(Call *call)
{
    Check(call, edim_solve(&call->options, MatrixArgument(call, 1), MatrixArgument(call, 2),
                           &call->fractions));
    Obj solutions = FractionsToGap(call, call->fractions);
    Obj denominator = IntegerToGap(call, edim_fractions_lcm(call->fractions), 0, 0);
    return NewPlistFromArgs(solutions, denominator);
}

static Obj OpSolveAny(Call *call)
{
    const edim_matrix *a = MatrixArgument(call, 1), *b = MatrixArgument(call, 2);
    bool              *solved = Buffer(call, edim_matrix_rows(b), sizeof(bool));
    Check(call, edim_solve_any(&call->options, a, b, &call->fractions, solved));
    return MarkUnsolved(FractionsToGap(call, call->fractions), solved);
}

static Obj OpIntegralSolutions(Call *call)
{
    const edim_matrix *a = MatrixArgument(call, 1), *b = MatrixArgument(call, 2);
    bool              *solved = Buffer(call, edim_matrix_rows(b), sizeof(bool));
    edim_matrix      **x = Slot(call);
    Check(call, edim_integral_solutions(&call->options, a, b, IntegerArgument(call, 3), x, solved));
    return MarkUnsolved(MatrixToGap(call, *x), solved);
}

static Obj OpNullspace(Call *call)
{
    return MatrixToGap(call, Apply(call, edim_nullspace));
}

static Obj OpExponent(Call *call)
{
    edim_matrix **exponent = Slot(call);
    Check(call,
          edim_exponent(&call->options, MatrixArgument(call, 1), CountArgument(call, 2), exponent));
    return IntegerToGap(call, *exponent, 0, 0);
}

static Obj OpIndependentColumns(Call *call)
{
    Obj columns = ListToGap(call, Apply(call, edim_independent_columns));
    for (Int j = 1; j <= LEN_PLIST(columns); j++)
        SET_ELM_PLIST(columns, j, INTOBJ_INT(INT_INTOBJ(ELM_PLIST(columns, j)) + 1));
    return columns;
}

// The digits of a single vector, followed by its rest.
static Obj OpDigits(Call *call)
{
    edim_matrix **digits = Slot(call), **rest = Slot(call);
    Check(call, edim_p_adic_digits(&call->options, MatrixArgument(call, 1), MatrixArgument(call, 2),
                                   IntegerArgument(call, 3), CountArgument(call, 4),
                                   MatrixArgument(call, 5), digits, rest));
    Obj rows = MatrixToGap(call, *digits);
    ASS_LIST(rows, LEN_PLIST(rows) + 1, ListToGap(call, *rest));
    return rows;
}

static Obj OpRationalFromResidue(Call *call)
{
    edim_matrix **pair = Slot(call);
    Check(call, edim_rational_from_residue(&call->options, IntegerArgument(call, 1),
                                           IntegerArgument(call, 2), IntegerArgument(call, 3),
                                           IntegerArgument(call, 4), pair));
    Obj numerator = IntegerToGap(call, *pair, 0, 0);
    Obj denominator = IntegerToGap(call, *pair, 0, 1);
    return QUO(numerator, denominator);
}

static Obj OpExtendedGcd(Call *call)
{
    edim_matrix **gcd = Slot(call), **multipliers = Slot(call);
    Check(call, edim_extended_gcd(&call->options, MatrixArgument(call, 1), gcd, multipliers));
    Obj g = IntegerToGap(call, *gcd, 0, 0);
    Obj c = ListToGap(call, *multipliers);
    return NewPlistFromArgs(g, c);
}

static Obj OpHermite(Call *call)
{
    return MatrixToGap(call, Apply(call, edim_hermite));
}

static Obj OpHermiteWithTransform(Call *call)
{
    edim_matrix **form = Slot(call), **left = Slot(call);
    Check(call, edim_hermite_with_transform(&call->options, MatrixArgument(call, 1), form, left));
    Obj h = MatrixToGap(call, *form);
    Obj l = MatrixToGap(call, *left);
    return NewPlistFromArgs(h, l);
}

static Obj OpSmithWithTransforms(Call *call)
{
    edim_matrix **form = Slot(call), **left = Slot(call), **right = Slot(call);
    Check(call,
          edim_smith_with_transforms(&call->options, MatrixArgument(call, 1), form, left, right));
    Obj s = MatrixToGap(call, *form);
    Obj l = MatrixToGap(call, *left);
    Obj r = MatrixToGap(call, *right);
    return NewPlistFromArgs(s, l, r);
}

#define OPERATION(name) {#name, Op##name}

static const struct {
    const char *name;
    Operation   operation;
} Operations[] = {
    OPERATION(Check),
    OPERATION(Digits),
    OPERATION(Divisors),
    OPERATION(DivisorsAt),
    OPERATION(Exponent),
    OPERATION(ExtendedGcd),
    OPERATION(HadamardBound),
    OPERATION(Hermite),
    OPERATION(HermiteWithTransform),
    OPERATION(IndependentColumns),
    OPERATION(IntegralSolutions),
    OPERATION(Inverse),
    OPERATION(InverseMod),
    OPERATION(Load),
    OPERATION(Nullspace),
    OPERATION(PPart),
    OPERATION(Rank),
    OPERATION(RankMod),
    OPERATION(RationalFromResidue),
    OPERATION(SmithWithTransforms),
    OPERATION(Solve),
    OPERATION(SolveAny),
    OPERATION(TruncatedPPart),
    OPERATION(Unpack),
    OPERATION(Write),
};

Operation FindOperation(const char *name)
{
    for (size_t i = 0; i < sizeof Operations / sizeof *Operations; i++) {
        if (strcmp(Operations[i].name, name) == 0)
            return Operations[i].operation;
    }
    return NULL;
}
