// What the C++ drivers share. The protocol is described in ../measure.py.

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

extern "C" char *openblas_get_corename();
extern "C" int openblas_get_num_threads();

// Each driver defines this as the name and version of its library.
extern const char *const library;

// The first line of an input file, and the numbers after it: entries by rows, or triples.
struct Input {
    size_t rows, cols;
    std::vector<long> numbers;

    explicit Input(const char *path)
    {
        std::ifstream file(path);
        for (std::string line; std::getline(file, line);)
            for (char *at = line.data(); *at;)
                if (*at == '-' || isdigit(*at))
                    numbers.push_back(std::strtol(at, &at, 10));
                else
                    at++;
        rows = numbers.at(0);
        cols = numbers.at(1);
        numbers.erase(numbers.begin(), numbers.begin() + 2);
    }

    long operator()(size_t row, size_t col) const { return numbers[row * cols + col]; }
};

template <class List> void print_list(const List &list)
{
    const char *separator = "";
    std::cout << '[';
    for (const auto &item : list) {
        std::cout << separator << item;
        separator = ",";
    }
    std::cout << ']';
}

using Step = std::function<void()>;

// Only `call` is timed. `prepare` comes before each call, which may destroy its input.
inline void serve(Step prepare, Step call, Step print_answer)
{
    std::cout << "@ " << library << ", OpenBLAS kernels " << openblas_get_corename() << ", threads "
              << openblas_get_num_threads() << std::endl;
    for (std::string command; std::getline(std::cin, command) && command == "Run();";) {
        prepare();
        auto start = std::chrono::steady_clock::now();
        call();
        std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;
        std::cout << "\n@ " << elapsed.count() << std::endl;
    }
    std::cout << "@ ";
    print_answer();
    std::cout << std::endl;
}
