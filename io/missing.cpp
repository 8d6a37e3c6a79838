#include "byparts/io/missing.hpp"

#include "byparts/core/characters.hpp"

namespace byparts::exact {

bool is_spreadsheet_error(std::string_view cell) {
    if (cell.size() < 3 || cell.size() > 255 || cell.front() != '#') return false;
    const std::string_view name = cell.substr(1);
    if (name.find_first_not_of('#') == std::string_view::npos) return true;
    const bool shouts =
        name.find_first_of("abcdefghijklmnopqrstuvwxyz ,;\t#") == std::string_view::npos && cell.size() <= 28;
    const bool marked =
        name.find_first_of("!?/") != std::string_view::npos ||
        text::is_listed(name,
                        " NV NA YOK SAKNAS HIÁNYZIK NIMI PUUTTUU NEDOSTUPNÝ NENÍ_K_DISPOZICI GETTING_DATA ");
    return shouts && marked;
}

bool marks_missing(std::string_view cell) {
    return cell.find_first_not_of('*') == std::string_view::npos || is_spreadsheet_error(cell) ||
           (cell.size() <= 7 &&
            text::is_listed(
                text::lower_case(std::string(cell)),
                " nan -nan +nan nat na n/a n.a. n.a k.a. n/d #n/a <na> null none missing - -- --- — – . ? "));
}

}  // namespace byparts::exact
