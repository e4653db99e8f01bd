// The life of one operation: its callbacks, its resources and its ways out.

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "glue.h"

// This clears GAP's flag but leaves its interpreter armed, which breaks at its next statement.
// A host with its own signal handler, such as Sage, only arms the interpreter.
static bool GapIsInterrupted(void)
{
    return SyIsIntr() || STATE(CurrExecStatFuncs) == IntrExecStatFuncs;
}

// `harmless` points to the set of the host's signals that do not stop a call.
static bool GapOrHostIsInterrupted(void *harmless)
{
    return GapIsInterrupted() || (DeferredSignals() & ~*(unsigned *)harmless);
}

// GAP's streams could allocate, so this goes straight to stderr.
static void Report(void *data, const char *phase, double done, double secondsLeft)
{
    (void)data;
    int percent = (int)(100 * done);
    if (secondsLeft < 0)
        fprintf(stderr, "#I  EDIM: %s, %d%% done\n", phase, percent);
    else
        fprintf(stderr, "#I  EDIM: %s, %d%% done, %.0f s left\n", phase, percent, secondsLeft);
}

// The library is never on the stack here, since no callback comes this way.
static _Noreturn void Leave(Call *call, Obj result, const char *message)
{
    call->earlyResult = result;
    call->message = message;
    _longjmp(call->exit, 1);
}

void Check(Call *call, edim_status status)
{
    if (status == EDIM_NO_ANSWER)
        Leave(call, Fail, NULL);
    if (status == EDIM_CANCELLED)
        Leave(call, True, NULL);
    if (status != EDIM_OK)
        Leave(call, NULL, edim_error_message());
}

void Expect(Call *call, bool condition)
{
    if (!condition)
        Leave(call, False, NULL);
}

void Poll(Call *call)
{
    if (call->options.cancel(call->options.data))
        Leave(call, True, NULL);
}

edim_matrix **Slot(Call *call)
{
    Expect(call, call->matrixCount < MOST_RESOURCES);
    return &call->matrices[call->matrixCount++];
}

void *Buffer(Call *call, size_t count, size_t size)
{
    Expect(call, call->bufferCount < MOST_RESOURCES);
    // Counts are lengths of lists or dimensions, so the product cannot overflow.
    Check(call, edim_require_memory(count * size));
    void *buffer = malloc(count * size + 1);
    if (!buffer)
        Leave(call, NULL, "not enough memory");
    return call->buffers[call->bufferCount++] = buffer;
}

void ReleaseDownTo(Call *call, int matrixCount, int bufferCount)
{
    while (call->matrixCount > matrixCount) {
        edim_matrix_free(call->matrices[--call->matrixCount]);
        call->matrices[call->matrixCount] = NULL;
    }
    while (call->bufferCount > bufferCount)
        free(call->buffers[--call->bufferCount]);
}

static void Release(Call *call)
{
    for (size_t i = 0; i < call->listedCount; i++)
        edim_matrix_free(call->listed[i]);
    ReleaseDownTo(call, 0, 0);
    edim_fractions_free(call->fractions);
}

// Each setjmp has a function to itself, so that no local variable changes after it.
static Obj RunUntilLeft(Operation operation, Call *call)
{
    if (_setjmp(call->exit))
        return call->earlyResult;
    return operation(call);
}

// An error that GAP raises while the result is built leaves by longjmp.
static Obj RunAndRelease(Operation operation, Call *call, const HostHandlers *host)
{
    Obj volatile result = NULL;
    GAP_TRY
    {
        result = RunUntilLeft(operation, call);
    }
    GAP_CATCH
    {
        Release(call);
        DeliverSignals(host);
        GAP_THROW();
    }
    Release(call);
    return result;
}

// glibc keeps freed memory for later, where GAP's workspace cannot use it.
static void ReturnMemoryToSystem(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static Obj Attempt(Operation operation, Obj arguments, edim_options options)
{
    Call         call = {.arguments = arguments, .options = options};
    time_t       start = time(NULL);
    HostHandlers host;
    DeferSignals(&host);
    Obj result = RunAndRelease(operation, &call, &host);
    if (result == True || call.message || time(NULL) - start > 1)
        ReturnMemoryToSystem();
    unsigned delivered = DeliverSignals(&host);
    if (delivered && result == True && !GapIsInterrupted()) {
        // The signal was not meant to stop us, and may be a timer's. The next of its kind has to wait.
        *(unsigned *)options.data |= delivered;
        return Attempt(operation, arguments, options);
    }
    return call.message ? MakeImmString(call.message) : result;
}

Obj RunOperation(Operation operation, Obj arguments, size_t threads, bool verbose)
{
    unsigned     harmless = 0;
    edim_options options = {threads, GapOrHostIsInterrupted, verbose ? Report : NULL, &harmless};
    Obj          result = Attempt(operation, arguments, options);
    for (const char *note; (note = edim_gap_take_note());)
        CALL_1ARGS(ValGVar(GVarName("EDIM_ShowNote")), MakeImmString(note));
    return result;
}
