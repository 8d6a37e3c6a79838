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
    std::optional<int> base;  ///< Of the user's indices, if they wrote any.

    [[nodiscard]] bool is_list() const { return grid.size() == 1; }
    [[nodiscard]] std::string title() const;
};

struct Parts {
    std::map<Role, Part> by_role;
    std::map<Role, Cell> settings;  ///< The denominator, kind and orders, where the text gives them.
    std::vector<std::string> remarks;

    [[nodiscard]] const Part* find(Role role) const;
};

/// Throws NotData if there is no table, or if two variables compete for one part.
Parts find_parts(Sheet sheet, const ReadOptions& options);

}  // namespace byparts::exact::text
