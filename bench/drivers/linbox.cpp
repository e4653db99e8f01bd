// LinBox: linbox INPUT (2-part | divisors | sparse-divisors | sparse-ranks P...)

#include "driver.h"

#include <linbox/linbox-config.h>

#include <linbox/solutions/rank.h>
#include <linbox/solutions/smith-form.h>
#include <linbox/vector/blas-vector.h>
// Needs the headers above, and does not include them.
#include <linbox/algorithms/smith-form-valence.h>

using namespace LinBox;
using Integers = Givaro::ZRing<Integer>;

const char *const library = "LinBox " __LINBOX_VERSION;

template <class Matrix> void fill_dense(Matrix &matrix, const Input &a)
{
    typename Matrix::Element entry;
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.cols; j++)
            matrix.setEntry(i, j, matrix.field().init(entry, int64_t(a(i, j))));
}

template <class Matrix> void fill_sparse(Matrix &matrix, const Input &a)
{
    typename Matrix::Element entry;
    for (size_t i = 0; i < a.numbers.size(); i += 3)
        matrix.setEntry(a.numbers[i] - 1, a.numbers[i + 1] - 1,
                        matrix.field().init(entry, int64_t(a.numbers[i + 2])));
}

template <class List> void print_nonzero(const List &divisors)
{
    std::vector<Integer> nonzero;
    for (const auto &divisor : divisors)
        if (divisor != 0)
            nonzero.push_back(abs(divisor));
    print_list(nonzero);
}

void two_part(const Input &a)
{
    Local2_32 ring;
    BlasMatrix<Local2_32> matrix(ring, a.rows, a.cols);
    std::list<Local2_32::Element> powers;
    serve([&] { fill_dense(matrix, a), powers.clear(); },
          [&] { SmithFormLocal<Local2_32>()(powers, matrix, ring); },
          [&] {
              std::vector<size_t> counts;
              for (uint64_t power = 2; counts.empty() || counts.back() > 0; power *= 2)
                  counts.push_back(std::count_if(powers.begin(), powers.end(), [&](auto divisor) {
                      return divisor != 0 && divisor % power == 0;
                  }));
              print_list(counts);
          });
}

void dense_divisors(const Input &a)
{
    Integers ring;
    BlasMatrix<Integers> matrix(ring, a.rows, a.cols);
    BlasVector<Integers> divisors(ring, std::min(a.rows, a.cols));
    serve([&] { fill_dense(matrix, a); }, [&] { smithForm(divisors, matrix); },
          [&] { print_nonzero(divisors); });
}

void sparse_divisors(const Input &a, const std::string &path)
{
    // The valence method reads the matrix from a file again for each prime.
    std::ofstream file(path);
    file << a.rows << ' ' << a.cols << " M\n";
    for (size_t i = 0; i < a.numbers.size(); i++)
        file << a.numbers[i] << (i % 3 == 2 ? '\n' : ' ');
    file << "0 0 0" << std::endl;

    Integers ring;
    SparseMatrix<Integers> matrix(ring, a.rows, a.cols);
    fill_sparse(matrix, a);
    std::vector<Integer> divisors;
    serve([&] { divisors.clear(); }, [&] { smithValence(divisors, matrix, path); },
          [&] { print_nonzero(divisors); });
}

void sparse_ranks(const Input &a, char **primes)
{
    std::vector<size_t> ranks;
    serve([&] { ranks.clear(); },
          [&] {
              for (char **p = primes; *p; p++) {
                  using Field = Givaro::Modular<double>;
                  Field field(std::atol(*p));
                  GaussDomain<Field>::Matrix matrix(field, a.rows, a.cols);
                  fill_sparse(matrix, a);
                  GaussDomain<Field>(field).rankInPlace(ranks.emplace_back(), matrix);
              }
          },
          [&] { print_list(ranks); });
}

int main(int, char **argv)
{
    Input a(argv[1]);
    std::string task = argv[2];
    if (task == "2-part")
        two_part(a);
    else if (task == "divisors")
        dense_divisors(a);
    else if (task == "sparse-divisors")
        sparse_divisors(a, std::string(argv[1]) + ".sms");
    else
        sparse_ranks(a, argv + 3);
}
