#include "byparts/io/text/text_table.hpp"

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/io/source/language.hpp"
#include "byparts/io/text/cleaning.hpp"
#include "byparts/io/text/columns.hpp"
#include "byparts/io/text/misfit.hpp"
#include "byparts/io/text/named_arrays.hpp"
#include "byparts/io/text/statements.hpp"
#include "byparts/io/text/unchecked.hpp"

namespace byparts::exact {
namespace {

using text::NotData;
using text::Reading;
using text::Token;

bool same_table(const Table& a, const Table& b) {
    const auto agrees = [](const Table& one, const Table& other) {
        const std::vector<Place> all = places(one);
        return std::all_of(all.begin(), all.end(),
                           [&](const Place& place) { return entry(one, place) == value_at(other, place); });
    };
    return a.kind == b.kind && a.form == b.form && agrees(a, b) && agrees(b, a);
}

/// Keeps the reading that fits best. One that is not literal must fit well, so that a wrong table stays
/// wrong.
class Selection {
  public:
    void consider(Reading reading, bool decimal_comma, bool must_fit) {
        constexpr double worst_believable = 0.4;
        Entry next{std::move(reading), decimal_comma, 1};
        try {
            validate(next.reading.document.table);
        } catch (const InputError& error) {
            return reject({0, error.what()});
        }
        next.misfit = text::misfit(next.reading.document.table);
        if (must_fit && next.misfit > worst_believable) return;
        if (!best_ || (next.misfit < best_->misfit && next.misfit <= worst_believable)) {
            best_ = std::move(next);
            rival_.reset();
            best_is_new_ = true;
        } else if (next.misfit == best_->misfit && next.misfit <= worst_believable &&
                   !next.reading.is_fallback &&
                   !same_table(next.reading.document.table, best_->reading.document.table)) {
            rival_ = std::move(next);
        }
    }

    /// The best reading, if it has changed since the last call.
    Reading* new_best() { return std::exchange(best_is_new_, false) ? &best_->reading : nullptr; }

    void reject(NotData failure) { failure_ = std::move(failure); }

    Document take(const std::string& file_name) {
        if (!best_) {
            const NotData failure =
                failure_.value_or(NotData{0, "the options leave no way to read the text"});
            fail("{}{}: {}", file_name, failure.line > 0 ? fmt::format(":{}", failure.line) : "",
                 failure.cause);
        }
        if (rival_) {
            fail(
                "{} can be read in two ways, which fit equally well; settle it with {}.\n  either: {}\n  or: "
                "{}",
                file_name, settling_flag(), fmt::join(best_->reading.document.reading, "; "),
                fmt::join(rival_->reading.document.reading, "; "));
        }
        return std::move(best_->reading.document);
    }

  private:
    struct Entry {
        Reading reading;
        bool decimal_comma = false;
        double misfit = 0;
    };

    [[nodiscard]] std::string settling_flag() const {
        const Document& a = best_->reading.document;
        const Document& b = rival_->reading.document;
        if (best_->decimal_comma != rival_->decimal_comma) return "--decimal-comma or --no-decimal-comma";
        if (a.inverse_norm != b.inverse_norm) return "--inverse-norm or --no-inverse-norm";
        if (a.table.form != b.table.form) return "--form D or --form Q";
        if (best_->reading.transposed != rival_->reading.transposed) return "--transposed or --no-transposed";
        return a.table.interior != b.table.interior ? "--order"
                                                    : "--nodes, or by writing the table out in full";
    }

