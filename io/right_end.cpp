#include "byparts/io/right_end.hpp"

#include "byparts/core/description.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::exact {

Json completed_right_end(const Json& root, Json right, Kind kind, std::vector<std::string>& reading) {
    const KindDescription& about = describe(kind);
    const Json own = right;
    const auto has = [&](Field field) {
        const FieldDescription* found = about.find(field);
        return found != nullptr &&
               (own.find(found->names.file) != nullptr || own.find(found->product_names.file) != nullptr);
    };
    const auto take = [&](std::string_view key) {
        const bool is_taken = right.find(key) == nullptr && root.find(key) != nullptr;
        if (is_taken) right.set(std::string(key), *root.find(key));
        return is_taken;
    };
    const bool is_whole =
        has(Field::weights) ||
        (has(Field::norm) && (has(Field::rows) || has(Field::blocks) || !is_operator(kind)));
    std::vector<std::string_view> taken;
    for (const FieldDescription& field : about.fields) {
        const bool is_spare = field.optional || field.field == Field::nodes;
        if (has(field.field) || (is_spare && is_whole) || (field.derived && has(field.partner))) continue;
        for (const std::string_view key : {field.names.file, field.product_names.file}) {
            const bool is_shared = field.layout == FieldLayout::stencil || field.layout == FieldLayout::block;
            if (!key.empty() && take(key) && !is_shared) taken.push_back(key);
        }
    }
    if (take("compatible_with")) taken.emplace_back("compatible_with");
    for (const char* key : {"format", "kind", "order", "boundary_order", "boundary_order_f2c",
                            "boundary_order_c2f", "boundary_derivative_order", "borrowing", "contractive"})
        take(key);
    if (!taken.empty())
        reading.push_back(
            fmt::format("the right end shares these with the left: {}", fmt::join(taken, ", ")));
    return right;
}

}  // namespace byparts::exact
