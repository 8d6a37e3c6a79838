#include "byparts/integration/pass.hpp"

#include "byparts/core/fail.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/integration/column.hpp"
#include "byparts/integration/inspection.hpp"

namespace byparts::integration {
namespace {

using exact::fail;

void require_consistent(const IntegrationJob& job) {
    if (job.periodic && (job.chosen || job.from || job.to || job.cumulative || job.gaps == Gaps::split))
        fail(
            "--periodic gives the integral over one whole period, so it goes with none of --order, --rule, "
            "--from, --to, --cumulative and --missing split");
    const bool own_nodes =
        job.chosen && (job.chosen->scheme.first_even_node() > 0 || job.chosen->scheme.node(0) != 0);
    if (own_nodes && (job.from || job.to || job.gaps != Gaps::refuse))
        fail("--from, --to and --missing need a rule on the nodes 0, 1, 2, ...");
    if (job.snap && !job.selection.x) fail("--even and --no-even are about --x");
    if (job.snap == true && job.gaps == Gaps::bridge)
        fail("--even would close the gaps that --missing bridge is to span");
}

class Pass {
  public:
    Pass(samples::Source& source, const IntegrationJob& job)
        : source_(source),
          job_(job),
          options_{job.chosen, {}, job.snap, job.periodic, job.cumulative},
          watched_(job.selection.columns.size()) {
        if (!job.selection.x && job.gaps != Gaps::bridge) options_.step = job.step;
        // Counted positions are exact, and a gap among them is no rounding.
        if (!job.selection.x) options_.snap = false;
    }

    Integration run() {
        Row row{0, std::vector<double>(watched_.size()), ""};
        std::vector<Row> early;  // until two positions have shown the direction
        for (; source_.next(job_.selection, row.x, row.values.data()); ++rows_) {
            if (!job_.selection.x) row.x = static_cast<double>(rows_) * job_.step;
            if (rows_ % 65'536 == 65'535) exact::report_progress(fmt::format("read {} samples", rows_ + 1));
            see_position(row.x);
            if (!columns_.empty()) {
                add(row);
                continue;
            }
            if (positions_seen_ > 0) early.emplace_back(row).complaint = complaint_about(row);
            if (positions_seen_ < 2) continue;
            start();
            for (const Row& held : early) add(held);
        }
        if (columns_.empty())
            fail("too few samples: an integral needs at least 2, but there {}",
                 positions_seen_ == 0 ? "are none" : "is 1");
        if (job_.periodic) close_period();
        for (std::size_t c = 0; c < columns_.size(); ++c) finish(c);
        if (job_.cumulative) finish_running();
        describe_grid();
        return std::move(result_);
    }

  private:
    struct Row {
        double x;
        std::vector<double> values;
        std::string complaint;  // of a row that the source has left behind
    };

    struct Watched {
        Inspection inspection;
        std::size_t missing = 0;
        bool first_is_missing = false;
        bool last_is_missing = false;
    };

    [[nodiscard]] std::string label(std::size_t c) const {
        return column_label(source_.columns, job_.selection.columns[c]);
    }
    [[nodiscard]] double shown(double x) const { return x + source_.axis.shown_origin(); }

    [[nodiscard]] bool is_missing(double u) const {
        // A marker that was saved in single precision has changed in its last digits.
        const auto is_it = [u](double marker) {
            return u == marker || (std::abs(marker) < 3e38 && u == static_cast<float>(marker));
        };
        return std::isnan(u) || (!job_.missing_values.empty() &&
                                 std::any_of(job_.missing_values.begin(), job_.missing_values.end(), is_it));
    }

    [[nodiscard]] std::string complaint_about(const Row& row) const {
        const auto first =
            std::find_if(row.values.begin(), row.values.end(), [this](double u) { return is_missing(u); });
        if (first == row.values.end()) return "";
        return missing_sample(job_.selection.columns[first - row.values.begin()]);
    }

