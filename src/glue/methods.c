// The first halves of the methods for products and inverses. Matrix groups make millions of tiny ones,
// and would feel even one statement of GAP code.

#include <stdlib.h>

#include "glue.h"

static Obj HasCrossovers, Product, MutableInverse, SameMutabilityInverse;

void ImportMethods(void)
{
    InitCopyGVar("EDIM_HasCrossovers", &HasCrossovers);
    InitFopyGVar("EDIM_ProductForLibrary", &Product);
    InitFopyGVar("EDIM_MutableInverse", &MutableInverse);
    InitFopyGVar("EDIM_SameMutabilityInverse", &SameMutabilityInverse);
}

// Null unless the matrix starts with a plain row that has one.
static Obj FirstEntry(Obj list)
{
    Obj row = IS_PLIST(list) && LEN_PLIST(list) > 0 ? ELM_PLIST(list, 1) : NULL;
    return row && IS_PLIST(row) && LEN_PLIST(row) > 0 ? ELM_PLIST(row, 1) : NULL;
}

// GAP compresses the matrices over fields of up to 256 elements, and is fast there.
static bool IsOutOfReach(Obj entry)
{
    return !entry || (IS_FFE(entry) && (SIZE_FF(FLD_FFE(entry)) <= 256 || DEGR_FF(FLD_FFE(entry)) > 1));
}

// Whether a row starts with an integer that makes fractions, or has a long number or cyclotomic.
static bool IsLaborious(Obj row, bool mayMakeFractions)
{
    enum { LONG_CYCLOTOMIC_BYTES = 80 };
    for (Int j = 1; j <= LEN_PLIST(row); j++) {
        Obj x = ELM_PLIST(row, j);
        if (x && TNUM_OBJ(x) == T_RAT)
            x = DEN_RAT(x);
        else if (mayMakeFractions && j == 1 && x && IS_INTOBJ(x) && labs(INT_INTOBJ(x)) > 3)
            return true;
        if (x && (IS_LARGEINT(x) || (TNUM_OBJ(x) == T_CYC && SIZE_OBJ(x) > LONG_CYCLOTOMIC_BYTES)))
            return true;
    }
    return false;
}

// Whether a glance shows that an elimination is the library's.
static bool IsLeftAlone(Obj list)
{
    enum { MOST_TINY = 6 };
    Obj first = FirstEntry(list);
    if (IsOutOfReach(first) || HasCrossovers != True)
        return IsOutOfReach(first);
    Int rows = LEN_PLIST(list);
    Obj row = ELM_PLIST(list, 1);
    return rows < 4 || (rows <= MOST_TINY && LEN_PLIST(row) <= MOST_TINY && !IsLaborious(row, rows > 4));
}

Obj FuncEDIM_IsLeftAlone(Obj self, Obj list)
{
    (void)self;
    return IsLeftAlone(list) ? True : False;
}

Obj FuncEDIM_MutableInverseMethod(Obj self, Obj list)
{
    (void)self;
    return IsLeftAlone(list) ? TRY_NEXT_METHOD : CALL_1ARGS(MutableInverse, list);
}

Obj FuncEDIM_SameMutabilityInverseMethod(Obj self, Obj list)
{
    (void)self;
    return IsLeftAlone(list) ? TRY_NEXT_METHOD : CALL_1ARGS(SameMutabilityInverse, list);
}

// What an average row holds, by a few of them.
typedef struct {
    double cols, nonzeros;
    double surcharge;    // the nanoseconds that a nonzero entry adds to a step on small integers
    double limbs;        // of the longest integer that is not small
    bool   isIrrational;
} Sample;

static double Surcharge(Obj x)
{
    if (IS_INTOBJ(x))    // a product of two long ones is no longer small
        return (UInt)(INT_INTOBJ(x) + (1 << 28)) >> 29 ? 30 : 0;
    if (IS_FFE(x))
        return 0.5;
    if (IS_LARGEINT(x))
        return 30 + SIZE_INT(x) * (SIZE_INT(x) / 4.0);
    return (TNUM_OBJ(x) == T_RAT ? 80 : 100) + SIZE_OBJ(x) / 2.0;
}

static Sample TakeSample(Obj list)
{
    Int    rows = LEN_PLIST(list), count = rows < 32 ? 2 : 4;
    Sample sample = {0};
    for (Int k = 0; k < count; k++) {
        Obj row = ELM_PLIST(list, 1 + (2 * k + 1) * rows / (2 * count));
        for (Int j = row && IS_PLIST(row) ? LEN_PLIST(row) : 0; j > 0; j--) {
            Obj x = ELM_PLIST(row, j);
            sample.cols += 1.0 / count;
            // The library multiplies by the zeros of a large ring too.
            if (!x || x == INTOBJ_INT(0) || (IS_FFE(x) && VAL_FFE(x) == 0))
                continue;
            sample.nonzeros += 1.0 / count;
            sample.surcharge += Surcharge(x) / count;
            sample.isIrrational |= TNUM_OBJ(x) == T_CYC;
            if (IS_LARGEINT(x) && SIZE_INT(x) > sample.limbs)
                sample.limbs = SIZE_INT(x);
        }
    }
    sample.surcharge /= sample.nonzeros + 0.01;
    return sample;
}

// Hands on the predicted nanoseconds of the library, if they exceed ours.
Obj FuncEDIM_ProductMethod(Obj self, Obj a, Obj b)
{
    (void)self;
    enum { MOST_TINY = 6 * 6, CALL_NANOS = 9000, CYCLOTOMIC_CALL_NANOS = 150000 };
    if (!IS_PLIST(a) || !IS_PLIST(b) || (HasCrossovers == True && LEN_PLIST(a) * LEN_PLIST(b) <= MOST_TINY)
        || IsOutOfReach(FirstEntry(a)) || IsOutOfReach(FirstEntry(b)))
        return TRY_NEXT_METHOD;
    Sample left = TakeSample(a), right = TakeSample(b);
    double rows = LEN_PLIST(a), depth = LEN_PLIST(b), surcharge = left.surcharge + right.surcharge;
    double library = rows * left.nonzeros * (right.cols + right.nonzeros * (1.5 + surcharge));
    // The engine treats all integers as if they were the longest.
    double limbs = left.limbs + right.limbs, entries = depth * (rows + right.cols) + rows * right.cols;
    double converting = 4 + (limbs ? limbs * (20 + limbs / 3) : surcharge * 0.7);
    double call = left.isIrrational || right.isIrrational ? CYCLOTOMIC_CALL_NANOS : CALL_NANOS;
    double ours = call + entries * converting + rows * depth * right.cols * (0.04 + limbs / 4);
    if (HasCrossovers == True && library < 1.5 * ours)
        return TRY_NEXT_METHOD;
    return CALL_3ARGS(Product, a, b, INTOBJ_INT(library < 1e17 ? (Int)library : (Int)1e17));
}
