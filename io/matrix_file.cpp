#include "byparts/io/matrix_file.hpp"

#include <charconv>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"
#include "byparts/io/samples/source.hpp"

namespace byparts::exact {
namespace {

class MatrixReader {
  public:
    explicit MatrixReader(std::string path) : path_(std::move(path)) {}

    SavedMatrix run() {
        const std::string bytes = read_file(path_);
        if (bytes.starts_with("\x93NUMPY")) {
            read_npy(bytes.substr(0, 200).find("f4'") != std::string::npos);
        } else {
            text_ = plain_typography(decode_text(bytes, path_));
            text::lower_case(text_.substr(0, 14)) == "%%matrixmarket" ? read_market() : read_delimited();
        }
        if (result_.array.cells.empty()) fail("{} holds no matrix, or one of zeros", one_line(path_));
        // Up to three digits, a decimal is as exact as a fraction: 0.75.
        if (longest_.digits > 3) result_.accuracy = power(10, -longest_.places);
        if (longest_.digits > 3 && is_floating_)
            result_.accuracy = power(10, decimal_exponent(largest_) + 1 - longest_.digits);
        return std::move(result_);
    }

  private:
    [[noreturn]] void reject(const std::string& cause) const {
        fail("{}:{}: {}", one_line(path_), line_, cause);
    }

    /// The cells of the next line that has any.
    bool next_line() {
        for (cells_.clear(); cells_.empty() && at_ < text_.size(); ++line_) {
            const std::size_t end = std::min(text_.find('\n', at_), text_.size());
            std::string_view line = std::string_view(text_).substr(at_, end - at_);
            at_ = end + 1;
            line = line.substr(0, line.find_first_of("%#"));
            if (line.find_first_not_of(" \t,;\"") == std::string_view::npos || line.starts_with("sep="))
                continue;
            // Beside a semicolon or a tab, a comma is a decimal comma.
            const std::size_t first = line.find_first_of(";\t") != std::string_view::npos
                                          ? line.find_first_of(";\t")
                                          : line.find(',');
            const char delimiter = first == std::string_view::npos ? ' ' : line[first];
            for (std::size_t start = 0; start <= line.size();) {
                const std::size_t stop = std::min(line.find(delimiter, start), line.size());
                std::string cell(line.substr(start, stop - start));
                std::erase_if(cell, [](char c) { return text::is_one_of(c, " \t\"[]"); });
                std::replace(cell.begin(), cell.end(), ',', '.');
                if (!cell.empty() || (delimiter != ' ' && stop < line.size()))
                    cells_.push_back(std::move(cell));
                start = stop + 1;
            }
        }
        return !cells_.empty();
    }

    Rational number(std::string cell) {
        if (cell.find_first_not_of("0.") == std::string::npos && !cell.empty()) return 0;
        if (const std::size_t mark = cell.find_first_not_of("+-.0123456789");
            mark > 0 && text::is_one_of(text::char_at(cell, mark), "dD"))
            cell[mark] = 'e';
        try {
            Rational value = parse_rational(cell);
            const auto precision = denominator(value) == 1 ? std::nullopt : printed_precision(cell);
            if (precision && precision->digits > 3) {
                // With a fixed number of digits, and not of places, the largest entry is the least accurate.
                is_floating_ = is_floating_ || (longest_.digits > 3 && precision->places != longest_.places);
                largest_ = std::max(largest_, abs(value));
            }
            if (precision && precision->digits > longest_.digits) longest_ = *precision;
            return value;
        } catch (const InputError& error) {
            reject(cell.empty() ? "a cell is empty" : error.what());
        }
    }

    int count(std::size_t k, int least, int most) {
        const std::string& cell = k < cells_.size() ? cells_[k] : "";
        int value = -1;
        if (std::from_chars(cell.data(), cell.data() + cell.size(), value).ptr != cell.data() + cell.size() ||
            value < least || value > most)
            reject(fmt::format("expected a whole number from {} to {}, not {}", least, most, excerpt(cell)));
        return value;
    }

    /// An entry that is given twice is the sum, as in sparse assembly.
    void add(int i, int j, const Rational& value) {
        if (value == 0) return;
        if (result_.array.cells.size() >= limits::values)
            reject(fmt::format("the matrix has more entries than the limit of {}", limits::values));
        source::Number& cell = result_.array.cells[{i, j}];
        cell.value += value;
        cell.site = line_;
    }

