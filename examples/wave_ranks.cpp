// The wave equation over MPI ranks: mpirun -n 2 wave_ranks. Each strip must be as thick as its neighbours'
// halos.
#include <mpi.h>

#include "wave.hpp"

namespace {

struct Ranks {
    std::size_t rank;
    std::size_t count;

    static double sum(double x) {
        MPI_Allreduce(MPI_IN_PLACE, &x, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
        return x;
    }

    /// Each rank says how many rows it wants, and then gets them.
    void fill_halo(double* values, const byparts::Block& block, std::size_t row_length) const {
        const int below = rank > 0 ? static_cast<int>(rank) - 1 : MPI_PROC_NULL;
        const int above = rank + 1 < count ? static_cast<int>(rank) + 1 : MPI_PROC_NULL;
        double* const first = values + block.before * row_length;
        double* const end = first + block.size * row_length;
        for (const bool upward : {true, false}) {
            const int from = upward ? below : above;
            const int to = upward ? above : below;
            const auto wanted = static_cast<int>((upward ? block.before : block.after) * row_length);
            int asked = 0;
            MPI_Sendrecv(&wanted, 1, MPI_INT, from, 0, &asked, 1, MPI_INT, to, 0, MPI_COMM_WORLD,
                         MPI_STATUS_IGNORE);
            if (asked > end - first) MPI_Abort(MPI_COMM_WORLD, 2);
            MPI_Sendrecv(upward ? end - asked : first, asked, MPI_DOUBLE, to, 1, upward ? values : end,
                         wanted, MPI_DOUBLE, from, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        }
    }
};

}  // namespace

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    int rank = 0;
    int count = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    report(Ranks{static_cast<std::size_t>(rank), static_cast<std::size_t>(count)});
    MPI_Finalize();
}
