#include "byparts/verifier/verify.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/verifier/check/impossibility.hpp"
#include "byparts/verifier/check/orders.hpp"
#include "byparts/verifier/diagnose/claims.hpp"
#include "byparts/verifier/diagnose/hints.hpp"
#include "byparts/verifier/diagnose/neighbour.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"
#include "byparts/verifier/diagnose/slips.hpp"
#include "byparts/verifier/diagnose/typos.hpp"

namespace byparts::exact {
namespace {

/// With `beyond_claim` the orders are sought as high as they go.
template <class Number>
void record_orders(const Coefficients<Number>& table, const Claim& claim, bool beyond_claim, Report& report) {
    const int most = beyond_claim ? 2 * limits::rule_order : claim.order;
    const Quadrature quadrature = measure_quadrature(table, claim.order, most);
    report.quadrature_order = report.order = quadrature.order;
    report.error_constant = quadrature.error_constant;
    if (table.kind == Kind::norm) {
        report.order = claim.order;
        const int classical = table.full_norm.empty() ? claim.order / 2 : claim.order - 1;
        report.boundary_order =
            measure_norm(table, claim.order,
                         beyond_claim ? std::max(classical, claim.boundary_order) : claim.boundary_order);
    } else if (is_operator(table.kind)) {
        report.order = measure_interior(table, beyond_claim ? length(table.interior) : claim.order);
        const std::vector<int> rows =
            measure_rows(table, claim.boundary_order, beyond_claim ? most : claim.boundary_order);
        report.boundary_order = *std::min_element(rows.begin(), rows.end());
    }
}

class Verification {
  public:
    Verification(const Document& document, const VerifyOptions& options)
        : document_(document),
          table_(document.table),
          options_(options),
          tolerance_(document, options.tolerance.value_or(default_tolerance(document))) {
        if (tolerance_.size() < 0) fail("the tolerance cannot be negative");
        report_.tolerance = tolerance_.size();
        report_.claim = claim_ = complete_claim(tolerance_, report_.notes);
    }

    Report run() {
        if (table_.kind == Kind::impossibility) {
            judge_impossibility();
            return std::move(report_);
        }
        report_progress("checking exactly");
        const Findings findings = check_with_hints(table_, claim_);
        if (findings.exact()) {
            certify(Verdict::exact, {table_, 0, findings});
            report_.repair = report_.exact_table;
        } else {
            judge_inexact(findings);
        }
        return std::move(report_);
    }

  private:
    void judge_impossibility() {
        const auto failure = check_impossibility(table_, claim_);
        report_.verdict = failure ? Verdict::refuted : Verdict::exact;
        report_.order = claim_.order;
        if (table_.certificate->problem.kind != Kind::rule) report_.boundary_order = claim_.boundary_order;
        if (failure) {
            report_.failures.push_back(*failure);
            report_.notes.emplace_back(
                "the certificate is wrong; that says nothing on whether the problem has a solution");
        } else {
            report_.distance = 0;
            report_.proved.push_back(impossibility_statement(*table_.certificate, claim_));
        }
    }

    [[nodiscard]] Table with_claim(const Table& table) const {
        Table result = unpadded(table, table_);
        result.order = claim_.order;
        if (result.kind != Kind::rule) result.boundary_order = claim_.boundary_order;
        return result;
    }

    void certify(Verdict verdict, const Neighbour& exact) {
        report_.verdict = verdict;
        report_.exact_table = with_claim(exact.table);
        report_.distance = exact.distance;
        report_.grid_sizes = exact.findings.grid_sizes;
        report_.proved = exact.findings.proved;
        record_orders<Rational>(exact.table, claim_, true, report_);
    }

