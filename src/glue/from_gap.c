// Arguments for the library. Nothing here allocates GAP memory, and nothing trusts its input.

#include "glue.h"

// A small integer is its value, shifted by this and tagged with a 1.
enum { TAG_BITS = 2 };

// In src/ffi/gap.rs.
edim_status edim_gap_all_tagged(const edim_options *options, const edim_matrix *a, bool *result);

static Obj Argument(Call *call, int position)
{
    Expect(call, position <= LEN_PLIST(call->arguments));
    Obj argument = ELM_PLIST(call->arguments, position);
    Expect(call, argument);
    return argument;
}

// A large integer lends its limbs. A small one needs a place for its only limb.
static edim_integer View(Obj integer, uint64_t *limb)
{
    if (IS_INTOBJ(integer)) {
        Int value = INT_INTOBJ(integer);
        *limb = value < 0 ? -value : value;
        return (edim_integer){limb, value < 0 ? -1 : 1};
    }
    ptrdiff_t size = SIZE_INT(integer);
    return (edim_integer){(const uint64_t *)CONST_ADDR_INT(integer),
                          IS_NEG_INT(integer) ? -size : size};
}

typedef struct {
    Obj      rows;
    uint64_t limb;
} Cursor;

static edim_integer EntryAt(void *data, size_t row, size_t col)
{
    Cursor *cursor = data;
    return View(ELM_PLIST(ELM_PLIST(cursor->rows, row + 1), col + 1), &cursor->limb);
}

static size_t LengthOf(Call *call, Obj list)
{
    Expect(call, list && IS_PLIST(list));
    return LEN_PLIST(list);
}

// Ends the operation unless this is a matrix of integers. Lends its rows, which are fit to be read
// only if all entries are small.
static edim_matrix **Inspect(Call *call, Obj list, bool *small)
{
    size_t          rows = LengthOf(call, list), cols = rows ? LengthOf(call, ELM_PLIST(list, 1)) : 0;
    const int64_t **starts = Buffer(call, rows, sizeof *starts);
    for (size_t i = 0; i < rows; i++) {
        Obj row = ELM_PLIST(list, i + 1);
        Expect(call, LengthOf(call, row) == cols);
        starts[i] = (const int64_t *)(CONST_ADDR_OBJ(row) + 1);
        Poll(call);
    }
    edim_matrix **a = Slot(call);
    Check(call, edim_matrix_borrow(&call->options, rows, cols, starts, TAG_BITS, a));
    // A hole is 0 and has no tag.
    Check(call, edim_gap_all_tagged(&call->options, *a, small));
    for (size_t i = 0; i < rows && !*small; i++) {
        const Obj *entries = CONST_ADDR_OBJ(ELM_PLIST(list, i + 1)) + 1;
        for (size_t j = 0; j < cols; j++) {
            if (!entries[j] || !IS_INT(entries[j]))
                Expect(call, false);
        }
        Poll(call);
    }
    return a;
}

void InspectArgument(Call *call, int position)
{
    bool small = false;
    Inspect(call, Argument(call, position), &small);
}

// Lends the rows if all entries are small, and copies them otherwise.
static const edim_matrix *Dense(Call *call, Obj list)
{
    bool          small = false;
    edim_matrix **a = Inspect(call, list, &small);
    if (!small) {
        size_t rows = edim_matrix_rows(*a), cols = edim_matrix_cols(*a);
        Cursor cursor = {.rows = list};
        edim_matrix_free(*a);
        *a = NULL;
        Check(call, edim_matrix_from_function(&call->options, rows, cols, EntryAt, &cursor, a));
    }
    return *a;
}

static size_t Count(Call *call, Obj count)
{
    Expect(call, IS_NONNEG_INTOBJ(count));
    return INT_INTOBJ(count);
}

// The layout is that of gap/matrix.gi.
static const edim_matrix *Sparse(Call *call, Obj sparse)
{
    Expect(call, SIZE_OBJ(sparse) >= 4 * sizeof(Obj));
    const Obj    *parts = CONST_ADDR_OBJ(sparse);
    size_t        rows = Count(call, parts[1]), cols = Count(call, parts[2]);
    edim_matrix **a = Slot(call);
    Check(call, edim_matrix_sparse(&call->options, rows, cols, Dense(call, parts[3]), 1, a));
    return *a;
}

static const edim_matrix *AnyMatrix(Call *call, Obj argument)
{
    if (TNUM_OBJ(argument) == T_POSOBJ)
        return Sparse(call, argument);
    if (!IS_STRING_REP(argument))
        return Dense(call, argument);
    edim_matrix **a = Slot(call);
    Check(call, edim_read_matrix(&call->options, CONST_CSTR_STRING(argument), a));
    return *a;
}

const edim_matrix *MatrixArgument(Call *call, int position)
{
    const edim_matrix **input = &call->inputs[position - 1];
    if (!*input)
        *input = AnyMatrix(call, Argument(call, position));
    return *input;
}

edim_integer IntegerArgument(Call *call, int position)
{
    Obj argument = Argument(call, position);
    Expect(call, IS_INT(argument));
    return View(argument, Buffer(call, 1, sizeof(uint64_t)));
}

size_t CountArgument(Call *call, int position)
{
    Obj argument = Argument(call, position);
    return argument == Fail ? EDIM_UNKNOWN : Count(call, argument);
}

const char *StringArgument(Call *call, int position)
{
    Obj argument = Argument(call, position);
    Expect(call, IS_STRING_REP(argument));
    return CONST_CSTR_STRING(argument);
}
