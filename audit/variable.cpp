// The blocks M_k, from what a matrix is for each unit vector b.
#include "byparts/audit/plans.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/stiffness.hpp"

namespace byparts::audit {
namespace {

/// M_k at one end, from row and column 0.
Rows block_of(const Draft& constant, const Piece& piece, const Rational& scale, int k) {
    const int last = length(piece.responses) - 1;
    const bool is_bare = constant.how.contains(Field::rows);
    Rows block(1, Row(1));
    for (const auto& [place, cell] : piece.responses[constant.right ? last - k : k].cells) {
        const auto [i, j] = constant.right ? std::pair(last - place.first, last - place.second) : place;
        block.resize(std::max(length(block), i + 1));
        block[i].resize(std::max(length(block[i]), j + 1));
        block[i][j] = Entry(cell).times(-scale * (is_bare ? 1 : constant.exact_weight(i, i)));
        // The 2 of c(k)/2 is no coefficient that a repair could replace.
        if (Number& number = block[i][j].number; number.sources[0] < 0)
            number.sources[0] = number.sources[1] = number.site;
    }
    const Row& d = constant.boundary_derivative;
    for (int j = 0; k == 0 && !is_bare && j < length(d); ++j) {
        block[0].resize(std::max(length(block[0]), j + 1));
        Entry& entry = block[0][j] = block[0][j].plus(-d[j].value());
        entry.number.sources[1] = std::max(entry.number.sources[1], entry.number.site);
    }
    return block;
}

}  // namespace

Draft with_blocks(const Draft& constant, const Piece& piece) {
    const Rational scale = scale_for(corner_of(*piece.array).stencil, 2, constant.noise);
    const int middle = length(piece.responses) / 2;
    const int half = constant.half_stencil();
    Draft draft = constant;
    draft.kind = Kind::variable_second_derivative;
    draft.rows.clear();
    draft.interior.clear();
    draft.how.erase(Field::rows);
    const Rows model = block_of(constant, piece, scale, middle);
    for (int i = middle - half; i <= middle + half; ++i) {
        Row& row = draft.interior_block.emplace_back();
        for (int j = middle - half; j <= middle + half; ++j) row.push_back(exact::at(exact::at(model, i), j));
    }
    int needed = half;
    for (int k = 0; k <= middle; ++k) {
        const Rows block = block_of(constant, piece, scale, k);
        const int size = std::max({length(block), exact::column_count(block), k + half + 1});
        for (int n = 0; n < size * size; ++n) {
            const auto [i, j] = std::pair(n / size, n % size);
            if (exact::at(exact::at(block, i), j).value() !=
                exact::at(exact::at(draft.interior_block, i + half - k), j + half - k).value())
                needed = std::max(needed, k + 1);
        }
        draft.blocks.push_back(exact::packed_block(block));
    }
    draft.blocks.resize(needed);
    return draft;
}

}  // namespace byparts::audit
