#pragma once

#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace byparts::cli {

/// work(item) for each, on all cores. Of several exceptions, that of the earliest item is thrown.
template <class Item, class Work>
auto in_parallel(const std::vector<Item>& items, const Work& work) {
    using Result = std::invoke_result_t<Work, const Item&>;
    std::vector<std::packaged_task<Result()>> tasks;
    for (const Item& item : items) tasks.emplace_back([&work, &item] { return work(item); });
    std::atomic<std::size_t> next = 0;
    const auto take_tasks = [&] {
        for (std::size_t k = next++; k < tasks.size(); k = next++) tasks[k]();
    };
    std::vector<std::future<void>> helpers;
    for (unsigned k = 1; k < std::min(std::thread::hardware_concurrency(), 16U); ++k)
        helpers.push_back(std::async(std::launch::async, take_tasks));
    take_tasks();
    helpers.clear();
    std::vector<Result> results;
    for (auto& task : tasks) results.push_back(task.get_future().get());
    return results;
}

}  // namespace byparts::cli
