// Threads, where OpenMP is on.
#pragma once

#include <cstddef>
#include <utility>

#if defined(_OPENMP)
#include <omp.h>
#endif

namespace byparts::detail {

/// A share of the work, for one thread.
struct Part {
    std::size_t index = 0;
    std::size_t count = 1;

    [[nodiscard]] std::pair<std::size_t, std::size_t> of(std::size_t size) const {
        if (count == 1) return {0, size};
        return {size / count * index, index + 1 == count ? size : size / count * (index + 1)};
    }
};

template <class Work>
inline void share_among_threads([[maybe_unused]] std::size_t elements, const Work& work) {
#if defined(_OPENMP)
    constexpr std::size_t worthwhile = std::size_t{1} << 15U;
    if (elements >= worthwhile && omp_get_max_threads() > 1 && omp_in_parallel() == 0) {
#pragma omp parallel
        work(Part{static_cast<std::size_t>(omp_get_thread_num()),
                  static_cast<std::size_t>(omp_get_num_threads())});
        return;
    }
#endif
    work(Part{});
}

}  // namespace byparts::detail
