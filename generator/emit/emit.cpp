#include "byparts/generator/emit/emit.hpp"

#include <array>

#include "byparts/core/characters.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/names.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/generator/emit/contents.hpp"
#include "byparts/generator/weights/moments.hpp"

namespace byparts::exact {
namespace {

struct Language {
    std::string_view name;
    std::string (*write)(const Listing&);
};

constexpr std::array<Language, 7> all_languages{{{"cpp", write_cpp},
                                                 {"c", write_c},
                                                 {"fortran", write_fortran},
                                                 {"python", write_python},
                                                 {"julia", write_julia},
                                                 {"matlab", write_matlab},
                                                 {"latex", write_latex}}};

/// Fortran allows 63 characters, and the longest usual suffix has 20.
constexpr std::size_t longest_identifier = 43;

/// The keywords of all the languages, common macros, and names that the emitted code uses.
constexpr std::string_view reserved =
    " alignas alignof and and_eq as asm assert async auto await baremodule begin bitand bitor bool break "
    "case catch char "
    "char16_t char32_t char8_t class classdef co_await co_return co_yield compl concept const const_cast "
    "consteval constexpr "
    "constinit continue decltype def default del delete do double dynamic_cast elif else elseif end endfor "
    "endfunction endif "
    "endswitch endwhile enum errno except explicit export extern false False finally float for Fraction "
    "friend from function "
    "global goto if import in inline int is iso_fortran_env lambda let linux local long macro module mutable "
    "namespace new "
    "noexcept None nonlocal not not_eq NULL nullptr operator or or_eq otherwise parfor pass persistent "
    "private protected "
    "public quote raise Rational real64 register reinterpret_cast requires reshape return short signed "
    "SimpleNamespace sizeof spmd static "
    "static_assert static_cast struct switch template this thread_local throw true True try typedef typeid "
    "typename union "
    "unix unsigned until using virtual void volatile wchar_t while with xor xor_eq yield ";

bool is_identifier_character(char c) { return text::is_ascii_letter(c) || text::is_digit(c) || c == '_'; }

void require_identifier(const std::string& name) {
    if (!text::is_ascii_letter(name.front()) ||
        !std::all_of(name.begin(), name.end(), is_identifier_character) || name.size() > longest_identifier) {
        fail("the name {} is not an identifier: a letter, then letters, digits and underscores, {} at most",
             excerpt(name), longest_identifier);
    }
    if (text::is_listed(name, reserved))
        fail("the name {} is reserved in one of the languages; choose another", excerpt(name));
}

/// Local names of the routines that would hide a table's own.
bool is_listed_in_routines(const std::string& name) {
    return text::is_listed(text::lower_case(name),
                           " a b h i j k m n u w x columns depth div edge enumerate fill filter getindex "
                           "integral inward iseven isrow len length list "
                           "max merge min modulo node numel ones out place places range repmat reverse round "
                           "size sparse sum terms value "
                           "values vertcat weight zip error floor ceil cell flipud rows ");
}

void require_short_names(const Listing& listing) {
    constexpr std::size_t longest_name = 63;
    std::size_t longest = 0;
    for (const NamedArray& array : listing.arrays) longest = std::max(longest, array.name.size());
    for (const auto& [name, order] : listing.orders) longest = std::max(longest, name.size());
    if (listing.identifier.size() + 1 + longest > longest_name)
        fail("Fortran's names leave this table's own {} characters; choose a shorter one with --name",
             longest_name - 1 - longest);
}

/// Users' text in lines that cannot end or continue a comment.
void add_comment(std::vector<std::string>& lines, std::string_view comment) {
    constexpr std::size_t line_bytes = 110;
    std::string rest = one_line(comment);
    for (const std::string_view mark : {"/*", "*/", "??", "^^"}) {
        for (std::size_t k = 0; (k = rest.find(mark, k)) != std::string::npos; k += 2)
            rest.insert(k + 1, " ");
    }
    for (std::size_t start = 0; start < rest.size();) {
        std::size_t end = rest.size();
        if (end - start > line_bytes) {
            const std::size_t blank = std::string_view(rest).substr(start, line_bytes).rfind(' ');
            end = start + (blank == std::string::npos || blank == 0 ? line_bytes : blank);
            while ((static_cast<unsigned char>(rest[end]) & 0xC0U) == 0x80U && end + 1 < rest.size())
                ++end;  // inside a character
        }
        std::string line = (start == 0 ? "" : "  ") + rest.substr(start, end - start);
        line.erase(line.find_last_not_of(' ') + 1);
        lines.push_back(line.ends_with('\\') ? line + " ." : line);
        start = text::skip_blanks(rest, end);
    }
}

const char* right_end(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    if (!table.right.empty())
        return "the arrays named right hold a second left end, whose mirror image is the right end";
    if (!kind.mirrors_itself())
        return "the right end of each operator is the other's left end, mirrored and negated";
    return kind.parity() < 0 ? "the right end is its mirror image, with the rows negated"
                             : "the right end is its mirror image";
}

}  // namespace

std::vector<std::string_view> languages() {
    std::vector<std::string_view> names;
    for (const Language& language : all_languages) names.push_back(language.name);
    return names;
}

std::string identifier_for(std::string_view name) {
    constexpr std::string_view word = "table";
    std::string identifier;
    for (const char c : name) {
        if (is_identifier_character(c) && c != '_') {
            identifier += c;
        } else if (!identifier.empty() && identifier.back() != '_') {
            identifier += '_';
        }
    }
    if (identifier.empty() || text::is_digit(identifier.front()))
        identifier = fmt::format("{}_{}", word, identifier);
    identifier.resize(std::min(identifier.size(), longest_identifier));
    if (identifier.ends_with('_')) identifier.pop_back();
    return text::is_listed(identifier, reserved) ? fmt::format("{}_{}", identifier, word) : identifier;
}

std::string emit(const Table& table, std::string_view language, const EmitOptions& options) {
    const Language& target = all_languages.at(parse_name<std::size_t>(language, languages(), "language"));
    validate(table);
    const KindDescription& kind = describe(table.kind);
    if (table.quadrature_weights().empty()) fail("an {} has no coefficients to emit", kind.name);
    const bool own_form = language == "latex" && kind.has_product_form();
    const Form form = options.form.value_or(own_form ? table.form : Form::derivative);
    if (form == Form::product && (language == "cpp" || (is_operator(table.kind) && !kind.has_product_form())))
        fail(
            "a C++ header, an interpolation, and a second or higher derivative, is written as D and not as "
            "Q");

    Listing listing;
    listing.identifier = options.identifier.empty() ? identifier_for(table.name) : options.identifier;
    require_identifier(listing.identifier);
    for (const std::string& remark : options.remarks) add_comment(listing.comments, remark);
    // Users' text comes after two lines of ours, since Python reads those for an encoding.
    listing.comments.push_back(fmt::format("A table of kind {}, for spacing 1.", to_string(table.kind)));
    listing.comments.push_back(fmt::format("This is the left end; {}.", right_end(table)));
    for (const std::string& line : stencil_remarks(table)) add_comment(listing.comments, line);
    const int least_nodes = std::max(options.least_nodes.value_or(0), minimum_nodes(table));
    listing.comments.push_back(fmt::format("It is for grids of {} nodes or more.", least_nodes));
    if (!table.name.empty()) add_comment(listing.comments, "Name: " + table.name);
    if (!table.source.empty()) add_comment(listing.comments, "Source: " + table.source);

    QuadratureError error = quadrature_error(table, options.quadrature_order);
    for (const Table& right : table.right) {
        if (const QuadratureError other = quadrature_error(right, options.quadrature_order);
            other.order < error.order)
            error = other;
    }
    listing.kind = to_string(table.kind);
    listing.orders = {{"order", table.order.value_or(kind.has(Field::norm) ? 0 : error.order)}};
    if (kind.has(Field::norm))
        listing.orders.emplace_back("boundary_order", table.boundary_order.value_or(0));
    listing.orders.emplace_back("quadrature_order", error.order);
    listing.orders.emplace_back("least_nodes", least_nodes);
    listing.error_constant = error.constant;
    add_contents(in_form(table, form), language == "latex", listing);
    if (language == "cpp") listing.operator_norm = stated_operator_norm(table, least_nodes);
    if (options.functions && (language == "cpp" || language == "latex" || form == Form::product))
        fail(
            "--functions is for C, Fortran, Python, Julia and MATLAB, with the rows as D; in C++ the runtime "
            "applies a table");
    if (options.functions && is_listed_in_routines(listing.identifier))
        fail("the routines use the name {} themselves; choose another with --name",
             excerpt(listing.identifier));
    if (options.functions) listing.routines = routines_of(in_form(table, form), least_nodes);
    if (language == "fortran") require_short_names(listing);
    return target.write(listing);
}

}  // namespace byparts::exact
