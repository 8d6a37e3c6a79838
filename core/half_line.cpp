#include "byparts/core/half_line.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::exact {

int least_corner(const HalfLine<Rational>& a) {
    const int shift = a.from()->density;
    for (int i = a.corner() - 1; i >= 0; --i) {
        const int later = i + a.period();
        for (int j = -shift; j < std::max(a.end(i), a.end(later)); ++j) {
            if (a(i, j) != a(later, j + shift)) return i + 1;
        }
    }
    return 0;
}

RationalMatrix on_grid(const HalfLine<Rational>& left, const HalfLine<Rational>& right, int sign, int n,
                       std::optional<int> split) {
    RationalMatrix matrix = zero_matrix(n, n);
    const int from_left = split.value_or(n - n / 2);
    for (int i = 0; i < from_left; ++i) {
        for (int j = left.first(i); j < std::min(left.end(i), n); ++j) matrix[i][j] = left(i, j);
    }
    for (int i = 0; i < n - from_left; ++i) {
        for (int j = right.first(i); j < std::min(right.end(i), n); ++j)
            matrix[n - 1 - i][n - 1 - j] = sign * right(i, j);
    }
    return matrix;
}

}  // namespace byparts::exact
