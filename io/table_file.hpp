// Public. Reads a table from a coefficient file, or from text in any of the usual notations; and writes it.
#pragma once

#include "byparts/core/document.hpp"

namespace byparts::exact {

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
    /// The first and last line of each stretch of a text that is set aside.
    std::vector<std::pair<int, int>> ignored_lines;
    std::optional<Rational> singularity;  ///< As in a table.
    bool two_sided = false;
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
