#include "byparts/io/source/responses.hpp"

namespace byparts::exact::source {
namespace {

/// Entries of b this far apart act on different rows, so one trial serves them all.
constexpr int period = 32;

using Cells = std::map<std::pair<int, int>, Number>;

bool is_known_square(const Array& array, int size) {
    return array.rows == size && array.columns == size &&
           std::all_of(array.cells.begin(), array.cells.end(),
                       [](const auto& cell) { return cell.second.known; });
}

/// Takes the values away, and drops the zeros.
Cells without(Cells cells, const Cells& other) {
    for (const auto& [place, cell] : other) cells[place].value -= cell.value;
    std::erase_if(cells, [](const auto& cell) { return cell.second.value == 0; });
    return cells;
}

class Prober {
  public:
    Prober(Harvest& harvest, const std::string& list, int size, const Trial& trial)
        : harvest_(harvest), list_(list), size_(size), trial_(trial) {}

    /// Whether any matrix of its size depends on the list.
    bool run() {
        const Harvest ones = with([](int /*k*/) { return 1; });
        std::vector<Piece> found;
        for (const Piece& piece : ones.pieces) {
            const auto is_constant = [&](const Piece& own) {
                return own.position == piece.position && own.name == piece.name &&
                       is_known_square(*own.array, size_) &&
                       without(own.array->cells, piece.array->cells).empty();
            };
            if (is_known_square(*piece.array, size_) && length(piece.array->cells) > 2 * large_grid &&
                std::none_of(harvest_.pieces.begin(), harvest_.pieces.end(), is_constant))
                found.push_back(piece);
        }
        if (found.empty()) return false;
        for (const Piece& piece : found) positions_.push_back(piece.position);
        const Harvest zeros = with([](int /*k*/) { return 0; });
        for (int phase = 0; phase < period; ++phase) {
            const Harvest units = with([&](int k) { return k % period == phase ? 1 : 0; });
            for (Piece& piece : found)
                spread(without(cells_in(units, ones, piece), cells_in(zeros, ones, piece)), phase, piece);
        }
        for (Piece& piece : found) {
            Cells rest = piece.array->cells;
            for (const Array& response : piece.responses) rest = without(std::move(rest), response.cells);
            piece.is_linear = rest.empty() && cells_in(zeros, ones, piece).empty();
            const Scope& scope = ones.scopes[piece.scope];
            const auto own = std::find_if(
                harvest_.scopes.begin(), harvest_.scopes.end(),
                [&](const Scope& other) { return other.name == scope.name && other.guards == scope.guards; });
            piece.scope = static_cast<int>(own - harvest_.scopes.begin());
            if (own != harvest_.scopes.end() && !piece.responses[large_grid / 2].cells.empty())
                harvest_.pieces.push_back(std::move(piece));
        }
        return true;
    }

  private:
    template <class Entry>
    Harvest with(const Entry& entry) {
        Array values{size_, 1, true};
        for (int k = 0; k < size_; ++k) values.cells[{k, 0}] = Number{entry(k)};
        // The written numbers keep their indices from one trial to the next.
        Harvest result{harvest_.language, std::move(harvest_.sites)};
        trial_(result, {list_, value_of(std::move(values)), positions_});
        harvest_.sites = std::move(result.sites);
        return result;
    }

    /// The same matrix in another trial. One without a written number in it is not recorded, and is 0.
    static Cells cells_in(const Harvest& trial, const Harvest& model, const Piece& piece) {
        for (const Piece& other : trial.pieces) {
            if (other.position == piece.position && other.name == piece.name &&
                trial.scopes[other.scope].guards == model.scopes[piece.scope].guards)
                return without(other.array->cells, {});
        }
        return {};
    }

    /// Each row belongs to the nearest entry of b that was 1.
    void spread(const Cells& cells, int phase, Piece& piece) const {
        piece.responses.resize(size_, Array{size_, size_});
        for (const auto& cell : cells) {
            const int turn =
                std::clamp((cell.first.first - phase + period / 2) / period, 0, (size_ - 1 - phase) / period);
            piece.responses[phase + turn * period].cells.insert(cell);
        }
    }

    Harvest& harvest_;
    const std::string& list_;
    int size_;
    const Trial& trial_;
    std::vector<int> positions_;  // of the matrices that depend on the list
};

}  // namespace

void add_variable_pieces(Harvest& harvest, const std::map<std::string, int>& lists, const Trial& trial) {
    // One list is tried, which keeps the time linear.
    const auto most = std::max_element(lists.begin(), lists.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    if (most == lists.end() || most->second < 2) return;
    // A program's free size counts the nodes, or else the intervals.
    if (!Prober(harvest, most->first, large_grid, trial).run())
        Prober(harvest, most->first, large_grid + 1, trial).run();
}

}  // namespace byparts::exact::source
