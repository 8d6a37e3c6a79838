// Rows of samples from a file, one at a time and in constant memory. See docs/data-files.md.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "byparts/io/samples/axis.hpp"

namespace byparts::samples {

struct Column {
    std::vector<std::string> names;  ///< From the header and the lines beside it; the likeliest first.
    bool numeric = false;
    bool holds_times = false;  ///< Dates, or times of day.
};

/// What the user says about a file.
struct Dialect {
    std::optional<char> delimiter;  ///< ' ' stands for any run of blanks.
    std::optional<bool> decimal_comma;
    std::optional<int> skipped_lines;
    std::optional<bool> header;  ///< Whether the first line of numbers names the columns.
    std::optional<std::string> time_format;
    bool skip_empty = false;       ///< Empty lines are no missing samples, and part no data sets.
    bool skip_comments = false;    ///< A line that starts like a comment is one, whatever it holds.
    bool several_columns = false;  ///< The user names a second column, so 1,5 is not one number.
    bool allows_gaps = false;      ///< A line of empty cells is a row of missing samples.
};

/// The columns to read.
struct Selection {
    std::optional<int> x;
    std::vector<int> columns;
};

class Source {
  public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    /// Gives the next row: its position on `axis`, if x is selected, and the samples. What is missing is NaN.
    /// False at the end. Throws InputError for a value that is neither missing nor a finite number.
    virtual bool next(const Selection& selection, double& x, double* values) = 0;

    /// Where the latest row is, such as "data.csv:17".
    [[nodiscard]] virtual std::string place() const = 0;

    /// What stands in the latest row for a missing value, in words; empty if there is nothing to say.
    [[nodiscard]] virtual std::string missing_as(int column) const = 0;

    std::vector<Column> columns;
    Axis axis;
    std::vector<std::string> notes;  ///< What was passed over.
};

/// Text or NumPy's .npy, whichever the content is; "-" is standard input. Throws InputError.
std::unique_ptr<Source> open_source(const std::string& path, const Dialect& dialect);

/// The column with a name, or with a number counted from 1. Throws InputError.
int find_column(const std::vector<Column>& columns, const std::string& wanted);

/// The first column whose cells or name say that it holds times.
std::optional<int> find_time_column(const std::vector<Column>& columns);

/// Its name, or else its number.
std::string column_label(const std::vector<Column>& columns, int column);

}  // namespace byparts::samples
