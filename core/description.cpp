#include "byparts/core/description.hpp"

#include <algorithm>

namespace byparts::exact {

const FieldDescription* KindDescription::find(Field field) const {
    const auto found =
        std::find_if(fields.begin(), fields.end(), [&](const auto& f) { return f.field == field; });
    return found == fields.end() ? nullptr : &*found;
}

std::vector<FieldDescription> KindDescription::with_layout(FieldLayout layout) const {
    std::vector<FieldDescription> chosen = fields;
    std::erase_if(chosen, [&](const FieldDescription& field) { return field.layout != layout; });
    return chosen;
}

const KindDescription& describe(Kind kind) {
#define BYPARTS_DESCRIPTION(name) describe_##name(),
    static const std::vector<KindDescription> all{BYPARTS_KINDS(BYPARTS_DESCRIPTION)};
#undef BYPARTS_DESCRIPTION
    return all.at(static_cast<std::size_t>(kind));
}

std::vector<Kind> all_kinds() {
#define BYPARTS_ENUMERATOR(name) Kind::name,
    return {BYPARTS_KINDS(BYPARTS_ENUMERATOR)};
#undef BYPARTS_ENUMERATOR
}

}  // namespace byparts::exact
