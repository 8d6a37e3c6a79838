// The audit of one file, in two steps, so that the verifier can run between them on all cores.
#pragma once

#include "byparts/audit/documents.hpp"

namespace byparts::audit {

/// A document to be verified, which several tables may share.
struct Task {
    exact::Document document;
    std::optional<exact::Report> report;
    std::string error;  ///< If the verifier refused it.

    void run(const exact::VerifyOptions& options);

    /// Equal for documents that get the same report but for its lines and labels.
    [[nodiscard]] std::string key() const;
};

class SourceFile {
  public:
    /// Finds the tables in decoded text. Throws InputError past a limit.
    SourceFile(std::string path, std::string text);

    /// Each may be replaced by one with the same key.
    std::vector<std::shared_ptr<Task>> tasks;

    /// Once every task has run.
    FileFindings findings() &&;

  private:
    struct Attempt {
        int table = 0;
        std::string name;
        Certainty certainty = Certainty::none;
        Proposal proposal;
        int position = 0;
        bool right = false;
    };

    void read_source();
    bool read_as_one_table(Certainty certainty);
    [[nodiscard]] TableFinding finding_of(const Attempt& attempt, const exact::Report& report,
                                          const Lines& lines) const;
    void add_compiler_traps(const Attempt& attempt, const Lines& lines, TableFinding& finding) const;

    FileFindings findings_;
    exact::source::Language language_;
    std::vector<Site> sites_;
    std::vector<Attempt> attempts_;  // one for each task
};

/// Both steps, on this thread.
FileFindings audit_text(std::string path, std::string text, const exact::VerifyOptions& options = {});

}  // namespace byparts::audit
