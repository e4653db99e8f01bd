// Questions about a tiny matrix, which take less time than starting an operation does.

#include <stdlib.h>

#include "glue.h"

// In src/ffi/gap_tiny.rs.
enum { TINY = 64 };
bool   edim_gap_tiny_hermite(int64_t words[TINY], size_t rows, size_t cols);
size_t edim_gap_tiny_divisors(int64_t words[TINY], size_t rows, size_t cols);
bool   edim_gap_tiny_rank_one(const edim_integer *entries, size_t len, size_t cols);

// A proof for so many entries is over before anyone could press Ctrl-C.
enum { MOST_PROVEN = 4096 };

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

// True only for a matrix of integers that has rank one. False tells nothing.
Obj FuncEDIM_TinyRankOne(Obj self, Obj list)
{
    if (FuncEDIM_IsPlainRows(self, list) != True || LEN_PLIST(list) == 0)
        return False;
    size_t rows = LEN_PLIST(list), cols = LEN_PLIST(ELM_PLIST(list, 1));
    if (cols == 0 || cols > MOST_PROVEN / rows)
        return False;
    size_t        len = rows * cols, count = 0;
    edim_integer *entries = malloc(len * (sizeof *entries + sizeof(uint64_t)));
    if (!entries)
        return False;
    uint64_t *limbs = (uint64_t *)(entries + len);
    for (size_t i = 1; i <= rows; i++) {
        const Obj *row = CONST_ADDR_OBJ(ELM_PLIST(list, i)) + 1;
        for (size_t j = 0; j < cols && row[j] && IS_INT(row[j]); j++, count++)
            entries[count] = Borrow(row[j], &limbs[count]);
    }
    bool proven = count == len && edim_gap_tiny_rank_one(entries, len, cols);
    free(entries);
    return proven ? True : False;
}