    [[nodiscard]] std::string missing_sample(int column) const {
        const std::string as = source_.missing_as(column);
        return fmt::format("{}: a sample of {} is missing{}; --missing split or bridge allows that",
                           source_.place(), column_label(source_.columns, column),
                           as.empty() ? "" : ": " + as);
    }

    void see_position(double x) {
        if (std::isnan(x)) {
            if (job_.gaps == Gaps::refuse) throw exact::InputError(missing_sample(*job_.selection.x));
            ++rows_without_position_;
            return;
        }
        if (positions_seen_ == 0) first_x_ = x;
        if (positions_seen_ == 1) limits_.direction = x > last_x_ ? 1 : -1;
        if (positions_seen_++ > 0 && limits_.direction * (x - last_x_) <= 0)
            fail(
                "{}: x is {} after {}, but it must rise or fall all the way; if it is printed too coarsely, "
                "give --dx",
                source_.place(), shown(x), shown(last_x_));
        last_x_ = x;
    }

    [[nodiscard]] double limit(const std::optional<std::string>& text, std::string_view flag,
                               double otherwise) const {
        try {
            return text ? source_.axis.limit(*text) : otherwise;
        } catch (const exact::InputError& error) {
            fail("{}: {}", flag, error.what());
        }
    }

    void start() {
        limits_.start = limit(job_.from, "--from", -limits_.direction * INFINITY);
        limits_.end = limit(job_.to, "--to", limits_.direction * INFINITY);
        if (limits_.start == limits_.end) fail("--from and --to are the same");
        reversed_ = limits_.is_before(limits_.end);
        if (reversed_ && job_.cumulative)
            fail("--cumulative runs in the order of the file, so --from must come before --to in it");
        if (reversed_) std::swap(limits_.start, limits_.end);
        for (std::size_t c = 0; c < watched_.size(); ++c)
            columns_.emplace_back(options_, source_.axis, limits_, clips_);
    }

    void add(const Row& row) {
        const bool placed = !std::isnan(row.x);
        const bool counts = placed && (!clips_ || limits_.holds(row.x));
        for (std::size_t c = 0; c < watched_.size(); ++c) {
            const double u = row.values[c];
            watched_[c].last_is_missing = !placed || is_missing(u);
            if (watched_[c].last_is_missing) {
                add_gap(row, c, counts);
                continue;
            }
            columns_[c].add(row.x, u, job_.cumulative ? result_.positions.size() : 0);
            if (counts) watched_[c].inspection.add(u);
        }
        if (counts && job_.cumulative) result_.positions.push_back(row.x);
    }

    void add_gap(const Row& row, std::size_t c, bool counts) {
        if (job_.gaps == Gaps::refuse && counts)
            throw exact::InputError(row.complaint.empty() ? complaint_about(row) : row.complaint);
        watched_[c].missing += counts ? 1 : 0;
        watched_[c].first_is_missing = watched_[c].first_is_missing || row.x == first_x_;
        if (job_.gaps != Gaps::bridge) columns_[c].close();
    }

    /// Unless the last sample is the first again, that one is added, a period after its own place.
    void close_period() {
        if (std::any_of(watched_.begin(), watched_.end(),
                        [](const Watched& w) { return w.first_is_missing || w.last_is_missing; }))
            fail("--periodic needs the first sample and the last");
        const double span = std::abs(last_x_ - first_x_);
        const double step = span / static_cast<double>(rows_ - 1);
        const bool repeats = job_.period
                                 ? std::abs(*job_.period - span) < step / 100
                                 : std::all_of(watched_.begin(), watched_.end(),
                                               [](const Watched& w) { return w.inspection.repeats_first(); });
        const double period = repeats ? span : job_.period.value_or(span + step);
        if (period < span || (!job_.selection.x && !repeats && std::abs(period - span - step) > step / 100))
            fail("the samples span {}, which does not fit a period of {}", span, period);
        result_.notes.push_back(
            fmt::format("the period is {:.15g}: {}{}", period,
                        repeats ? "the last sample is the first again" : "the first sample follows the last",
                        job_.period ? "" : " (--period sets it)"));
        guessed_period_ = !repeats && !job_.period && job_.selection.x && job_.gaps == Gaps::refuse;
        for (std::size_t c = 0; c < columns_.size(); ++c) {
            if (!repeats)
                columns_[c].add(first_x_ + limits_.direction * period, watched_[c].inspection.first(), 0);
            if (watched_[c].inspection.jumps_at_wrap())
                result_.notes.push_back(fmt::format(
                    "warning: {} jumps from its last sample to its first, so it may not be periodic",
                    label(c)));
        }
        added_samples_ = repeats ? 0 : 1;
    }

