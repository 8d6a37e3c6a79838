// The wave equation in one process.
#include "wave.hpp"

namespace {

struct Alone {
    std::size_t rank = 0;
    std::size_t count = 1;

    static double sum(double x) { return x; }
    static void fill_halo(const double* /*values*/, const byparts::Block& /*block*/,
                          std::size_t /*row_length*/) {}
};

}  // namespace

int main() { report(Alone()); }
