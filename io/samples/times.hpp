// Dates and times of day, as seconds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace byparts::samples {

struct Elapsed {
    double seconds = 0;  ///< From the first time that was read.
    int places = 0;      ///< Of its seconds, as printed.
};

/// Learns the format of a column. 01/02/2026 has two readings; both are kept until a cell rules one out or
/// they differ.
class TimeReader {
  public:
    /// A format as for strptime. Without one, the usual ones are tried.
    explicit TimeReader(const std::optional<std::string>& format = {});

    static bool could_be_time(std::string_view text);

    /// Drops the formats that do not fit a cell, unless none does.
    void learn(std::string_view text);

    /// Empty if no format fits. Throws InputError if two give different results.
    std::optional<Elapsed> read(std::string_view text);

    /// Whether a time was read that names no time zone, and so was taken to have no summer time.
    [[nodiscard]] bool lacks_zone() const { return lacks_zone_; }

  private:
    struct Format {
        std::string date;
        std::optional<std::int64_t> first;  // in seconds since 1970
    };

    std::vector<Format> formats_;
    bool is_given_;
    double first_fraction_ = 0;
    bool lacks_zone_ = false;
};

}  // namespace byparts::samples
