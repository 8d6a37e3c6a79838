#include "byparts/io/samples/stream.hpp"

#include <algorithm>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::samples {
namespace {

/// Whether a quote that opens a cell is still open at the end. One inside a cell, as in 5" pipe, opens
/// nothing.
bool ends_in_quotes(std::string_view line) {
    bool open = false;
    for (std::size_t at = line.find('"'); at != std::string_view::npos; at = line.find('"', at + 1)) {
        open = !open && (at == 0 || std::string_view(",;\t|\"").find(line[at - 1]) != std::string_view::npos);
    }
    return open;
}

}  // namespace

std::string_view ByteStream::peek() {
    constexpr std::size_t piece = std::size_t{1} << 18U;
    if (next_ == buffer_.size()) {
        buffer_.resize(piece);
        buffer_.resize(file_.read(buffer_.data(), piece));
        next_ = 0;
    }
    return std::string_view(buffer_).substr(next_);
}

std::size_t ByteStream::read(char* out, std::size_t count) {
    std::size_t got = 0;
    while (got < count && !peek().empty()) {
        const std::size_t step = peek().copy(out + got, count - got);
        skip(step);
        got += step;
    }
    return got;
}

std::size_t LineStream::line_end(std::size_t from) {
    for (;;) {
        const std::size_t end = text_.find('\n', start_ + from);
        if (end != std::string::npos) return end - start_;
        from = text_.size() - start_;
        if (exhausted_) return from;
        if (from > exact::limits::line_bytes)
            exact::fail("{}:{}: the line is longer than the limit of {} MiB", name(), number_,
                        exact::limits::line_bytes >> 20U);
        text_.erase(0, std::exchange(start_, 0));
        const std::string_view piece = bytes_.peek();
        exhausted_ = piece.empty();
        decoder_.append(piece, exhausted_, text_);
        bytes_.skip(piece.size());
        has_quotes_ = text_.find('"') != std::string::npos;
    }
}

bool LineStream::next(std::string_view& line) {
    constexpr long most_joined = 100;
    number_ += 1 + std::exchange(joined_, 0);
    const auto up_to = [&](std::size_t end) { return std::string_view(text_).substr(start_, end); };
    const std::size_t first_end = line_end(0);
    if (start_ == text_.size()) return false;
    std::size_t end = first_end;
    while (has_quotes_ && ends_in_quotes(up_to(end))) {
        if (start_ + end == text_.size() || ++joined_ > most_joined)
            exact::fail("{}:{}: a quote is never closed", name(), number_);
        end = line_end(end + 1);
    }
    line = up_to(end);
    start_ = std::min(start_ + end + 1, text_.size());
    return true;
}

}  // namespace byparts::samples
