#include "byparts/io/text/roles.hpp"

#include <array>
#include <vector>

#include "byparts/core/characters.hpp"
#include "byparts/core/names.hpp"

namespace byparts::exact::text {
namespace {

constexpr std::array<std::string_view, 8> role_names{
    "weights", "norm", "inverse-norm", "boundary_derivative", "interior", "nodes", "gaps", "ignore"};

struct NamedRows {
    RowsRole rows;
    std::string_view name;
    std::string_view usual;
};

/// Entry k has the role -1 - k.
const std::vector<NamedRows>& all_rows() {
    static const std::vector<NamedRows> all = [] {
        std::vector<NamedRows> list;
        for (const Kind kind : all_kinds()) {
            const std::string_view stiffness = describe(kind).stiffness;
            for (const FieldDescription& field : describe(kind).with_layout(FieldLayout::rows)) {
                if (!describe(kind).is_plain() || field.optional) continue;
                list.push_back({{kind, field.field, Form::derivative}, field.names.file, field.names.usual});
                list.push_back({{kind, field.field, Form::product},
                                stiffness.empty() ? field.product_names.file : stiffness,
                                field.product_names.usual});
            }
        }
        return list;
    }();
    return all;
}

template <class Test>
Role rows_role_where(const Test& test) {
    const auto found = std::find_if(all_rows().begin(), all_rows().end(), test);
    return found == all_rows().end() ? Role::unknown : static_cast<Role>(all_rows().begin() - found - 1);
}

/// In lower case and without underscores.
constexpr std::array<std::pair<Role, std::string_view>, 17> usual_names{{
    {Role::weights, " w weight weights wt wts omega ω corrections correction "},
    {Role::norm, " h p norm sigma σ mass hdiag hh hw normweights leftweights bmask "},
    {Role::inverse_norm,
     " hinv hi invh pinv invp minv norminv invnorm inversenorm norminverse hinverse sigmainv invsigma "
     "massinv "},
    {Role::boundary_derivative, " s s1 bs boundaryderivative "},
    {Role::interior, " interior stencil inner central inside interiorstencil alpha α "},
    {Role::nodes, " x nodes node grid points xb xi ξ "},
    {Role::gaps, " gaps spacings "},
    {Role::ignore, " right "},
    {Role::denominator, " den denom denominator divisor "},
    {Role::kind, " kind "},
    {Role::order, " order "},
    {Role::boundary_order, " boundaryorder "},
    {Role::least_nodes, " leastnodes "},
    {Role::quadrature_order, " quadratureorder "},
    {Role::error_constant, " errorconstant "},
    {Role::operator_norm, " operatornorm "},
    {Role::size, " width rows columns count size halfwidth name source version "},
}};

/// Split at marks, and where a capital starts a word.
std::vector<std::string> words_of(std::string_view name) {
    std::vector<std::string> words(1);
    for (std::size_t k = 0; k < name.size(); ++k) {
        const bool mark = !is_word(name[k]) || name[k] == '_';
        const bool capital =
            k > 0 && is_upper(name[k]) && is_ascii_letter(name[k - 1]) && !is_upper(name[k - 1]);
        if ((mark || capital) && !words.back().empty()) words.emplace_back();
        if (!mark) words.back() += lower_case(name.substr(k, 1));
    }
    if (words.back().empty()) words.pop_back();
    return words;
}

Role listed_role(const std::string& word, std::optional<Kind> kind) {
    const auto* const known = std::find_if(usual_names.begin(), usual_names.end(),
                                           [&](const auto& names) { return is_listed(word, names.second); });
    if (known != usual_names.end()) return known->first;
    return rows_role_where([&](const NamedRows& named) {
        return is_listed(word, named.usual) || (named.rows.kind == kind && word == lower_case(named.name));
    });
}

}  // namespace

Role role_for(const RowsRole& rows) {
    return rows_role_where([&](const NamedRows& named) { return named.rows == rows; });
}

std::optional<RowsRole> rows_in(Role role) {
    return role < Role::weights ? std::optional(all_rows()[-1 - static_cast<int>(role)].rows) : std::nullopt;
}

Meaning role_of(std::string_view name, std::optional<Kind> kind) {
    constexpr std::size_t longest_name = 200;
    std::vector<std::string> words = words_of(name.substr(name.size() - std::min(name.size(), longest_name)));
    Meaning meaning{Role::unknown, !words.empty() && words.back() == "exact"};
    if (words.size() > 1 && words.back() == "r") return {Role::ignore};
    for (; !words.empty() && meaning.role == Role::unknown; words.pop_back()) {
        if (words.size() > 1) meaning.role = listed_role(words[words.size() - 2] + words.back(), kind);
        if (meaning.role == Role::unknown) meaning.role = listed_role(words.back(), kind);
    }
    // A trailing order, as in H4 and Q63.
    const auto indexed = meaning.role == Role::unknown ? split_indices(name) : std::nullopt;
    if (indexed && indexed->stem.size() < longest_name)
        meaning.role = listed_role(lower_case(indexed->stem), kind);
    return meaning;
}

Role parse_role(std::string_view text) {
    std::vector<std::string_view> names;
    for (const NamedRows& named : all_rows()) names.push_back(named.name);
    names.insert(names.end(), role_names.begin(), role_names.end());
    const int index = parse_name<int>(text, names, "role");
    return static_cast<Role>(index < length(all_rows()) ? -1 - index : index - length(all_rows()));
}

std::string to_string(Role role) {
    if (rows_in(role)) return std::string(all_rows()[-1 - static_cast<int>(role)].name);
    return std::string(role_names.at(std::min(static_cast<std::size_t>(role), role_names.size() - 1)));
}

std::optional<IndexedName> split_indices(std::string_view name) {
    const auto take_digits = [&] {
        const std::size_t start = name.find_last_not_of("0123456789") + 1;
        std::string digits(name.substr(start));
        name = name.substr(0, start);
        if (name.ends_with('_') || name.ends_with(',')) name.remove_suffix(1);
        return digits;
    };
    const std::string last = take_digits();
    const std::string before = last.empty() ? "" : take_digits();
    if (last.empty() || name.empty() || last.size() > 4 || before.size() > 4) return std::nullopt;
    return IndexedName{std::string(name), before.empty() ? last : before, before.empty() ? "" : last};
}

}  // namespace byparts::exact::text
