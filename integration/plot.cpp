#include "byparts/integration/plot.hpp"

#include <array>
#include <cmath>
#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/io/encoding.hpp"

namespace byparts::integration {
namespace {

constexpr double top = 44;
constexpr double bottom = 384;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array<std::string_view, 7> colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                  "#E69F00", "#56B4E9", "#000000"};

/// From values to pixels.
struct Axis {
    double low;
    double high;
    double from;
    double to;

    double operator()(double value) const { return from + (to - from) * (value - low) / (high - low); }
};

std::string escaped(const std::string& text) {
    std::string result;
    for (const char c : exact::decode_text(exact::one_line(text), "a name"))
        result += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
    return result;
}

std::string label(double x, double y, std::string_view anchor, const std::string& markup,
                  std::string_view attributes = "") {
    return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'{}>{}</text>\n", x, y, anchor, attributes,
                       markup);
}

std::string point(double x, double y) { return fmt::format("{:.1f},{:.1f} ", x, y); }

std::string polyline(const std::string& points, std::string_view colour, std::string_view attributes = "") {
    return fmt::format("<polyline points='{}' fill='none' stroke='{}'{}/>\n", points, colour, attributes);
}

std::string frame(const Axis& x, const std::string& title, const std::string& x_name,
                  const std::string& y_name, double y_name_at) {
    return fmt::format("<rect x='{}' y='{}' width='{}' height='{}' fill='none' stroke='#444'/>\n", x.from,
                       top, x.to - x.from, bottom - top) +
           label((x.from + x.to) / 2, top - 14, "middle", escaped(title), " font-size='15'") +
           label((x.from + x.to) / 2, bottom + 38, "middle", x_name) +
           label(-(top + bottom) / 2, y_name_at, "middle", y_name, " transform='rotate(-90)'");
}

std::string series(const Convergence& result, std::size_t index, const Axis& x, const Axis& y) {
    const std::string_view colour = colours.at(index % colours.size());
    const std::string style = fmt::format(
        " stroke-width='2'{}",
        index >= colours.size() || result.name.starts_with("jacobian ") ? " stroke-dasharray='6 4'" : "");
    std::string points;
    std::string marks;
    for (std::size_t k = 0; k < result.errors.size(); ++k) {
        if (!std::isnormal(result.errors[k])) continue;
        const double across = x(std::log2(result.work.empty() ? result.intervals[k] : result.work[k]));
        const double down = y(std::log10(std::abs(result.errors[k])));
        points += point(across, down);
        marks += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='3.5' fill='{}'/>\n", across, down, colour);
    }
    const double line = bottom + 64 + 20 * static_cast<double>(index);
    const std::vector<double> rates = result.rates();
    const std::string rate = rates.empty() || !std::isfinite(rates.back()) || !result.work.empty()
                                 ? ""
                                 : fmt::format(" (last rate {:.2f})", rates.back());
    return polyline(points, colour, style) + marks +
           polyline(point(x.from, line - 4) + point(x.from + 30, line - 4), colour, style) +
           label(x.from + 38, line, "start", escaped(result.name) + rate);
}

/// 1, 3, 10, 30 and so on.
std::set<double> round_values(double low, double high) {
    std::set<double> values;
    for (int exponent = 0; exponent < 12; ++exponent) {
        for (const double value : {std::pow(10, exponent), 3 * std::pow(10, exponent)}) {
            if (low <= value && value <= high) values.insert(value);
        }
    }
    return values;
}

std::string error_panel(const std::string& title, const std::vector<Convergence>& results) {
    const bool by_work = !results.front().work.empty();
    std::set<double> efforts;
    std::set<double> sizes;
    for (const Convergence& result : results) {
        if (!by_work) efforts.insert(result.intervals.begin(), result.intervals.end());
        efforts.insert(result.work.begin(), result.work.end());
        for (const double error : result.errors) {
            if (std::isnormal(error)) sizes.insert(std::log10(std::abs(error)));
        }
    }
    if (sizes.empty()) sizes.insert(0);
    const auto low = static_cast<int>(std::floor(*sizes.begin()));
    const int high = static_cast<int>(std::floor(*sizes.rbegin())) + 1;
    const Axis x{std::log2(*efforts.begin()) - 0.25, std::log2(*efforts.rbegin()) + 0.25, 80, 500};
    const Axis y{static_cast<double>(low), static_cast<double>(high), bottom, top};
    std::string svg;
    for (int power = high; power >= low; power -= (high - low + 9) / 10) {
        svg += polyline(point(x.from, y(power)) + point(x.to, y(power)), "#e4e4e4");
        svg += label(x.from - 8, y(power) + 4, "end",
                     fmt::format("10<tspan dy='-6' font-size='10'>{}{}</tspan>", power < 0 ? "&#8722;" : "",
                                 std::abs(power)));
    }
    for (const double n : by_work ? round_values(*efforts.begin(), *efforts.rbegin()) : efforts) {
        const double across = x(std::log2(n));
        svg += polyline(point(across, top) + point(across, bottom), "#e4e4e4") +
               label(across, bottom + 18, "middle", fmt::format("{:.0f}", n));
    }
    for (std::size_t k = 0; k < results.size(); ++k) svg += series(results[k], k, x, y);
    return svg + frame(x, title, by_work ? "work: nodes times steps" : "intervals",
                       by_work ? "error of the wave" : "|exact &#8722; computed|", 24);
}

std::string grid_panel() {
    constexpr int cells = 16;
    const Axis x{1.05, 2.55, 580, 920};
    const Axis y{0.35, 1.85, bottom, top};
    std::string svg;
    for (int line = 0; line < 2 * (cells + 1); ++line) {
        const int index = line / 2;
        const double fixed = static_cast<double>(index) / cells;
        std::string points;
        for (int k = 0; k <= cells; ++k) {
            const double along = static_cast<double>(k) / cells;
            const auto [across, up] = line % 2 == 0 ? domain_point(fixed, along) : domain_point(along, fixed);
            points += point(x(across), y(up));
        }
        svg += polyline(points, "#333", index % cells == 0 ? " stroke-width='1.6'" : " stroke-width='0.6'");
    }
    for (const double tick : {0.5, 1.0, 1.5})
        svg += label(x(tick + 1), bottom + 18, "middle", fmt::format("{:.1f}", tick + 1)) +
               label(x.from - 8, y(tick) + 4, "end", fmt::format("{:.1f}", tick));
    return svg + frame(x, fmt::format("The grid at {} intervals", cells), "x", "y", x.from - 38);
}

}  // namespace

std::string convergence_svg(const std::string& title, const std::vector<Convergence>& results,
                            bool with_grid) {
    return fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
        "font-family='sans-serif' font-size='13'>\n"
        "<title>{2}</title>\n<rect width='{0}' height='{1}' fill='white'/>\n{3}{4}</svg>\n",
        with_grid ? 940 : 520, bottom + 60 + 20 * static_cast<double>(results.size()), escaped(title),
        error_panel(title, results), with_grid ? grid_panel() : "");
}

}  // namespace byparts::integration
