#include "byparts/io/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <streambuf>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"

namespace byparts::exact {
namespace {

Json scalar(Json::Type type, std::string text) {
    Json json;
    json.type = type;
    json.text = std::move(text);
    return json;
}

/// People leave a comma after the last item of a list, as their languages let them.
std::string without_trailing_commas(std::string_view source) {
    std::string json(source);
    bool in_string = false;
    for (std::size_t at = 0, before = 0; at < json.size(); ++at) {
        if (in_string && json[at] == '\\')
            ++at;
        else if (json[at] == '"')
            in_string = !in_string;
        if (in_string || at == json.size() || text::is_one_of(json[at], " \t\n")) continue;
        const bool follows_item = json[at] == ',' && !text::is_one_of(json[before], "[{,");
        if (follows_item &&
            text::is_one_of(text::char_at(json, json.find_first_not_of(" \t\n", at + 1)), "]}"))
            json[at] = ' ';
        before = at;
    }
    return json;
}

/// Text that can say on which line its reader stands.
class CountedText : public std::streambuf {
  public:
    explicit CountedText(std::string text) : text_(std::move(text)), counted_(text_.data()) {
        setg(text_.data(), text_.data(), text_.data() + text_.size());
    }

    int line() {
        // The parser has looked one character past a number.
        for (; counted_ + 1 < gptr(); ++counted_) line_ += *counted_ == '\n' ? 1 : 0;
        return line_;
    }

  private:
    std::string text_;
    const char* counted_;
    int line_ = 1;
};

class TreeBuilder : public nlohmann::json_sax<nlohmann::json> {
  public:
    TreeBuilder(CountedText& text, const std::string& file_name) : text_(text), file_name_(file_name) {}

    bool null() override { return place({}); }
    bool boolean(bool value) override { return place(to_json(value)); }
    bool number_integer(number_integer_t value) override {
        return place(scalar(Json::Type::number, std::to_string(value)));
    }
    bool number_unsigned(number_unsigned_t value) override {
        return place(scalar(Json::Type::number, std::to_string(value)));
    }
    bool number_float(number_float_t /*value*/, const string_t& written) override {
        // The parser has put the locale's decimal mark in place of the point.
        std::string plain = written;
        std::replace_if(
            plain.begin(), plain.end(), [](char c) { return !text::is_one_of(c, "0123456789+-eE"); }, '.');
        return place(scalar(Json::Type::number, plain));
    }
    bool string(string_t& value) override { return place(to_json(std::move(value))); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
    bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        if (!open_.back().keys.insert(name).second)
            reject(fmt::format("the field {} is given twice", excerpt(name)));
        open_.back().value.keys.push_back(name);
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& token,
                     const nlohmann::detail::exception& error) override {
        constexpr int number_overflow = 406;
        if (error.id == number_overflow) {
            reject(fmt::format("the bare number {} is past the limit of 1e308; write it as a string",
                               excerpt(token)));
        }
        std::string cause = error.what();
        if (cause.find("end of input") != std::string::npos && text_.in_avail() <= 0 && !open_.empty()) {
            reject("the file ends in the middle of the JSON; is it cut off?");
        }
        if (cause.find("after backslash") != std::string::npos) {
            // In those code pages the second byte of a letter may be that of a backslash.
            reject(
                fmt::format("not valid JSON near {}: write a backslash twice, and save a file in Shift-JIS, "
                            "GBK or Big5 as UTF-8",
                            excerpt(token)));
        }
        cause = cause.substr(cause.find(" - ") == std::string::npos ? 0 : cause.find(" - ") + 3);
        reject(fmt::format("not valid JSON near {}: {}", excerpt(token),
                           one_line(cause.substr(0, cause.find("; last read")))));
    }

    Json take_root() { return std::move(root_); }

  private:
    struct Open {
        Json value;
        std::set<std::string> keys;
    };

    [[noreturn]] void reject(const std::string& cause) { fail("{}:{}: {}", file_name_, text_.line(), cause); }

    bool place(Json value) {
        if (++count_ > limits::values)
            reject(fmt::format("more than the limit of {} values", limits::values));
        if (value.line == 0) value.line = text_.line();
        (open_.empty() ? root_ : open_.back().value.items.emplace_back()) = std::move(value);
        return true;
    }

    bool open(Json value) {
        if (length(open_) == limits::nesting)
            reject(fmt::format("brackets nest deeper than the limit of {}", limits::nesting));
        value.line = text_.line();
        open_.push_back({std::move(value), {}});
        return true;
    }

    bool close() {
        Json value = std::move(open_.back().value);
        open_.pop_back();
        return place(std::move(value));
    }

