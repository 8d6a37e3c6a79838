// Tables as text or JSON. Any input may be refused, but only with an InputError.
#include <cstdint>

#include "byparts/exact.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace byparts::exact;
    const std::string bytes(data, data + size);
    try {
        ReadOptions options;
        if (size % 3 == 0) options.order = 4;
        const Document document = parse_document(bytes, size % 2 == 0 ? "fuzz.f90" : "fuzz.jl", options);
        // Small tables go on through the verifier, which must take whatever the reader gives.
        if (places(document.table).size() < 16 && document.table.order.value_or(0) < 12 &&
            document.table.boundary_order.value_or(0) < 12)
            verify(document);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
