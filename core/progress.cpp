#include "byparts/core/progress.hpp"

#include <utility>

namespace byparts::exact {
namespace {

thread_local ProgressListener current_listener;

}  // namespace

void on_progress(ProgressListener listener) { current_listener = std::move(listener); }

void report_progress(const std::string& step) {
    if (current_listener) current_listener(step);
}

}  // namespace byparts::exact
