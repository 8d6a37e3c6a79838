#include "byparts/audit/matrices.hpp"
#include "byparts/cli/argument_tables.hpp"
#include "byparts/cli/arguments.hpp"
#include "byparts/cli/judgement.hpp"
#include "byparts/cli/terminal.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/io/file.hpp"

namespace byparts::cli {

using namespace exact;

namespace {

struct VerifyFlags {
    std::vector<std::string> tables;
    bool matrices = false;
    ToleranceFlags tolerance;
    std::optional<std::string> repair;
    std::optional<int> digits;
    bool quiet = false;
    ReadingFlags reading;
    Output output;
};

class VerifyRun {
  public:
    explicit VerifyRun(const VerifyFlags& flags)
        : flags_(flags),
          reading_(flags.reading.parsed()),
          options_(flags.tolerance.parsed()),
          many_(flags.tables.size() > 1 && !flags.matrices) {
        options_.digits = flags.digits.value_or(options_.digits);
        if (flags.matrices && flags.tables.size() != 2) fail("--matrices takes two files: H, then D");
        if (flags.repair && many_) fail("--repair writes one file, so it takes one table");
        if (flags.repair == "-") fail("--repair needs a file name, since standard output has the report");
    }

    Exit run() {
        if (flags_.matrices) judge_matrices(flags_.tables[0], flags_.tables[1]);
        for (const std::string& table : flags_.matrices ? std::vector<std::string>() : flags_.tables) {
            try {
                judge(table);
            } catch (const InputError& error) {
                if (!many_) throw;
                tell(error.what());
                ++counts_["unreadable"];
                add_text(fmt::format("{}: unreadable\n{}", one_line(table), flags_.quiet ? "" : "\n"));
                reports_.add(Json::object()
                                 .set("table", to_json(table))
                                 .set("verdict", {})
                                 .set("error", to_json(error.what())));
            }
        }
        if (many_ && flags_.output.json()) tell(summary());
        if (many_) add_text(summary() + "\n");
        if (flags_.output.json() || flags_.output.to_file())
            flags_.output.write(flags_.output.json() ? to_text(many_ ? reports_ : reports_.items.front())
                                                     : text_);
        if (counts_.contains("unreadable")) return Exit::bad_input;
        return counts_.contains("refuted")      ? Exit::no
               : counts_.contains("consistent") ? Exit::undecided
                                                : Exit::done;
    }

  private:
    void add_text(const std::string& text) {
        text_ += text;
        if (!flags_.output.json() && !flags_.output.to_file()) print_report(text);
        offer_report([&] { return text; });
    }

    void judge_matrices(const std::string& norm, const std::string& derivative) {
        const SavedMatrix H = read_matrix(norm);
        audit::TableFinding found = audit::verify_matrices(H, read_matrix(derivative), reading_, options_);
        add({norm + " and " + derivative, std::move(found.document), std::move(found.report), options_});
    }

    void judge(const std::string& table) {
        std::vector<audit::TableFinding> found =
            judge_argument(table, flags_.reading.is_given(), reading_, options_);
        if (found.size() > 1 && flags_.repair)
            fail("--repair writes one file, but {} holds {} tables; `byparts audit --patch` mends them",
                 one_line(table), found.size());
        many_ = many_ || found.size() > 1;
        for (audit::TableFinding& one : found)
            add({one.name, std::move(one.document), std::move(one.report), options_});
    }

    void add(const Judgement& judgement) {
        const Report& report = judgement.report();
        if (flags_.repair && report.repair) write_files({{*flags_.repair, coefficient_file(*report.repair)}});
        ++counts_[to_string(report.verdict)];
        reports_.add(judgement.json());
        add_text(flags_.quiet ? judgement.headline() : judgement.text() + (many_ ? "\n" : ""));
        if (flags_.repair)
            tell(fmt::format(
                fmt::runtime(report.repair ? "wrote {}" : "there is no repair, so {} was not written"),
                one_line(*flags_.repair)));
    }

    [[nodiscard]] std::string summary() const {
        std::vector<std::string> parts;
        for (const std::string verdict : {"exact", "rounded", "consistent", "refuted", "unreadable"}) {
            if (counts_.contains(verdict))
                parts.push_back(fmt::format("{} {}", counts_.at(verdict), verdict));
        }
        return fmt::format("{} tables: {}", reports_.items.size(), fmt::join(parts, ", "));
    }

    const VerifyFlags& flags_;
    ReadOptions reading_;
    VerifyOptions options_;
    bool many_;
    std::map<std::string, int> counts_;
    Json reports_ = Json::array();
    std::string text_;
};

}  // namespace

Command verify_command() {
    const auto flags = std::make_shared<VerifyFlags>();
    Command command{
        "verify",
        "Certify or refute tables, and find their typos",
        {"verify diag-3-6", "verify appendix.tex --order 6",
         "verify operator.f90 --order 8 --repair exact.json", "verify --quiet tables/json/*.json",
         "verify --matrices H.mtx D.mtx"},
        {
            {"TABLE", "", "Files, - for standard input, or catalogue names", &flags->tables, true},
            {"--matrices", "", "The two files are H and D on a grid: Matrix Market, .npy or CSV",
             &flags->matrices},
            {"--repair", "OUT", "Write the exact or mended table there", &flags->repair},
            {"--digits", "N", "Of that table, if it is irrational; 40 by default", &flags->digits},
            {"-q,--quiet", "", "One line for each table", &flags->quiet},
        },
        [flags] { return VerifyRun(*flags).run(); }};
    flags->tolerance.add_options(command.options);
    flags->reading.add_options(command.options);
    flags->output.add_options(command.options);
    return command;
}

}  // namespace byparts::cli
