#include "byparts/io/samples/delimited.hpp"

#include <cmath>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/samples/rows.hpp"

namespace byparts::samples {
namespace {

using exact::excerpt;
using exact::fail;

class DelimitedSource : public Source {
  public:
    DelimitedSource(ByteStream bytes, const Dialect& dialect)
        : rows_(std::move(bytes), dialect, notes),
          numbers_(dialect.decimal_comma),
          reads_any_time_(dialect.time_format.has_value()) {
        columns = rows_.layout().columns;
        axis.times = TimeReader(dialect.time_format);
        rows_.for_each_in_head([&](const Cells& cells) {
            for (std::size_t c = 0; c < std::min(cells.size(), columns.size()); ++c) {
                if (columns[c].numeric) numbers_.learn(cells[c]);
            }
        });
        if (rows_.suggests_decimal_comma()) numbers_.assume(/*decimal_comma=*/true);
    }

    bool next(const Selection& selection, double& x, double* values) override {
        if (selection.x && !std::exchange(started_, true) && is_time(*selection.x))
            rows_.for_each_in_head(
                [&](const Cells& cells) { axis.times.learn(time_in(cells, *selection.x)); });
        if (!rows_.next(selection.x.has_value())) return false;
        if (selection.x) x = is_time(*selection.x) ? time(*selection.x) : number(*selection.x, true);
        for (std::size_t k = 0; k < selection.columns.size(); ++k)
            values[k] = number(selection.columns[k], false);
        return true;
    }

    [[nodiscard]] std::string place() const override { return rows_.place(); }

    [[nodiscard]] std::string missing_as(int column) const override {
        if (rows_.cells().empty())
            return columns.size() == 1 ? "the line is empty (--skip-empty passes over such lines)" : "";
        const std::string_view cell = cell_in(rows_.cells(), column);
        return cell.empty() ? "" : "it is " + excerpt(cell);
    }

  private:
    static std::string_view cell_in(const Cells& cells, int column) {
        return static_cast<std::size_t>(column) < cells.size() ? cells[column] : std::string_view();
    }

    [[nodiscard]] bool is_time(int column) const { return reads_any_time_ || columns[column].holds_times; }

    /// A date and a time of day in neighbouring columns are one.
    [[nodiscard]] std::string time_in(const Cells& cells, int column) const {
        const auto is_pair = [&](int first) {
            return first >= 0 && static_cast<std::size_t>(first) + 1 < columns.size() &&
                   columns[first].holds_times && columns[first + 1].holds_times &&
                   cell_in(cells, first).find(':') == std::string_view::npos &&
                   cell_in(cells, first + 1).find(':') <= 2;
        };
        const int first = is_pair(column - 1) ? column - 1 : column;
        return is_pair(first) ? fmt::format("{} {}", cells[first], cells[first + 1])
                              : std::string(cell_in(cells, column));
    }

    double time(int column) {
        const std::string text = time_in(rows_.cells(), column);
        if (marks_missing(text)) return NAN;
        std::optional<double> seconds;
        try {
            seconds = axis.from_time(text);
        } catch (const exact::InputError& error) {
            fail("{}: {}", place(), error.what());
        }
        if (!seconds)
            fail("{}: {} in {} is not a date or time like those before it; --time-format gives its form",
                 place(), excerpt(text), column_label(columns, column));
        return *seconds;
    }

    double number(int column, bool is_position) {
        const std::string_view cell = cell_in(rows_.cells(), column);
        std::string_view plain = cell;
        double value = 0;
        const bool is_number = numbers_.read(plain, value);
        if (is_number && std::isfinite(value)) return is_position ? axis.from_number(plain, value) : value;
        if (marks_missing(cell)) return NAN;
        reject(cell, column, is_number);
    }

    [[noreturn]] void reject(std::string_view cell, int column, bool is_number) const {
        const std::string label = column_label(columns, column);
        if (is_number) fail("{}: {} in {} is not finite in double precision", place(), excerpt(cell), label);
        if (!NumberReader::could_be_number(cell))
            fail("{}: {} in {} is not a number", place(), excerpt(cell), label);
        fail(
            "{}: the decimal mark of {} in {} is in doubt; a file has one, set by --decimal-comma or "
            "--no-decimal-comma",
            place(), excerpt(cell), label);
    }

    RowReader rows_;
    NumberReader numbers_;
    bool reads_any_time_;
    bool started_ = false;
};

}  // namespace

std::unique_ptr<Source> open_delimited(ByteStream bytes, const Dialect& dialect) {
    return std::make_unique<DelimitedSource>(std::move(bytes), dialect);
}

}  // namespace byparts::samples
