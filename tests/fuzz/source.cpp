// Source code in each language. Any input may be refused, but only with an InputError.
#include <cstdint>

#include "byparts/audit/source_file.hpp"
#include "byparts/core/error.hpp"
#include "byparts/io/encoding.hpp"

/// The first byte chooses the language.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::array names{"a.c", "a.rs", "a.f90", "a.f", "a.m", "a.jl", "a.py", "a.toml", "a.tex", "a"};
    if (size == 0) return 0;
    const std::string name = names.at((data[0] + 2) % names.size());
    try {
        byparts::audit::audit_text(name,
                                   byparts::exact::decode_text(std::string(data + 1, data + size), name),
                                   {std::nullopt, size % 8 == 0});
    } catch (const byparts::exact::InputError&) {
        return 0;
    }
    return 0;
}
