#include "byparts/io/samples/numbered_header.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "byparts/io/samples/cells.hpp"

namespace byparts::samples {
namespace {

/// Whether the first value goes on smoothly into the others. In noise nothing shows, and the answer is no.
bool continues(const std::vector<double>& v) {
    double bend = 0;
    double slope = 0;
    for (std::size_t k = 2; k + 1 < std::min<std::size_t>(v.size(), 8); ++k) {
        bend = std::max(bend, std::abs(v[k + 1] - 2 * v[k] + v[k - 1]));
        slope = std::max(slope, std::abs(v[k + 1] - v[k]));
    }
    return v.size() > 3 && bend <= slope && std::abs(v[2] - 2 * v[1] + v[0]) <= 2 * bend + slope / 100;
}

}  // namespace

std::optional<bool> has_numbered_header(const std::vector<std::vector<std::string_view>>& rows) {
    const std::vector<std::string_view>& top = rows.front();
    // The column of the index has no name.
    const std::size_t first = top.size() > 1 && top.front().empty() ? 1 : 0;
    for (std::size_t k = first; k < top.size(); ++k) {
        if (top[k] != std::to_string(k - first)) return false;
    }
    if (top.empty() || rows.size() < 2) return false;
    if (first == 1) return !rows[1].front().empty();

    // pandas writes a whole float as 2.0. A program that writes it as 2 would write a sample 0 as 0 too.
    bool has_fractions = false;
    bool writes_point_zero = false;
    bool all_continue = true;
    for (std::size_t k = 0; k < top.size(); ++k) {
        NumberReader numbers(std::nullopt);
        std::vector<double> values;
        int bare = 0;
        for (const auto& row : rows) {
            std::string_view cell = k < row.size() ? row[k] : "";
            double value = 0;
            if (!numbers.read(cell, value)) continue;
            values.push_back(value);
            bare += cell.find_first_of(".e") == std::string_view::npos ? 1 : 0;
            writes_point_zero = writes_point_zero || cell.ends_with(".0");
        }
        const bool whole_column = bare == static_cast<int>(values.size());
        if (bare > 1 && !whole_column) return false;
        has_fractions = has_fractions || !whole_column;
        all_continue = all_continue && continues(values);
    }
    // Among integers, only a first column that counts from the second line on gives a header away.
    if (!has_fractions)
        return rows.size() > 3 && top.size() > 1 && rows[1][0] == "0" && rows[2][0] == "1" &&
                       rows[3][0] == "2"
                   ? std::nullopt
                   : std::optional(false);
    if (all_continue && !writes_point_zero) return false;
    return writes_point_zero && !all_continue ? std::optional(true) : std::nullopt;
}

}  // namespace byparts::samples
