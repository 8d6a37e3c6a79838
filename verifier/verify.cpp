// Runs the searches, puts what they propose before the judge, and writes the report. It decides nothing.
#include "byparts/verifier/verify.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/verifier/check/orders.hpp"
#include "byparts/verifier/diagnose/box_search.hpp"
#include "byparts/verifier/diagnose/claims.hpp"
#include "byparts/verifier/diagnose/explanation.hpp"
#include "byparts/verifier/diagnose/inequalities.hpp"
#include "byparts/verifier/diagnose/neighbour.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"
#include "byparts/verifier/two_ends.hpp"

namespace byparts::exact {
namespace {

/// With `beyond_claim` the orders are sought as high as they go.
template <class Number>
void record_orders(const Check<Number>& c, bool beyond_claim, Report& report) {
    const auto [order, boundary_order] = c.claim;
    const int most = beyond_claim ? 2 * limits::rule_order : order;
    const Quadrature quadrature = measure_quadrature(c, order, most);
    report.quadrature_order = report.order = quadrature.order;
    report.error_constant = quadrature.error_constant;
    if (c.table.further().singularity) {
        report.order = order;
        for (const Identity<Number>& identity : c.identities()) {
            if (!can_vanish(identity.residual))
                report.order = std::min(*report.order, std::max(identity.degree, 0) + 1);
        }

    } else if (!c.approximations.empty()) {
        report.order = measure_interior(
            c, beyond_claim ? std::max(order, length(c.table.list(Field::interior)) +
                                                  length(c.table.rows(Field::interior_block)))
                            : order);
        const std::vector<int> rows = measure_rows(c, boundary_order, beyond_claim ? most : boundary_order);
        report.boundary_order = *std::min_element(rows.begin(), rows.end());
        for (const Field field : {Field::rows, Field::dual_rows}) {
            if (c.table.kind().dual != DualGrid::halved) continue;
            const int claimed = c.claim_for(field).boundary_order;
            const std::vector<int> own = measure_rows(c, claimed, beyond_claim ? most : claimed, field);
            report.further_orders[field == Field::rows ? "boundary_order_f2c" : "boundary_order_c2f"] =
                *std::min_element(own.begin(), own.end());
        }
        if (c.table.kind().derivative == 2)
            report.further_orders["boundary_derivative_order"] = measure_boundary_derivative(c);
    } else if (!c.definite_norms.empty()) {
        const int classical = c.table.has_full_norm() ? order - 1 : order / 2;
        report.order = order;
        report.boundary_order =
            measure_norm(c, beyond_claim ? std::max(classical, boundary_order) : boundary_order);
    }
}

class Verification {
  public:
    Verification(const Document& document, const VerifyOptions& options, std::set<Field> held)
        : document_(document),
          options_(options),
          tolerance_(Tolerance(document, options.tolerance).holding(std::move(held))),
          judge_(document.table, complete_claim(tolerance_, report_.notes), tolerance_) {
        report_.tolerance = tolerance_.size();
        report_.claim = judge_.claim;
    }

    Report run() {
        report_progress("checking exactly");
        const Ruling as_written = try_witness(judge_, judge_.table);
        if (as_written.passes()) {
            accept({document_.table, as_written});
            report_.repair = report_.exact_table;
        } else {
            investigate(as_written);
        }
        if (is_proof()) describe_proof();
        require_whole_document(document_, report_);
        return std::move(report_);
    }

  private:
    [[nodiscard]] bool is_proof() const { return judge_.table.kind == Kind::impossibility; }

    void describe_proof() {
        report_.order = judge_.claim.order;
        if (describe(judge_.table.certificate->problem.kind).has(Field::norm))
            report_.boundary_order = judge_.claim.boundary_order;
        if (report_.verdict == Verdict::refuted)
            report_.notes.emplace_back(
                "the certificate is wrong; that says nothing on whether the problem has a solution");
    }

    void accept(const Neighbour& exact) {
        report_.verdict = exact.ruling.verdict;
        report_.distance = exact.ruling.distance;
        report_.proved = exact.ruling.proved;
        if (is_proof()) return;
        report_.exact_table = presentable(exact.table, judge_);
        report_.grid_sizes = {exact.ruling.least_nodes, std::nullopt};
        record_orders(exact_check(exact.table, judge_.claim), true, report_);
    }

