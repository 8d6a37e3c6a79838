// Rows of samples from a file, one at a time and in constant memory. See docs/data-files.md.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace byparts::samples {

struct Column {
    std::vector<std::string> names;  ///< From the header and the lines beside it; the likeliest first.
    bool numeric = false;
};

/// What the user says about a text file.
struct Dialect {
    std::optional<char> delimiter;  ///< ' ' stands for any run of blanks.
    std::optional<bool> decimal_comma;
    std::optional<int> skipped_lines;
    bool skip_empty = false;       ///< An empty line in a single column is not a missing sample.
    bool several_columns = false;  ///< The user names a second column, so 1,5 is not one number.
};

/// The most digits with which a value was printed: after the decimal mark, and from the first that is not 0.
struct Digits {
    int places = -400;
    int significant = 0;
};

class Source {
  public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    /// Gives the values of the `wanted` columns in the next row, and widens `digits`, if given, to those of
    /// the first of them. False at the end. Throws InputError for a value that is missing or not a finite
    /// number.
    virtual bool next(const std::vector<int>& wanted, double* values, Digits* digits) = 0;

    /// Where the latest row is, such as "data.csv:17".
    [[nodiscard]] virtual std::string place() const = 0;

    std::vector<Column> columns;
    std::vector<std::string> notes;  ///< What was passed over.
};

/// Text or NumPy's .npy, whichever the content is; "-" is standard input. Throws InputError.
std::unique_ptr<Source> open_source(const std::string& path, const Dialect& dialect);

/// The column with a name, or with a number counted from 1. Throws InputError.
int find_column(const std::vector<Column>& columns, const std::string& wanted);

/// Its name, or else its number.
std::string column_label(const std::vector<Column>& columns, int column);

}  // namespace byparts::samples
