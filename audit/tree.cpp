#include "byparts/audit/tree.hpp"

#include <atomic>
#include <future>
#include <mutex>
#include <set>
#include <unordered_map>

#include "byparts/audit/source_file.hpp"
#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"

namespace byparts::audit {
namespace {

namespace fs = std::filesystem;

struct Job {
    std::string path;
    bool is_named = false;  ///< By the user, and not found in a folder.
    std::optional<SourceFile> file;
    FileFindings findings;
    bool is_other = false;  ///< It turned out to be no source code.
};

/// Calls work(k) for each k below `count`, while this thread tells how far that is.
void in_parallel(std::size_t count, std::string_view what, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::future<void>> workers(
        std::min<std::size_t>(count, std::max(std::thread::hardware_concurrency(), 1U)));
    for (std::future<void>& worker : workers) {
        worker = std::async(std::launch::async, [&] {
            for (std::size_t k = next++; k < count; k = next++) work(k);
        });
    }
    for (std::future<void>& worker : workers) {
        while (worker.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
            exact::report_progress(
                fmt::format("{} {} of {}", what, std::min<std::size_t>(next, count), count));
        worker.get();
    }
}

/// Hidden folders and links to folders are not entered.
void list_folder(const fs::path& folder, std::vector<Job>& jobs, Findings& findings) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        std::error_code ignored;
        const std::string path = entry->path().lexically_normal().string();
        const std::string extension = exact::source::extension_of(path);
        const bool is_hidden = entry->path().filename().string().starts_with('.');
        if (entry->is_directory(ignored)) {
            if (!is_hidden && !entry->is_symlink(ignored)) list_folder(entry->path(), jobs, findings);
        } else if (entry->is_regular_file(ignored) && !is_hidden &&
                   (exact::source::language_by_name(path) || extension.empty() ||
                    exact::text::is_listed(extension, " .inc .json "))) {
            jobs.push_back({path});
        } else {
            ++findings.other_files[is_hidden ? "hidden" : extension];
        }
    }
    if (error)
        findings.files.push_back(
            {.path = folder.string(),
             .unchecked = {{{1, 1}, "folder", "it cannot be read: " + error.message()}}});
}

void read(Job& job) {
    job.findings.path = job.path;
    const bool is_source = job.is_named || exact::source::language_by_name(job.path);
    std::error_code ignored;
    try {
        const bool is_huge = fs::is_regular_file(job.path, ignored) &&
                             fs::file_size(job.path, ignored) > exact::limits::text_bytes;
        const std::string bytes = is_huge ? "" : exact::read_file(job.path);
        std::string text;
        try {
            text = exact::decode_text(bytes, job.path);
        } catch (const exact::InputError&) {
            job.findings.skipped = "it is binary";
        }
        if (is_huge)
            job.findings.skipped = fmt::format("it is larger than {} MiB", exact::limits::text_bytes >> 20U);
        const bool is_other_json =
            exact::source::extension_of(job.path) == ".json" &&
            (text.find("\"format\"") == std::string::npos || text.find("\"kind\"") == std::string::npos ||
             text.find("\"tables\"") != std::string::npos || text.find("order\"") == std::string::npos);
        job.is_other = !is_source && (!job.findings.skipped.empty() || is_other_json);
        if (job.findings.skipped.empty() && !job.is_other) job.file.emplace(job.path, std::move(text));
    } catch (const exact::InputError& error) {
        job.findings.unchecked.push_back({{1, 1}, "file", error.what()});
    }
    if (job.file && job.file->tasks.empty()) {
        job.findings = std::move(*job.file).findings();
        job.file.reset();
    }
}

}  // namespace

Findings audit_paths(const std::vector<std::string>& paths, const exact::VerifyOptions& options) {
    Findings findings;
    std::vector<Job> jobs;
    for (const std::string& path : paths) {
        std::error_code error;
        const fs::file_status status = fs::status(path, error);
        if (path != "-" && !fs::exists(status))
            exact::fail("cannot read {}: {}", exact::one_line(path), error.message());
        if (fs::is_directory(status)) list_folder(path, jobs, findings);
        if (!fs::is_directory(status)) jobs.push_back({path, true});
    }
    std::stable_sort(jobs.begin(), jobs.end(), [](const Job& a, const Job& b) { return a.path < b.path; });
    std::set<fs::path> seen;
    std::erase_if(jobs, [&](const Job& job) {
        std::error_code error;
        const fs::path place = fs::weakly_canonical(job.path, error);
        return !error && !seen.insert(place).second;
    });

    // A table that stands in many places is verified once.
    std::mutex guard;
    std::unordered_map<std::string, std::shared_ptr<Task>> by_key;
    std::vector<Task*> tasks;
    in_parallel(jobs.size(), "reading file", [&](std::size_t k) {
        read(jobs[k]);
        for (std::size_t t = 0; jobs[k].file && t < jobs[k].file->tasks.size(); ++t) {
            std::shared_ptr<Task>& task = jobs[k].file->tasks[t];
            std::string key = task->key();
            const std::lock_guard lock(guard);
            const auto [known, is_new] = by_key.try_emplace(std::move(key), task);
            if (is_new) tasks.push_back(task.get());
            task = known->second;
        }
    });
    std::stable_sort(tasks.begin(), tasks.end(), [](const Task* a, const Task* b) {
        return a->document.table.width() > b->document.table.width();
    });
    in_parallel(tasks.size(), "judging table", [&](std::size_t k) { tasks[k]->run(options); });

    for (Job& job : jobs) {
        if (job.file) job.findings = std::move(*job.file).findings();
        job.file.reset();
        const FileFindings& found = job.findings;
        if (job.is_other) ++findings.other_files[exact::source::extension_of(job.path)];
        if (job.is_other) continue;
        findings.files_read += found.skipped.empty() ? 1 : 0;
        if (!found.tables.empty() || !found.unchecked.empty() || !found.ignored.empty() ||
            !found.skipped.empty())
            findings.files.push_back(std::move(job.findings));
    }
    return findings;
}

}  // namespace byparts::audit
