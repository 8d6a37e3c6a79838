#include "byparts/integration/inspection.hpp"

namespace byparts::integration {

bool Inspection::is_usual_marker(double u) {
    // Nines; the ends of the 16-bit integers; the fill values of netCDF, climate models and instruments.
    constexpr std::array markers{999.0,   999.25,     999.9,   999.99,  9999.0,     9999.9,    9999.99,
                                 32767.0, 32768.0,    65535.0, 99999.0, 999999.0,   9999999.0, 1e20,
                                 1e30,    9.96921e36, 9.9e37,  9.91e37, 3.402823e38};
    const auto* const near = std::lower_bound(markers.begin(), markers.end(), std::abs(u) * (1 - 2e-7));
    return near != markers.end() && *near <= std::abs(u) * (1 + 2e-7);
}

int Inspection::sign() const {
    const double marker = marker_.value_or(0);
    return std::min(lowest_, marker) >= 0 ? 1 : std::max(highest_, marker) <= 0 ? -1 : 0;
}

std::optional<double> Inspection::likely_marker() const {
    if (!marker_ || lowest_ > highest_) return std::nullopt;
    const double outside = std::max(lowest_ - *marker_, *marker_ - highest_);
    return outside > std::min(highest_ - lowest_, std::abs(*marker_) / 2) && outside > std::abs(*marker_) / 20
               ? marker_
               : std::nullopt;
}

// Equal values do not settle it, since the samples may lie on both sides of an extremum. The curve must also
// bend no more at the joint than it would otherwise.
bool Inspection::repeats_first() const {
    if (count_ < 2 ||
        std::abs(from_end(0) - first_[0]) >
            1e-3 * std::abs(first_[1] - first_[0]) + 1e-9 * std::max(std::abs(lowest_), std::abs(highest_)))
        return false;
    if (count_ < first_.size()) return true;
    const auto roughness = [&](std::size_t skipped) {
        const std::array v{from_end(skipped + 2),
                           from_end(skipped + 1),
                           from_end(skipped),
                           first_[0],
                           first_[1],
                           first_[2],
                           first_[3]};
        double sum = 0;
        for (std::size_t k = 0; k + 4 < v.size(); ++k)
            sum += std::abs(v[k] - 4 * v[k + 1] + 6 * v[k + 2] - 4 * v[k + 3] + v[k + 4]);
        return sum;
    };
    return roughness(1) <= roughness(0);
}

bool Inspection::jumps_at_wrap() const {
    if (count_ < 2 * first_.size()) return false;
    double beside = 0;
    for (std::size_t k = 1; k < first_.size(); ++k)
        beside =
            std::max({beside, std::abs(first_[k] - first_[k - 1]), std::abs(from_end(k) - from_end(k - 1))});
    return std::abs(from_end(0) - first_[0]) > 4 * beside;
}

}  // namespace byparts::integration
