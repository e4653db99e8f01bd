// Registration with GAP. The module keeps no state, so a saved workspace needs nothing restored.

#include "glue.h"

static Obj FuncEDIM_Engine(Obj self, Obj name, Obj arguments, Obj threads, Obj verbose)
{
    (void)self;
    Operation operation = IS_STRING_REP(name) ? FindOperation(CONST_CSTR_STRING(name)) : NULL;
    if (!operation || !IS_PLIST(arguments) || !IS_NONNEG_INTOBJ(threads))
        return False;
    return RunOperation(operation, arguments, INT_INTOBJ(threads), verbose == True);
}

// Whether this is a plain list of equally long plain lists. In GAP code, that test takes longer
// than most operations on a small matrix.
static Obj FuncEDIM_IsPlainRows(Obj self, Obj list)
{
    (void)self;
    if (!IS_PLIST(list))
        return False;
    for (Int i = 1; i <= LEN_PLIST(list); i++) {
        Obj row = ELM_PLIST(list, i);
        if (!row || !IS_PLIST(row) || LEN_PLIST(row) != LEN_PLIST(ELM_PLIST(list, 1)))
            return False;
    }
    return True;
}

static StructGVarFunc Functions[] = {
    GVAR_FUNC_4ARGS(EDIM_Engine, name, arguments, threads, verbose),
    GVAR_FUNC_1ARGS(EDIM_IsPlainRows, list),
    {0},
};

static Int InitKernel(StructInitInfo *module)
{
    (void)module;
    InitHdlrFuncsFromTable(Functions);
    return 0;
}

static Int InitLibrary(StructInitInfo *module)
{
    (void)module;
    InitGVarFuncsFromTable(Functions);
    return 0;
}

// src/ffi/gap.rs exports this under the name that GAP looks for.
StructInitInfo *edim_gap_module(void)
{
    static StructInitInfo module = {
        .type = MODULE_DYNAMIC,
        .name = "ediv",
        .initKernel = InitKernel,
        .initLibrary = InitLibrary,
    };
    return &module;
}
