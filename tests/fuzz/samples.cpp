// Files of samples, as text or .npy.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "byparts/core/error.hpp"
#include "byparts/io/samples/source.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const int file = memfd_create("samples", 0);
    if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();
    try {
        const auto source = byparts::samples::open_source("/proc/self/fd/" + std::to_string(file), {});
        byparts::samples::Selection selection{find_time_column(source->columns), {}};
        for (std::size_t k = 0; k < source->columns.size(); ++k) {
            if (source->columns[k].numeric) selection.columns.push_back(static_cast<int>(k));
        }
        if (!selection.x && size % 2 == 0 && !selection.columns.empty())
            selection.x = selection.columns.front();
        std::vector<double> row(selection.columns.size());
        for (double x = 0; source->next(selection, x, row.data());) continue;
    } catch (const byparts::exact::InputError&) {
        return 0;
    }
    return 0;
}
