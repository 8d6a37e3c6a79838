// Integrals on any nodes. Each interval is integrated by the polynomial through the nodes around it.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace byparts::integration {

inline constexpr int most_local_points = 8;

/// The integral from a to b of the polynomial through some nodes, as weights on them.
struct Piece {
    Piece(std::span<const double> x, std::size_t interval, int most_points, double a, double b);

    [[nodiscard]] double apply(std::span<const double> u) const;

    std::size_t first = 0;
    int points = 0;
    std::array<double, most_local_points> weights{};
};

/// The pieces of all intervals. Where their sum would give a node a weight of the wrong sign, those that
/// cause it take fewer points, down to the trapezoid rule; so positive samples have a positive integral.
std::vector<Piece> positive_pieces(std::span<const double> x, int most_points);

/// An estimate of the error, from samples first to last - 1: how far each lies from the polynomial through so
/// many neighbours, times the length that it stands for. Infinite for two samples.
double unexplained_area(std::span<const double> x, std::span<const double> u, int neighbours,
                        std::size_t first, std::size_t last);

/// The same on nodes 0, 1, 2, ..., without the samples at the ends. The number of neighbours is even.
double unexplained_sum(std::span<const double> u, int neighbours);

/// The integral from a to b, which lie among the nodes in their direction, and need not be nodes. It has the
/// sign of the samples, if those nearby agree on one.
double integral_between(std::span<const double> x, std::span<const double> u, int most_points, double a,
                        double b);

}  // namespace byparts::integration