    void judge_inexact(const Findings& findings) {
        const Table table = padded(table_);
        const Neighbourhood around = tolerance_.around(table);
        report_.failures =
            tolerance_.size() == 0 ? findings.failures : refute_singly(table, claim_, tolerance_);
        if (tolerance_.size() != 0 || findings.undecided) {
            for (Failure& failure : violated_inequalities(table, around))
                report_.failures.push_back(std::move(failure));
        }
        if (table.certificate && tolerance_.size() != 0) {
            if (auto failure = check_narrowest(table, claim_, tolerance_.size()))
                report_.failures.push_back(std::move(*failure));
        }
        if (report_.failures.empty() && tolerance_.size() != 0) {
            if (round_to_exact(table)) return;
            weigh_residuals(table);
        }
        report_.verdict = report_.failures.empty() ? Verdict::consistent : Verdict::refuted;
        if (tolerance_.size() == 0) {
            record_orders<Rational>(table, claim_, false, report_);
        } else {
            record_orders(around.tables(), affordable(table, claim_), false, report_);
        }
        if (report_.verdict == Verdict::refuted && options_.search_typos) explain(table);
        if (report_.verdict == Verdict::consistent && findings.undecided) {
            report_.notes.emplace_back(
                "every identity holds exactly, but semidefiniteness on large grids could be neither proved "
                "nor refuted");
        }
    }

    bool round_to_exact(const Table& table) {
        // One wrong digit in a long fraction is best mended where it is.
        if (!longest_decimal(document_) && options_.search_typos) {
            exact_typos_ = find_typos(table, claim_, Tolerance(document_, 0));
            const Table candidate = mended(table, exact_typos_->mending);
            const Neighbour exact{candidate, tolerance_.distance(table, candidate),
                                  check_with_hints(candidate, claim_)};
            if (exact.findings.exact() && exact.distance <= tolerance_.size()) {
                accept(table, {exact, exact});
                name_suspects(candidate, exact_typos_->mending, 0);
                return true;
            }
        }
        if (!within_search_limit(table, claim_)) {
            report_.notes.emplace_back("the table is too large for the search for an exact neighbour");
            return false;
        }
        report_progress("looking for the nearest exact table");
        const auto neighbours = find_neighbours(table, claim_, tolerance_);
        if (neighbours) accept(table, *neighbours);
        return neighbours.has_value();
    }

    void accept(const Table& written, const Neighbours& neighbours) {
        certify(Verdict::rounded, neighbours.nearest);
        report_.repair = with_claim(neighbours.shortest.table);
        report_.repair_distance = neighbours.shortest.distance;
        count_digits(neighbours.nearest.distance);
        const std::vector<Place> all = places(*report_.repair);
        const auto lost = std::count_if(all.begin(), all.end(), [&](const Place& place) {
            return value_at(written, place) == 0 && entry(*report_.repair, place) != 0;
        });
        if (lost > 0)
            report_.notes.push_back(fmt::format(
                "no exact table was found that keeps every zero: {} of them become tiny entries", lost));
    }

    void count_digits(const Rational& distance) {
        if (distance == 0) return;
        // The most places p with distance <= 10^-p.
        report_.places_right = decimal_exponent(1 / distance);
        const auto longest = longest_decimal(document_);
        if (!longest) return;
        report_.places_printed = longest->places;
        report_.places_right = std::min(*report_.places_right, longest->places);
        if (*report_.places_right < longest->places) {
            report_.notes.push_back(fmt::format(
                "the table is less accurate than it is printed: {} decimal places are right, of {}",
                *report_.places_right, longest->places));
        }
    }

    void weigh_residuals(const Table& table) {
        report_progress("looking for a refutation");
        JointRefutation joint = refute_jointly(table, claim_, tolerance_);
        report_.failures = std::move(joint.failures);
        if (!joint.change) return;
        const std::string change = to_decimal(*joint.change, 2);
        if (!report_.failures.empty()) {
            report_.notes.push_back(fmt::format(
                "each condition alone is within reach, but together they need changes of about {}", change));
        } else if (*joint.change > tolerance_.size()) {
            report_.notes.push_back(fmt::format(
                "the residuals seem to need changes of about {}, but that could not be proved", change));
        } else if (*joint.change > 0) {
            report_.notes.push_back(fmt::format(
                "changes of about {} would explain the residuals, but no exact table was constructed{}",
                change, table.nodes.empty() ? "" : "; its nodes may be irrational"));
            count_digits(*joint.change);
        }
    }

