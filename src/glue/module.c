// Registration with GAP. Loading a saved workspace runs InitKernel again, which restores all state.

#include "glue.h"

static Obj FuncEDIM_Engine(Obj self, Obj name, Obj arguments, Obj threads, Obj verbose)
{
    (void)self;
    Operation operation = IS_STRING_REP(name) ? FindOperation(CONST_CSTR_STRING(name)) : NULL;
    if (!operation || !IS_PLIST(arguments) || !IS_NONNEG_INTOBJ(threads))
        return False;
    return RunOperation(operation, arguments, INT_INTOBJ(threads), verbose == True);
}

static StructGVarFunc Functions[] = {
    GVAR_FUNC_4ARGS(EDIM_Engine, name, arguments, threads, verbose),
    GVAR_FUNC_1ARGS(EDIM_CommonDenominator, list),
    GVAR_FUNC_3ARGS(EDIM_Elements, list, one, modulus),
    GVAR_FUNC_3ARGS(EDIM_EliminationSteps, list, reduced, least),
    GVAR_FUNC_1ARGS(EDIM_GrowingAdditions, list),
    GVAR_FUNC_1ARGS(EDIM_HasIrrationals, list),
    GVAR_FUNC_1ARGS(EDIM_IsLeftAlone, list),
    GVAR_FUNC_1ARGS(EDIM_IsMostlyZero, list),
    GVAR_FUNC_1ARGS(EDIM_IsPlainRows, list),
    GVAR_FUNC_1ARGS(EDIM_MutableInverseMethod, list),
    GVAR_FUNC_3ARGS(EDIM_Numerators, list, conductor, scales),
    GVAR_FUNC_2ARGS(EDIM_ProductMethod, a, b),
    GVAR_FUNC_4ARGS(EDIM_Quotients, list, conductor, denominator, scales),
    GVAR_FUNC_2ARGS(EDIM_Residues, list, one),
    GVAR_FUNC_1ARGS(EDIM_SameMutabilityInverseMethod, list),
    GVAR_FUNC_1ARGS(EDIM_StartsWithZeroColumn, list),
    GVAR_FUNC_1ARGS(EDIM_TinyDivisors, list),
    GVAR_FUNC_1ARGS(EDIM_TinyHermite, list),
    GVAR_FUNC_1ARGS(EDIM_TinyIsIntegral, list),
    GVAR_FUNC_4ARGS(EDIM_TinyPPart, list, p, rank, exponent),
    GVAR_FUNC_1ARGS(EDIM_TinyRankOne, list),
    {0},
};

static Int InitKernel(StructInitInfo *module)
{
    (void)module;
    edim_gap_start();
    FindHost();
    ImportConversions();
    ImportMethods();
    InitHdlrFuncsFromTable(Functions);
    return 0;
}

static Int InitLibrary(StructInitInfo *module)
{
    (void)module;
    InitGVarFuncsFromTable(Functions);
    return 0;
}

// GAP looks for this name, and the module exports no other.
StructInitInfo *Init__Dynamic(void)
{
    static StructInitInfo module = {
        .type = MODULE_DYNAMIC,
        .name = "ediv",
        .initKernel = InitKernel,
        .initLibrary = InitLibrary,
    };
    return &module;
}
