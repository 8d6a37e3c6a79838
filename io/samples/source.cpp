#include "byparts/io/samples/source.hpp"

#include <charconv>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/samples/delimited.hpp"
#include "byparts/io/samples/npy.hpp"

namespace byparts::samples {

using exact::excerpt;
using exact::fail;

namespace {

/// In lower case, for the letters of Latin-1.
std::string folded(const std::string& name) {
    std::string lower = exact::text::lower_case(name);
    for (std::size_t k = 1; k < lower.size(); ++k) {
        if (lower[k - 1] == '\xC3') lower[k] = static_cast<char>(lower[k] | 0x20);
    }
    return lower;
}

/// "Speed [m/s]" as "speed".
std::string bare_name(const std::string& name) {
    std::string bare = folded(name.substr(0, name.find_first_of("([", 1)));
    bare.erase(bare.find_last_not_of(' ') + 1);
    return bare;
}

template <class Matches>
std::vector<int> columns_named(const std::vector<Column>& columns, const Matches& matches) {
    std::vector<int> found;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (std::any_of(columns[k].names.begin(), columns[k].names.end(), matches))
            found.push_back(static_cast<int>(k));
    }
    return found;
}

}  // namespace

std::unique_ptr<Source> open_source(const std::string& path, const Dialect& dialect) {
    ByteStream bytes(path);
    const std::string_view start = bytes.peek();
    if (start.starts_with("\x93NUMPY")) return open_npy(std::move(bytes));
    if (start.starts_with("PK\x03\x04") || start.starts_with("\x1F\x8B") ||
        start.starts_with("\xD0\xCF\x11\xE0"))
        fail("{} is a workbook or an archive; save or unpack the samples as CSV or .npy", bytes.name());
    return open_delimited(std::move(bytes), dialect);
}

int find_column(const std::vector<Column>& columns, const std::string& wanted) {
    const int count = static_cast<int>(columns.size());
    int number = 0;
    const auto [end, error] = std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
    const bool is_number = error == std::errc() && end == wanted.data() + wanted.size();
    const bool in_range = is_number && number >= 1 && number <= count;

    std::vector<int> found = columns_named(columns, [&](const std::string& name) { return name == wanted; });
    if (found.empty()) {
        const std::string lower = folded(wanted);
        found = columns_named(columns, [&](const std::string& name) {
            return folded(name) == lower || bare_name(name) == lower;
        });
    }
    for (const std::string& spelling :
         found.empty() ? exact::legacy_spellings(wanted) : std::vector<std::string>()) {
        if (found.empty())
            found = columns_named(columns, [&](const std::string& name) { return name == spelling; });
    }
    if (in_range) return number - 1;
    if (found.size() == 1) return found.front();
    if (!found.empty())
        fail("columns {} and {} are both called {}; give the number", found[0] + 1, found[1] + 1,
             excerpt(wanted));
    if (is_number) fail("there is no column {}: columns are numbered from 1 to {}", number, count);
    std::vector<std::string> names;
    for (const Column& column : columns) {
        if (!column.names.empty() && names.size() < 20) names.push_back(excerpt(column.names.front()));
    }
    if (names.empty())
        fail("there is no column {}: the file has no header, so give a number from 1 to {}", excerpt(wanted),
             count);
    fail("there is no column {}; there are {}", excerpt(wanted), fmt::join(names, ", "));
}

std::optional<int> find_time_column(const std::vector<Column>& columns) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const std::string name = columns[k].names.empty() ? "" : bare_name(columns[k].names.front());
        const std::string word = name.substr(0, name.find_first_of("_/ "));
        const bool named =
            name.starts_with("time") ||
            exact::text::is_listed(word,
                                   " date datetime elapsed seconds sec secs ms ns zeit temps tiempo tid ") ||
            (word == "t" && columns[k].names.front()[0] == 't');  // T is a temperature
        if (columns[k].holds_times || (columns[k].numeric && named && columns.size() > 1))
            return static_cast<int>(k);
    }
    return std::nullopt;
}

std::string column_label(const std::vector<Column>& columns, int column) {
    const std::vector<std::string>& names = columns[column].names;
    return names.empty() ? fmt::format("column {}", column + 1) : exact::one_line(names.front());
}

}  // namespace byparts::samples
