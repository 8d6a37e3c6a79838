#include "byparts/io/text/unchecked.hpp"

#include <set>

#include "byparts/core/characters.hpp"
#include "byparts/io/text/expression.hpp"
#include "byparts/io/text/functions.hpp"

namespace byparts::exact::text {
namespace {

using Type = Token::Type;

/// What the numbers of a statement or line that went into no table look like.
class Leftovers {
  public:
    Leftovers(const std::vector<Token>& tokens, const std::vector<bool>& accounted,
              const Statement& statement)
        : tokens_(tokens) {
        std::vector<Inside> open{statement.is_block ? Inside::list : Inside::call};
        for (std::size_t k = statement.value; k < statement.end; ++k) {
            const Token& token = tokens[k];
            if (token.opens()) open.push_back(open.back() == Inside::shape ? Inside::shape : opened_by(k));
            if (token.closes() && open.size() > 1) open.pop_back();
            if (token.is(",") && open.back() == Inside::reshape) open.back() = Inside::shape;
            if (token.type == Type::name && !statement.stored) see_name(k);
            if (token.type != Type::number || accounted[k] || open.back() == Inside::shape ||
                is_part_of_word(k))
                continue;
            if (line == 0) line = token.line;
            see_number(k, open.back() == Inside::list, open.size() == 1);
        }
    }

    /// By themselves, whatever they are called.
    [[nodiscard]] bool look_like_coefficients() const {
        return has_fraction_ || decimals_ > 1 || (listed_.size() > 2 && !count_up());
    }

    /// Under the name of a part of a table, all but the zeros and ones that it starts from.
    [[nodiscard]] bool hold_values() const { return has_fraction_ || decimals_ > 0 || has_factor_; }

    int line = 0;  ///< Of the first.
    bool has_list = false;
    bool is_stencil = false;  ///< It combines entries of one array, or builds a banded matrix.

  private:
    /// What a bracket holds. Subscripts count as a call, and the later arguments of reshape are a shape.
    enum class Inside { call, list, reshape, shape };

    [[nodiscard]] const Token& at(std::size_t k) const { return tokens_[std::min(k, tokens_.size() - 1)]; }

    [[nodiscard]] Inside opened_by(std::size_t k) const {
        const Token& bracket = at(k);
        const Token& before = at(k - 1);
        if (lower_case(before.text) == "reshape") return Inside::reshape;
        const bool attached =
            (before.type == Type::name && !is_known_function(before.text)) || before.closes();
        const bool is_list = bracket.is("(") ? bracket.with_commas && !attached
                                             : bracket.is("{") || bracket.after_blank || !attached;
        return is_list ? Inside::list : Inside::call;
    }

    /// As in a date, a version or a DOI.
    [[nodiscard]] bool is_part_of_word(std::size_t k) const {
        const auto touches = [&](std::size_t left) {
            return at(left).type == Type::number && at(left + 1).type == Type::number &&
                   !at(left + 1).after_blank;
        };
        const auto starts_date = [&](std::size_t first) {
            return at(first).is_integer() && at(first + 1).is("/") && at(first + 2).is_integer() &&
                   at(first + 3).is("/") && at(first + 4).is_integer();
        };
        const bool in_path = (at(k + 1).is("/") && at(k + 2).type == Type::name && at(k + 3).is(".")) ||
                             (at(k - 1).is(".") && at(k - 2).type == Type::name);
        return (k > 0 && touches(k - 1)) || touches(k) || in_path || starts_date(k) || starts_date(k - 2) ||
               starts_date(k - 4);
    }

    void see_name(std::size_t k) {
        const std::string& name = at(k).text;
        if (!at(k + 1).opens() || at(k + 1).after_blank) return;
        is_stencil =
            is_stencil ||
            is_listed(name, " spdiags spdiagm diags diagm toeplitz circulant Tridiagonal BandedMatrix ");
        // An index that is a number, or a letter with or without an offset.
        const Token& index = at(k + 2);
        const bool plain_index = index.is_integer() || index.text == "end" || index.is("-") ||
                                 (index.type == Type::name && index.text.size() <= 2);
        if (plain_index && !is_known_function(name) &&
            !is_listed(name, " size length len sin cos exp abs max min sum ones zeros eye x "))
            is_stencil = is_stencil || !arrays_.insert(name).second;
    }

