// Public. Reading files within the limits, and writing them whole or not at all.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace byparts::exact {

/// A file, or standard input for "-". Throws InputError.
class InputFile {
  public:
    explicit InputFile(const std::string& path);

    /// Reads up to `count` bytes; fewer only at the end.
    std::size_t read(char* buffer, std::size_t count);

    /// For messages.
    [[nodiscard]] const std::string& name() const { return name_; }

  private:
    std::string name_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
};

/// All bytes of a file, or of standard input for "-".
std::string read_file(const std::string& path);

struct OutputFile {
    std::filesystem::path path;
    std::string content;
};

/// Writes each file beside its target, and renames them once all are on disk. An error or an interrupt leaves
/// the old files as they were. Links are followed, the owner and mode are kept, and a read-only file is
/// refused. Throws InputError.
void write_files(const std::vector<OutputFile>& files);

}  // namespace byparts::exact
