#include <cmath>

#include "support.hpp"

namespace tests {

TEST_CASE("numbers are read exactly and in lowest terms") {
    CHECK(to_string(q("2/4")) == "1/2");
    CHECK(q("-0.25") == fraction(-1, 4));
    CHECK(q("1.5e-3") == fraction(3, 2000));
    CHECK(q("010/08") == fraction(5, 4));
    CHECK(q("0.1") != Rational(0.1));
    CHECK_REFUSED(q("1/0"), "1/0");
    CHECK_REFUSED(q("1e999999999999"), "limit");
    CHECK_REFUSED(q(std::string(limits::digits + 1, '7')), "limit");
    for (const char* text : {"", "-", "1/", "1..2", "1e", "0x10", "nan"})
        CHECK(error_of([&] { q(text); }) != "");
}

TEST_CASE("doubles are correctly rounded") {
    Dice dice(1);
    for (int trial = 0; trial < 2000; ++trial) {
        const int top = dice.between(-1'000'000, 1'000'000);
        const int bottom = dice.between(1, 1'000'000);
        REQUIRE(to_double(fraction(top, bottom)) == static_cast<double>(top) / bottom);
    }
    const Rational half_unit = power(2, -53);
    CHECK(to_double(1 + half_unit) == 1);
    CHECK(to_double(1 + half_unit + power(2, -200)) == std::nextafter(1.0, 2.0));
    CHECK(to_double(1 + 3 * half_unit) == 1 + std::ldexp(1.0, -51));
    CHECK(to_double(3 * power(2, -1076)) == std::ldexp(1.0, -1074));
    CHECK(std::isinf(to_double(power(2, 1024))));
}

TEST_CASE("the simplest fraction of an interval has the least denominator") {
    Dice dice(2);
    for (int trial = 0; trial < 200; ++trial) {
        const Rational low = dice.rational();
        const Rational high = low + fraction(1, dice.between(1, 300));
        const Rational simplest = simplest_between(low, high);
        REQUIRE((low <= simplest && simplest <= high));
        for (int bottom = 1; bottom < denominator(simplest); ++bottom)
            REQUIRE(floor_of(high * bottom) < low * bottom);
    }
}

}  // namespace tests