    /// A limit may lie past the last sample by round-off, and no further.
    void require_covered(std::size_t c) const {
        const double slack = 1e-9 * std::abs(last_x_ - first_x_);
        const auto [from, to] = job_.gaps == Gaps::refuse && columns_[c].covered
                                    ? *columns_[c].covered
                                    : std::pair(first_x_, last_x_);
        for (const double limit : {limits_.start, limits_.end}) {
            if (std::isfinite(limit) &&
                (limit < std::min(from, to) - slack || limit > std::max(from, to) + slack))
                fail("the limit {} lies outside the samples of {}, which run from {} to {} without a gap",
                     shown(limit), label(c), shown(from), shown(to));
        }
        if (!columns_[c].account)
            fail("too few samples: {} has no two side by side{}", label(c),
                 clips_ ? " around the limits" : "");
    }

    void finish(std::size_t c) {
        ColumnIntegral& column = columns_[c];
        const Watched& watched = watched_[c];
        column.close();
        require_covered(c);
        if (c == 0 || column.account->order < result_.account.order) result_.account = *column.account;
        result_.integrals.push_back(reversed_ ? -column.integral : column.integral);
        result_.errors.push_back(std::isnan(column.error) ? INFINITY : column.error);
        if (!std::isfinite(column.integral)) fail("the integral of {} overflows double precision", label(c));
        if (const std::size_t missing = watched.missing + rows_without_position_; missing > 0) {
            result_.notes.push_back(fmt::format(
                "{} of the samples of {} {} missing; from x = {} to {}, {}", missing, label(c),
                missing == 1 ? "is" : "are", shown(column.covered->first), shown(column.covered->second),
                job_.gaps == Gaps::split ? "the stretches between the gaps are added"
                                         : "the gaps are bridged"));
        }
        if (const auto marker = watched.inspection.likely_marker())
            result_.notes.push_back(
                fmt::format("warning: {0} has the value {1}, far from its other samples; if that marks a "
                            "missing one, give --missing-value={1}",
                            label(c), *marker));
        advise(c);
    }

    void advise(std::size_t c) {
        const Account& account = *columns_[c].account;
        const bool is_whole = watched_[c].missing == 0 && !job_.cumulative;
        if (is_whole && account.advice.look == Look::periodic)
            result_.notes.push_back(
                fmt::format("{} looks periodic, or dies out at both ends, so the trapezoid rule suits it "
                            "better: --order 2",
                            label(c)));
        if (is_whole && account.looks_like_open_period)
            result_.notes.push_back(
                fmt::format("{} looks like one period without its last sample; --periodic integrates over "
                            "that period, by the trapezoid rule",
                            label(c)));
        if (account.advice.look == Look::rough && !account.looks_like_open_period)
            result_.notes.push_back(fmt::format(
                "{} looks rough, noisy or under-resolved, so order {} gains nothing; --order {} suits it",
                label(c), account.order, account.advice.order));
        if (const auto place =
                job_.cumulative && account.order > 2 ? columns_[c].first_ringing : std::nullopt)
            result_.notes.push_back(
                fmt::format("warning: {} is too rough for a running integral of order {}, which rings, first "
                            "near x = {}; --order 2 does not",
                            label(c), account.order, shown(*place)));
    }