    void investigate(Ruling ruling) {
        const bool is_irrational = is_likely_irrational(judge_.table, judge_.claim);
        if (is_irrational && enclose()) return;
        const std::string unproved = judge_.table.further.singularity ? "" : ruling.unproved;
        std::optional<Judge> lowered;
        if (!is_affordable(judge_.table, judge_.claim))
            lowered.emplace(affordable_judge(judge_.table, judge_.claim, tolerance_));
        const Judge& quick = lowered ? *lowered : judge_;
        if (ruling.verdict != Verdict::refuted) ruling = quick.refute(weakest_vectors(quick));
        if (ruling.verdict != Verdict::refuted && tolerance_.size() != 0) {
            if (!judge_.table.further.singularity && round_to_exact()) return;
            if (!is_irrational && enclose()) return;
            ruling = weigh_residuals(quick);
        }
        report_.verdict = ruling.verdict;
        report_.failures = std::move(ruling.failures);
        if (is_proof()) return;
        if (tolerance_.size() == 0) {
            record_orders(exact_check(judge_.table, judge_.claim), false, report_);
        } else {
            record_orders(quick.neighbourhood().check, false, report_);
        }
        if (report_.verdict == Verdict::refuted && options_.search_typos)
            explain(judge_, exact_typos_, report_);
        if (report_.verdict == Verdict::consistent && !unproved.empty())
            report_.notes.push_back(
                fmt::format("every identity holds exactly, but this could be neither proved for all grids "
                            "nor refuted: {}",
                            unproved));
    }

    bool enclose() {
        report_progress("enclosing a solution");
        const auto found = find_box(judge_, options_.digits);
        if (!found) return false;
        const auto& [box, ruling] = *found;
        if (box.variables.empty()) {
            accept_rounded({{box.centre, ruling}, {box.centre, ruling}});
            return true;
        }
        report_.is_enclosed = true;
        report_.verdict = ruling.verdict;
        report_.distance = ruling.distance;
        report_.proved = ruling.proved;
        report_.grid_sizes = {ruling.least_nodes, std::nullopt};
        if (const auto digits = proved_digits(box, options_.digits)) {
            report_.repair = presentable(*digits, judge_);
            report_.repair_distance = tolerance_.distance(judge_.table, *digits).largest;
        }
        count_digits(ruling.distance);
        // The orders are those that were proved, however small the next residuals are.
        const WorkingPrecision precision(box.bits);
        record_orders(box_check(box, judge_.claim), false, report_);
        return true;
    }

    bool round_to_exact() {
        // One wrong digit in a long fraction is best mended where it is.
        if (likely_noise(tolerance_) == 0 && options_.search_typos) {
            exact_typos_ = find_typos(judge_.table, judge_.claim, tolerance_.at_most(0));
            const Table candidate = mended(judge_.table, exact_typos_->mending);
            if (const Ruling ruling = try_witness(judge_, candidate); ruling.passes()) {
                accept_rounded({{candidate, ruling}, {candidate, ruling}});
                report_.suspects = name_suspects(document_, candidate, exact_typos_->mending, 0);
                return true;
            }
        }
        if (!is_affordable(judge_.table, judge_.claim)) {
            report_.notes.emplace_back("the table is too large for the search for an exact neighbour");
            return false;
        }
        report_progress("looking for the nearest exact table");
        auto neighbours = neighbours_with_measured_orders();
        if (!neighbours) neighbours = find_neighbours(judge_);
        if (!neighbours) return false;
        const int stated = std::min(document_.statements.quadrature_order.value_or(0), limits::rule_order);
        if (stated > 1 &&
            measure_quadrature(exact_check(neighbours->nearest.table, judge_.claim), stated, stated).order <
                stated) {
            if (auto better = find_neighbours(judge_, stated)) neighbours = std::move(better);
        }
        accept_rounded(*neighbours);
        return true;
    }

