// A JSON tree that keeps each number's text and each value's line. It also keeps nlohmann-json to one source
// file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "byparts/core/rational.hpp"

namespace byparts::exact {

struct Json {
    enum class Type { null, boolean, number, string, array, object };

    Type type = Type::null;
    std::string text;  ///< Of a boolean, number or string.
    std::vector<Json> items;
    std::vector<std::string> keys;  ///< Of an object's items.
    int line = 0;

    static Json array();
    static Json object();

    Json& add(Json item);
    Json& set(std::string key, Json item);
    [[nodiscard]] const Json* find(std::string_view key) const;
};

Json to_json(const char* text);
Json to_json(std::string text);
Json to_json(bool value);
Json to_json(int value);
Json to_json(double value);           ///< null unless finite.
Json to_json(const Rational& value);  ///< A string.

template <class Item>
Json to_json(const std::vector<Item>& items);

template <class Item>
Json to_json(const std::optional<Item>& item) {
    return item ? to_json(*item) : Json{};
}

template <class Item>
Json to_json(const std::vector<Item>& items) {
    Json list = Json::array();
    for (const Item& item : items) list.add(to_json(item));
    return list;
}

/// Throws InputError, naming the file and line. A key may not be repeated.
Json parse_json(std::string_view text, const std::string& file_name);

/// Lists of scalars on one line, everything else indented; ends with a newline.
std::string to_text(const Json& json);

/// Typed access to a parsed file. Every error names the file, line and field.
class JsonReader {
  public:
    explicit JsonReader(std::string file_name) : file_name_(std::move(file_name)) {}

    [[noreturn]] void reject(const Json& value, const std::string& cause) const;
    [[nodiscard]] const Json& required(const Json& object, std::string_view key) const;
    [[nodiscard]] const std::vector<Json>& list(const Json& value, std::string_view what) const;
    [[nodiscard]] const std::string& string(const Json& value, std::string_view what) const;
    [[nodiscard]] bool boolean(const Json& value, std::string_view what) const;
    [[nodiscard]] int integer(const Json& value, std::string_view what) const;
    [[nodiscard]] Rational rational(const Json& value, std::string_view what) const;
    [[nodiscard]] RationalVector vector(const Json& value, std::string_view what) const;
    [[nodiscard]] RationalMatrix matrix(const Json& value, std::string_view what) const;

    /// Applies a parser of names to a string.
    template <class Parser>
    auto parsed(const Json& value, std::string_view what, Parser parse) const {
        const std::string& text = string(value, what);
        try {
            return parse(text);
        } catch (const std::runtime_error& error) {
            reject(value, error.what());
        }
    }

  private:
    std::string file_name_;
};

}  // namespace byparts::exact
