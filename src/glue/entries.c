// Rows of fractions, cyclotomics or residues, to and from rows of integers. GAP code calls these row
// by row, so that Ctrl-C can come between. Each returns fail for an entry that it does not know.

#include "glue.h"

#define ONE_OBJ INTOBJ_INT(1)
#define ZERO_OBJ INTOBJ_INT(0)

// GAP's own functions, since its headers do not show how a cyclotomic is stored.
static Obj CoefficientsOfCyclotomic, CyclotomicOfCoefficients;

void ImportConversions(void)
{
    InitFopyGVar("COEFFS_CYC", &CoefficientsOfCyclotomic);
    InitFopyGVar("CycList", &CyclotomicOfCoefficients);
}

static bool IsRational(Obj x)
{
    return x && (IS_INT(x) || TNUM_OBJ(x) == T_RAT);
}

static bool IsCyclotomic(Obj x)
{
    return x && TNUM_OBJ(x) == T_CYC;
}

static Obj NewRow(size_t length, Obj filling)
{
    Obj row = NewList(T_PLIST, length);
    for (size_t j = 1; j <= length; j++)
        SET_ELM_PLIST(row, j, filling);
    return row;
}

static Obj WithDenominators(Obj lcm, Obj list)
{
    Obj last = ONE_OBJ;
    for (Int j = 1; j <= LEN_PLIST(list); j++) {
        Obj x = ELM_PLIST(list, j);
        if (!x || IS_INTOBJ(x))
            continue;
        if (TNUM_OBJ(x) == T_CYC)
            lcm = WithDenominators(lcm, CALL_1ARGS(CoefficientsOfCyclotomic, x));
        else if (TNUM_OBJ(x) == T_RAT && DEN_RAT(x) != last && ModInt(lcm, last = DEN_RAT(x)) != ZERO_OBJ)
            lcm = LcmInt(lcm, last);
    }
    return lcm;
}

// The least common denominator of the fractions and cyclotomics in a plain list.
Obj FuncEDIM_CommonDenominator(Obj self, Obj list)
{
    (void)self;
    return IS_PLIST(list) ? WithDenominators(ONE_OBJ, list) : ONE_OBJ;
}

// A list of positive integers has one for each entry. An integer serves them all.
static Obj ScaleAt(Obj scales, size_t index)
{
    Obj scale = scales;
    if (IS_PLIST(scales))
        scale = index < (size_t)LEN_PLIST(scales) ? ELM_PLIST(scales, index + 1) : NULL;
    return scale && IS_POS_INT(scale) ? scale : NULL;
}

// The denominator of `x` must divide the scale.
static Obj Numerator(Obj x, Obj scale)
{
    if (IS_INT(x))
        return x == ZERO_OBJ ? x : ProdInt(x, scale);
    if (DEN_RAT(x) == scale)
        return NUM_RAT(x);
    Obj factor = QuoInt(scale, DEN_RAT(x));
    return ProdInt(NUM_RAT(x), factor);
}

// For each entry times its scale, the coefficients of the `conductor` powers of a root of unity.
Obj FuncEDIM_Numerators(Obj self, Obj list, Obj conductor, Obj scales)
{
    (void)self;
    if (!IS_PLIST(list) || !IS_POS_INTOBJ(conductor) || INT_INTOBJ(conductor) > MOST_CONDUCTOR)
        return Fail;
    size_t n = INT_INTOBJ(conductor), length = LEN_PLIST(list);
    Obj    row = NewRow(length * n, ZERO_OBJ);
    for (size_t j = 0; j < length; j++) {
        Obj x = ELM_PLIST(list, j + 1), scale = ScaleAt(scales, j);
        if (scale && IsRational(x)) {
            Store(row, j * n, Numerator(x, scale));
            continue;
        }
        if (!scale || !IsCyclotomic(x))
            return Fail;
        x = CALL_1ARGS(CoefficientsOfCyclotomic, x);
        size_t own = LEN_PLIST(x);
        if (n % own)
            return Fail;
        for (size_t e = 0; e < own; e++)
            Store(row, j * n + e * (n / own), Numerator(ELM_PLIST(x, e + 1), scale));
    }
    return row;
}

// `shared` divides the denominator, and holds all that it shares with the numerator.
static Obj Fraction(Obj numerator, Obj denominator, Obj shared)
{
    if (numerator == ZERO_OBJ || denominator == ONE_OBJ)
        return numerator;
    Obj common = shared == ONE_OBJ ? shared : GcdInt(numerator, shared);
    if (common != ONE_OBJ) {
        numerator = QuoInt(numerator, common);
        denominator = QuoInt(denominator, common);
    }
    if (denominator == ONE_OBJ)
        return numerator;
    Obj fraction = NewBag(T_RAT, 2 * sizeof(Obj));
    SET_NUM_RAT(fraction, numerator);
    SET_DEN_RAT(fraction, denominator);
    return fraction;
}

// One long gcd, with the product of the integers, takes the place of one for each.
static Obj SharedWith(Obj denominator, Obj list)
{
    enum { LEAST_LIMBS = 3 };
    if (IS_INTOBJ(denominator) || SIZE_INT(denominator) < LEAST_LIMBS)
        return denominator;
    Obj product = ONE_OBJ;
    for (Int j = 1; j <= LEN_PLIST(list) && product != ZERO_OBJ; j++) {
        Obj x = ELM_PLIST(list, j);
        if (x != ZERO_OBJ && !EqInt(x, denominator))
            product = ModInt(ProdInt(product, x), denominator);
    }
    return GcdInt(product, denominator);
}

