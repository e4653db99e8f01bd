// The GAP kernel module: GAP objects to and from the C ABI. It knows no mathematics.
//
// An operation has three stages, which never overlap:
//  1. from_gap.c lends or copies the arguments.
//  2. The library computes.
//  3. to_gap.c builds the result.
// Any allocation by GAP may move every bag, and the library reads matrices where GAP keeps them.
// So nothing allocates GAP memory before stage 3, and stage 3 reads no argument.

#ifndef EDIM_GLUE_H
#define EDIM_GLUE_H

#include <setjmp.h>
#include <signal.h>

#include "engine.h"
#include "gap_all.h"

_Static_assert(sizeof(Obj) == sizeof(int64_t), "EDIM needs a 64-bit GAP");

enum { MOST_RESOURCES = 16, MOST_ARGUMENTS = 5, MOST_OUTPUTS = 5, MOST_CONDUCTOR = 1 << 14 };

typedef struct Call Call;
typedef Obj (*Converter)(Call *call, const edim_matrix *a);

// One running operation. A break loop inside it may start others, so none of this is static.
struct Call {
    Obj             arguments;
    edim_options    options;
    edim_matrix    *matrices[MOST_RESOURCES];
    void           *buffers[MOST_RESOURCES];
    int             matrixCount, bufferCount;
    edim_fractions *fractions;
    // The matrices of an argument that lists any number of them.
    edim_matrix **listed;
    size_t        listedCount;
    // The arguments that have been made matrices.
    const edim_matrix *inputs[MOST_ARGUMENTS];
    // The only limb of each argument that is a small integer.
    uint64_t limbs[MOST_ARGUMENTS];
    struct {
        edim_matrix **matrix;
        Converter     convert;
    } outputs[MOST_OUTPUTS];
    bool           *solved;
    jmp_buf         exit;
    Obj             earlyResult;
    const char     *message;
};

typedef Obj (*Operation)(Call *call);

// The sign and limbs of an integer. A small one needs a `limb` to live in.
static inline edim_integer Borrow(Obj integer, uint64_t *limb)
{
    if (IS_INTOBJ(integer)) {
        Int value = INT_INTOBJ(integer);
        *limb = value < 0 ? -value : value;
        return (edim_integer){limb, (value > 0) - (value < 0)};
    }
    ptrdiff_t size = SIZE_INT(integer);
    return (edim_integer){(const uint64_t *)CONST_ADDR_INT(integer),
                          IS_NEG_INT(integer) ? -size : size};
}

static inline Obj NewList(UInt type, size_t length)
{
    Obj list = NEW_PLIST(length ? type : T_PLIST_EMPTY, length);
    SET_LEN_PLIST(list, length);
    return list;
}

// As a function, it has its value allocated before it takes the address of the list.
static inline void Store(Obj list, size_t index, Obj value)
{
    SET_ELM_PLIST(list, index + 1, value);
    CHANGED_BAG(list);
}

// call.c

// Runs an operation and frees all that it held, however it ends. Besides the operation's result it
// may return a message, fail (no answer), true (interrupted) or false (unfit argument).
Obj RunOperation(Operation operation, Obj arguments, size_t threads, bool verbose);
// Ends the operation unless the status is EDIM_OK.
void Check(Call *call, edim_status status);
// Ends the operation with false unless the condition holds.
void Expect(Call *call, bool condition);
// Ends the operation if the user has pressed Ctrl-C.
void Poll(Call *call);
// An output for a matrix that the call will free.
edim_matrix **Slot(Call *call);
// Frees the latest matrices and buffers, down to these counts.
void ReleaseDownTo(Call *call, int matrixCount, int bufferCount);
// Memory that the call will free.
void *Buffer(Call *call, size_t count, size_t size);

// from_gap.c; arguments count from 1

