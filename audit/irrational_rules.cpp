#include "byparts/audit/irrational_rules.hpp"

#include <numeric>

#include "byparts/audit/assembly.hpp"
#include "byparts/audit/documents.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/verifier/check/judge.hpp"
#include "byparts/verifier/diagnose/refutation.hpp"
#include "byparts/verifier/verify.hpp"

namespace byparts::audit {
namespace {

constexpr int most_nodes = 48;

/// The likeliest first. 0 stands for log x.
const std::vector<Rational>& usual_exponents() {
    static const std::vector<Rational> all = [] {
        std::vector<Rational> exponents{0};
        for (const int bottom : {2, 3, 4, 5, 10}) {
            for (int top = 1 - bottom; top < bottom; ++top) {
                if (std::gcd(top, bottom) == 1) exponents.push_back(exact::fraction(top, bottom));
            }
        }
        return exponents;
    }();
    return all;
}

bool is_long(const Entry& entry) { return exact::size_in_bits(entry.value()) > 40; }

/// Unlike 1e-8, or 1 less that.
bool has_many_digits(const Entry& entry, const std::vector<Site>& sites) {
    return is_long(entry) &&
           std::any_of(entry.number.sources.begin(), entry.number.sources.end(), [&](int site) {
               return site >= 0 && (sites[site].precision ? sites[site].precision->digits >= 6
                                                          : exact::size_in_bits(sites[site].value) > 40);
           });
}

/// The order at which the conditions use up this many unknowns.
Draft as_rule_for(Draft draft, const std::optional<Rational>& singularity, bool two_sided, int unknowns) {
    draft.further.singularity = singularity;
    draft.further.two_sided = two_sided;
    draft.order = !singularity ? unknowns + 1 : two_sided ? unknowns / 2 * 2 : unknowns / 2 + 1;
    draft.certainty = Certainty::sure;
    return draft;
}

bool is_possible(const Draft& draft) {
    return draft.order >= 2 && (!draft.further.singularity || draft.order <= exact::limits::singular_order);
}

/// By how much the conditions of lowest degree fail, as a share of their terms.
double first_misfit(const Draft& draft) {
    double largest = 0;
    for (const auto& identity :
         exact::exact_check(values_of(draft), {std::min(*draft.order, 3), 0}).identities())
        largest = std::max(largest, std::abs(exact::to_double(identity.residual)));
    return largest / (size_of(draft.weights) * draft.node(draft.width()));
}

/// One that holds; or with `faulty`, one that has a typo. The first `likely` are tried however they fit.
std::optional<Draft> first_that_fits(const std::vector<Draft>& drafts, int likely, bool faulty,
                                     const std::vector<Site>& sites) {
    std::vector<double> misfits;
    for (const Draft& draft : drafts) misfits.push_back(is_possible(draft) ? first_misfit(draft) : 1e300);
    // A rule with a node very near 0 almost fits every exponent, so only the nearest are worth a search.
    const auto is_among_nearest = [&](double misfit) {
        const auto is_nearer = [&](double other) { return other < misfit; };
        return misfit < 1e-6 && std::count_if(misfits.begin(), misfits.end(), is_nearer) < 3;
    };
    for (int k = 0; k < length(drafts); ++k) {
        const Draft& draft = drafts[k];
        if (!is_possible(draft) || !((faulty && k < likely) || is_among_nearest(misfits[k]))) continue;
        const exact::Document document = proposal_of(draft, sites).document;
        if (!faulty && exact::identities_refuted(document.table, {*draft.order, 0}, {document, std::nullopt}))
            continue;
        const exact::Report report = exact::verify(document, {std::nullopt, faulty});
        // Two lists that do not belong together are mended by changing all of one.
        const bool is_mended = !report.suspects.empty() &&
                               (draft.nodes.empty() || report.suspects.size() < draft.weights.size());
        if (report.verdict <= exact::Verdict::rounded || is_mended) return draft;
    }
    return std::nullopt;
}

/// Whether the weights stand for the cells up to a plain node; with `faulty`, whether most of them do.
bool looks_like_hybrid_rule(const Row& nodes, const Row& weights, bool faulty,
                            const std::vector<Site>& sites) {
    const int count = length(nodes);
    if (count == 0 || count > most_nodes || weights.size() != nodes.size() || nodes.front().x <= 0 ||
        nodes.front().x > 1 || nodes.back().x > count + 2)
        return false;
    // A weight is about the room that its node has, and the last node is about a unit before a plain one.
    const double plain = std::round(nodes.back().x) + 1;
    Tally fitting;
    for (int v = 0; v < count; ++v) {
        const double next = v + 1 < count ? nodes[v + 1].x : plain;
        if (next <= nodes[v].x) return false;
        fitting.count(std::abs(2 * weights[v].x / (next - (v > 0 ? nodes[v - 1].x : 0)) - 1) < 0.25);
    }
    const bool has_sum = std::abs(moment(weights, 0, 0) + 0.5 - plain) < 1e-6;
    if (!has_many_digits(nodes.front(), sites) && !has_many_digits(weights.front(), sites)) return false;
    return has_sum || (faulty && count >= 3 && fitting.share() >= 0.5 && plain >= 2);
}

}  // namespace

bool resembles_hybrid_rule(const Row& nodes, const Row& weights, const std::vector<Site>& sites) {
    if (nodes.size() < 2 || weights.size() != nodes.size()) return false;
    const double cells = moment(weights, 0, 0) + 0.5;
    const bool adds_up = has_many_digits(weights.front(), sites) && has_many_digits(nodes.front(), sites) &&
                         cells > 1.5 && cells < length(weights) + 2 &&
                         is_near(cells, std::round(cells), 1e-6);
    return adds_up || (nodes.size() > 2 && looks_like_hybrid_rule(nodes, weights, true, sites));
}

std::optional<Draft> read_hybrid_rule(const Row& nodes, const Row& weights, bool faulty,
                                      const std::vector<Site>& sites) {
    if (!looks_like_hybrid_rule(nodes, weights, faulty, sites)) return std::nullopt;
    const int count = length(nodes);
    const double plain = std::round(nodes.back().x) + 1;
    Draft draft{{.kind = Kind::rule, .nodes = nodes, .weights = weights}};
    draft.nodes.emplace_back(Number{Rational(plain)});
    const int unknowns =
        count + static_cast<int>(std::count_if(nodes.begin(), nodes.end(),
                                               [](const Entry& x) { return x.x != std::round(x.x); }));
    std::vector<Draft> drafts;
    for (const bool two_sided : {false, true}) {
        for (const Rational& g : usual_exponents())
            drafts.push_back(as_rule_for(draft, g, two_sided, unknowns));
    }
    drafts.insert(drafts.begin() + 2, as_rule_for(draft, std::nullopt, false, unknowns));
    auto found = first_that_fits(drafts, 3, faulty, sites);
    if (found) {
        found->how[Field::nodes] = "no offset is written beside them; the plain nodes must start at " +
                                   exact::to_string(Rational(plain));
    }
    return found;
}

std::optional<Draft> read_singular_corrections(const Row& list, bool faulty, const std::vector<Site>& sites) {
    const Row written = trimmed(list, true);
    const int count = length(written);
    if (count % 2 != 0 || count == 0 || count > most_nodes ||
        !std::all_of(written.begin(), written.end(), is_long))
        return std::nullopt;
    Tally alternating;
    for (int v = 0; v < count; ++v) alternating.count((written[v].x > 0) == (v % 2 == 0));
    if (alternating.misses() > (count > 2 ? 1 : 0)) return std::nullopt;
    std::vector<Draft> drafts;
    for (const bool corrections : {true, false}) {
        const bool has_sum = std::abs(moment(written, 0, 0) - (corrections ? 0 : count) - 0.5) < 1e-4;
        const bool has_look =
            faulty && corrections && count > 2 && written[0].x > 0.3 * count && written[0].x < 2 * count;
        if (!has_sum && !has_look) continue;
        Draft draft{{.kind = Kind::rule, .weights = Row(1)}};
        for (const Entry& entry : written) draft.weights.push_back(corrections ? entry.plus(1) : entry);
        draft.how[Field::weights] = corrections ? "corrections to weights of 1, after the singular point"
                                                : "after the singular point";
        for (const Rational& g : usual_exponents()) {
            for (const bool two_sided : {true, false}) {
                if (has_sum || (g == 0 && two_sided))
                    drafts.push_back(as_rule_for(draft, g, two_sided, count));
            }
        }
    }
    return first_that_fits(drafts, 1, faulty, sites);
}

}  // namespace byparts::audit
