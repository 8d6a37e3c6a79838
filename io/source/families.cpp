#include "byparts/core/characters.hpp"
#include "byparts/io/source/harvest.hpp"

namespace byparts::exact::source {
namespace {

struct Member {
    std::string first;   ///< Digits.
    std::string second;  ///< Empty unless the name parts two runs of digits.
    const NamedNumber* named = nullptr;
};

/// The name without its last one or two runs of digits.
std::string split_name(const std::string& name, Member& member) {
    constexpr std::string_view digits = "0123456789";
    const std::size_t end = name.find_last_of(digits) + 1;
    if (end == 0) return "";
    std::size_t start = name.find_last_not_of(digits, end - 1) + 1;
    member.first = name.substr(start, end - start);
    if (start >= 2 && name[start - 1] == '_' && text::is_digit(name[start - 2])) {
        const std::size_t earlier = name.find_last_not_of(digits, start - 2) + 1;
        member.second = std::exchange(member.first, name.substr(earlier, start - 1 - earlier));
        start = earlier;
    }
    if (member.first.size() > 4 || member.second.size() > 4) return "";
    return name.substr(0, start) + (member.second.empty() ? "#" : "#_#") + name.substr(end);
}

/// q12 is entry (1, 2) if no name has a single digit. Of more digits, the row takes as few as it can.
std::pair<int, int> place_of(const Member& member, bool is_matrix) {
    if (!member.second.empty()) return {std::stoi(member.first), std::stoi(member.second)};
    if (!is_matrix) return {std::stoi(member.first), 0};
    const std::size_t split = member.first.size() / 2;
    return {std::stoi(member.first.substr(0, split)), std::stoi(member.first.substr(split))};
}

void add_family(const std::string& stem, const std::vector<Member>& members, const std::vector<Site>& sites,
                std::vector<Piece>& pieces) {
    const bool is_matrix = std::all_of(members.begin(), members.end(), [](const Member& member) {
        return member.first.size() + member.second.size() > 1;
    });
    Array array{0, 0, !is_matrix, false};
    int position = 0;
    const auto finish = [&] {
        if (array.cells.size() > 1 && array.rows <= 64)
            pieces.push_back({stem, members[0].named->scope, position, std::make_shared<Array>(array)});
        array = {0, 0, !is_matrix, false};
    };
    for (const Member& member : members) {
        const auto place = place_of(member, is_matrix);
        const Number* before = array.find(place.first, place.second);
        if (before != nullptr && before->value == member.named->number.value && &member != members.data() &&
            place == place_of((&member)[-1], is_matrix))
            continue;
        if (before != nullptr) finish();
        array.cells[place] = member.named->number;
        array.rows = std::max(array.rows, place.first + 1);
        array.columns = std::max(array.columns, place.second + 1);
        if (member.named->number.site >= 0)
            position = std::max(position, sites[member.named->number.site].span.begin);
    }
    finish();
}

}  // namespace

std::vector<Piece> gather_families(const std::vector<NamedNumber>& numbers, const std::vector<Site>& sites) {
    std::map<std::pair<int, std::string>, std::vector<Member>> families;
    for (const NamedNumber& named : numbers) {
        Member member{.named = &named};
        const std::string stem = split_name(named.name, member);
        if (!stem.empty() && (named.number.is_constant() || named.number.sources[0] >= 0))
            families[{named.scope, stem}].push_back(std::move(member));
    }
    std::vector<Piece> pieces;
    for (const auto& [key, members] : families) add_family(key.second, members, sites, pieces);
    return pieces;
}

}  // namespace byparts::exact::source
