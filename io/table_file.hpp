// Public. A table as a user wrote it: as a coefficient file, or as text in any of the usual notations.
#pragma once

#include <map>

#include "byparts/core/table.hpp"

namespace byparts::exact {

/// How one entry was written.
struct Spelling {
    std::string text;
    std::string label;  ///< The user's name for it, such as q(2,1), where that is not the field and index.
    int line = 0;
    std::optional<Precision> precision;  ///< Of a decimal.
    int summands = 1;  ///< How many written numbers, each within the tolerance, were added to make the entry.
    bool negated = false;  ///< The table holds the negative of what was written.
};

struct Document {
    Table table;
    std::map<Place, Spelling> spellings;  ///< Entries that the notation implies have none.
    bool inverse_norm = false;         ///< H was written as its inverse, and the tolerance applies to that.
    std::vector<std::string> reading;  ///< How the input was read, and what in it was not used.
};

/// What the user says about the input. Each overrides the file, or settles an ambiguity in it.
struct ReadOptions {
    std::optional<Kind> kind;
    std::optional<int> order;
    std::optional<int> boundary_order;
    std::optional<Form> form;
    std::optional<bool> inverse_norm;
    std::optional<bool> transposed;
    std::optional<int> index_base;
    std::optional<bool> decimal_comma;
    std::optional<RationalVector> nodes;
    /// For a name in the text, the part that it holds. See docs/text-input.md.
    std::map<std::string, std::string> roles;
};

/// Reads a file's bytes, in any encoding. Nothing in them is executed. Throws InputError.
Document parse_document(std::string_view bytes, const std::string& file_name,
                        const ReadOptions& options = {});

/// The same from a path, or from standard input for "-".
Document read_document(const std::string& path, const ReadOptions& options = {});

/// A table with the options' kind, orders and nodes applied to it.
Document with_options(Document document, const ReadOptions& options);

/// The table as a coefficient file of the current format.
std::string coefficient_file(const Table& table);

}  // namespace byparts::exact