    /// Looks for typos at the precision of the print first, since that tells near rivals apart.
    void explain(const Table& table) {
        TypoSearch search;
        for (const Rational& noise : std::set{likely_noise(tolerance_), tolerance_.size()}) {
            const TypoSearch next = noise == 0 && exact_typos_
                                        ? *exact_typos_
                                        : find_typos(table, claim_, Tolerance(document_, noise));
            if (next.outcome != TypoSearch::Outcome::none_small || next.size >= search.size) search = next;
            if (search.outcome != TypoSearch::Outcome::none_small) break;
        }
        if (search.outcome == TypoSearch::Outcome::found && mend(table, search)) return;
        const std::string entries = fmt::format("{} {}", search.size, search.size == 1 ? "entry" : "entries");
        if (search.outcome == TypoSearch::Outcome::several) {
            report_.notes.push_back(
                fmt::format("several different repairs of {} fit equally well, so none is named", entries));
        } else if (search.outcome != TypoSearch::Outcome::none_small) {
            report_.notes.push_back(fmt::format(
                "a change of {} would meet the identities, but nothing confirms it, so none is named",
                entries));
        } else if (search.size > 0) {
            report_.notes.push_back(
                fmt::format("no change of up to {} mends the table, so none is named", entries));
        }
    }

    /// A repair counts only if the mended table, inequalities and all, is no longer refuted.
    bool mend(const Table& table, const TypoSearch& search) {
        Table result = mended(table, search.mending);
        std::set<Place> changed;
        for (const auto& [place, value] : search.mending) changed.insert(place);
        const Tolerance sparing = tolerance_.sparing(changed);
        Rational accuracy = search.accuracy;
        std::optional<Table> repair;
        if (check_with_hints(result, claim_).exact()) {
            repair = result;
        } else if (tolerance_.size() == 0 || !violated_inequalities(result, sparing.around(result)).empty()) {
            return false;
        } else if (const auto near = within_search_limit(result, claim_)
                                         ? find_neighbours(result, claim_, sparing)
                                         : std::nullopt) {
            for (const Place& place : changed) entry(result, place) = value_at(near->nearest.table, place);
            accuracy = near->nearest.distance;
            // Short fractions only if they stay well within the tolerance of the mended entries too.
            const bool close = 2 * tolerance_.distance(result, near->shortest.table) <= tolerance_.size();
            repair = close ? near->shortest.table : near->nearest.table;
        } else {
            report_.notes.emplace_back(
                "the mended table is consistent, but no exact table was constructed near it");
            for (const Place& place : changed)
                entry(result, place) =
                    round_to_places(entry(result, place), 1 - decimal_exponent(accuracy + power(10, -40)));
        }
        name_suspects(result, search.mending, accuracy);
        report_.repair = with_claim(repair.value_or(result));
        return true;
    }

    void name_suspects(const Table& result, const Mending& mending, const Rational& accuracy) {
        for (const auto& [place, value] : mending) {
            // An entry that the notation implies is wrong only because the written one is.
            const auto mirror = document_.spellings.find({place.field, place.column, place.row});
            const bool implied = !document_.spellings.contains(place) &&
                                 mirror != document_.spellings.end() && mending.contains(mirror->first) &&
                                 value_at(table_, place) != 0;
            if (!implied) report_.suspects.push_back(describe_suspect(document_, result, place, accuracy));
        }
    }

    const Document& document_;
    const Table& table_;
    const VerifyOptions& options_;
    Tolerance tolerance_;
    Claim claim_;
    std::optional<TypoSearch> exact_typos_;
    Report report_;
};

}  // namespace

Report verify(const Document& document, const VerifyOptions& options) {
    validate(document.table);
    return Verification(document, options).run();
}

Report verify(const Table& table) { return verify(Document{table, {}, false, {}}, {Rational(0), false}); }

}  // namespace byparts::exact
