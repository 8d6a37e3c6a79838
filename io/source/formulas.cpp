#include "byparts/io/source/formulas.hpp"

#include <set>

namespace byparts::exact::source {
namespace {

using Multiples = std::map<Monomial, int>;

int multiple_of(const Multiples& terms, Monomial direction) {
    const auto found = terms.find(direction);
    return found == terms.end() ? 0 : found->second;
}

Multiples without(Multiples terms, Monomial direction) {
    terms.erase(direction);
    return terms;
}

Monomial mixed(Monomial seed, Monomial next) { return (seed ^ (seed >> 29U)) * 0x9E3779B97F4A7C15U + next; }

Monomial hash_of(const Multiples& terms) {
    Monomial hash = 1;
    for (const auto& [monomial, count] : terms) hash = mixed(mixed(hash, monomial), count);
    return hash;
}

/// The subscript, and the monomial in it, along which references differ.
struct Axis {
    int slot = -1;
    Monomial direction = 0;
};

/// Empty unless they differ along exactly one.
std::optional<Axis> axis_of(const std::vector<const Term*>& terms, std::size_t factor) {
    std::set<std::pair<int, Monomial>> axes;
    const auto& first = terms[0]->references[factor].subscripts;
    for (const Term* term : terms) {
        const auto& other = term->references[factor].subscripts;
        for (int slot = 0; slot < length(first); ++slot) {
            if (first[slot].terms == other[slot].terms) continue;
            for (const Multiples* either : {&first[slot].terms, &other[slot].terms}) {
                for (const auto& [monomial, count] : *either) {
                    if (multiple_of(first[slot].terms, monomial) != multiple_of(other[slot].terms, monomial))
                        axes.emplace(slot, monomial);
                }
            }
        }
    }
    // A quadrature names both ends: f(1) and f(n).
    if (axes.size() == 2 && axes.begin()->second == 0 && axes.begin()->first == axes.rbegin()->first)
        return Axis{axes.begin()->first, 0};
    return axes.size() == 1 ? std::optional(Axis{axes.begin()->first, axes.begin()->second}) : std::nullopt;
}

/// The rows of one operator, by their step from the base of their end.
struct Assembly {
    using Entries = std::map<int, Number>;
    std::string name;
    int position = 0;
    Entries interior;
    std::map<Multiples, std::map<int, Entries>> ends;

    [[nodiscard]] static Array list(const Entries& entries, int first, int last) {
        Array array{last - first + 1, 1, true};
        for (const auto& [step, entry] : entries) array.cells[{step - first, 0}] = entry;
        return array;
    }

