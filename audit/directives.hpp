// Comments that state a claim about a table, or set it aside. See docs/audit.md.
#pragma once

#include "byparts/audit/draft.hpp"

namespace byparts::audit {

using exact::source::Span;

struct Instruction {
    int position = 0;  ///< Of the comment.
    Span subject;
    bool ignores = false;
    std::string words;  ///< The reason for ignoring, or the claim as it is written.
    std::optional<Kind> kind;
    std::optional<int> order;
    std::optional<int> boundary_order;
    std::string error;  ///< If it is not understood.
};

std::vector<Instruction> read_directives(const exact::source::Harvest& harvest, std::string_view text);

}  // namespace byparts::audit