// The way back: the entries that `list` stands for, over the `denominator` and their `scales`.
Obj FuncEDIM_Quotients(Obj self, Obj list, Obj conductor, Obj denominator, Obj scales)
{
    (void)self;
    if (!IS_PLIST(list) || !IS_POS_INTOBJ(conductor) || INT_INTOBJ(conductor) > MOST_CONDUCTOR
        || !IS_POS_INT(denominator))
        return Fail;
    for (Int j = 1; j <= LEN_PLIST(list); j++) {
        if (!ELM_PLIST(list, j) || !IS_INT(ELM_PLIST(list, j)))
            return Fail;
    }
    size_t n = INT_INTOBJ(conductor), length = LEN_PLIST(list) / n;
    Obj    row = NewRow(length, ZERO_OBJ), coefficients = NewRow(n, ZERO_OBJ);
    Obj    shared = scales == ONE_OBJ ? SharedWith(denominator, list) : NULL;
    for (size_t j = 0; j < length; j++) {
        Obj scale = ScaleAt(scales, j);
        if (!scale)
            return Fail;
        scale = ProdInt(denominator, scale);
        bool isRational = true;
        for (size_t e = 0; e < n; e++) {
            Obj x = ELM_PLIST(list, j * n + e + 1);
            isRational &= e == 0 || x == ZERO_OBJ;
            Store(coefficients, e, EqInt(x, scale) ? ONE_OBJ : Fraction(x, scale, shared ? shared : scale));
        }
        Store(row, j, isRational ? ELM_PLIST(coefficients, 1) : CALL_1ARGS(CyclotomicOfCoefficients, coefficients));
    }
    return row;
}

// GAP keeps an element of a small field as its logarithm. These tables are for one prime field at a time.
static struct {
    UInt     prime;
    uint32_t residues[1 << 16], logarithms[1 << 16];
} Tables;

// False unless this is an element of a prime field that the tables can hold.
static bool TabulateFieldOf(Obj element)
{
    FF field = FLD_FFE(element);
    if (DEGR_FF(field) != 1 || SIZE_FF(field) > ARRAY_SIZE(Tables.residues))
        return false;
    if (Tables.prime != SIZE_FF(field)) {
        const FFV *successors = SUCC_FF(field);
        Tables.prime = SIZE_FF(field);
        for (UInt residue = 1, value = 1; residue < Tables.prime; residue++, value = successors[value]) {
            Tables.residues[value] = residue;
            Tables.logarithms[residue] = value;
        }
    }
    return true;
}

// An object may have learnt properties since it got this type.
static bool IsOfType(Obj x, Obj type)
{
    if (TNUM_OBJ(x) != T_POSOBJ || SIZE_OBJ(x) < 2 * sizeof(Obj))
        return false;
    Obj own = TYPE_POSOBJ(x);
    return own == type
        || (FAMILY_TYPE(own) == FAMILY_TYPE(type) && IS_SUBSET_FLAGS(FLAGS_TYPE(own), FLAGS_TYPE(type)));
}

// The integers that the entries are residues of. They must be stored as `one` is, and in its ring.
Obj FuncEDIM_Residues(Obj self, Obj list, Obj one)
{
    (void)self;
    if (!IS_PLIST(list) || (IS_FFE(one) ? !TabulateFieldOf(one) : TNUM_OBJ(one) != T_POSOBJ))
        return Fail;
    Obj row = NewList(T_PLIST, LEN_PLIST(list));
    for (Int j = 1; j <= LEN_PLIST(list); j++) {
        Obj x = ELM_PLIST(list, j);
        if (x && IS_FFE(one) && IS_FFE(x) && FLD_FFE(x) == FLD_FFE(one))
            SET_ELM_PLIST(row, j, INTOBJ_INT(Tables.residues[VAL_FFE(x)]));
        else if (x && !IS_FFE(one) && IsOfType(x, TYPE_POSOBJ(one)))
            SET_ELM_PLIST(row, j, CONST_ADDR_OBJ(x)[1]);
        else
            return Fail;
    }
    return row;
}

// The way back, for integers that are smaller in size than the `modulus`.
Obj FuncEDIM_Elements(Obj self, Obj list, Obj one, Obj modulus)
{
    (void)self;
    if (!IS_PLIST(list) || !IS_POS_INT(modulus) || (IS_FFE(one) ? !TabulateFieldOf(one) : TNUM_OBJ(one) != T_POSOBJ))
        return Fail;
    Obj row = NewList(T_PLIST, LEN_PLIST(list));
    for (Int j = 1; j <= LEN_PLIST(list); j++) {
        Obj x = ELM_PLIST(list, j);
        if (x && IS_FFE(one) && IS_INTOBJ(x)) {
            UInt residue = INT_INTOBJ(x) + (INT_INTOBJ(x) < 0 ? Tables.prime : 0);
            if (residue >= Tables.prime)
                return Fail;
            SET_ELM_PLIST(row, j, NEW_FFE(FLD_FFE(one), Tables.logarithms[residue]));
        }
        else if (x && !IS_FFE(one) && IS_INT(x)) {
            Obj residue = IS_NEG_INT(x) ? SumInt(x, modulus) : x, element = NewBag(T_POSOBJ, 2 * sizeof(Obj));
            SET_TYPE_POSOBJ(element, TYPE_POSOBJ(one));
            ADDR_OBJ(element)[1] = residue;
            Store(row, j - 1, element);
        }
        else
            return Fail;
    }
    return row;
}
