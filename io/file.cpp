#include "byparts/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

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

    /// A descriptor for the future content of `target`, or -1.
    int open(const fs::path& target) {
        const fs::path temporary =
            target.parent_path() / fmt::format(".byparts-{}-{}.tmp", ::getpid(), staged_.size());
        const int descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0) return descriptor;
        staged_.emplace_back(temporary, target);
        struct stat old {};
        if (::stat(target.c_str(), &old) == 0) ::fchmod(descriptor, old.st_mode & 07777U);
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

std::string read_file(const std::string& path) {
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
    std::vector<const OutputFile*> regular;
    for (const OutputFile& file : files) {
        std::error_code ignored;
        const fs::file_status status = fs::status(file.path, ignored);
        if (fs::exists(status) && !fs::is_regular_file(status)) {
            // A device or a pipe must not be replaced by a file.
            write_and_close(::open(file.path.c_str(), O_WRONLY | O_CLOEXEC), file, false);
        } else {
            regular.push_back(&file);
        }
    }
    Staging staging;
    for (const OutputFile* file : regular) {
        std::error_code missing;
        const fs::path linked = fs::canonical(file->path, missing);
        write_and_close(staging.open(missing ? file->path : linked), *file, true);
    }
    staging.commit();
}

}  // namespace byparts::exact
