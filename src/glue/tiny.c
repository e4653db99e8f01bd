// Questions about a tiny matrix, which take less time than starting an operation does.

#include <stdlib.h>

#include "glue.h"

// With more entries, an operation's own reading is quicker.
enum { MOST_LENT = 400 };
// A proof for so many entries of so many limbs is over before anyone could press Ctrl-C.
enum { MOST_PROVEN = 4096, MOST_PROVEN_LIMBS = 64 };

// The number of entries, or 0 unless these are equally long rows with at `most` so many.
static size_t CountEntries(Obj list, size_t most)
{
    size_t rows = IS_PLIST(list) ? LEN_PLIST(list) : 0;
    if (rows == 0 || rows > most || FuncEDIM_IsPlainRows(NULL, list) != True)
        return 0;
    size_t cols = LEN_PLIST(ELM_PLIST(list, 1));
    return cols <= most / rows ? rows * cols : 0;
}

// Lends the entries of such rows, and says whether all are integers. Each gets one of the `limbs`.
static bool BorrowAll(Obj list, edim_integer *entries, uint64_t *limbs)
{
    for (Int i = 1; i <= LEN_PLIST(list); i++) {
        Obj row = ELM_PLIST(list, i);
        for (Int j = 1, cols = LEN_PLIST(row); j <= cols; j++) {
            Obj entry = ELM_PLIST(row, j);
            if (!entry || !IS_INT(entry))
                return false;
            *entries++ = Borrow(entry, limbs++);
        }
    }
    return true;
}

// The number of columns, or 0 unless these are few and equally long rows of small integers.
static size_t ReadWords(Obj list, int64_t *words)
{
    size_t rows = IS_PLIST(list) ? LEN_PLIST(list) : 0, cols = 0;
    for (size_t i = 1; i <= rows; i++) {
        Obj row = ELM_PLIST(list, i);
        if (!row || !IS_PLIST(row) || (i > 1 && (size_t)LEN_PLIST(row) != cols))
            return 0;
        cols = LEN_PLIST(row);
        if (cols > EDIM_GAP_TINY || rows * cols > EDIM_GAP_TINY)
            return 0;
        for (size_t j = 1; j <= cols; j++) {
            Obj entry = ELM_PLIST(row, j);
            if (!IS_INTOBJ(entry))
                return 0;
            *words++ = INT_INTOBJ(entry);
        }
    }
    return cols;
}

// Fail unless the matrix and its form both consist of small integers.
Obj FuncEDIM_TinyHermite(Obj self, Obj list)
{
    (void)self;
    int64_t words[EDIM_GAP_TINY] = {0};
    size_t  cols = ReadWords(list, words), rows = cols ? LEN_PLIST(list) : 0;
    if (!cols || !edim_gap_tiny_hermite(&words, rows, cols))
        return Fail;
    Obj form = NEW_PLIST(T_PLIST, rows);
    for (size_t i = 0; i < rows; i++) {
        Obj row = NEW_PLIST(T_PLIST_CYC, cols);
        SET_LEN_PLIST(row, cols);
        for (size_t j = 0; j < cols; j++) {
            int64_t word = words[i * cols + j];
            if (word < INT_INTOBJ_MIN || word > INT_INTOBJ_MAX)
                return Fail;
            SET_ELM_PLIST(row, j + 1, INTOBJ_INT(word));
        }
        PushPlist(form, row);
    }
    return form;
}

// Fail unless the matrix consists of small integers, and its divisors are words.
Obj FuncEDIM_TinyDivisors(Obj self, Obj list)
{
    (void)self;
    int64_t words[EDIM_GAP_TINY] = {0};
    size_t  cols = ReadWords(list, words);
    size_t  rank = cols ? edim_gap_tiny_divisors(&words, LEN_PLIST(list), cols) : EDIM_UNKNOWN;
    if (rank == EDIM_UNKNOWN)
        return Fail;
    Obj divisors = NEW_PLIST(T_PLIST, rank);
    for (size_t i = 0; i < rank; i++)
        PushPlist(divisors, ObjInt_Int8(words[i]));
    return divisors;
}

// True only for a matrix of integers that has rank one. False tells nothing.
Obj FuncEDIM_TinyRankOne(Obj self, Obj list)
{
    (void)self;
    size_t        len = CountEntries(list, MOST_PROVEN);
    edim_integer *entries = len ? malloc(len * (sizeof *entries + sizeof(uint64_t))) : NULL;
    bool          isTiny = entries && BorrowAll(list, entries, (uint64_t *)(entries + len));
    for (size_t k = 0; isTiny && k < len; k++)
        isTiny = labs(entries[k].size) <= MOST_PROVEN_LIMBS;
    bool proven = isTiny && edim_gap_tiny_rank_one(entries, len, len / LEN_PLIST(list));
    free(entries);
    return proven ? True : False;
}

// Whether this is a matrix of integers with a few entries.
Obj FuncEDIM_TinyIsIntegral(Obj self, Obj list)
{
    (void)self;
    edim_integer entries[MOST_LENT];
    uint64_t     limbs[MOST_LENT];
    return CountEntries(list, MOST_LENT) && BorrowAll(list, entries, limbs) ? True : False;
}

// The p-part, where the rank and the exponent may be fail. False for any doubt, which includes
// unfit arguments and wrong hints.
Obj FuncEDIM_TinyPPart(Obj self, Obj list, Obj p, Obj rank, Obj exponent)
{
    (void)self;
    edim_integer entries[MOST_LENT];
    uint64_t     limbs[MOST_LENT];
    size_t       len = CountEntries(list, MOST_LENT), counts[3], part[EDIM_GAP_TINY], partLen;
    const Obj    numbers[3] = {p, rank, exponent};
    for (int k = 0; k < 3; k++) {
        if (numbers[k] != Fail && !IS_NONNEG_INTOBJ(numbers[k]))
            return False;
        counts[k] = numbers[k] == Fail ? EDIM_UNKNOWN : (size_t)INT_INTOBJ(numbers[k]);
    }
    if (!len || !BorrowAll(list, entries, limbs) ||
        !edim_gap_tiny_p_part(entries, len, len / LEN_PLIST(list), counts[0], counts[1], counts[2],
                              &part, &partLen))
        return False;
    Obj result = NEW_PLIST(T_PLIST, partLen);
    for (size_t i = 0; i < partLen; i++)
        PushPlist(result, INTOBJ_INT(part[i]));
    return result;
}
