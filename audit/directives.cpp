#include "byparts/audit/directives.hpp"

#include <sstream>

#include "byparts/core/fail.hpp"

namespace byparts::audit {
namespace {

void read_claim(const std::string& word, Instruction& instruction) {
    const std::size_t equals = word.find('=');
    const std::string key = word.substr(0, equals);
    const std::string value = equals == std::string::npos ? "" : word.substr(equals + 1);
    if (key == "kind") {
        instruction.kind = exact::parse_kind(value);
    } else if (key == "order" || key == "boundary-order") {
        if (value.empty() || value.size() > 3 || value.find_first_not_of("0123456789") != std::string::npos)
            exact::fail("{} takes a whole number, as in {}=4", key, key);
        (key == "order" ? instruction.order : instruction.boundary_order) = std::stoi(value);
    } else {
        exact::fail("{} is none of ignore, ignore-file, kind=K, order=Q and boundary-order=T",
                    exact::excerpt(word));
    }
}

}  // namespace

std::vector<Instruction> read_directives(const exact::source::Harvest& harvest, std::string_view text) {
    std::vector<Instruction> instructions;
    for (const auto& [span, subject] : harvest.directives) {
        Instruction& instruction = instructions.emplace_back(Instruction{span.begin, subject});
        std::string all(span.in(text));
        std::istringstream words(all);
        std::string word;
        words >> word;
        instruction.ignores = word == "ignore" || word == "ignore-file";
        if (word == "ignore-file") instruction.subject = {0, length(text)};
        if (instruction.ignores) all.erase(0, all.find(word) + word.size());
        all.erase(all.find_last_not_of(" \t") + 1);
        instruction.words = all.substr(std::min(all.find_first_not_of(" \t"), all.size()));
        if (instruction.ignores) continue;
        try {
            do read_claim(word.ends_with(',') ? word.substr(0, word.size() - 1) : word, instruction);
            while (words >> word);
        } catch (const exact::InputError& error) {
            instruction.error = error.what();
        }
    }
    return instructions;
}

}  // namespace byparts::audit
