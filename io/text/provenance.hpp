// Which written numbers went into a value. This is how every number of a text is accounted for.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace byparts::exact::text {

/// An origin is the position of a token, or past those a pair of earlier origins. -1 is none.
class Provenance {
  public:
    explicit Provenance(std::size_t tokens) : tokens_(static_cast<int>(tokens)) {}

    int join(int first, int second) {
        if (first < 0 || second < 0 || first == second) return std::max(first, second);
        pairs_.push_back({first, second});
        return tokens_ + static_cast<int>(pairs_.size()) - 1;
    }

    /// For each token, whether it went into one of these.
    [[nodiscard]] std::vector<bool> sources_of(const std::vector<int>& origins) const {
        std::vector<bool> reached(tokens_ + pairs_.size());
        for (const int origin : origins) {
            if (origin >= 0) reached[origin] = true;
        }
        for (std::size_t k = pairs_.size(); k-- > 0;) {
            if (reached[tokens_ + k]) reached[pairs_[k][0]] = reached[pairs_[k][1]] = true;
        }
        reached.resize(tokens_);
        return reached;
    }

  private:
    int tokens_;
    std::vector<std::array<int, 2>> pairs_;
};

}  // namespace byparts::exact::text