    /// The parts that claim no order keep the one that they seem to have.
    [[nodiscard]] std::optional<Neighbours> neighbours_with_measured_orders() const {
        Table stricter = document_.table;
        stricter.further = measured_claims(tolerance_, judge_.claim);
        if (stricter.further == document_.table.further) return std::nullopt;
        auto found = find_neighbours(Judge(stricter, judge_.claim, tolerance_));
        if (!found) return std::nullopt;
        for (Neighbour* neighbour : {&found->nearest, &found->shortest}) {
            neighbour->table.further = document_.table.further;
            neighbour->ruling = try_witness(judge_, neighbour->table);
            if (!neighbour->ruling.passes()) return std::nullopt;
        }
        return found;
    }

    void accept_rounded(const Neighbours& neighbours) {
        accept(neighbours.nearest);
        // What is emitted or repaired must hold on the grids that the report states.
        const Neighbour& repair =
            neighbours.shortest.ruling.least_nodes <= neighbours.nearest.ruling.least_nodes
                ? neighbours.shortest
                : neighbours.nearest;
        report_.repair = presentable(repair.table, judge_);
        report_.repair_distance = repair.ruling.distance;
        count_digits(neighbours.nearest.ruling.distance);
        const std::vector<Place> all = places(*report_.repair);
        const auto lost = std::count_if(all.begin(), all.end(), [&](const Place& place) {
            return value_at(judge_.table, place) == 0 && entry(*report_.repair, place) != 0;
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

    Ruling weigh_residuals(const Judge& judge) {
        report_progress("looking for a refutation");
        const auto [ruling, needed] = refute_jointly(judge);
        if (!needed) return ruling;
        const std::string change = to_decimal(*needed, 2);
        if (ruling.verdict == Verdict::refuted) {
            // Far past the tolerance, the figure only says that the conditions contradict each other.
            report_.notes.push_back(
                *needed > 1'000'000 * tolerance_.size()
                    ? "each condition alone is within reach, but not all together"
                    : fmt::format(
                          "each condition alone is within reach, but together they need changes of about {}",
                          change));
        } else if (*needed > tolerance_.size()) {
            report_.notes.push_back(fmt::format(
                "the residuals seem to need changes of about {}, but that could not be proved", change));
        } else if (*needed > 0) {
            report_.notes.push_back(fmt::format(
                "changes of about {} would explain the residuals, but no exact table was constructed{}",
                change, judge.table.nodes.empty() ? "" : "; its nodes may be irrational"));
            count_digits(*needed);
        }
        return ruling;
    }

    const Document& document_;
    const VerifyOptions& options_;
    Report report_;
    Tolerance tolerance_;
    Judge judge_;
    std::optional<TypoSearch> exact_typos_;
};

}  // namespace

Report verify(const Document& document, const VerifyOptions& options) {
    const Table& table = document.table;
    validate(table);
    if (options.digits < 1 || options.digits > limits::proved_digits)
        fail("the digits go from 1 to the limit of {}, not {}", limits::proved_digits, options.digits);
    if (table.digits > 0 && document.spellings.empty()) {
        Document printed = document;
        for (const Place& place : places(table)) {
            const std::string text = entry_text(entry(table, place), table.digits);
            printed.spellings[place] = {.text = text, .precision = printed_precision(text)};
        }
        return verify(printed, options);
    }
    if (table.norm_bound && table.norm_bound->nodes < minimum_nodes(table))
        fail("\"max_radius\" is for {} nodes, but the operator needs {}", table.norm_bound->nodes,
             minimum_nodes(table));
    const auto one_end = [&](const Document& end, std::set<Field> held) {
        return Verification(end, options, std::move(held)).run();
    };
    Report report = table.right.empty() ? one_end(document, {}) : verify_both_ends(document, one_end);
    for (const Document& nested : document.nested) {
        const Report own = verify(nested, {options.tolerance, false});
        if (own.verdict <= Verdict::rounded || report.verdict == Verdict::refuted) continue;
        report.verdict = own.verdict;
        report.failures = own.failures;
        report.repair.reset();
        report.notes.push_back(
            fmt::format(R"(the table in "compatible_with" is {} by itself)", to_string(own.verdict)));
    }
    return report;
}

Report verify(const Table& table) {
    if (table.digits > 0)
        return verify(Document{table}, {std::nullopt, false, std::min(table.digits, limits::proved_digits)});
    return verify(Document{table}, {Rational(0), false});
}

}  // namespace byparts::exact
