// The runtime on NumPy's arrays.
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include "byparts/integration/stretch.hpp"
#include "byparts/running.hpp"
#include "byparts/variable.hpp"
#include "lines.hpp"

namespace byparts::python {
namespace {

using Complex = std::complex<double>;

/// Releases the interpreter's lock if the work is long enough to pay for that, and then looks for Ctrl-C.
class Unlocked {
  public:
    explicit Unlocked(std::size_t elements) {
        if (elements >= interval / 64) release_.emplace();
    }

    void advance(std::size_t elements) {
        if ((done_ += elements) < interval) return;
        done_ = 0;
        const py::gil_scoped_acquire acquire;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    }

  private:
    static constexpr std::size_t interval = std::size_t{1} << 20U;
    std::optional<py::gil_scoped_release> release_;
    std::size_t done_ = 0;
};

/// Calls use(T()) with the type in which the array is read.
template <class Use>
py::array by_type(const py::array& array, const Use& use) {
    const char kind = array.dtype().kind();
    if (std::string_view("biufcO").find(kind) == std::string_view::npos)
        throw py::value_error("the samples are not numbers");
    return kind == 'c' ? use(Complex()) : use(0.0);
}

/// As `byparts integrate` takes a column. Without x, the options have the step.
double integral_of_column(const integration::StretchOptions& options, const Strided<double>* x,
                          const Strided<double>& u, std::vector<double>& running, Unlocked& unlocked) {
    samples::Axis axis;
    axis.digits = {400, 17};
    integration::Stretch stretch(options, axis);
    for (std::size_t i = 0; i < u.size(); ++i, unlocked.advance(1)) {
        if (x != nullptr &&
            (!std::isfinite((*x)[i]) ||
             (i > 0 && ((*x)[i] == (*x)[i - 1] || ((*x)[i] > (*x)[i - 1]) != ((*x)[1] > (*x)[0])))))
            detail::refuse("x must be finite, and rise or fall all the way, but x[", i, "] does not");
        stretch.add(x != nullptr ? axis.from_double((*x)[i]) : 0, u[i]);
    }
    integration::Account account;
    return stretch.finish(account, running);
}

template <class T>
py::array integrate_lines(const Prepared* table, const Lines<T>& y, const std::optional<py::array>& positions,
                          double step, bool cumulative) {
    const std::size_t n = y.size();
    const Scheme<double>& automatic = detail::automatic_rule<double>(n);
    const Scheme<double>& rule = table != nullptr ? table->method.scheme : automatic;
    detail::require_spacing(step);
    if (positions && std::string_view("iufO").find(positions->dtype().kind()) == std::string_view::npos)
        detail::refuse("x must be real");
    const auto x = positions ? std::optional(y.template companion<double>(*positions, "x")) : std::nullopt;
    const std::size_t length = cumulative ? n : 1;
    py::array result = y.result(cumulative ? std::optional(n) : std::nullopt);
    T* const out = static_cast<T*>(result.mutable_data());
    const bool fits = !x && n >= rule.least_samples();
    Unlocked unlocked(y.count() * n);
    if (fits && !cumulative && y.is_contiguous() && y.inner > 1) {
        const std::vector<T> sums = integrate_along(rule, y.all(), {y.outer, n, y.inner}, 1, step);
        std::copy(sums.begin(), sums.end(), out);
        return result;
    }
    for (std::size_t k = 0; k < y.count(); ++k, unlocked.advance(n)) {
        const Strided<T> line = y.line(k);
        const View<T> target = y.result_line(out, length, k);
        if (!x && (fits || table == nullptr) && !cumulative) {
            target[0] = step * detail::weighted_sum(rule, line, n);
        } else if (fits) {
            const std::vector<T> running = cumulative_integral(rule, line, step);
            for (std::size_t i = 0; i < n; ++i) target[i] = running[i];
        } else {
            const integration::StretchOptions options{
                table != nullptr ? std::optional(table->method) : std::nullopt,
                x ? std::nullopt : std::optional(step), false, false, cumulative};
            constexpr std::ptrdiff_t parts = std::is_same_v<T, Complex> ? 2 : 1;
            const auto nodes = x ? std::optional(y.line_of(*x, k)) : std::nullopt;
            for (std::ptrdiff_t part = 0; part < parts; ++part) {
                std::vector<double> running;
                const double whole = integral_of_column(
                    options, nodes ? &*nodes : nullptr,
                    {reinterpret_cast<const double*>(line.first()) + part, n, parts * line.stride()}, running,
                    unlocked);
                for (std::size_t i = 0; i < length; ++i)
                    reinterpret_cast<double*>(&target[i])[part] = cumulative ? running.at(i) : whole;
            }
        }
    }
    return result;
}

const Operator<double>& unit_operator(Prepared& table, bool partner, bool periodic) {
    auto& kept = table.operators.at(partner ? 1 : 0).at(periodic ? 1 : 0);
    const Ends ends = periodic ? Ends::periodic : Ends::closed;
    if (!kept)
        kept = partner ? partner_of(table.method.scheme, 1.0, ends)
                       : operator_of(table.method.scheme, 1.0, ends);
    return *kept;
}

template <class T>
py::array apply_lines(const Operator<double>& a, const Lines<T>& u, double step) {
    const double scale = detail::derivative_scale(step, a.power());
    const std::size_t rows = a.result_block(u.size()).size;
    py::array result = u.result(rows);
    T* const out = static_cast<T*>(result.mutable_data());
    Unlocked unlocked(u.count() * u.size());
    if (u.is_contiguous())
        a.apply(u.all(), View(out, u.count() * rows), {u.outer, u.size(), u.inner}, 1, scale);
    for (std::size_t k = 0; k < u.count() && !u.is_contiguous(); ++k, unlocked.advance(rows))
        a.apply(u.line(k), u.result_line(out, rows, k), scale);
    return result;
}

template <class T>
py::array apply_lines(const VariableOperator<double>& a, const py::array& coefficient, const Lines<T>& u) {
    if (coefficient.dtype().kind() == 'c' && !std::is_same_v<T, Complex>)
        detail::refuse("a complex coefficient needs complex samples");
    const Lines<T> b = u.template companion<T>(coefficient, "the coefficient");
    py::array result = u.result(u.size());
    T* const out = static_cast<T*>(result.mutable_data());
    Unlocked unlocked(u.count() * u.size());
    for (std::size_t k = 0; k < u.count(); ++k, unlocked.advance(u.size()))
        a.apply(u.line_of(b, k), u.line(k), u.result_line(out, u.size(), k));
    return result;
}

/// The values, rows and columns of the terms of a matrix.
template <class ForEachEntry>
py::tuple triplets(const ForEachEntry& for_each_entry) {
    std::vector<double> values;
    std::array<std::vector<py::ssize_t>, 2> places;
    for_each_entry([&](std::size_t row, std::size_t column, double value) {
        values.push_back(value);
        places[0].push_back(static_cast<py::ssize_t>(row));
        places[1].push_back(static_cast<py::ssize_t>(column));
    });
    const auto copied = [](const auto& all) {
        return py::array(static_cast<py::ssize_t>(all.size()), all.data());
    };
    return py::make_tuple(copied(values), copied(places[0]), copied(places[1]));
}

py::tuple matrix_of(const Operator<double>& a, std::size_t columns) {
    return py::make_tuple(triplets([&](const auto& add) { a.for_each_entry(columns, add); }),
                          a.result_block(columns).size);
}

const Scheme<double>& grid_of(const Prepared& table, bool second) {
    return second ? second_grid(table.method.scheme) : table.method.scheme;
}

}  // namespace

void bind_arrays(py::module_& module) {
    module.def("integrate", [](const Prepared* table, const py::array& y, const std::optional<py::array>& x,
                               double step, py::ssize_t axis, bool cumulative) {
        return by_type(
            y, [&]<class T>(T) { return integrate_lines(table, Lines<T>(y, axis), x, step, cumulative); });
    });
    module.def("apply", [](Prepared& table, const py::array& u, double step, py::ssize_t axis, bool partner,
                           bool periodic) {
        return by_type(u, [&]<class T>(T) {
            return apply_lines(unit_operator(table, partner, periodic), Lines<T>(u, axis), step);
        });
    });
    module.def("apply_variable", [](const Prepared& table, const py::array& b, const py::array& u,
                                    double step, py::ssize_t axis, bool periodic) {
        const auto a =
            variable_operator_of(table.method.scheme, step, periodic ? Ends::periodic : Ends::closed);
        return by_type(u, [&]<class T>(T) { return apply_lines(a, b, Lines<T>(u, axis)); });
    });
    module.def("matrix", [](const Prepared& table, std::size_t nodes, double step, bool partner,
                            bool periodic) {
        const Scheme<double>& s = table.method.scheme;
        const Ends ends = periodic ? Ends::periodic : Ends::closed;
        const bool reads_second = !partner && (s.sort == Sort::staggered || s.sort == Sort::interpolation);
        const std::size_t columns = reads_second ? partner_of(s, step, ends).result_block(nodes).size : nodes;
        return py::make_tuple(
            matrix_of(partner ? partner_of(s, step, ends) : operator_of(s, step, ends), columns), columns);
    });
    module.def("variable_matrix",
               [](const Prepared& table, const std::vector<double>& b, double step, bool periodic) {
                   const auto a = variable_operator_of(table.method.scheme, step,
                                                       periodic ? Ends::periodic : Ends::closed);
                   return triplets([&](const auto& add) { a.for_each_entry(b, add); });
               });
    module.def("norm_matrix", [](const Prepared& table, std::size_t count, double step, bool second) {
        return py::object(matrix_of(norm_of(grid_of(table, second), step), count)[0]);
    });
    module.def("grid", [](const Prepared& table, double a, double b, std::size_t count, bool second) {
        const std::vector<double> x = grid_points(grid_of(table, second), a, b, count);
        return py::array(static_cast<py::ssize_t>(count), x.data());
    });
    module.def("spacing", [](const Prepared& table, double a, double b, std::size_t count) {
        return grid_spacing(table.method.scheme, a, b, count);
    });
}

}  // namespace byparts::python
