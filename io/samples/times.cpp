#include "byparts/io/samples/times.hpp"

#include <date/date.h>

#include <array>
#include <sstream>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"

namespace byparts::samples {
namespace {

using exact::text::is_digit;

/// The empty one is for a time of day alone.
constexpr std::array usual_dates{"%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d",  "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y",
                                 "%d-%m-%Y", "%m-%d-%Y", "%d.%m.%y",  "%d/%m/%y", "%m/%d/%y", "%d-%b-%Y",
                                 "%d-%b-%y", "%d %b %Y", "%b %d, %Y", "%b %d %Y", ""};
constexpr std::array usual_clocks{"%H:%M:%S", "%I:%M:%S %p", "%H:%M", "%I:%M %p"};
constexpr std::array usual_zones{"", "Z", " UTC", " %Ez", " %z"};

struct Instant {
    std::int64_t seconds = 0;
    double fraction = 0;
    int places = 0;
    bool lacks_zone = false;
};

/// The library computes with seconds, and with the hours of an offset, before it sees that they are missing.
bool lacks_digits(const std::string& text, const std::string& format) {
    for (std::size_t k = text.find(':'); k != std::string::npos; k = text.find(':', k + 1)) {
        if (format.find(":%S") != std::string::npos && !is_digit(text[k + 1])) return true;
    }
    if (format.find('z') == std::string::npos) return false;
    for (std::size_t k = text.find('-', text.find(':')); k != std::string::npos; k = text.find('-', k + 1)) {
        const std::size_t digits = exact::text::skip_while(text, k + 1, is_digit) - k - 1;
        if (digits < (format.find("%z") == std::string::npos ? 1U : 2U)) return true;
    }
    return false;
}

/// The whole text, or nothing.
std::optional<std::int64_t> parse(const std::string& text, const std::string& format) {
    if (lacks_digits(text, format)) return std::nullopt;
    // One stream serves all cells, since making one costs more than the parsing.
    thread_local std::istringstream stream = [] {
        std::istringstream made;
        made.imbue(std::locale::classic());
        return made;
    }();
    const bool has_date = format.find_first_of("YyFDsc") != std::string::npos;
    stream.clear();
    stream.str((has_date ? "" : "1970-01-01 ") + text + "|");
    date::sys_seconds time;
    date::from_stream(stream, ((has_date ? "" : "%F ") + format + "|").c_str(), time);
    // %Y also takes the 26 of 01/02/26 and the 1 of 01-02-2026.
    const bool short_year = format.find("%Y") != std::string::npos &&
                            date::year_month_day(date::floor<date::days>(time)).year() < date::year(1000);
    return stream.fail() || short_year ? std::nullopt : std::optional(time.time_since_epoch().count());
}

/// The library leaves AM and PM to the standard library, of which some versions drop them.
std::optional<std::int64_t> parse_with_half_days(std::string text, std::string format) {
    constexpr std::int64_t hour = 3'600;
    const std::size_t field = format.find("%p");
    if (field == std::string::npos) return parse(text, format);
    const std::string lower = exact::text::lower_case(text);
    const bool afternoon = lower.rfind("pm") != std::string::npos;
    const std::size_t mark = lower.rfind(afternoon ? "pm" : "am");
    if (mark == std::string::npos || format.find("%I") == std::string::npos) return std::nullopt;
    format.erase(field, 2).replace(format.find("%I"), 2, "%H");
    const auto seconds = parse(text.erase(mark, 2), format);
    const std::size_t colon = text.find(':');
    if (!seconds || colon == 0 || colon == std::string::npos) return std::nullopt;
    const int hours =
        (colon > 1 && is_digit(text[colon - 2]) ? 10 * (text[colon - 2] - '0') : 0) + (text[colon - 1] - '0');
    return hours < 1 || hours > 12
               ? std::nullopt
               : std::optional(*seconds + ((afternoon ? 12 : 0) - (hours == 12 ? 12 : 0)) * hour);
}

/// The decimals of the seconds are taken off first, so that any number of them can be read, after a point or
/// a comma.
Instant take_fraction(std::string& text) {
    Instant instant;
    const std::size_t colon = text.find(':');
    const std::size_t mark = text.find_first_of(".,", colon);
    if (mark == std::string::npos || mark != colon + 6) return instant;
    const std::size_t end = exact::text::skip_while(text, mark + 1, is_digit);
    instant.places = static_cast<int>(end - mark - 1);
    for (std::size_t k = end; k-- > mark + 1;) instant.fraction = (instant.fraction + (text[k] - '0')) / 10;
    text.erase(mark, end - mark);
    return instant;
}

std::optional<Instant> read_instant(std::string_view cell, const std::string& date, bool is_whole_format) {
    std::string text(cell);
    Instant instant = take_fraction(text);
    const auto fits = [&](const std::string& format) {
        const auto seconds = parse_with_half_days(text, format);
        instant.seconds = seconds.value_or(0);
        return seconds.has_value();
    };
    const auto colons = std::count(text.begin(), text.end(), ':');
    if (is_whole_format || colons == 0)
        return !date.empty() && fits(date) ? std::optional(instant) : std::nullopt;
    const bool joined_by_t = text.size() > 10 && text[10] == 'T';
    const std::string start = date.empty() ? "" : date + (joined_by_t ? "T" : " ");
    for (const char* clock : usual_clocks) {
        for (const char* zone : usual_zones) {
            instant.lacks_zone = *zone == '\0' && !date.empty();
            if (fits(start + clock + zone)) return instant;
        }
    }
    return std::nullopt;
}

}  // namespace

TimeReader::TimeReader(const std::optional<std::string>& format) : is_given_(format.has_value()) {
    if (format) formats_.push_back({*format, {}});
    for (const char* date : usual_dates) {
        if (!format) formats_.push_back({date, {}});
    }
}

bool TimeReader::could_be_time(std::string_view text) {
    const auto fits = [&](const char* date) { return read_instant(text, date, false).has_value(); };
    return text.size() >= 4 && text.size() <= 48 && std::count_if(text.begin(), text.end(), is_digit) >= 3 &&
           std::any_of(usual_dates.begin(), usual_dates.end(), fits);
}

void TimeReader::learn(std::string_view text) {
    std::vector<Format> fitting = formats_;
    std::erase_if(fitting, [&](const Format& format) { return !read_instant(text, format.date, is_given_); });
    if (!fitting.empty()) formats_ = std::move(fitting);
}

std::optional<Elapsed> TimeReader::read(std::string_view text) {
    if (formats_.size() > 1) learn(text);
    std::optional<Elapsed> elapsed;
    for (Format& format : formats_) {
        const auto instant = read_instant(text, format.date, is_given_);
        if (!instant) return std::nullopt;
        if (!format.first)
            std::tie(format.first, first_fraction_) = std::pair(instant->seconds, instant->fraction);
        const double seconds =
            static_cast<double>(instant->seconds - *format.first) + (instant->fraction - first_fraction_);
        if (elapsed && elapsed->seconds != seconds)
            exact::fail("the day or the month may come first in {}; say which, as with --time-format '{}{}'",
                        exact::excerpt(text), formats_.front().date,
                        text.find(':') == std::string_view::npos ? "" : " %H:%M:%S");
        elapsed = {seconds, instant->places};
        lacks_zone_ = lacks_zone_ || instant->lacks_zone;
    }
    return elapsed;
}

}  // namespace byparts::samples