    std::optional<Entry> best_;
    std::optional<Entry> rival_;
    std::optional<NotData> failure_;
    bool best_is_new_ = false;
};

/// The numbers are read exactly, which is not always what a compiler makes of them.
std::vector<std::string> compiler_traps(const std::vector<Token>& tokens, const std::string& file_name) {
    const bool fortran = text::is_fortran_file(file_name);
    std::optional<int> single;
    std::optional<int> truncated;
    for (std::size_t k = tokens.size(); k-- > 0;) {
        const Token& token = tokens[k];
        if (!token.bare_literal) continue;
        if (fortran && printed_precision(token.text).value_or(Precision{}).digits > 8) single = token.line;
        const bool quotient = k >= 2 && token.is_integer() && tokens[k - 1].is("/") &&
                              tokens[k - 2].is_integer() && tokens[k - 2].bare_literal;
        if (quotient && (k < 3 || !tokens[k - 3].is(")")) &&
            (fortran || source::language_by_name(file_name) == source::Language::c))
            truncated = token.line;
    }
    std::vector<std::string> traps;
    if (single)
        traps.push_back(fmt::format(
            "line {}: every digit was read, but Fortran takes a literal without a kind as single precision",
            *single));
    if (truncated)
        traps.push_back(fmt::format(
            "line {}: a quotient of integers was read as a fraction, but the compiler truncates it",
            *truncated));
    return traps;
}

std::optional<Kind> kind_in_comment(std::string_view source) {
    for (const Kind kind : all_kinds()) {
        if (source.substr(0, 2'000).find(fmt::format("A table of kind {},", describe(kind).name)) !=
            std::string_view::npos)
            return kind;
    }
    return std::nullopt;
}

/// Lines that are set aside become empty, so that the others keep their numbers.
std::string without_lines(std::string_view source, const std::vector<std::pair<int, int>>& ranges) {
    std::string kept;
    int line = 1;
    for (const char c : source) {
        const auto holds_line = [&](const auto& range) {
            return range.first <= line && line <= range.second;
        };
        if (c == '\n' || std::none_of(ranges.begin(), ranges.end(), holds_line)) kept += c;
        line += c == '\n' ? 1 : 0;
    }
    return kept;
}

}  // namespace

Document document_from_text(std::string_view source, const std::string& file_name,
                            const ReadOptions& options) {
    if (source.size() > limits::text_bytes)
        fail("{} is larger than the limit of {} MiB for a table in text", file_name,
             limits::text_bytes >> 20U);
    if (text::count_numbers(source) > limits::values)
        fail("{} has more than the limit of {} values", file_name, limits::values);
    const text::CleanText clean = text::clean(
        options.ignored_lines.empty() ? source : without_lines(source, options.ignored_lines), file_name);
    std::set<std::string> set_aside;
    for (const auto& [name, role] : options.roles) {
        if (role == "ignore") set_aside.insert(name);
    }
    Selection selection;
    std::optional<Document> named;
    // `remark` says how these tokens depart from the plain text. Errors count only where they do not.
    const auto read = [&](text::Tokens& tokens, const std::string& remark, bool must_fit = false) {
        try {
            for (std::string& dropped : text::drop_text_columns(tokens.list))
                tokens.remarks.push_back(std::move(dropped));
            const text::Sheet sheet =
                text::read_sheet(tokens.list, file_name, clean.counts_from_one, set_aside);
            const std::optional<Kind> stated = text::stated_kind(sheet, kind_in_comment(source));
            if (auto literal = remark.empty() ? text::read_named_arrays(
                                                    sheet, options, stated ? stated : options.kind, file_name)
                                              : std::nullopt) {
                literal->document.unchecked = text::find_unchecked(tokens.list, sheet, literal->origins,
                                                                   options, literal->document.table.kind);
                named = std::move(literal->document);
            }
            if (named || !describe(stated.value_or(options.kind.value_or(Kind::rule))).is_plain()) return;
            text::Parts parts = text::find_parts(sheet, options, kind_in_comment(source));
            if (!options.ignored_lines.empty()) parts.remarks.emplace_back("some lines are set aside");
            parts.remarks.insert(parts.remarks.end(), tokens.remarks.begin(), tokens.remarks.end());
            if (!remark.empty()) parts.remarks.push_back(remark);
            if (tokens.joined_numbers > 0)
                parts.remarks.emplace_back("blanks between groups of decimals are inside one number");
            for (std::string& trap : compiler_traps(tokens.list, file_name))
                parts.remarks.push_back(std::move(trap));
            text::for_each_reading(parts, options, [&](Reading reading) {
                reading.document.reading.insert(reading.document.reading.end(), parts.remarks.begin(),
                                                parts.remarks.end());
                selection.consider(std::move(reading), tokens.decimal_commas > 0, must_fit);
            });
            if (Reading* best = selection.new_best())
                best->document.unchecked = text::find_unchecked(tokens.list, sheet, best->origins, options,
                                                                best->document.table.kind);
        } catch (const NotData& failure) {
            if (!must_fit) selection.reject(failure);
        } catch (const InputError&) {
            if (remark.empty()) throw;
        }
    };
    const auto read_with_gaps = [&](text::Tokens tokens, const std::string& remark) {
        read(tokens, remark);
        if (text::close_gaps(tokens.list))
            read(tokens,
                 remark + (remark.empty() ? "" : "; ") + "empty lines between like rows are passed over",
                 true);
    };
    text::Tokens tokens = text::tokenise(clean.text, file_name, options.decimal_comma.value_or(false));
    const auto has_point = [](const Token& token) {
        return token.type == Token::Type::number && token.text.find('.') != std::string::npos;
    };
    const bool all_integers = std::none_of(tokens.list.begin(), tokens.list.end(), has_point);
    if (!options.decimal_comma && all_integers) {
        const text::Tokens with_commas = text::tokenise(clean.text, file_name, true);
        if (with_commas.decimal_commas > 0)
            read_with_gaps(with_commas, "commas between digits are decimal commas");
    }
    if (all_integers) {
        text::Tokens stacked = tokens;
        if (text::restack_fractions(stacked.list))
            read(stacked, "an integer above another is a fraction that fell apart");
    }
    read_with_gaps(std::move(tokens), "");
    return named ? std::move(*named) : selection.take(file_name);
}

}  // namespace byparts::exact
