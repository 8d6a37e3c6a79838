// One syntax tree for every language.
#pragma once

#include "byparts/io/source/tokens.hpp"

namespace byparts::exact::source {

struct Node {
    enum class Is : char {
        none,
        junk,  ///< Not understood. Its parts are what was.
        number,
        string,
        name,
        prefix,  ///< `text` is the operator.
        chain,   ///< Operands of one precedence; each after the first has its `joint`.
        transpose,
        call,           ///< The callee, then the arguments. Round brackets may be a subscript too.
        index,          ///< The same with square brackets.
        member,         ///< `text` of the only part.
        list,           ///< `text` is the opening bracket.
        matrix,         ///< Its parts are lists, to be joined side by side and then stacked.
        range,          ///< First, step and last. If `text` is "..", it stops before the last.
        keyed,          ///< An argument or field that has the name `text`.
        spread,         ///< A list that stands for its items.
        choice,         ///< A condition and two values.
        comprehension,  ///< A value, a variable and what it runs through.

        block,
        assignment,   ///< Target and value; `text` is the operator.
        declaration,  ///< Of `text`: a list of extents, and a value.
        data,         ///< Fortran's: a list of targets, and a list of values.
        branch,       ///< Conditions and blocks in turn. The condition of an "else" is `none`.
        loop,         ///< A variable, what it runs through, and a block.
        function,     ///< `text`: lists of parameters and of results, and a block.
        leave,        ///< `text` is return, break or continue; a value may follow.
        section,      ///< A block that is a scope of its own.
    };

    Is is = Is::none;
    std::string_view text;
    Span span;
    std::vector<Node> parts;
    std::string_view joint;
};

/// The name in "x", "x = 1", "x: float" or "x::Int".
std::string_view parameter_name(const Node& parameter);

/// Never fails. The tree points into the tokens and their text.
Node parse(const Tokens& tokens, std::string_view text, Language language);

}  // namespace byparts::exact::source