    void see_number(std::size_t k, bool in_list, bool at_top) {
        const Token& token = at(k);
        const Rational value = (at(k - 1).is("-") ? -1 : 1) * parse_rational(token.text);
        std::size_t before = k - 1;
        while (at(before).is("(")) --before;
        const bool divides =
            at(before).is("/") && (at(before - 1).type == Type::number || at(before - 1).closes());
        const bool in_quotient =
            at(k - 1).is(",") && at(k - 2).type == Type::number && at(k + 1).is(")") &&
            (is_quotient(at(k - 4).text) || (at(k - 3).is("-") && is_quotient(at(k - 5).text)));
        const auto precision = printed_precision(token.text);
        const bool whole = denominator(value) == 1;
        has_fraction_ = has_fraction_ || ((divides || in_quotient) && value != 1) ||
                        (!whole && (!precision || precision->digits > 4));
        decimals_ += whole ? 0 : 1;
        has_list = has_list || in_list;
        if (in_list) listed_.push_back(value);
        const bool multiplies = at(k + 1).is("*") || at(k - 1).is("*") || at(k - 1).is("/");
        const bool assigned = at_top && (value != -1 || at(k - 2).is("="));
        if (value.is_zero() || value == 1) return;
        has_factor_ = has_factor_ || in_list || multiplies || assigned;
    }

    /// Offsets, indices and row numbers.
    [[nodiscard]] bool count_up() const {
        for (std::size_t k = 1; k < listed_.size(); ++k) {
            if (listed_[k] - listed_[k - 1] != listed_[1] - listed_[0] || denominator(listed_[k]) != 1)
                return false;
        }
        return true;
    }

    const std::vector<Token>& tokens_;
    std::set<std::string> arrays_;
    RationalVector listed_;
    int decimals_ = 0;
    bool has_fraction_ = false;
    bool has_factor_ = false;
};

/// The statements that the reader met, and each line between them.
std::vector<Statement> cover(const std::vector<Token>& tokens, const std::vector<Statement>& statements) {
    std::vector<Statement> all;
    std::size_t next = 0;
    const auto add_lines_before = [&](std::size_t end) {
        while (next < end) {
            std::size_t stop = next;
            for (int open = 0; stop < end && (open > 0 || !tokens[stop].ends_line()); ++stop)
                open += tokens[stop].opens() ? 1 : tokens[stop].closes() ? -1 : 0;
            if (stop > next) all.push_back({"", tokens[next].line, next, stop});
            next = stop + 1;
        }
    };
    for (const Statement& statement : statements) {
        if (statement.value >= next) add_lines_before(statement.start);
        if (statement.end > next || !statement.stored) all.push_back(statement);
        next = std::max(next, statement.end);
    }
    add_lines_before(tokens.size());
    return all;
}

bool only_fills(const std::vector<Token>& tokens, const Statement& statement) {
    const Token& first = tokens[statement.value];
    return statement.end == statement.value + 1 && first.type == Type::number &&
           (parse_rational(first.text) == 0 || parse_rational(first.text) == 1);
}

}  // namespace

std::vector<Unchecked> find_unchecked(const std::vector<Token>& tokens, const Sheet& sheet,
                                      const std::vector<int>& origins, const ReadOptions& options,
                                      Kind kind) {
    const std::vector<bool> accounted = sheet.provenance->sources_of(origins);
    std::map<std::string, int> last_line;
    for (const Statement& statement : sheet.statements) last_line[statement.name] = statement.line;
    std::vector<Unchecked> found;
    for (const Statement& statement : cover(tokens, sheet.statements)) {
        const std::string& name = statement.name;
        const std::string stem = split_indices(name).value_or(IndexedName{name}).stem;
        const auto told = options.roles.find(options.roles.contains(name) ? name : stem);
        if (told != options.roles.end() && told->second == "ignore") continue;
        const Role role = told != options.roles.end() ? parse_role(told->second) : role_of(name, kind).role;
        if (const auto rows = rows_in(role); rows && options.kind && rows->kind != kind && !statement.stored)
            continue;

        const Leftovers leftovers(tokens, accounted, statement);
        const bool names_part = (holds_coefficients(role) && role != Role::nodes) || role == Role::ignore;
        const bool is_array = statement.indexed || leftovers.has_list || stem != name || !statement.stored;
        const bool sets_part =
            names_part && statement.indexed && !statement.stored && !only_fills(tokens, statement);
        const bool computes_stencil = !statement.stored && !name.empty() && leftovers.is_stencil;
        const bool is_constant =
            (is_spacing(name) && !statement.indexed && !leftovers.has_list) || lower_case(name) == "pi";
        if (is_constant || !(sets_part || computes_stencil || leftovers.look_like_coefficients() ||
                             (names_part && is_array && leftovers.hold_values())))
            continue;

        const char* why = name.empty()        ? "numbers that could be coefficients are in no table"
                          : !statement.stored ? "is set in a way that is not read"
                          : last_line[name] > statement.line ? "has values that a later line replaces"
                                                             : "has numbers that are in no table";
        if (found.empty() || found.back().name != name || found.back().why != why || name.empty())
            found.push_back({name.empty() ? leftovers.line : statement.line, name, why});
    }
    return found;
}

}  // namespace byparts::exact::text
