#include "byparts/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <optional>
#include <system_error>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/io/lent_files.hpp"

namespace byparts::exact {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

int leave_open(std::FILE* /*stream*/) { return 0; }

/// Temporary files, removed unless renamed. While they exist, signals that would end the process wait.
class Staging {
  public:
    Staging() {
        sigset_t signals;
        sigemptyset(&signals);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ}) sigaddset(&signals, signal);
        pthread_sigmask(SIG_BLOCK, &signals, &signals_before_);
    }
    Staging(const Staging&) = delete;
    Staging& operator=(const Staging&) = delete;
    ~Staging() {
        for (const auto& [temporary, target] : staged_) ::unlink(temporary.c_str());
        pthread_sigmask(SIG_SETMASK, &signals_before_, nullptr);
    }

    /// A descriptor for the future content of `target`, with its owner and mode; or -1.
    int open(const fs::path& target) {
        struct stat old {};
        const bool exists = ::stat(target.c_str(), &old) == 0;
        const fs::path temporary =
            target.parent_path() / fmt::format(".byparts-{}-{}.tmp", ::getpid(), staged_.size());
        const int descriptor =
            ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666);
        if (descriptor < 0) return descriptor;
        staged_.emplace_back(temporary, target);
        if (exists && (::fchown(descriptor, old.st_uid, old.st_gid) != 0 ||
                       ::fchmod(descriptor, old.st_mode & 07777U) != 0)) {
            const std::string cause = last_error();
            ::close(descriptor);
            fail("cannot replace {} and keep its owner and mode: {}", target.string(), cause);
        }
        return descriptor;
    }

    void commit() {
        for (; !staged_.empty(); staged_.pop_back()) {
            const auto& [temporary, target] = staged_.back();
            if (::rename(temporary.c_str(), target.c_str()) != 0)
                fail("cannot write {}: {}", target.string(), last_error());
        }
    }

  private:
    sigset_t signals_before_{};
    std::vector<std::pair<fs::path, fs::path>> staged_;
};

void write_and_close(int descriptor, const OutputFile& file, bool to_disk) {
    if (descriptor < 0) fail("cannot write {}: {}", file.path.string(), last_error());
    std::string_view rest = file.content;
    bool written = true;
    while (written && !rest.empty()) {
        const ssize_t count = ::write(descriptor, rest.data(), rest.size());
        written = count >= 0 || errno == EINTR;
        if (count > 0) rest.remove_prefix(count);
    }
    written = written && (!to_disk || ::fsync(descriptor) == 0 || errno == EINVAL);
    const std::string cause = last_error();
    if (::close(descriptor) != 0 || !written)
        fail("cannot write {}: {}", file.path.string(), written ? last_error() : cause);
}

/// The descriptor of ours that a path such as /dev/stdout or /proc/self/fd/3 stands for.
std::optional<int> own_descriptor(const fs::path& path) {
    std::error_code error;
    const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
    const std::string name = path.filename().string();
    int descriptor = 0;
    const bool is_number = std::from_chars(name.data(), name.data() + name.size(), descriptor).ptr ==
                               name.data() + name.size() &&
                           !name.empty();
    return !error && is_number && (folder == "/dev/fd" || folder == fmt::format("/proc/{}/fd", ::getpid()))
               ? std::optional(descriptor)
               : std::nullopt;
}

/// Where a path leads through its links, even if nothing is there yet.
fs::path followed(const fs::path& start) {
    constexpr int most_links = 40;
    fs::path path = start;
    std::error_code ignored;
    for (int links = 0; !own_descriptor(path) && fs::is_symlink(path, ignored); ++links) {
        if (links == most_links) fail("cannot write {}: its links go round in a circle", start.string());
        path = path.parent_path() / fs::read_symlink(path, ignored);
    }
    return path;
}

/// Renaming would get past a file's permissions. Nor is the superuser meant to replace one that nobody may
/// write.
void require_writable(const fs::path& path, const fs::file_status& status) {
    const bool marked = (status.permissions() & (fs::perms::owner_write | fs::perms::group_write |
                                                 fs::perms::others_write)) == fs::perms::none;
    if (marked || ::access(path.c_str(), W_OK) != 0) fail("cannot write {}: it is read-only", path.string());
}

}  // namespace

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : one_line(path)),
      stream_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), path == "-" ? leave_open : std::fclose) {
    if (!stream_) fail("cannot read {}: {}", name_, last_error());
}

std::size_t InputFile::read(char* buffer, std::size_t count) {
    const std::size_t got = std::fread(buffer, 1, count, stream_.get());
    if (std::ferror(stream_.get()) != 0) fail("cannot read {}: {}", name_, last_error());
    return got;
}

std::map<std::string, std::string>& lent_files() {
    thread_local std::map<std::string, std::string> files;
    return files;
}

std::string read_file(const std::string& path) {
    if (const auto lent = lent_files().find(path); lent != lent_files().end()) return lent->second;
    constexpr std::size_t chunk = std::size_t{1} << 16U;
    InputFile file(path);
    std::string bytes;
    for (std::size_t got = chunk; got == chunk;) {
        const std::size_t size = bytes.size();
        // Untouched room costs nothing, and growing by steps would copy a large file many times.
        if (size == 64 * chunk) bytes.reserve(limits::file_bytes + chunk);
        bytes.resize(size + chunk);
        got = file.read(bytes.data() + size, chunk);
        bytes.resize(size + got);
        if (bytes.size() > limits::file_bytes) {
            fail("{} is larger than the limit of {} MiB", file.name(), limits::file_bytes >> 20U);
        }
    }
    return bytes;
}

void write_files(const std::vector<OutputFile>& files) {
    report_progress("writing");
    std::vector<std::pair<const OutputFile*, fs::path>> regular;
    for (const OutputFile& file : files) {
        const fs::path target = followed(file.path);
        std::error_code ignored;
        const fs::file_status status = fs::status(target, ignored);
        if (const auto descriptor = own_descriptor(target)) {
            // The shell has opened it, perhaps to append.
            write_and_close(::dup(*descriptor), file, false);
        } else if (fs::exists(status) && !fs::is_regular_file(status)) {
            // A device or a pipe must not be replaced by a file.
            write_and_close(::open(target.c_str(), O_WRONLY | O_CLOEXEC), file, false);
        } else {
            if (fs::exists(status)) require_writable(file.path, status);
            regular.emplace_back(&file, target);
        }
    }
    Staging staging;
    for (const auto& [file, target] : regular) write_and_close(staging.open(target), *file, true);
    staging.commit();
}

}  // namespace byparts::exact
