// The public headers by their paths, and members by their names and positions.
#include <byparts/core/io/document.hpp>
#include <byparts/core/io/file.hpp>
#include <byparts/core/operator.hpp>
#include <byparts/generator/emit/emit.hpp>
#include <byparts/generator/request.hpp>
#include <byparts/verifier/verify.hpp>
#include <cstdio>

using namespace byparts::exact;

int main() {
    const Table derived = derive(OperatorRequest{4}).table;
    write_files({{"names.json", coefficient_file(derived)}});
    const Document document{read_document("names.json").table,
                            {{{Field::norm, 0}, {"17/48", "", 1, std::nullopt, 1, false}}},
                            false,
                            {}};
    const Report report = verify(document, {std::nullopt, false});
    const Coefficients<float> floats{Kind::first_derivative, Form::derivative, {}, {}, {0.5F}, {},
                                     {-0.5F, 0, 0.5F},       {{-1, 1}},        {}, {}};
    const bool as_before = !report.grid_sizes->most && !emit(derived, "c", {"t", {}, {}, {}}).empty() &&
                           entry(derived, {Field::rows, 0, 0}) == fraction(-1, 2);
    std::printf("%s %d %g %d\n", to_string(report.verdict).c_str(), derived.width(),
                product_rows(floats, false, 1)[0][0], as_before ? length(assemble_product(derived, 12)) : 0);
}
