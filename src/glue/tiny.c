// The Hermite form and the divisors of a tiny matrix, which take less time than starting an operation does.

#include "glue.h"

// In src/ffi/bases.rs.
enum { TINY = 64 };
bool   edim_gap_tiny_hermite(int64_t words[TINY], size_t rows, size_t cols);
size_t edim_gap_tiny_divisors(int64_t words[TINY], size_t rows, size_t cols);

// The number of columns, or 0 unless these are few and equally long rows of small integers.
static size_t ReadWords(Obj list, int64_t *words)
{
    size_t rows = IS_PLIST(list) ? LEN_PLIST(list) : 0, cols = 0;
    for (size_t i = 1; i <= rows; i++) {
        Obj row = ELM_PLIST(list, i);
        if (!row || !IS_PLIST(row) || (i > 1 && (size_t)LEN_PLIST(row) != cols))
            return 0;
        cols = LEN_PLIST(row);
        if (cols > TINY || rows * cols > TINY)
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
    int64_t words[TINY] = {0};
    size_t  cols = ReadWords(list, words), rows = cols ? LEN_PLIST(list) : 0;
    if (!cols || !edim_gap_tiny_hermite(words, rows, cols))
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
    int64_t words[TINY] = {0};
    size_t  cols = ReadWords(list, words);
    size_t  rank = cols ? edim_gap_tiny_divisors(words, LEN_PLIST(list), cols) : EDIM_UNKNOWN;
    if (rank == EDIM_UNKNOWN)
        return Fail;
    Obj divisors = NEW_PLIST(T_PLIST, rank);
    for (size_t i = 0; i < rank; i++)
        PushPlist(divisors, ObjInt_Int8(words[i]));
    return divisors;
}
