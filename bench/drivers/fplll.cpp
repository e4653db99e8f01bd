// fplll: fplll INPUT (lll [TIMES] | lll-gram)

#include "driver.h"

#include <algorithm>
#include <fplll.h>
#include <sstream>

const char *const library = "fplll";

int main(int argc, char **argv)
{
    std::ifstream file(argv[1]);
    std::string text(std::istreambuf_iterator<char>(file), {});
    std::replace_if(text.begin(), text.end(), [](char c) { return c != '-' && !isdigit(c); }, ' ');
    std::istringstream numbers(text);
    int rows, cols, times = argc > 3 ? std::atoi(argv[3]) : 1;
    numbers >> rows >> cols;
    fplll::ZZ_mat<mpz_t> a(rows, cols), b, none;
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < cols; j++)
            numbers >> a[i][j];

    auto reduce = [&] {
        b = a;
        if (std::string(argv[2]) == "lll")
            return void(fplll::lll_reduction(b));
        using Integer = fplll::Z_NR<mpz_t>;
        using Float = fplll::FP_NR<double>;
        fplll::MatGSOGram<Integer, Float> gso(b, none, none, fplll::GSO_INT_GRAM);
        fplll::LLLReduction<Integer, Float>(gso, 0.99, 0.51, 0).lll();
        gso.symmetrize_g();
    };
    serve([] {},
          [&] {
              for (int i = 0; i < times; i++)
                  reduce();
          },
          [&] {
              for (int i = 0; i < rows; i++)
                  for (int j = 0; j < cols; j++)
                      std::cout << (j ? "," : i ? "],[" : "[[") << b[i][j];
              std::cout << "]]";
          });
}
