// A kernel module that treats SIGALRM as Sage before August 2025 treats it and Ctrl-C: during
// HostCall(f) the handler leaves by siglongjmp, and the result is fail. At other times it returns.

#include <setjmp.h>
#include <signal.h>

#include "gap_all.h"

static sigjmp_buf            start;
static volatile sig_atomic_t isInCall;

static void Jump(int number)
{
    if (isInCall)
        siglongjmp(start, number);
}

static Obj FuncHostCall(Obj self, Obj function)
{
    Obj volatile result = Fail, variables = STATE(CurrLVars);
    GAP_TRY
    {
        if (sigsetjmp(start, 1) == 0) {
            isInCall = 1;
            result = CALL_0ARGS(function);
        }
    }
    isInCall = 0;
    SWITCH_TO_OLD_LVARS(variables);
    return result;
}

static StructGVarFunc Functions[] = {GVAR_FUNC_1ARGS(HostCall, function), {0}};

static Int Install(StructInitInfo *module)
{
    InitHdlrFuncsFromTable(Functions);
    InitGVarFuncsFromTable(Functions);
    signal(SIGALRM, Jump);
    return 0;
}

StructInitInfo *Init__Dynamic(void)
{
    static StructInitInfo module = {.type = MODULE_DYNAMIC, .name = "host", .initLibrary = Install};
    return &module;
}
