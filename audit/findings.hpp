// What an audit reports. See docs/audit.md.
#pragma once

#include "byparts/verifier/verify.hpp"

namespace byparts::audit {

/// Lines and columns count from 1, and columns count characters.
struct Location {
    int line = 0;
    int column = 0;
    int width = 0;  ///< In characters, within that line.
};

/// Replaces bytes of the decoded text, within one line.
struct Edit {
    int begin = 0;
    int end = 0;
    std::string text;
};

/// Where a suspect of the report is written.
struct Typo {
    Location location;
    std::string written;
    std::string mended;  ///< In the same spelling. Empty if the number is computed, and not written as it is.
    std::vector<Edit> edits;
};

struct TableFinding {
    std::string name;  ///< Of its variable.
    Location location;
    exact::Document document;
    exact::Report report;
    std::vector<Typo> typos;  ///< One for each suspect.
};

/// Coefficients that were not judged.
struct Remark {
    Location location;
    std::string name;
    std::string why;
};

struct FileFindings {
    std::string path;
    std::string text;  ///< Decoded. Kept only if something was found.
    std::vector<TableFinding> tables;
    std::vector<Remark> unchecked;
    std::vector<Remark> ignored;  ///< What comments set aside.
    std::string skipped;          ///< Why the file was not read at all.
};

struct Findings {
    std::vector<FileFindings> files;  ///< Those with something to say, in order of path.
    int files_read = 0;
    std::map<std::string, int> other_files;  ///< By extension: those in no language that is read.
};

/// Finds places in a text.
class Lines {
  public:
    explicit Lines(std::string_view text);

    [[nodiscard]] Location locate(int begin, int end) const;

    /// Without its line end.
    [[nodiscard]] std::string_view line(int number) const;
    [[nodiscard]] int start(int number) const { return starts_[number - 1]; }
    [[nodiscard]] int count() const { return exact::length(starts_); }

  private:
    std::string_view text_;
    std::vector<int> starts_;
};

}  // namespace byparts::audit
