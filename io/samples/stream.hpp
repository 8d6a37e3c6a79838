// A file of any length, piece by piece: as bytes, and as lines of text.
#pragma once

#include "byparts/io/encoding.hpp"
#include "byparts/io/file.hpp"

namespace byparts::samples {

class ByteStream {
  public:
    explicit ByteStream(const std::string& path) : file_(path) {}

    /// The next bytes, without taking them. Empty at the end.
    std::string_view peek();

    void skip(std::size_t count) { next_ += count; }

    /// Takes `count` bytes; fewer only at the end.
    std::size_t read(char* out, std::size_t count);

    [[nodiscard]] const std::string& name() const { return file_.name(); }

  private:
    exact::InputFile file_;
    std::string buffer_;
    std::size_t next_ = 0;
};

class LineStream {
  public:
    explicit LineStream(ByteStream bytes) : bytes_(std::move(bytes)) {}

    /// The next line, valid until the next call. A line break between quotes does not end it. False at the
    /// end.
    bool next(std::string_view& line);

    /// Of the latest line, from 1.
    [[nodiscard]] long number() const { return number_; }
    [[nodiscard]] const std::string& name() const { return bytes_.name(); }

  private:
    /// The offset of the first line end at or after `from`, reading on as needed; else that of the file's
    /// end.
    std::size_t line_end(std::size_t from);

    ByteStream bytes_;
    exact::Decoder decoder_;
    std::string text_;
    std::size_t start_ = 0;
    bool exhausted_ = false;
    bool has_quotes_ = false;  // anywhere in `text_`
    long number_ = 0;
    long joined_ = 0;  // line breaks inside the latest line
};

}  // namespace byparts::samples
