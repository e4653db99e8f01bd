// Results as mutable plain lists. Every function here may start a garbage collection.

#include "glue.h"

// What GAP needs for a bag beyond its contents: a header and a master pointer.
enum { BAG_BYTES = 3 * sizeof(Obj) };

// Unchecked, GAP would grow until the system kills it.
static void RequireMemory(Call *call, const edim_matrix *a, size_t bytesPerEntry)
{
    size_t rowBytes = BAG_BYTES + 2 * sizeof(Obj) + edim_matrix_cols(a) * bytesPerEntry;
    size_t limbBytes = edim_matrix_large_limbs(a) * sizeof(UInt);
    // The matrix is in memory, so its count of entries is far from overflowing this.
    Check(call, edim_require_memory(edim_matrix_rows(a) * rowBytes + limbBytes));
}

static Obj Entry(Call *call, const edim_matrix *a, size_t row, size_t col)
{
    ptrdiff_t size;
    Check(call, edim_matrix_get(a, row, col, NULL, 0, &size));
    size_t count = size < 0 ? -size : size;
    if (count <= 1) {
        uint64_t limb = 0;
        Check(call, edim_matrix_get(a, row, col, &limb, 1, &size));
        return MakeObjInt((const UInt *)&limb, size);
    }
    Obj integer = NewBag(size < 0 ? T_INTNEG : T_INTPOS, count * sizeof(UInt));
    Check(call, edim_matrix_get(a, row, col, (uint64_t *)ADDR_INT(integer), count, &size));
    return integer;
}

Obj IntegerToGap(Call *call, const edim_matrix *a)
{
    return Entry(call, a, 0, 0);
}

Obj QuotientToGap(Call *call, const edim_matrix *a)
{
    Obj numerator = Entry(call, a, 0, 0);
    Obj denominator = Entry(call, a, 0, 1);
    return QUO(numerator, denominator);
}

static bool FitsSmall(int64_t word)
{
    return INT_INTOBJ_MIN <= word && word <= INT_INTOBJ_MAX;
}

static bool AllFitSmall(const int64_t *words, size_t count)
{
    uint64_t bits = 0;
    for (size_t j = 0; j < count; j++)
        bits |= words[j] < 0 ? ~words[j] : words[j];
    return bits <= INT_INTOBJ_MAX;
}

// `words` has room for a row.
static Obj Row(Call *call, const edim_matrix *a, size_t i, int64_t *words)
{
    size_t cols = edim_matrix_cols(a);
    Obj    row = NewList(T_PLIST_CYC, cols);
    Poll(call);
    Check(call, edim_gap_copy_row(a, i, words));
    if (AllFitSmall(words, cols)) {
        Obj *entries = BASE_PTR_PLIST(row);
        for (size_t j = 0; j < cols; j++)
            entries[j] = INTOBJ_INT(words[j]);
        return row;
    }
    for (size_t j = 0; j < cols; j++) {
        if (FitsSmall(words[j])) {
            SET_ELM_PLIST(row, j + 1, INTOBJ_INT(words[j]));
            continue;
        }
        Store(row, j, Entry(call, a, i, j));
        Poll(call);
    }
    return row;
}

static int64_t *RoomForRow(Call *call, const edim_matrix *a)
{
    return Buffer(call, edim_matrix_rows(a) ? edim_matrix_cols(a) : 0, sizeof(int64_t));
}

Obj ListToGap(Call *call, const edim_matrix *a)
{
    Expect(call, edim_matrix_rows(a) > 0);
    RequireMemory(call, a, sizeof(Obj));
    return Row(call, a, 0, RoomForRow(call, a));
}

Obj PositionsToGap(Call *call, const edim_matrix *a)
{
    Obj list = ListToGap(call, a);
    for (Int j = 1; j <= LEN_PLIST(list); j++)
        SET_ELM_PLIST(list, j, INTOBJ_INT(INT_INTOBJ(ELM_PLIST(list, j)) + 1));
    return list;
}

Obj MatrixToGap(Call *call, const edim_matrix *a)
{
    RequireMemory(call, a, sizeof(Obj));
    size_t   count = edim_matrix_rows(a);
    int64_t *words = RoomForRow(call, a);
    Obj      rows = NewList(T_PLIST, count);
    for (size_t i = 0; i < count; i++)
        Store(rows, i, Row(call, a, i, words));
    return rows;
}

