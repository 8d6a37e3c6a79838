// Public. Long searches say what they are doing.
#pragma once

#include <functional>
#include <string>

namespace byparts::exact {

using ProgressListener = std::function<void(const std::string&)>;

/// Sets the calling thread's listener. It may throw to abandon the work.
void on_progress(ProgressListener listener);

void report_progress(const std::string& step);

}  // namespace byparts::exact
