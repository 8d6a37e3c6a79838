// The report of `verify` on one table, for a person and as JSON.
#pragma once

#include "byparts/cli/figures.hpp"
#include "byparts/verifier/verify.hpp"

namespace byparts::cli {

class Judgement {
  public:
    Judgement(std::string name, exact::Document document, exact::Report report,
              const exact::VerifyOptions& options);

    [[nodiscard]] const exact::Report& report() const { return report_; }
    [[nodiscard]] std::string headline() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] exact::Json json() const;

  private:
    [[nodiscard]] std::string rounding_text() const;
    [[nodiscard]] std::string faults_text() const;
    [[nodiscard]] std::string unchecked_text() const;

    std::string name_;
    exact::Document document_;
    exact::Report report_;
    std::optional<Figures> figures_;
    std::optional<bool> is_norm_;  // for a rule: whether its weights are also a diagonal norm of that order
    bool only_for_decimals_;       // whether the tolerance is the wider one
};

}  // namespace byparts::cli
