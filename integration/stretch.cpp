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

/// The corrections of the two ends add up where they overlap. That keeps the order, but not always the signs.
void require_overlap_allowed(const Method& method, std::size_t count, bool cumulative) {
    const std::vector<double>& w = method.scheme.weights;
    const auto fits = [&](std::size_t n) {
        bool is_fit = method.is_derived && n >= w.size() && (!cumulative || method.scheme.order <= 10);
        for (std::size_t i = n - std::min(n, w.size()); is_fit && i < w.size(); ++i)
            is_fit = w[i] + w[n - 1 - i] >= 1;
        return is_fit || n >= method.scheme.least_samples();
    };
    std::size_t enough = count;
    while (!fits(enough)) ++enough;
    if (enough > count)
        exact::fail("too few samples: {} needs at least {}, but there are {}", method.description, enough,
                    count);
}

}  // namespace

int StretchOptions::local_points() const {
    return chosen ? std::clamp(chosen->scheme.order + chosen->scheme.order % 2, 2, most_local_points)
                  : most_local_points;
}

Stretch::Stretch(const StretchOptions& options, const samples::Axis& axis)
    : options_(options),
      axis_(axis),
      watch_(options.chosen ? options.chosen->scheme : scheme(tables::gregory_8)) {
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
    watch(batch);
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

/// The next `size` samples, for the estimates of the error.
void Stretch::watch(std::size_t size) {
    const std::size_t start = block(0).before;
    for (std::size_t i = 0; i < size; ++i) watch_.push(u_[start + i]);
    if (options_.step) return;
    const std::span<const double> x(x_.data() + start, size);
    if (size < batch || !is_all_but_even(x)) {
        uneven_error_ += unexplained_area(x_, u_, options_.local_points(), start, start + size);
        return;
    }
    const double step = (x.back() - x.front()) / static_cast<double>(size - 1);
    // The same measure costs less here, and counts only if the grid turns uneven later.
    uneven_error_ += std::abs(step) * unexplained_sum({u_.data() + start, size}, options_.local_points());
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
        if (static_cast<std::size_t>(pieces[i].points) < std::min<std::size_t>(points, size))
            local_account_.error +=
                2 * std::abs(pieces[i].apply(u) - Piece(x, i, pieces[i].points + 2, x[i], x[i + 1]).apply(u));
        if (static_cast<std::size_t>(pieces[i].points) < std::min<std::size_t>(points, size) &&
            local_account_.lowered++ == 0)
            local_account_.first_lowered = x[i];
    }
}

double Stretch::round_off() const {
    return std::numeric_limits<double>::epsilon() * std::abs(judge_.mean_step()) * watch_.size();
}

double Stretch::finish_even(Account& account, std::vector<double>& running) {
    const std::optional<Method>& chosen = options_.chosen;
    const bool automatic = !chosen && !options_.periodic;
    account.method = chosen      ? chosen->description
                     : automatic ? "Gregory's non-negative rule"
                                 : "the trapezoid rule, for periodic samples";
    account.order = even_rule().order;
    if (options_.cumulative && account.order > 2)
        account.method = fmt::format("centred increments, which end in {}", account.method);
    const Scheme<double>& rule = even_rule();
    const bool ends_overlap = !options_.periodic && count_ < rule.least_samples();
    if (chosen && ends_overlap) require_overlap_allowed(*chosen, count_, options_.cumulative);
    even_.add(ends_overlap ? detail::weighted_sum(rule, detail::view_of(u_), count_)
                           : integrate(rule, u_, 1.0, block(count_ - settled_)));
    if (options_.cumulative)
        running = ends_overlap ? detail::running_sums(rule, detail::view_of(u_), account.step)
                               : cumulative_integral(rule, u_, account.step);
    account.error =
        std::abs(account.step) * (options_.periodic ? watch_.periodic_error(true) : watch_.error(rule));
    if (!options_.periodic && rule.first_even_node() == 0 && rule.node(0) == 0) {
        account.advice = detail::advice(watch_, rule);
        account.looks_like_open_period = account.advice.look != Look::periodic &&
                                         std::isfinite(account.error) && rule.order > 2 &&
                                         10 * watch_.periodic_error(false) < watch_.error(rule);
    }
    return account.step * even_.value();
}

double Stretch::finish(Account& account, std::vector<double>& running) {
    judge_positions();
    watch(count_ - settled_);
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
        // An operator's error also depends on how smooth x is, which the local rule does not mind.
        add_local(count_ - settled_, nullptr);
        account.error = uneven_error_ + 2 * std::abs(smooth_.value() - local_.value()) + round_off();
        return smooth_.value();
    }
    if (options_.cumulative) running = {0};
    add_local(count_ - settled_, options_.cumulative ? &running : nullptr);
    account = local_account_;
    account.count = count_;
    account.grading = Grading::irregular;
    account.error += uneven_error_ + round_off();
    account.method = options_.local_points() == 2 || count_ == 2 ? "the trapezoid rule"
                                                                 : "local polynomials with positive weights";
    return local_.value();
}

}  // namespace byparts::integration
