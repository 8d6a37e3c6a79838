#include "byparts/generator/operators/chart.hpp"

#include "byparts/core/matrix.hpp"

namespace byparts::exact {

Chart::Chart(AffineFamily family, std::vector<AffineForm> forms, const DoubleVector& aim)
    : family_(std::move(family)),
      forms_(std::move(forms)),
      basis_(images()),
      axes_(to_eigen(basis_.unit_vectors()).transpose()) {
    axes_.conservativeResize(length(forms_), length(family_.free));
    RationalVector offset = to_rationals(aim);
    add_multiple(offset, -1, exact_forms(family_.origin));
    centre_coordinates_ = basis_.project(offset);
    centre_ = forms_of(family_.member(basis_.combination(centre_coordinates_)));
}

RationalVector Chart::exact_forms(const RationalVector& member) const {
    RationalVector values;
    for (const AffineForm& form : forms_) values.push_back(form.constant + form.linear_part(member));
    return values;
}

RationalMatrix Chart::images() const {
    RationalMatrix vectors;
    for (const RationalVector& direction : family_.directions) {
        RationalVector& image = vectors.emplace_back();
        for (const AffineForm& form : forms_) image.push_back(form.linear_part(direction));
    }
    return vectors;
}

RationalVector Chart::member(const VectorXd& coordinates, double error) const {
    RationalVector total = centre_coordinates_;
    add_multiple(total, 1, to_rationals(coordinates));
    return family_.member(basis_.combination(total, shortest_decimal, Rational(error)));
}

}  // namespace byparts::exact
