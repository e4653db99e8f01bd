// Quick looks at a matrix, by which gap/library.gi decides whether to leave it to GAP's library.
// In GAP code they would take longer than the library does on a sparse or small matrix.

#include <stdlib.h>

#include "glue.h"

// Counting stops here, where the engine has long won.
enum { MOST_ADDITIONS_PER_ROW = 32 };

// Where a matrix may be nonzero, with a bit for each entry.
typedef struct {
    size_t     words;      // in a row
    uint64_t  *heads;      // the columns that have a pivot
    uint64_t **pivotRows;  // for each of those
} Pattern;

static size_t Limbs(Obj integer)
{
    return IS_INTOBJ(integer) ? 0 : SIZE_INT(integer);
}

// Sets the bits of the nonzero entries and adds up their limbs. False unless all are rational.
static bool Mark(Obj row, uint64_t *bits, size_t *limbs)
{
    const Obj *entries = CONST_ADDR_OBJ(row) + 1;
    for (size_t j = 0, cols = LEN_PLIST(row); j < cols; j++) {
        Obj x = entries[j];
        if (x == INTOBJ_INT(0))
            continue;
        bits[j / 64] |= 1ULL << j % 64;
        if (IS_INTOBJ(x))
            continue;
        if (x && TNUM_OBJ(x) == T_RAT)
            *limbs += 1 + Limbs(NUM_RAT(x)) + Limbs(DEN_RAT(x));
        else if (x && IS_INT(x))
            *limbs += Limbs(x);
        else
            return false;
    }
    return true;
}

// Clears the heads from a row, as if nothing else cancelled. Returns how many there were.
static size_t Reduce(const Pattern *pattern, uint64_t *row)
{
    size_t additions = 0;
    for (size_t w = 0; w < pattern->words; w++) {
        for (uint64_t hits; (hits = row[w] & pattern->heads[w]); additions++) {
            const uint64_t *pivotRow = pattern->pivotRows[64 * w + __builtin_ctzll(hits)];
            row[w] ^= hits & -hits;
            for (size_t k = w; k < pattern->words; k++)
                row[k] |= pivotRow[k];
        }
    }
    return additions;
}

// Makes the first entry of a reduced row a head, and keeps the others as its pivot row.
static void TakePivot(Pattern *pattern, uint64_t *row)
{
    for (size_t w = 0; w < pattern->words; w++) {
        if (row[w]) {
            pattern->pivotRows[64 * w + __builtin_ctzll(row[w])] = row;
            pattern->heads[w] |= row[w] & -row[w];
            row[w] &= row[w] - 1;
            return;
        }
    }
}

// Whether the row consists of small integers, and stays so when divided by its first nonzero one.
static bool StaysSmall(Obj row)
{
    Int pivot = 0;
    for (Int j = 1; j <= LEN_PLIST(row); j++) {
        Obj x = ELM_PLIST(row, j);
        if (!IS_INTOBJ(x))
            return false;
        if (!pivot)
            pivot = INT_INTOBJ(x);
        else if (x != INTOBJ_INT(0) && INT_INTOBJ(x) % pivot)
            return false;
    }
    return true;
}

// Fail unless this is a plain list of equally long plain lists of rationals. Otherwise a record:
// `forward` row additions lead to an echelon form and `backward` more to the reduced one, judging
// by the zeros alone; `limbs` is the length of all entries that are not small integers;
// `grows` says that the first pivot already leads beyond those.
Obj FuncEDIM_Survey(Obj self, Obj list)
{
    if (FuncEDIM_IsPlainRows(self, list) != True || LEN_PLIST(list) == 0)
        return Fail;
    size_t rows = LEN_PLIST(list), cols = LEN_PLIST(ELM_PLIST(list, 1)), words = cols / 64 + 1;
    size_t most = MOST_ADDITIONS_PER_ROW * rows, forward = 0, backward = 0, limbs = 0;
    Pattern pattern = {words, calloc((rows + 1) * words, sizeof(uint64_t)),
                       calloc(cols + 1, sizeof(uint64_t *))};
    bool    fit = pattern.heads && pattern.pivotRows;
    for (size_t i = 1; fit && i <= rows; i++) {
        uint64_t *row = pattern.heads + i * words;
        fit = Mark(ELM_PLIST(list, i), row, &limbs);
        if (forward < most) {
            forward += Reduce(&pattern, row);
            TakePivot(&pattern, row);
        }
    }
    for (size_t j = 0; fit && j < cols && backward < most; j++) {
        if (pattern.pivotRows[j])
            backward += Reduce(&pattern, pattern.pivotRows[j]);
    }
    free(pattern.heads);
    free(pattern.pivotRows);
    if (!fit)
        return Fail;
    Obj survey = NEW_PREC(4);
    AssPRec(survey, RNamName("forward"), INTOBJ_INT(forward));
    AssPRec(survey, RNamName("backward"), INTOBJ_INT(backward));
    AssPRec(survey, RNamName("limbs"), INTOBJ_INT(limbs));
    AssPRec(survey, RNamName("grows"), StaysSmall(ELM_PLIST(list, 1)) ? False : True);
    return survey;
}

// Whether this is a plain list of equally long plain lists.
Obj FuncEDIM_IsPlainRows(Obj self, Obj list)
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

// The least common denominator of the fractions in a plain list.
Obj FuncEDIM_CommonDenominator(Obj self, Obj list)
{
    (void)self;
    Obj lcm = INTOBJ_INT(1);
    for (Int j = 1; IS_PLIST(list) && j <= LEN_PLIST(list); j++) {
        Obj x = ELM_PLIST(list, j);
        if (x && TNUM_OBJ(x) == T_RAT && ModInt(lcm, DEN_RAT(x)) != INTOBJ_INT(0))
            lcm = LcmInt(lcm, DEN_RAT(x));
    }
    return lcm;
}
