// Recipe files, and with them the parsers of pins and numbers.
#include <cstdint>

#include "byparts/exact.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        byparts::exact::parse_recipes(std::string(data, data + size), "fuzz.json");
    } catch (const byparts::exact::InputError&) {
        return 0;
    }
    return 0;
}
