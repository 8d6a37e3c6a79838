// Which variable of a text holds which part of the table.
#pragma once

#include "byparts/io/text/roles.hpp"
#include "byparts/io/text/variable.hpp"

namespace byparts::exact::text {

struct Part {
    std::string name;
    bool named = true;
    int line = 0;
    Grid grid;
    std::optional<int> base;   ///< Of the user's indices, if they wrote any.
    std::vector<int> origins;  ///< Of its entries, and of numbers that were found to repeat them.
    std::optional<Cell> word;  ///< The first text among its entries.

    [[nodiscard]] bool is_list() const { return grid.size() == 1; }
    [[nodiscard]] std::string title() const;
};

struct Parts {
    std::map<Role, Part> by_role;
    std::map<Role, Cell> settings;  ///< The denominator, kind and orders, where the text gives them.
    std::vector<std::string> remarks;
    std::vector<int> settled;  ///< The origins of the settings, and of what the options set aside.
    std::optional<Kind> kind;  ///< As the text or the options state it.
    bool states_kind = false;  ///< The text does.

    [[nodiscard]] const Part* find(Role role) const;
};

/// A fraction replaces the double beside it only if that is its rounding. So a changed double is not
/// overlooked.
void overlay_fractions(Part& doubles, const Part& fractions);

/// The kind that a variable of the text names, or else its comment.
std::optional<Kind> stated_kind(const Sheet& sheet, std::optional<Kind> kind_in_comment);

/// Throws NotData if there is no table, or if two variables compete for one part.
/// `kind_in_comment` is what emitted code says of itself.
Parts find_parts(const Sheet& sheet, const ReadOptions& options, std::optional<Kind> kind_in_comment);

}  // namespace byparts::exact::text