    [[nodiscard]] std::vector<Array> arrays() const {
        std::vector<Array> result;
        std::array<std::vector<Array>, 2> sides;
        // On a grid of known size, both ends count from 0.
        std::vector<std::map<int, Entries>> runs;
        for (const auto& [base, rows] : ends) {
            runs.emplace_back();
            for (const auto& row : rows) {
                if (!runs.back().empty() && row.first > runs.back().rbegin()->first + 3) runs.emplace_back();
                runs.back().insert(row);
            }
        }
        for (const auto& rows : runs) {
            int first = rows.begin()->first;
            int last = rows.rbegin()->first;
            for (const auto& [step, row] : rows) {
                first = std::min(first, row.begin()->first);
                last = std::max(last, row.rbegin()->first);
            }
            if (last - first >= large_grid / 2) continue;
            const bool is_right = rows.begin()->first - first > last - rows.rbegin()->first;
            const int origin = is_right ? last + 1 - large_grid : first;
            Array& side = sides.at(is_right ? 1 : 0).emplace_back(Array{large_grid, large_grid});
            for (const auto& [step, row] : rows) {
                for (const auto& [column, entry] : row) side.cells[{step - origin, column - origin}] = entry;
            }
        }
        for (std::size_t k = 0; k < std::max(sides[0].size(), sides[1].size()); ++k) {
            Array& grid = result.emplace_back(Array{large_grid, large_grid});
            int first = large_grid / 4;
            int last = large_grid - 1 - first;
            if (k < sides[0].size()) first = sides[0][k].cells.rbegin()->first.first + 1;
            if (k < sides[1].size()) last = sides[1][k].cells.begin()->first.first - 1;
            for (const auto& side : sides) {
                if (k < side.size()) grid.cells.insert(side[k].cells.begin(), side[k].cells.end());
            }
            for (int i = first; i <= last; ++i) {
                for (const auto& [step, entry] : interior) {
                    if (i + step >= 0 && i + step < large_grid) grid.cells[{i, i + step}] = entry;
                }
            }
        }
        if (result.empty() && !interior.empty()) {
            const int half = std::max(-interior.begin()->first, interior.rbegin()->first);
            result.push_back(list(interior, -half, half));
        }
        return result;
    }
};

}  // namespace

void Formulas::add(const Sum& sum, const std::string& target, const std::vector<Subscript>& target_subscripts,
                   const std::vector<Guard>& guards, int position) {
    std::map<std::pair<Monomial, Monomial>, std::vector<const Term*>> groups;
    for (const Term& term : sum) {
        Monomial shape = 0;
        for (const Reference& reference : term.references)
            shape = mixed(shape, reference.array + reference.subscripts.size());
        if (shape != 0) groups[{shape, term.factor.scale}].push_back(&term);
    }
    for (const auto& [key, terms] : groups) {
        if (terms.size() > 1)
            add_row(terms, {.target = target, .field = key.first, .guards = guards, .position = position},
                    target_subscripts);
    }
}

void Formulas::add_row(const std::vector<const Term*>& terms, Row row,
                       const std::vector<Subscript>& target_subscripts) {
    // Of a product such as J(i) u(i), every factor that moves must move alike.
    std::optional<Axis> axis;
    std::size_t factor = 0;
    const auto step_of = [&](const Term* term, std::size_t k, const Axis& along) {
        return multiple_of(term->references[k].subscripts[along.slot].terms, along.direction);
    };
    for (std::size_t k = 0; k < terms[0]->references.size(); ++k) {
        const auto own = axis_of(terms, k);
        if (!own) continue;
        for (const Term* term : terms) {
            if (axis && step_of(term, k, *own) - step_of(terms[0], k, *own) !=
                            step_of(term, factor, *axis) - step_of(terms[0], factor, *axis))
                return;
        }
        axis = own;
        factor = k;
    }
    if (!axis) return;
    const std::vector<Subscript>& subscripts = terms[0]->references[factor].subscripts;
    for (int slot = 0; slot < length(subscripts); ++slot)
        row.field = mixed(row.field, slot == axis->slot ? axis->direction : hash_of(subscripts[slot].terms));
    std::map<Multiples, Row> by_base;
    for (const Term* term : terms) {
        const Subscript& subscript = term->references[factor].subscripts[axis->slot];
        Row& part = by_base.try_emplace(without(subscript.terms, axis->direction), row).first->second;
        part.entries[multiple_of(subscript.terms, axis->direction)] = term->factor;
        part.moving = subscript.moving;
    }
    for (auto& [base, part] : by_base) {
        part.base = base;
        const auto is_plain = [first = part.entries.begin()->second.value.sign()](const auto& entry) {
            return entry.second.site < 0 ? entry.second.value.sign() == first : entry.second.value == first;
        };
        if (std::all_of(part.entries.begin(), part.entries.end(), is_plain)) continue;
        if (part.entries.size() < 2 ||
            part.entries.rbegin()->first - part.entries.begin()->first > large_grid / 2)
            continue;
        for (int slot = 0; slot < length(target_subscripts); ++slot) {
            const bool is_like = without(target_subscripts[slot].terms, axis->direction) == base;
            if (is_like && (!part.own_step || slot == axis->slot))
                part.own_step = multiple_of(target_subscripts[slot].terms, axis->direction);
        }
        // In a flat array, the rest of the subscript holds the other counters.
        if (axis->direction != 0 || base.size() > 1) part.moving = false;
        rows_.push_back(std::move(part));
    }
}

std::vector<Piece> Formulas::pieces(int scope) const {
    std::set<Monomial> counters;
    for (const Row& row : rows_) {
        if (row.base.size() == 1) counters.insert(row.base.begin()->first);
    }
    std::vector<Assembly> operators;
    std::map<std::tuple<std::string, Monomial, std::string>, std::size_t> latest;
    std::vector<Piece> result;
    for (const Row& row : rows_) {
        // A guard on the counter says which row this is. Other guards tell operators apart.
        std::optional<int> step = row.own_step;
        bool guarded = false;
        std::string setting;
        for (auto guard = row.guards.rbegin(); guard != row.guards.rend(); ++guard) {
            const bool locates = !guarded && guard->position &&
                                 without(guard->position->terms, 0) == row.base &&
                                 (!row.own_step || counters.contains(monomial_of(guard->subject)));
            if (locates) step = multiple_of(guard->position->terms, 0);
            if (!locates) setting += guard->subject + "=" + guard->value + " ";
            guarded = guarded || locates;
        }
        const int first = row.entries.begin()->first;
        const int last = row.entries.rbegin()->first;
        Rational total;
        for (const auto& [column, entry] : row.entries) total += entry.value;
        const bool is_weighted =
            total != 0 && std::count_if(row.entries.begin(), row.entries.end(), [&](const auto& entry) {
                              return 4 * entry.second.value * total.sign() < -abs(total);
                          }) == 0;
        if (is_weighted && !step) {
            result.push_back({row.target, scope, row.position,
                              std::make_shared<Array>(Assembly::list(row.entries, first, last)), true});
            continue;
        }
        const auto slot = latest.try_emplace({row.target, row.field, setting}, operators.size()).first;
        if (slot->second == operators.size()) operators.push_back({row.target});
        const auto has_end = [&] { return operators[slot->second].ends.contains(row.base); };
        const bool is_interior = !guarded && !row.base.empty() &&
                                 (row.moving || (!step && first <= 0 && last >= 0) ||
                                  (step && first < *step && *step < last && !has_end() && *step == 0));
        if (!step && !is_interior)
            step = has_end() ? operators[slot->second].ends[row.base].rbegin()->first + 1 : first;
        const auto place = [&]() -> Assembly::Entries& {
            return is_interior ? operators[slot->second].interior
                               : operators[slot->second].ends[row.base][*step];
        };
        // A row that is given again starts another operator, unless it only adds terms.
        if (place().size() >= row.entries.size()) {
            slot->second = operators.size();
            operators.push_back({row.target});
        }
        operators[slot->second].position = row.position;
        place().clear();
        for (const auto& [column, entry] : row.entries)
            place()[is_interior ? column - step.value_or(0) : column] = entry;
    }
    for (const Assembly& assembly : operators) {
        for (Array& array : assembly.arrays())
            result.push_back(
                {assembly.name, scope, assembly.position, std::make_shared<Array>(std::move(array)), true});
    }
    return result;
}

}  // namespace byparts::exact::source