    CountedText& text_;
    const std::string& file_name_;
    std::vector<Open> open_;
    Json root_;
    std::size_t count_ = 0;
};

std::string quoted_json(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void write_json(const Json& json, int depth, std::string& out) {
    if (json.type < Json::Type::array) {
        out += json.type == Json::Type::string ? quoted_json(json.text) : json.text;
        if (json.type == Json::Type::null) out += "null";
        return;
    }
    const bool object = json.type == Json::Type::object;
    const bool flat = std::all_of(json.items.begin(), json.items.end(),
                                  [&](const Json& item) { return !object && item.type < Json::Type::array; });
    const auto new_line = [&](int level) {
        out += flat ? "" : "\n" + std::string(std::size_t{2} * level, ' ');
    };
    out += object ? '{' : '[';
    for (std::size_t k = 0; k < json.items.size(); ++k) {
        if (k > 0) out += flat ? ", " : ",";
        new_line(depth + 1);
        if (object) out += quoted_json(json.keys[k]) + ": ";
        write_json(json.items[k], depth + 1, out);
    }
    new_line(depth);
    out += object ? '}' : ']';
}

}  // namespace

Json Json::array() { return scalar(Type::array, ""); }
Json Json::object() { return scalar(Type::object, ""); }

Json& Json::add(Json item) {
    items.push_back(std::move(item));
    return *this;
}

Json& Json::set(std::string key, Json item) {
    keys.push_back(std::move(key));
    return add(std::move(item));
}

const Json* Json::find(std::string_view key) const {
    const auto found = std::find(keys.begin(), keys.end(), key);
    return found == keys.end() ? nullptr : &items[found - keys.begin()];
}

Json to_json(const char* text) { return to_json(std::string(text)); }
Json to_json(std::string text) { return scalar(Json::Type::string, std::move(text)); }
Json to_json(bool value) { return scalar(Json::Type::boolean, value ? "true" : "false"); }
Json to_json(int value) { return scalar(Json::Type::number, std::to_string(value)); }
Json to_json(double value) {
    return std::isfinite(value) ? scalar(Json::Type::number, fmt::format("{}", value)) : Json{};
}
Json to_json(const Rational& value) { return to_json(to_string(value)); }

Json parse_json(std::string_view text, const std::string& file_name) {
    CountedText counted{without_trailing_commas(text)};
    std::istream stream(&counted);
    TreeBuilder builder(counted, file_name);
    nlohmann::json::sax_parse(stream, &builder, nlohmann::json::input_format_t::json, true,
                              /*ignore_comments=*/true);
    return builder.take_root();
}

std::string to_text(const Json& json) {
    std::string out;
    write_json(json, 0, out);
    out += '\n';
    return out;
}

void JsonReader::reject(const Json& value, const std::string& cause) const {
    fail("{}:{}: {}", file_name_, value.line, cause);
}

const Json& JsonReader::required(const Json& object, std::string_view key) const {
    const Json* value = object.find(key);
    if (value == nullptr) reject(object, fmt::format("the field \"{}\" is missing", key));
    return *value;
}

const std::vector<Json>& JsonReader::list(const Json& value, std::string_view what) const {
    if (value.type != Json::Type::array) reject(value, fmt::format("{} must be a list", what));
    return value.items;
}

const std::string& JsonReader::string(const Json& value, std::string_view what) const {
    if (value.type != Json::Type::string) reject(value, fmt::format("{} must be a string", what));
    return value.text;
}

bool JsonReader::boolean(const Json& value, std::string_view what) const {
    if (value.type != Json::Type::boolean) reject(value, fmt::format("{} must be true or false", what));
    return value.text == "true";
}

int JsonReader::integer(const Json& value, std::string_view what) const {
    const Rational number = rational(value, what);
    if (denominator(number) != 1)
        reject(value, fmt::format("{} must be a whole number, not {}", what, excerpt(value.text)));
    if (abs(number) > std::numeric_limits<int>::max())
        reject(value, fmt::format("{} is {}, far past the limit", what, to_brief(number)));
    return numerator(number).convert_to<int>();
}

Rational JsonReader::rational(const Json& value, std::string_view what) const {
    if (value.type != Json::Type::string && value.type != Json::Type::number) {
        reject(value, fmt::format("{} must be a number, like \"17/48\"", what));
    }
    try {
        return parse_rational(value.text);
    } catch (const InputError& error) {
        reject(value, fmt::format("{}: {}", what, error.what()));
    }
}

RationalVector JsonReader::vector(const Json& value, std::string_view what) const {
    if (list(value, what).size() > limits::width) {
        reject(value, fmt::format("{} has {} entries, past the limit of {}", what, value.items.size(),
                                  limits::width));
    }
    RationalVector values;
    for (const Json& item : value.items)
        values.push_back(rational(item, fmt::format("{}[{}]", what, values.size())));
    return values;
}

RationalMatrix JsonReader::matrix(const Json& value, std::string_view what) const {
    RationalMatrix rows;
    for (const Json& item : list(value, what))
        rows.push_back(vector(item, fmt::format("{}[{}]", what, rows.size())));
    return rows;
}

}  // namespace byparts::exact