    void read_market() {
        const std::string header = text::lower_case(text_.substr(0, text_.find('\n'))) + " ";
        const auto says = [&](std::string_view word) { return text::is_listed(word, header); };
        line_ = 1;
        if (!says("matrix") || says("coordinate") == says("array") ||
            !(says("real") || says("integer") || says("double")) ||
            !(says("general") || says("symmetric") || says("skew-symmetric")))
            reject(
                "only a real matrix can be read, as coordinate or array, and general, symmetric or "
                "skew-symmetric");
        const int mirror = says("symmetric") ? 1 : says("skew-symmetric") ? -1 : 0;
        std::replace(text_.begin(), text_.end(), '\t', ' ');
        line_ = 0;
        next_line();
        const int rows = result_.array.rows = count(0, 1, limits::values);
        const int columns = result_.array.columns =
            count(1, mirror != 0 ? rows : 1, mirror != 0 ? rows : limits::values);
        const auto take = [&](int i, int j, std::size_t cells) {
            if (cells_.size() != cells)
                reject(cells_.empty() ? "the file ends before the last entry"
                                      : fmt::format("expected {} cells, not {}", cells, cells_.size()));
            const Rational value = number(cells_.back());
            add(i, j, value);
            if (i != j) add(j, i, mirror * value);
        };
        for (int left = says("coordinate") ? count(2, 0, std::numeric_limits<int>::max()) : 0; left > 0;
             --left) {
            if (!next_line()) reject("the file ends before the last entry");
            take(count(0, 1, rows) - 1, count(1, 1, columns) - 1, 3);
        }
        for (int j = 0; says("array") && j < columns; ++j) {
            for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; ++i) {
                next_line();
                take(i, j, 1);
            }
        }
        if (next_line()) reject("more entries follow than the header says");
    }

    void read_delimited() {
        source::Array& array = result_.array;
        bool has_labels = false;
        while (next_line()) {
            if (cells_[0].starts_with("```")) continue;
            // A data frame is saved with the names of its columns, and often of its rows.
            const auto is_name = [](const std::string& cell) {
                return cell.empty() ||
                       (text::is_letter(cell[0]) && !text::is_listed(text::lower_case(cell), " nan inf "));
            };
            const std::size_t first = cells_[0].empty() ? 1 : 0;
            bool counts = cells_.size() > 3 - 2 * first && (cells_[first] == "0" || first == 1);
            for (std::size_t k = first; k < cells_.size() && counts; ++k)
                counts =
                    cells_[k] == std::to_string(k - first) || (first == 1 && cells_[k] == std::to_string(k));
            if (array.rows == 0 && (counts || std::all_of(cells_.begin(), cells_.end(), is_name))) {
                has_labels = first == 1;
                result_.notes.push_back(fmt::format("line {} of {} is taken for a heading{}", line_,
                                                    one_line(path_),
                                                    has_labels ? ", and its first column for labels" : ""));
                continue;
            }
            const int columns = length(cells_) - (has_labels ? 1 : 0);
            if (array.rows > 0 && columns != array.columns)
                reject(fmt::format("this row has {} entries, and the first has {}", columns, array.columns));
            array.columns = columns;
            for (int j = 0; j < columns; ++j) add(array.rows, j, number(cells_[j + (has_labels ? 1 : 0)]));
            ++array.rows;
        }
    }

    /// Each double counts as the shortest decimal that gives it.
    void read_npy(bool is_single) {
        const auto source = samples::open_source(path_, {});
        samples::Selection all;
        for (int j = 0; j < length(source->columns); ++j) all.columns.push_back(j);
        std::vector<double> row(all.columns.size());
        result_.array.columns = length(row);
        for (double x = 0; source->next(all, x, row.data()); ++result_.array.rows) {
            for (int j = 0; j < length(row); ++j) {
                if (std::isnan(row[j])) fail("{}: an entry is not a number", source->place());
                if (row[j] != 0)
                    add(result_.array.rows, j,
                        number(is_single ? fmt::format("{}", static_cast<float>(row[j]))
                                         : fmt::format("{}", row[j])));
            }
        }
        longest_.digits = std::min(longest_.digits, is_single ? 7 : 16);
        is_floating_ = true;
    }

    std::string path_;
    std::string text_;
    std::size_t at_ = 0;
    int line_ = 0;
    std::vector<std::string> cells_;
    SavedMatrix result_;
    Precision longest_;
    Rational largest_;
    bool is_floating_ = false;
};

}  // namespace

SavedMatrix read_matrix(const std::string& path) { return MatrixReader(path).run(); }

}  // namespace byparts::exact