    /// Rows are added for limits between samples. A rule of high order may ring, but an area keeps its sign.
    void finish_running() {
        std::vector<double>& x = result_.positions;
        const bool adds_start = limits_.is_before(first_x_) && (x.empty() || x.front() != limits_.start);
        const bool adds_end = limits_.is_after(last_x_) && (x.empty() || x.back() != limits_.end);
        for (std::size_t c = 0; c < columns_.size(); ++c) {
            std::vector<double>& running = result_.running.emplace_back(std::move(columns_[c].running));
            running.resize(x.size(), NAN);
            if (adds_start) running.insert(running.begin(), 0);
            if (adds_end) running.push_back(columns_[c].integral);
            const double sign = limits_.direction * watched_[c].inspection.sign();
            if (!adds_start && !job_.chosen)
                std::replace_if(
                    running.begin(), running.end(), [&](double area) { return sign * area < 0; }, 0);
        }
        if (adds_start) x.insert(x.begin(), limits_.start);
        if (adds_end) x.push_back(limits_.end);
        for (double& position : x) position = shown(position);
    }

    void describe_grid() {
        Account& account = result_.account;
        std::vector<std::string>& notes = result_.notes;
        account.count -= added_samples_;
        if (guessed_period_ && account.grading != Grading::even)
            fail("x is uneven, so the period does not follow from it; give --period");
        if (source_.axis.counts_time)
            notes.push_back(fmt::format(
                "x is in seconds from the first sample{}",
                source_.axis.times.lacks_zone()
                    ? "; the times name no zone, so no change to or from summer time is allowed for"
                    : ""));
        if (source_.axis.is_shifted() && job_.cumulative)
            notes.emplace_back("x is counted from the first sample, since it has more digits than a double");
        if (account.snapped)
            notes.push_back(
                fmt::format("x is taken for an even grid of spacing {:.15g}{}", account.step,
                            job_.snap ? "" : " that was rounded in print; --no-even takes it as written"));
        if (account.lowered > 0)
            notes.push_back(
                fmt::format("warning: to keep the weights positive, the order is lowered on {} of the {} "
                            "intervals, first near x = {}",
                            account.lowered, account.count - 1, shown(account.first_lowered)));
        if (account.grading == Grading::smooth && job_.chosen && job_.chosen->scheme.derivative != 1)
            notes.push_back(
                fmt::format("x is graded, which takes an operator and not a rule; {} has order {}",
                            account.method.substr(0, account.method.find(',')), account.order));
        if (account.grading == Grading::irregular && job_.chosen)
            notes.push_back(fmt::format("{} is for an even grid, and was not used; --even takes x for one",
                                        job_.chosen->description));
        if (const auto time = job_.selection.x ? std::nullopt : find_time_column(source_.columns))
            notes.push_back(fmt::format("warning: {0} looks like time, but is not used as x; --x {1} would",
                                        column_label(source_.columns, *time), *time + 1));
    }

    samples::Source& source_;
    const IntegrationJob& job_;
    StretchOptions options_;
    std::vector<Watched> watched_;
    std::vector<ColumnIntegral> columns_;
    Limits limits_;
    bool clips_ = job_.from || job_.to;
    bool reversed_ = false;
    bool guessed_period_ = false;
    std::size_t rows_ = 0;
    std::size_t positions_seen_ = 0;
    std::size_t rows_without_position_ = 0;
    std::size_t added_samples_ = 0;
    double first_x_ = 0;
    double last_x_ = 0;
    Integration result_;
};

}  // namespace

Integration integrate_source(samples::Source& source, const IntegrationJob& job) {
    require_consistent(job);
    return Pass(source, job).run();
}

}  // namespace byparts::integration
