#include "byparts/integration/local_rule.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace byparts::integration {

Piece::Piece(std::span<const double> x, std::size_t interval, int most_points, double a, double b)
    : points(static_cast<int>(std::min<std::size_t>(most_points, x.size()))) {
    const auto count = static_cast<std::size_t>(points);
    first = std::min(interval - std::min(interval, (count - 1) / 2), x.size() - count);
    // In units of the interval and about its middle, t^k has the mean 1 / (k + 1) for even k.
    const double middle = a + (b - a) / 2;
    std::array<double, most_local_points> t{};
    std::array<double, most_local_points> moments{};
    for (std::size_t k = 0; k < count; ++k) {
        t[k] = 2 * (x[first + k] - middle) / (b - a);
        moments[k] = k % 2 == 0 ? (b - a) / static_cast<double>(k + 1) : 0;
    }
    // Björck and Pereyra's solution of the Vandermonde system.
    for (std::size_t k = 0; k + 1 < count; ++k) {
        for (std::size_t i = count - 1; i > k; --i) moments[i] -= t[k] * moments[i - 1];
    }
    for (std::size_t k = count - 1; k-- > 0;) {
        for (std::size_t i = k + 1; i < count; ++i) moments[i] /= t[i] - t[i - k - 1];
        for (std::size_t i = k; i + 1 < count; ++i) moments[i] -= moments[i + 1];
    }
    weights = moments;
}

double Piece::apply(std::span<const double> u) const {
    return std::inner_product(weights.begin(), weights.begin() + points,
                              u.begin() + static_cast<std::ptrdiff_t>(first), 0.0);
}

double unexplained_area(std::span<const double> x, std::span<const double> u, int neighbours,
                        std::size_t first, std::size_t last) {
    if (x.size() < 3) return INFINITY;
    const std::size_t count = std::min<std::size_t>(neighbours + 1, x.size());
    double area = 0;
    for (std::size_t i = first; i < last; ++i) {
        const std::size_t start = std::min(i - std::min(i, count / 2), x.size() - count);
        const double length = (x[std::min(i + 1, x.size() - 1)] - x[i - std::min<std::size_t>(i, 1)]) / 2;
        // The divided difference of the window, times the product of the distances, in units of that length.
        std::array<double, most_local_points + 1> t{};
        for (std::size_t j = 0; j < count; ++j) t[j] = (x[start + j] - x[i]) / length;
        double difference = 0;
        double product = 1;
        for (std::size_t j = 0; j < count; ++j) {
            double distances = 1;
            for (std::size_t k = 0; k < count; ++k) distances *= k == j ? 1 : t[j] - t[k];
            if (start + j == i) product = distances;
            difference += (u[start + j] - u[i]) / distances;
        }
        area += std::abs(length * difference * product);
    }
    return area;
}

double unexplained_sum(std::span<const double> u, int neighbours) {
    std::vector<double> differences(u.begin(), u.end());
    double centre = 1;
    for (int k = 1; k <= neighbours; ++k, differences.pop_back()) {
        for (std::size_t i = 0; i + 1 < differences.size(); ++i)
            differences[i] = differences[i + 1] - differences[i];
        if (2 * k <= neighbours) centre *= (neighbours + 1.0 - k) / k;
    }
    return std::accumulate(differences.begin(), differences.end(), 0.0,
                           [](double sum, double d) { return sum + std::abs(d); }) /
           centre;
}

namespace {

int fewer(int points) { return points - 2 + points % 2; }

/// How much a piece magnifies errors of the samples. On an even grid it is under 6.
double magnification(const Piece& piece, double length) {
    return std::accumulate(piece.weights.begin(), piece.weights.end(), 0.0,
                           [](double sum, double w) { return sum + std::abs(w); }) /
           std::abs(length);
}

Piece stable_piece(std::span<const double> x, std::size_t interval, int most_points, double a, double b,
                   double most_magnification) {
    Piece piece(x, interval, most_points, a, b);
    while (piece.points > 2 && !(magnification(piece, b - a) <= most_magnification))
        piece = {x, interval, fewer(piece.points), a, b};
    return piece;
}

}  // namespace

std::vector<Piece> positive_pieces(std::span<const double> x, int most_points) {
    constexpr double most_magnification = 1e3;  // for the sake of round-off alone
    const double direction = x.back() > x.front() ? 1 : -1;
    std::vector<Piece> pieces;
    for (std::size_t i = 0; i + 1 < x.size(); ++i)
        pieces.push_back(stable_piece(x, i, most_points, x[i], x[i + 1], most_magnification));
    const auto share = [&](const Piece& piece, std::size_t node) {
        return node >= piece.first && node - piece.first < static_cast<std::size_t>(piece.points)
                   ? direction * piece.weights[node - piece.first]
                   : 0;
    };
    for (std::size_t node = 0; node < x.size();) {
        const auto begin = pieces.begin() +
                           static_cast<std::ptrdiff_t>(node - std::min<std::size_t>(node, most_local_points));
        const auto end =
            pieces.begin() + static_cast<std::ptrdiff_t>(std::min(node + most_local_points, pieces.size()));
        if (std::accumulate(begin, end, 0.0,
                            [&](double sum, const Piece& piece) { return sum + share(piece, node); }) >= 0) {
            ++node;
            continue;
        }
        const auto worst = std::min_element(
            begin, end, [&](const Piece& p, const Piece& q) { return share(p, node) < share(q, node); });
        const auto i = static_cast<std::size_t>(worst - pieces.begin());
        node = worst->first;
        *worst = stable_piece(x, i, fewer(worst->points), x[i], x[i + 1], most_magnification);
    }
    return pieces;
}

double integral_between(std::span<const double> x, std::span<const double> u, int most_points, double a,
                        double b) {
    constexpr double most_magnification = 20;
    const double direction = x.back() > x.front() ? 1 : -1;
    double total = 0;
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
        const double from = direction * std::max(direction * a, direction * x[i]);
        const double to = direction * std::min(direction * b, direction * x[i + 1]);
        if (direction * (to - from) <= 0) continue;
        const Piece piece = stable_piece(x, i, most_points, from, to, most_magnification);
        const double value = piece.apply(u);
        const auto near = u.subspan(piece.first, piece.points);
        const bool has_support = std::any_of(near.begin(), near.end(),
                                             [&](double sample) { return sample * (direction * value) > 0; });
        total += has_support ? value : Piece(x, i, 2, from, to).apply(u);
    }
    return total;
}

}  // namespace byparts::integration
