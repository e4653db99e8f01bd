// Arguments for the library. Nothing here allocates GAP memory, and nothing trusts its input.

#include "glue.h"

static Obj Argument(Call *call, int position)
{
    Expect(call, position <= LEN_PLIST(call->arguments));
    Obj argument = ELM_PLIST(call->arguments, position);
    Expect(call, argument);
    return argument;
}

// The engine calls this on any of its threads. A hole is 0.
static edim_integer Limbs(int64_t word)
{
    Obj entry = (Obj)word;
    // Rust wants an address even for no limbs. Nothing is written there.
    static uint64_t none;
    return entry && IS_LARGEINT(entry) ? Borrow(entry, &none) : (edim_integer){&none, 0};
}

// The engine calls this too. Each large integer is two cache misses away, and here they overlap.
static void Prefetch(const int64_t *words, size_t len)
{
    const Obj *entries = (const Obj *)words;
    for (size_t i = 0; i < len; i++) {
        if (entries[i] && IS_BAG_REF(entries[i]))
            __builtin_prefetch(CONST_ADDR_OBJ(entries[i]) - 1);
    }
}

static size_t LengthOf(Call *call, Obj list)
{
    Expect(call, list && IS_PLIST(list));
    return LEN_PLIST(list);
}

// Lends the rows, and ends the operation unless they are a matrix of integers.
static const edim_matrix *Dense(Call *call, Obj list)
{
    size_t          rows = LengthOf(call, list), cols = rows ? LengthOf(call, ELM_PLIST(list, 1)) : 0;
    const int64_t  *few[32];
    const int64_t **starts = rows <= ARRAY_SIZE(few) ? few : Buffer(call, rows, sizeof *starts);
    for (size_t i = 0; i < rows; i++) {
        Obj row = ELM_PLIST(list, i + 1);
        Expect(call, LengthOf(call, row) == cols);
        starts[i] = (const int64_t *)(CONST_ADDR_OBJ(row) + 1);
        if (i % 1024 == 1023)
            Poll(call);
    }
    edim_gap_kernel kernel = {.limbs = Limbs, .prefetch = Prefetch};
    edim_matrix   **a = Slot(call);
    edim_status     status = edim_gap_matrix(&call->options, kernel, rows, cols, starts, a);
    Expect(call, status != EDIM_NO_ANSWER);
    Check(call, status);
    return *a;
}

void InspectArgument(Call *call, int position)
{
    Dense(call, Argument(call, position));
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

void ListArgument(Call *call, int position)
{
    Obj    list = Argument(call, position);
    size_t count = LengthOf(call, list);
    call->listed = Buffer(call, count, sizeof *call->listed);
    int slot = call->matrixCount, buffers = call->bufferCount;
    for (size_t i = 1; i <= count; i++) {
        Expect(call, ELM_PLIST(list, i));
        // Each kind of matrix takes its own slot first, and needs no later one once it is made.
        AnyMatrix(call, ELM_PLIST(list, i));
        call->listed[call->listedCount++] = call->matrices[slot];
        call->matrices[slot] = NULL;
        ReleaseDownTo(call, slot, buffers);
    }
}

edim_integer IntegerArgument(Call *call, int position)
{
    Obj argument = Argument(call, position);
    Expect(call, IS_INT(argument));
    return Borrow(argument, &call->limbs[position - 1]);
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
