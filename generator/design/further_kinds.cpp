#include "byparts/generator/design/further_kinds.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/generator/design/briefs.hpp"
#include "byparts/generator/design/search.hpp"
#include "byparts/generator/width_search.hpp"

namespace byparts::exact {
namespace {

Design design_of(Kind kind, const Brief& brief) {
    static const std::map<Kind, Design (*)(const Brief&)> designs{
        {Kind::upwind, upwind_design},
        {Kind::second_derivative, second_derivative_design},
        {Kind::variable_second_derivative, variable_design},
        {Kind::staggered, staggered_design},
        {Kind::interpolation, interpolation_design}};
    return designs.at(kind)(brief);
}

/// The search along one ladder.
class Climb {
  public:
    Climb(const OperatorRequest& request, const Ladder& ladder) : request_(request), ladder_(ladder) {}

    std::optional<Outcome> run() {
        const int last = length(ladder_.briefs) - 1;
        const auto first_that_works = [&](bool comfort) {
            return first_working_width(0, last, [&](int k) {
                const DesignSearch* search = at(k);
                return search != nullptr && search->reaches(bound(*search, k), comfort);
            });
        };
        const auto find_rung = [&]() -> std::optional<int> {
            if (request_.pins.empty()) {
                const auto comfortable = last > 0 ? first_that_works(true) : std::nullopt;
                return comfortable ? comfortable : first_that_works(false);
            }
            // Pins may hold at one rung alone.
            for (int k = 0; k <= last; ++k) {
                if (at(k) != nullptr && at(k)->reaches(bound(*at(k), k))) return k;
            }
            return std::nullopt;
        };
        const std::optional<int> rung = find_rung();
        const bool is_bounded = describe(request_.kind).derivative > 0;
        if (!rung && (request_.max_radius || !is_bounded)) return std::nullopt;
        const DesignSearch* search = at(rung.value_or(last / 2));
        if (search == nullptr) return std::nullopt;
        std::optional<double> rho = bound(*search, rung.value_or(last / 2));
        std::optional<Rational> claimed = request_.max_radius;
        const bool wants_least = request_.objective == OperatorObjective::radius;
        if (!rung || wants_least) {
            report_progress("looking for the least operator norm");
            const auto least = search->least_radius(wants_least ? 1.001 : 1.05);
            if (!least) return std::nullopt;
            const Rational rounded = shortest_decimal(Rational(*least * (wants_least ? 1.001 : 1.1)),
                                                      Rational(*least * (wants_least ? 0.0005 : 0.02)));
            rho = std::min(to_double(rounded), asked().value_or(to_double(rounded)));
            if (wants_least) claimed = std::min(rounded, claimed.value_or(rounded));
        }
        return finished(*search, rho, claimed);
    }

    /// Whether the linear conditions of any attempt had a solution.
    [[nodiscard]] bool was_solvable() const {
        return std::any_of(searches_.begin(), searches_.end(),
                           [](const auto& search) { return search.second.has_value(); });
    }

  private:
    const DesignSearch* at(int k) {
        const auto [found, is_new] = searches_.try_emplace(k);
        if (is_new) {
            report_progress(fmt::format("trying width {}", ladder_.briefs[k].width));
            Design design = design_of(request_.kind, ladder_.briefs[k]);
            if (auto family = design.blueprint.solve(request_.pins))
                found->second.emplace(FamilyModel(std::move(design), std::move(*family)));
        }
        return found->second ? &*found->second : nullptr;
    }

    [[nodiscard]] std::optional<double> asked() const {
        return request_.max_radius ? std::optional(to_double(*request_.max_radius)) : std::nullopt;
    }

    /// By default a little more than the interior needs, or than what a shared derivative brings with it.
    std::optional<double> bound(const DesignSearch& search, int k) {
        const int derivative = describe(request_.kind).derivative;
        const bool is_pinned = !request_.pins.empty() && search.model().parameter_count() == 0;
        if (request_.max_radius || derivative == 0 || is_pinned) return asked();
        const Brief& brief = ladder_.briefs[k];
        const double interior = search.model().interior_norm();
        const double usual = request_.kind == Kind::upwind ? std::max(2.3, 1.02 * interior) : 1.1 * interior;
        const bool inherits = request_.with && request_.with->kind == Kind::first_derivative &&
                              (brief.first != nullptr || !brief.nodes.empty());
        if (inherits && !shared_norm_)
            shared_norm_ = operator_norm(*request_.with, measuring_nodes(*request_.with));
        return inherits ? std::max(usual, 1.1 * std::pow(shared_norm_.value_or(0), derivative)) : usual;
    }

    [[nodiscard]] std::optional<Outcome> finished(const DesignSearch& search, std::optional<double> rho,
                                                  const std::optional<Rational>& claimed) const {
        const FamilyModel& model = search.model();
        // The search sees one end at a time, and the two together can pass the bound by a little.
        for (const double room : {0.0, 1e-4, 1e-3}) {
            const auto parameters =
                search.best(rho ? std::optional(*rho * (1 - room)) : rho, request_.width.has_value());
            std::optional<Table> table =
                parameters ? model.design().finish(model.table(*parameters)) : std::nullopt;
            if (!table) return std::nullopt;
            if (claimed) table->norm_bound = {*claimed, measuring_nodes(*table)};
            if (claimed && !(operator_norm(*table, table->norm_bound->nodes).value_or(2 * *rho) < *rho))
                continue;
            Outcome outcome{Status::found, std::move(*table), "", !parameters->empty(), request_.pins};
            for (Pin& pin : model.pins(*parameters)) outcome.parameters.push_back(std::move(pin));
            if (!ladder_.note.empty()) outcome.notes.push_back(ladder_.note);
            return outcome;
        }
        return std::nullopt;
    }

    const OperatorRequest& request_;
    const Ladder& ladder_;
    std::map<int, std::optional<DesignSearch>> searches_;
    std::optional<double> shared_norm_;
};

Outcome search_ladders(const OperatorRequest& request, const std::vector<Ladder>& ladders) {
    if (request.kind == Kind::dissipation)
        return {Status::found, dissipation_table(ladders.front().briefs.front())};
    bool was_solvable = false;
    for (const Ladder& ladder : ladders) {
        Climb climb(request, ladder);
        if (auto outcome = climb.run()) return std::move(*outcome);
        was_solvable = was_solvable || climb.was_solvable();
    }
    const std::string widths =
        fmt::format("{} width {}", request.width ? "at" : "up to", ladders.back().briefs.back().width);
    if (!was_solvable)
        return {Status::undecided,
                {},
                fmt::format("the linear conditions{} have no solution {} with this interior stencil, and "
                            "there is no certificate for kind {}",
                            !request.pins.empty() ? " and the pins"
                            : request.with        ? " with this norm"
                                                  : "",
                            widths, to_string(request.kind))};
    return {Status::undecided,
            {},
            fmt::format("no table{} was found {}, and none is proved impossible",
                        request.max_radius ? fmt::format(" with an operator norm of at most {:g}",
                                                         to_double(*request.max_radius))
                                           : "",
                        widths)};
}

}  // namespace

Outcome derive_further_kind(const OperatorRequest& request) {
    std::optional<Table> first;
    if (request.with) validate(*request.with);
    if (request.with)
        first = is_operator(request.with->kind) ? in_form(*request.with, Form::product) : *request.with;
    Outcome outcome = search_ladders(request, ladders_for(request, first ? &*first : nullptr));
    outcome.table.source = command_line(request);
    return outcome;
}

}  // namespace byparts::exact
