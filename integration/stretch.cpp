#include "byparts/integration/stretch.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/integration/local_rule.hpp"
#include "byparts/mapped.hpp"
#include "byparts/operators.hpp"
#include "byparts/running.hpp"

namespace byparts::integration {
namespace {

/// Where the nodes miss an even grid by d steps, u^T Q x is off by d^2 alone. For these, that is round-off.
bool is_all_but_even(std::span<const double> x) {
    const double step = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
    double furthest = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
        furthest = std::max(furthest, std::abs(x[i] - x.front() - static_cast<double>(i) * step));
    return furthest <= 1e-5 * std::abs(step);
}

}  // namespace

int StretchOptions::local_points() const {
    return chosen ? std::clamp(chosen->scheme.order + chosen->scheme.order % 2, 2, most_local_points)
                  : most_local_points;
}

Stretch::Stretch(const StretchOptions& options, const samples::Axis& axis) : options_(options), axis_(axis) {
    if (options.chosen) margin_ = std::max(margin_, options.chosen->scheme.least_nodes());
    local_account_.order = options.local_points();
}

/// The next `size` samples, with all that the windows hold around them as a halo.
Block Stretch::block(std::size_t size) const {
    return {settled_, size, count_, u_.size() - (count_ - settled_), count_ - settled_ - size};
}

const Scheme<double>& Stretch::even_rule() const {
    if (options_.periodic) return scheme(tables::gregory_2);
    return options_.chosen ? options_.chosen->scheme : detail::automatic_rule<double>(count_);
}

/// Late, so that the first positions are judged by the digits of many: 0 and 0.5 may stand for 0.000 and
/// 0.500.
void Stretch::judge_positions() {
    for (; !options_.step && judged_ < count_; ++judged_)
        judge_.add(x_[x_.size() - (count_ - judged_)], axis_);
}

/// However long the stretch becomes, these samples are clear of its end.
void Stretch::settle() {
    judge_positions();
    even_.add(integrate(even_rule(), u_, 1.0, block(batch)));
    if (!options_.step) {
        add_mapped(batch, settled_ == 0);
        add_local(batch + 1, nullptr);
    }
    settled_ += batch;
    for (std::vector<double>* window : {&x_, &u_})
        window->erase(window->begin(),
                      window->end() - static_cast<std::ptrdiff_t>(std::min(window->size(), 2 * margin_)));
}

/// The weights are H times the slope of x, which a closure may get wrong where x crowds.
void Stretch::add_mapped(std::size_t size, bool at_an_end) {
    if (!graded_) graded_ = graded_method(options_.chosen, options_.cumulative ? count_ / 2 : count_);
    smooth_.add(integrate_mapped(graded_->scheme, u_, x_, block(size)));
    if (!at_an_end) return;
    const double step = judge_.mean_step();
    for (const double slope : derivative(graded_->scheme, x_, 1.0, block(size)))
        graded_is_positive_ = graded_is_positive_ && slope / step > -1e-9;
}

/// The next `size` samples, as a line of their own.
void Stretch::add_local(std::size_t size, std::vector<double>* running) {
    const std::size_t start = block(0).before;
    const std::span<const double> x(x_.data() + start, size);
    const std::span<const double> u(u_.data() + start, size);
    const int points = options_.local_points();
    if (size > batch && running == nullptr && points == most_local_points && is_all_but_even(x))
        return local_.add(integrate_mapped(graded_method({}, size).scheme, u, x));
    const std::vector<Piece> pieces = positive_pieces(x, points);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        local_.add(pieces[i].apply(u));
        if (running != nullptr) running->push_back(local_.value());
        local_account_.order = std::min(local_account_.order, pieces[i].points);
        if (static_cast<std::size_t>(pieces[i].points) < std::min<std::size_t>(points, size) &&
            local_account_.lowered++ == 0)
            local_account_.first_lowered = x[i];
    }
}

double Stretch::finish_even(Account& account, std::vector<double>& running) {
    const std::optional<Method>& chosen = options_.chosen;
    const bool automatic = !chosen && !options_.periodic;
    account.method = chosen      ? chosen->description
                     : automatic ? "Gregory's non-negative rule"
                                 : "the trapezoid rule, for periodic samples";
    account.order = even_rule().order;
    even_.add(automatic && settled_ == 0 ? integrate(u_, 1.0)
                                         : integrate(even_rule(), u_, 1.0, block(count_ - settled_)));
    if (options_.cumulative)
        running = automatic ? cumulative_integral(u_, account.step)
                            : cumulative_integral(even_rule(), u_, account.step);
    return account.step * even_.value();
}

double Stretch::finish(Account& account, std::vector<double>& running) {
    judge_positions();
    account = {count_, Grading::even, options_.step ? *options_.step : judge_.mean_step()};
    if (options_.step) return finish_even(account, running);
    const bool own_nodes = options_.chosen && options_.chosen->scheme.first_even_node() > 0;
    if (own_nodes && options_.chosen->scheme.derivative != 1)
        exact::fail("a rule on uneven nodes takes --dx, the spacing between its closures, and not --x");
    if (!own_nodes && (judge_.is_even() || options_.snap.value_or(judge_.is_rounded_from_even()))) {
        account.snapped = !judge_.is_even();
        return finish_even(account, running);
    }
    if (own_nodes || judge_.is_smooth()) add_mapped(count_ - settled_, true);
    if (own_nodes || (judge_.is_smooth() && graded_is_positive_)) {
        account = {
            count_, Grading::smooth, 0, false, graded_->description + ", as u^T Q x", graded_->scheme.order};
        if (options_.cumulative) running = cumulative_mapped(graded_->scheme, u_, x_);
        return smooth_.value();
    }
    if (options_.cumulative) running = {0};
    add_local(count_ - settled_, options_.cumulative ? &running : nullptr);
    account = local_account_;
    account.count = count_;
    account.grading = Grading::irregular;
    account.method = options_.local_points() == 2 || count_ == 2 ? "the trapezoid rule"
                                                                 : "local polynomials with positive weights";
    return local_.value();
}

}  // namespace byparts::integration
