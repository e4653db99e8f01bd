// FFLAS-FFPACK: fflas INPUT rank P

#include "driver.h"

#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>

const char *const library = "FFLAS-FFPACK " __FFLASFFPACK_VERSION;

template <class Element> void rank(const Input &a, long p)
{
    Givaro::ModularBalanced<Element> field(p);
    Element *entries = FFLAS::fflas_new(field, a.rows, a.cols);
    size_t rank = 0;
    serve(
        [&] {
            for (size_t i = 0; i < a.numbers.size(); i++)
                field.init(entries[i], int64_t(a.numbers[i] % p));
        },
        [&] { rank = FFPACK::Rank(field, a.rows, a.cols, entries, a.cols); },
        [&] { std::cout << rank; });
    FFLAS::fflas_delete(entries);
}

int main(int, char **argv)
{
    long p = std::atol(argv[3]);
    // Single precision is its faster choice for primes of a byte.
    (p < 256 ? rank<float> : rank<double>)(Input(argv[1]), p);
}
