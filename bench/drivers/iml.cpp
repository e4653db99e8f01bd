// IML: iml INPUT (solve | inverse)

#include "driver.h"

#include <gmpxx.h>
extern "C" {
#include <iml.h>
}

const char *const library = "IML";

int main(int, char **argv)
{
    Input a(argv[1]);
    bool inverse = std::string(argv[2]) == "inverse";
    size_t n = a.rows, sides = inverse ? n : 1;
    std::vector<mpz_class> b(sides * n), numerators(sides * n);
    mpz_class denominator;
    for (size_t i = 0; i < n; i++)
        b[inverse ? i * n + i : i] = inverse ? 1 : i + 1;

    auto array = [](std::vector<mpz_class> &list) { return reinterpret_cast<mpz_t *>(list.data()); };
    serve([] {},
          [&] {
              nonsingSolvMM(LeftSolu, n, sides, a.numbers.data(), array(b), array(numerators),
                            denominator.get_mpz_t());
          },
          [&] {
              std::vector<mpz_class> x(n);
              for (size_t i = 0; i < sides; i++)
                  for (size_t j = 0; j < n; j++)
                      x[j] += (i + 1) * numerators[i * n + j];
              std::cout << '[';
              print_list(x);
              std::cout << ',' << denominator << ']';
          });
}
