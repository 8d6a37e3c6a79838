#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <clocale>
#include <cstdlib>

/// BYPARTS_TEST_LOCALE names a locale to run the tests in.
int main(int argc, char** argv) {
    const char* locale = std::getenv("BYPARTS_TEST_LOCALE");
    if (locale != nullptr && std::setlocale(LC_ALL, locale) == nullptr) return EXIT_FAILURE;
    return doctest::Context(argc, argv).run();
}