// The rows, columns and values of the entries of a sparse matrix, as three lists.
static Obj EntriesToGap(Call *call, const edim_matrix *a)
{
    size_t count = edim_gap_count_short(a, NR_SMALL_INT_BITS);
    if (count == EDIM_UNKNOWN) {
        edim_matrix **entries = Slot(call);
        Check(call, edim_matrix_entries(&call->options, a, 1, entries));
        return MatrixToGap(call, *entries);
    }
    Check(call, edim_require_memory(3 * count * sizeof(Obj)));
    Obj lists = NewList(T_PLIST, 3);
    for (size_t which = 0; which < 3; which++) {
        // A list only in the end, so that making the others does not have GAP scan this one.
        Obj list = NewBag(T_DATOBJ, (count + 1) * sizeof(Obj));
        for (size_t first = 0; first < count; first += EDIM_GAP_PORTION) {
            int64_t words[EDIM_GAP_PORTION];
            edim_gap_copy_short(a, which, first, &words);
            Obj *entries = ADDR_OBJ(list) + 1 + first;
            for (size_t k = 0; k < EDIM_GAP_PORTION && first + k < count; k++)
                entries[k] = INTOBJ_INT(words[k]);
            Poll(call);
        }
        Store(lists, which, list);
    }
    for (Int which = 1; which <= 3; which++) {
        RetypeBag(ELM_PLIST(lists, which), count ? T_PLIST_CYC : T_PLIST_EMPTY);
        SET_LEN_PLIST(ELM_PLIST(lists, which), count);
    }
    return lists;
}

Obj StoredToGap(Call *call, const edim_matrix *a)
{
    if (!edim_matrix_is_sparse(a))
        return MatrixToGap(call, a);
    Obj lists = EntriesToGap(call, a);
    Obj record = NEW_PREC(3);
    AssPRec(record, RNamName("rows"), INTOBJ_INT(edim_matrix_rows(a)));
    AssPRec(record, RNamName("cols"), INTOBJ_INT(edim_matrix_cols(a)));
    AssPRec(record, RNamName("entries"), lists);
    return record;
}

// The fractions are in lowest terms, so they need no gcd, and they share their denominators.
static Obj FractionsToGap(Call *call, const edim_fractions *x)
{
    const edim_matrix *numerators = edim_fractions_numerators(x);
    const uint32_t    *index = edim_fractions_indices(x);
    RequireMemory(call, numerators, 3 * sizeof(Obj) + BAG_BYTES);
    Obj denominators = ListToGap(call, edim_fractions_denominators(x));
    Obj rows = MatrixToGap(call, numerators);
    for (Int i = 1; i <= LEN_PLIST(rows); i++) {
        Obj row = ELM_PLIST(rows, i);
        for (Int j = 1; j <= LEN_PLIST(row); j++) {
            Obj denominator = ELM_PLIST(denominators, 1 + (Int)*index++);
            if (denominator == INTOBJ_INT(1))
                continue;
            Obj fraction = NewBag(T_RAT, 2 * sizeof(Obj));
            SET_NUM_RAT(fraction, ELM_PLIST(row, j));
            SET_DEN_RAT(fraction, denominator);
            Store(row, j - 1, fraction);
        }
        Poll(call);
    }
    return rows;
}

edim_matrix **Output(Call *call, int index, Converter convert)
{
    call->outputs[index].convert = convert;
    return call->outputs[index].matrix = Slot(call);
}

bool *SolvedFlags(Call *call, const edim_matrix *b)
{
    return call->solved = Buffer(call, edim_matrix_rows(b), sizeof(bool));
}

static Obj Converted(Call *call, int index)
{
    return call->outputs[index].convert(call, *call->outputs[index].matrix);
}

Obj OutputsToGap(Call *call)
{
    if (call->outputs[1].convert) {
        Obj list = NewEmptyPlist();
        for (int i = 0; i < MOST_OUTPUTS && call->outputs[i].convert; i++)
            AddPlist(list, Converted(call, i));
        return list;
    }
    Obj result = call->fractions ? FractionsToGap(call, call->fractions) : Converted(call, 0);
    for (Int i = 0; call->solved && i < LEN_PLIST(result); i++) {
        if (!call->solved[i])
            Store(result, i, Fail);
    }
    return result;
}