// Ends the operation unless the argument is a list of rows of integers.
void InspectArgument(Call *call, int position);
// A list of rows, a sparse matrix or the name of a file.
const edim_matrix *MatrixArgument(Call *call, int position);
// A list of those, which ends up in call->listed.
void               ListArgument(Call *call, int position);
edim_integer       IntegerArgument(Call *call, int position);
// A small nonnegative integer, or fail for EDIM_UNKNOWN.
size_t      CountArgument(Call *call, int position);
const char *StringArgument(Call *call, int position);

// to_gap.c

// The first entry.
Obj IntegerToGap(Call *call, const edim_matrix *a);
// The first entry over the second.
Obj QuotientToGap(Call *call, const edim_matrix *a);
// The first row.
Obj ListToGap(Call *call, const edim_matrix *a);
// The same, counted from 1 instead of 0.
Obj PositionsToGap(Call *call, const edim_matrix *a);
Obj MatrixToGap(Call *call, const edim_matrix *a);
// A dense matrix as a list of rows; a sparse one as a record with its sorted entries.
Obj StoredToGap(Call *call, const edim_matrix *a);
// A place for the library's output of this number, which OutputsToGap will convert.
edim_matrix **Output(Call *call, int index, Converter convert);
// A flag for each row of b. OutputsToGap will put fail in place of the rows that are not solved.
bool *SolvedFlags(Call *call, const edim_matrix *b);
// The call's fractions, its one output, or the list of them.
Obj OutputsToGap(Call *call);

// signals.c

enum { HOST_SIGNALS = 2 };

// The handlers of a program that embeds GAP, while they are replaced.
typedef struct {
    struct sigaction actions[HOST_SIGNALS];
    bool             replaced[HOST_SIGNALS];
} HostHandlers;

// Looks for such a program, when the module is loaded.
void FindHost(void);
// From now on its signals are only noted.
void DeferSignals(HostHandlers *host);
// The set of the noted signals, with a bit for each.
unsigned DeferredSignals(void);
// Restores the handlers and runs those of the noted signals, which may not return. Gives their set.
unsigned DeliverSignals(const HostHandlers *host);

// operations.c

// Null if there is none of that name.
Operation FindOperation(const char *name);

// entries.c

void ImportConversions(void);
Obj  FuncEDIM_CommonDenominator(Obj self, Obj list);
Obj  FuncEDIM_Elements(Obj self, Obj list, Obj one, Obj modulus);
Obj  FuncEDIM_Numerators(Obj self, Obj list, Obj conductor, Obj scales);
Obj  FuncEDIM_Quotients(Obj self, Obj list, Obj conductor, Obj denominator, Obj scales);
Obj  FuncEDIM_Residues(Obj self, Obj list, Obj one);

// methods.c

void ImportMethods(void);
Obj  FuncEDIM_IsLeftAlone(Obj self, Obj list);
Obj  FuncEDIM_MutableInverseMethod(Obj self, Obj list);
Obj  FuncEDIM_ProductMethod(Obj self, Obj a, Obj b);
Obj  FuncEDIM_SameMutabilityInverseMethod(Obj self, Obj list);

// survey.c

Obj FuncEDIM_EliminationSteps(Obj self, Obj list, Obj reduced, Obj least);
Obj FuncEDIM_GrowingAdditions(Obj self, Obj list);
Obj FuncEDIM_HasIrrationals(Obj self, Obj list);
Obj FuncEDIM_IsMostlyZero(Obj self, Obj list);
Obj FuncEDIM_IsPlainRows(Obj self, Obj list);
Obj FuncEDIM_StartsWithZeroColumn(Obj self, Obj list);

// tiny.c

Obj FuncEDIM_TinyDivisors(Obj self, Obj list);
Obj FuncEDIM_TinyHermite(Obj self, Obj list);
Obj FuncEDIM_TinyIsIntegral(Obj self, Obj list);
Obj FuncEDIM_TinyPPart(Obj self, Obj list, Obj p, Obj rank, Obj exponent);
Obj FuncEDIM_TinyRankOne(Obj self, Obj list);

#endif
