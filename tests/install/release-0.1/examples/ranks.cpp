// A line split over MPI ranks: mpirun -n 2 ranks. Each rank holds its own nodes and a halo.
#include <mpi.h>

#include <array>
#include <byparts/quadrature.hpp>
#include <byparts/tables/diag_3_6.hpp>
#include <cmath>
#include <cstdio>
#include <vector>

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    int rank = 0;
    int ranks = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    const auto& table = byparts::tables::diag_3_6;
    const std::size_t total = 201;
    const double h = 1.0 / (total - 1);
    const std::size_t first = total * rank / ranks;
    const byparts::Block block =
        byparts::with_halo(table, {first, total * (rank + 1) / ranks - first, total});

    // A solver would fill the halo from its neighbours.
    std::vector<double> u;
    for (std::size_t i = block.offset - block.before; i < block.end() + block.after; ++i)
        u.push_back(std::exp(static_cast<double>(i) * h));
    const std::vector<double> slope = byparts::derivative(table, u, h, block);

    std::array<double, 2> integrals{byparts::integrate(table, u, h, block),
                                    byparts::integrate(table, slope, h, {block.offset, block.size, total})};
    MPI_Allreduce(MPI_IN_PLACE, integrals.data(), 2, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    if (rank == 0)
        std::printf("%d ranks: u gives %.12f, and u' gives %.12f\n", ranks, integrals[0], integrals[1]);
    MPI_Finalize();
}
