// Options that several commands share.
#pragma once

#include "byparts/cli/command.hpp"
#include "byparts/verifier/verify.hpp"

namespace byparts::cli {

// These throw InputError that names the flag.
exact::Rational number_argument(const std::string& text, std::string_view flag);
exact::RationalVector list_argument(const std::string& text, std::string_view flag);
exact::Form form_argument(const std::string& text);

/// "a,b" and "a" "b" alike.
std::vector<std::string> split_at_commas(const std::vector<std::string>& texts);

/// --json and -o.
class Output {
  public:
    void add_options(std::vector<Option>& options);

    /// Also when the file's name ends in .json.
    [[nodiscard]] bool json() const { return json_ || (path_ && path_->ends_with(".json")); }
    [[nodiscard]] std::optional<std::string> path() const { return to_file() ? path_ : std::nullopt; }
    [[nodiscard]] bool to_file() const { return path_ && *path_ != "-"; }

    /// To the file, whole or not at all, or else to standard output.
    void write(const std::string& text) const;

    /// The same for a report, or with --json for its JSON.
    void write_report(const std::string& text) const;

  private:
    bool json_ = false;
    std::optional<std::string> path_;
};

/// --tolerance and --exact.
class ToleranceFlags {
  public:
    void add_options(std::vector<Option>& options);
    [[nodiscard]] exact::VerifyOptions parsed() const;

  private:
    std::optional<std::string> tolerance_;
    bool only_exact_ = false;
};

/// What the user can say about how to read a table.
class ReadingFlags {
  public:
    void add_options(std::vector<Option>& options);
    [[nodiscard]] exact::ReadOptions parsed() const;

    /// Whether the user has said anything.
    [[nodiscard]] bool is_given() const;

  private:
    exact::ReadOptions plain_;
    std::optional<std::string> kind_;
    std::optional<std::string> form_;
    std::optional<std::string> singularity_;
    std::optional<std::string> nodes_;
    std::vector<std::string> roles_;
    std::vector<std::string> ignored_lines_;
};

}  // namespace byparts::cli
