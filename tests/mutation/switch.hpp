// Every seeded fault is compiled in. The environment variable BYPARTS_FAULT names the one that is on.
#pragma once

#include <cstdlib>

inline bool fault(int number) {
    static const char* const text = std::getenv("BYPARTS_FAULT");
    static const long chosen = text == nullptr ? -1 : std::strtol(text, nullptr, 10);
    return number == chosen;
}

template <class A, class B>
bool is_below(bool strictly, const A& a, const B& b) {
    return strictly ? a < b : a <= b;
}

template <class A, class B>
bool is_above(bool strictly, const A& a, const B& b) {
    return is_below(strictly, b, a);
}
