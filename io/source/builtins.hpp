// The library functions that build and rearrange tables, under their names in each language.
#pragma once

#include "byparts/io/source/arithmetic.hpp"
#include "byparts/io/source/language.hpp"

namespace byparts::exact::source {

struct Call {
    std::string_view name;
    std::vector<Value> arguments;
    std::map<std::string_view, Value> named;
    Language language = Language::c;
};

bool is_builtin(std::string_view name);

/// Empty if there is no function of this name.
std::optional<Value> call_builtin(const Call& call, Budget& budget);

/// The numbers from `first` in steps, up to `last` or short of it.
Value counted(const Value& first, const Value& step, const Value& last, bool inclusive, Budget& budget);

/// The same entries in the order of storage, which is by columns or by rows. With 0 columns it is flat.
std::optional<Array> reshaped(const Array& array, int rows, int columns, bool by_columns);

}  // namespace byparts::exact::source
