// Gregory's rule of order 400, against FLINT's general solver on the same system. Prints both times.
#include <flint/arith.h>
#include <flint/fmpq_mat.h>

#include <cstdio>

#include "byparts/exact.hpp"
#include "timing.hpp"

int main() {
    constexpr int order = 400;
    constexpr int size = order - 1;
    fmpq_mat_t powers;
    fmpq_mat_t moments;
    fmpq_mat_t weights;
    fmpq_poly_t bernoulli;
    fmpz_t number;
    fmpq_mat_init(powers, size, size);
    fmpq_mat_init(moments, size, 1);
    fmpq_mat_init(weights, size, 1);
    fmpq_poly_init(bernoulli);
    fmpz_init(number);
    for (int k = 0; k < size; ++k) {
        for (int v = 0; v < size; ++v) {
            fmpz_set_si(number, v);
            fmpz_pow_ui(fmpq_mat_entry_num(powers, k, v), number, k);
        }
        arith_bernoulli_polynomial(bernoulli, k + 1);
        fmpq_poly_scalar_div_si(bernoulli, bernoulli, k + 1);
        fmpz_set_si(number, size);
        fmpq_poly_evaluate_fmpz(fmpq_mat_entry(moments, k, 0), bernoulli, number);
    }

    byparts::exact::Table rule;
    const auto ours = [&] { rule = derive(byparts::exact::RuleRequest{.order = order}).table; };
    const auto [our_time, peer_time] =
        bench::race(5, ours, [&] { fmpq_mat_solve(weights, powers, moments); });
    for (int v = 0; v < size; ++v) {
        byparts::exact::Rational theirs;
        fmpq_get_mpq(theirs.backend().data(), fmpq_mat_entry(weights, v, 0));
        if (theirs != rule.weights[v]) return 1;
    }
    std::printf("%g %g\n", our_time, peer_time);
}
