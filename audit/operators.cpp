#include "byparts/audit/operators.hpp"

#include "byparts/audit/recovery.hpp"
#include "byparts/audit/stencils.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/matrix.hpp"

namespace byparts::audit {
namespace {

/// Only the entries on and above the diagonal are written.
bool is_triangle(const Rows& rows) {
    for (int i = 1; i < length(rows); ++i) {
        for (int j = 0; j < i; ++j) {
            if (x_at(rows[i], j) != 0) return false;
        }
    }
    return rows.size() > 1;
}

/// The last row of a skew triangle is empty, and so is often not there.
bool is_square(const End& end) {
    const bool lacks_row = end.rows.back().size() < end.rows[0].size() || is_triangle(end.rows);
    return exact::column_count(end.rows) <= length(end.rows) + (lacks_row ? 1 : 0);
}

/// The rows as Q or M is written in papers, made whole: from a triangle, a square, or without B/2.
Rows completed(Rows rows, const Row& stencil, int m, bool beyond_square, const Weights* divisor) {
    if (is_triangle(rows)) {
        if (beyond_square) rows.resize(exact::column_count(rows));
        for (int i = 0; i < length(rows); ++i) {
            rows[i].resize(std::max(length(rows[i]), i + 1));
            for (int j = 0; j < i; ++j) rows[i][j] = exact::at(rows[j], i).times(m == 1 ? -1 : 1);
        }
    }
    const int first = std::max(length(rows), exact::column_count(rows));
    const int half = length(stencil) / 2;
    for (int i = 0; beyond_square && i < length(rows); ++i) {
        const Rational weight =
            divisor != nullptr && i < length(divisor->diagonal) ? divisor->diagonal[i].value() : 1;
        for (int j = first; j <= i + half; ++j) {
            rows[i].resize(j);
            rows[i].push_back(stencil[half + j - i].times(1 / weight));
        }
    }
    return rows;
}

/// Q is often written as its skew part, or as that of an upwind operator.
void add_boundary_term(Rows& rows) {
    rows[0].resize(std::max(length(rows[0]), 1));
    if (std::abs(rows[0][0].x) < 0.2 || is_near(moment(rows[0], 0, 0), 0.5, 1e-3))
        rows[0][0] = rows[0][0].plus(exact::fraction(-1, 2));
}

int count_differences(const Rows& rows, double noise) {
    return static_cast<int>(
        std::count_if(rows.begin(), rows.end(), [&](const Row& row) { return is_difference(row, noise); }));
}

/// The sign with which rows approximate the m-th derivative; for m = 0, with which they damp.
int sign_of(const Rows& rows, int m) {
    double total = 0;
    for (int i = 0; i < length(rows); ++i) {
        const double term = m == 1                       ? moment(rows[i], i, 1)
                            : m == 2 && rows.size() == 1 ? moment(rows[i], i, 2)
                            : i > 0 || m == 0            ? -x_at(rows[i], i)
                                                         : 0;
        total += term > 0 ? 1 : term < 0 ? -1 : 0;
    }
    return total < 0 ? -1 : 1;
}

/// The factors that could make rows those for spacing 1.
std::vector<Rational> scales_of(const End& end, int m, Form form, double noise) {
    const int sign =
        m > 0 && !end.stencil.empty() ? (central_moment(end.stencil, m) < 0 ? -1 : 1) : sign_of(end.rows, m);
    std::vector<Rational> scales{sign};
    const auto add = [&](const Rational& size) {
        if (size == 0 || std::abs(exact::to_double(size)) < 1e-30) return;
        const Rational scale = tidied(sign / abs(size), 10 * noise);
        if (std::find(scales.begin(), scales.end(), scale) == scales.end()) scales.push_back(scale);
    };
    if (m == 0) return scales;
    if (is_difference(end.stencil, noise)) add(exact_moment(end.stencil, length(end.stencil) / 2, m));
    for (int i = length(end.rows) - 1;
         form == Form::derivative && end.stencil.empty() && i >= 0 && scales.size() < 3; --i) {
        const int before = std::max(i - 1, 0);
        if ((i > 0 || end.rows.size() == 1) &&
            is_near(moment(end.rows[i], i, m) / moment(end.rows[before], before, m), 1, 100 * noise) &&
            is_difference(end.rows[i], noise))
            add(exact_moment(end.rows[i], i, m));
    }
    if (form == Form::product && m == 1 && end.stencil.empty() && !end.rows[0].empty())
        add(2 * end.rows[0][0].value());
    return scales;
}

class OperatorReader {
  public:
    OperatorReader(const End& end, const Surroundings& surroundings, double noise)
        : end_(end),
          around_(surroundings),
          noise_(noise),
          square_(end.cut || (end.stencil.empty() && is_square(end))) {}

    std::optional<Draft> run() {
        for (const Kind kind : likely_kinds()) {
            for (const Form form : {Form::derivative, Form::product}) {
                for (const Rational& scale :
                     scales_of(end_, exact::describe(kind).derivative, form, noise_)) {
                    if (!is_done()) try_stencils(kind, form, scale);
                }
            }
        }
        tried_ = 0;
        if (best_ && !is_done() && exact::describe(best_->kind).derivative == 1) try_uneven_nodes();
        if (bare_ && !is_done() && length(bare_->rows) <= 12) try_full_norm(*bare_);
        return std::move(best_);
    }

  private:
    /// The likeliest readings come first, so the last of very many are not worth their time.
    [[nodiscard]] bool is_done() const { return tried_ > 500 || (best_ && best_->fit.is_perfect()); }

    /// Odd operators have opposite signs on the two sides of the diagonal.
    [[nodiscard]] std::vector<Kind> likely_kinds() const {
        int odd = 0;
        int leaning = 0;
        for (int i = 0; i < length(end_.rows); ++i) {
            const Row& row = end_.rows[i];
            odd += std::abs(moment(row, i, 1)) > 100 * noise_ * size_of(row) ? 1 : -1;
            if (i > 0) odd += x_at(row, i - 1) * x_at(end_.rows[i - 1], i) > 0 ? -2 : 0;
            leaning += i > 0 && std::abs(x_at(row, i)) > noise_ * size_of(row) ? 1 : 0;
        }
        if (!end_.stencil.empty())
            odd = 10 * std::abs(central_moment(end_.stencil, 1)) > size_of(end_.stencil) ? 1 : -1;
        const bool is_even_triangle = is_triangle(end_.rows) && leaning + 1 == length(end_.rows);
        if (odd < 0 || is_even_triangle) return {Kind::second_derivative, Kind::dissipation};
        if (leaning == 0 && x_at(end_.stencil, length(end_.stencil) / 2) == 0)
            return {Kind::first_derivative};
        return {Kind::first_derivative, Kind::upwind};
    }

    void try_stencils(Kind kind, Form form, const Rational& scale) {
        const int m = exact::describe(kind).derivative;
        // Any two opposite numbers are a multiple of the one row of order 2.
        if (end_.rows.size() == 1 && exact::size_in_bits(scale) > 12) return;
        const Rows rows = times(end_.rows, scale);
        const bool may_extend = square_ && (form == Form::product || end_.cut);
        std::vector<Draft> drafts;
        int most = 1;
        for (Stencil& stencil : end_.stencil.empty() ? stencils_for(kind, rows, may_extend, around_, noise_)
                                                     : std::vector{Stencil{times(end_.stencil, scale)}}) {
            const double centre = x_at(stencil.entries, length(stencil.entries) / 2);
            if (kind == Kind::upwind && centre == 0) continue;
            Draft draft{{.kind = kind, .form = form, .interior = stencil.entries}, false, end_.right, noise_};
            draft.rows =
                form == Form::product ? completed(rows, stencil.entries, m, may_extend, nullptr) : rows;
            if (form == Form::product && m == 1) add_boundary_term(draft.rows);
            // Of a square corner, the stencil that makes the most rows sum to 0.
            const int differences = count_differences(draft.rows, noise_);
            if (differences > most && may_extend && form == Form::product) drafts.clear();
            if (differences < most && (form == Form::product || !may_extend)) continue;
            most = may_extend && form == Form::product ? differences : most;
            draft.is_rescaled = abs(scale) != 1;
            if (draft.is_rescaled) draft.how[Field::rows] = fmt::format("times {}", exact::to_brief(scale));
            if (!stencil.how.empty()) draft.how[Field::interior] = stencil.how;
            draft.pieces = {-1, stencil.piece};
            if (kind == Kind::upwind && centre > 0) {
                draft.from_minus = true;
                std::swap(draft.rows, draft.minus_rows);
                draft.interior = times(reversed(draft.interior), -1);
            }
            drafts.push_back(std::move(draft));
        }
        for (Draft& draft : drafts) {
            if (!bare_ && kind == Kind::first_derivative && form == Form::derivative &&
                count_differences(rows, noise_) == length(rows))
                bare_ = draft;
            if (kind == Kind::upwind) try_partners(draft, abs(scale));
            if (!is_done()) try_norms(draft);
        }
    }

    void try_partners(const Draft& alone, const Rational& scale) {
        const bool is_plus = !alone.from_minus;
        const Rows& own = is_plus ? alone.rows : alone.minus_rows;
        const int count = length(own);
        for (const auto& [piece, other] : around_.partners) {
            if (is_done() || other == &end_ ||
                std::abs(length(other->rows) - count) > (other->stencil.empty() ? 0 : count / 2) ||
                other->stencil.size() != end_.stencil.size())
                continue;
            const int sign = other->stencil.empty()                  ? sign_of(other->rows, 1)
                             : central_moment(other->stencil, 1) < 0 ? -1
                                                                     : 1;
            const double centre = other->stencil.empty() ? x_at(other->rows.back(), length(other->rows) - 1)
                                                         : other->stencil[other->stencil.size() / 2].x;
            Tally opposite;
            for (int i = 1; i < std::min(count, length(other->rows)); ++i)
                opposite.count(is_near(
                    x_at(own[i], i), -sign * exact::to_double(scale) * x_at(other->rows[i], i), 10 * noise_));
            if ((sign * centre > 0) != is_plus || opposite.share() < 0.5) continue;
            Draft draft = alone;
            const Row stencil = is_plus ? times(reversed(draft.interior), -1) : draft.interior;
            const auto is_same = [&](const Entry& a, const Entry& b) {
                return a.value() == b.value() * sign * scale;
            };
            if (!other->stencil.empty() &&
                !std::equal(stencil.begin(), stencil.end(), other->stencil.begin(), is_same))
                continue;
            Rows& rows = is_plus ? draft.minus_rows : draft.rows;
            rows = times(other->rows, sign * scale);
            if (draft.form == Form::product) {
                rows = completed(std::move(rows), stencil, 1, other->stencil.empty() && is_square(*other),
                                 nullptr);
                add_boundary_term(rows);
            }
            draft.pieces.push_back(piece);
            try_norms(draft);
        }
    }

    void try_norms(Draft& draft) {
        Rows& own = draft.rows.empty() ? draft.minus_rows : draft.rows;
        const Rows as_written = end_.cut ? own : Rows();
        const bool extends = end_.cut && draft.form == Form::derivative;
        for (const auto& [piece, norm] : around_.norms) {
            const int size = length(norm->diagonal) + length(norm->full);
            if (is_done() || size > length(own) + draft.half_stencil()) continue;
            if (!norm->full.empty() && draft.kind == Kind::upwind) continue;
            draft.set_norm(*norm);
            draft.norm_piece = piece;
            if (extends) own = completed(as_written, draft.interior, 1, true, norm);
            try_slopes(draft, norm->rescaled);
        }
        if (is_done()) return;
        if (extends) own = as_written;
        draft.set_norm({});
        draft.set_norm({recover_diagonal_norm(draft)});
        draft.norm_piece = -1;
        if (!draft.diagonal_norm.empty()) try_slopes(draft, false);
    }

    /// M stands for H D2 only together with a boundary derivative that is written.
    void try_slopes(Draft& draft, bool must_fit) {
        if (draft.kind != Kind::second_derivative) return consider(draft, must_fit);
        const bool is_stiffness =
            draft.form == Form::product &&
            is_near(x_at(draft.rows[0], 1), x_at(row_of(draft, false, 1), 0), 100 * noise_);
        const Row first_row = draft.rows[0];
        for (const auto& [piece, list] : around_.lists) {
            const Row slope = as_boundary_derivative(*list, noise_);
            if (is_done() || slope.empty() || length(slope) > exact::column_count(draft.rows) + 2) continue;
            draft.boundary_derivative = slope;
            draft.rows[0].resize(std::max(first_row.size(), is_stiffness ? slope.size() : 0));
            for (int j = 0; is_stiffness && j < length(slope); ++j)
                draft.rows[0][j] = draft.rows[0][j].plus(-slope[j].value());
            draft.pieces.push_back(piece);
            consider(draft, must_fit);
            draft.pieces.pop_back();
            draft.rows[0] = first_row;
        }
        if (is_done() || is_stiffness) return;
        draft.boundary_derivative = recover_boundary_derivative(draft);
        if (!draft.boundary_derivative.empty()) consider(draft, must_fit);
    }

    void consider(Draft& draft, bool must_fit) {
        ++tried_;
        draft.fit = fit_of(draft);
        // Q gives a norm whatever its nodes are; only the next degree shows that they are even.
        const bool is_vacuous = draft.form == Form::product && draft.norm_piece < 0 &&
                                draft.half_stencil() > 1 && draft.fit.higher.share() < 0.5 &&
                                length(draft.rows) + length(draft.minus_rows) > 2;
        if (is_vacuous || (must_fit && !draft.fit.is_perfect())) return;
        if (!best_ || merit(draft) > merit(*best_)) best_ = draft;
        if (draft.fit.slopes.share() < 0.7 && (!uneven_ || uneven_merit(draft) > uneven_merit(*uneven_)))
            uneven_ = draft;
    }

    /// What is solved for fits by construction, so what is written counts for a little more.
    static double merit(const Draft& draft) {
        if (draft.fit.is_perfect()) return 2;
        const bool has_slope =
            !draft.boundary_derivative.empty() && draft.boundary_derivative[0].is_written();
        const bool has_solved_stencil = draft.interior.back().solved;
        const bool is_pair = !draft.rows.empty() && !draft.minus_rows.empty();
        // A norm that is solved for from Q hides the miss of a faulty row on x.
        Fit fit = draft.fit;
        if (draft.form == Form::product && draft.norm_piece < 0 && fit.constants.share() < fit.slopes.share())
            fit.slopes = fit.constants;
        // A typo in the rows that a square corner's stencil continues leaves a narrower stencil level with
        // it.
        const double reach = draft.form == Form::product && 2 * draft.half_stencil() <= length(draft.rows)
                                 ? 1e-4 * draft.half_stencil()
                                 : 0;
        return fit.score() + reach + (draft.norm_piece >= 0 ? 0.08 : 0) + (has_slope ? 0.05 : 0) +
               (is_pair ? 0.05 : 0) - (draft.kind == Kind::dissipation ? 0.15 : 0) -
               (has_solved_stencil ? 0.15 : 0);
    }

    /// On uneven nodes only the pairs tell, and of the norms with Q, the one that ends nearest 1.
    static double uneven_merit(const Draft& draft) {
        const double own =
            draft.form == Form::product && draft.norm_size() >= length(draft.rows) - 1 ? 0.01 : 0;
        return draft.fit.pairs.share() + draft.fit.constants.share() + own +
               (draft.norm_piece >= 0 ? 0.02 : 0);
    }

    void try_uneven_nodes() {
        if (uneven_ && uneven_->fit.constants.share() > 0.6 &&
            (uneven_->kind == Kind::upwind || uneven_->fit.pairs.share() > 0.7) &&
            best_->fit.slopes.share() < 0.7 && uneven_->width() > 1 && uneven_->width() <= 32) {
            Draft draft = *uneven_;
            const auto try_nodes = [&] {
                draft.nodes = recover_nodes(draft);
                // Too many wrong rows leave the nodes open, unless they are written.
                for (const auto& [piece, list] : around_.lists) {
                    if (!draft.nodes.empty() || length(*list) > draft.width() + 1 || (*list)[0].x <= 0 ||
                        !is_sorted(*list))
                        continue;
                    draft.nodes = *list;
                    draft.nodes.emplace(draft.nodes.begin());
                    if (fit_of(draft).higher.share() < 0.6) draft.nodes.clear();
                }
                draft.fit = fit_of(draft);
                if (!draft.nodes.empty() && draft.fit.higher.share() >= (draft.fit.is_perfect() ? 1 : 0.6) &&
                    merit(draft) > merit(*best_))
                    best_ = draft;
            };
            try_nodes();
            for (const auto& [piece, norm] : around_.norms) {
                if (is_done() || draft.form != Form::product || norm->rescaled ||
                    length(norm->diagonal) > length(draft.rows) + length(draft.minus_rows))
                    continue;
                draft.set_norm(*norm);
                draft.norm_piece = piece;
                try_nodes();
            }
        }
    }

    void try_full_norm(Draft draft) {
        for (const bool restricted : {true, false}) {
            draft.set_norm({{}, is_done() ? Rows() : recover_full_norm(draft, restricted)});
            draft.fit = fit_of(draft);
            if (draft.full_norm.size() > 1 && draft.fit.is_perfect()) best_ = draft;
        }
    }

    const End& end_;
    const Surroundings& around_;
    double noise_;
    bool square_;
    int tried_ = 0;
    std::optional<Draft> best_;
    std::optional<Draft> bare_;    // a first derivative before it has a norm
    std::optional<Draft> uneven_;  // the best that fails mainly on x
};

}  // namespace

bool looks_like_rows(const End& end, double noise) {
    const int count = length(end.rows);
    if (count == 0 || exact::column_count(end.rows) > 2 * count + 4 + length(end.stencil)) return false;
    Tally near_diagonal;
    Tally opposed;
    for (int i = 0; i < count; ++i) {
        near_diagonal.count(x_at(end.rows[i], i + 1) != 0 || x_at(end.rows[i], i - 1) != 0);
        if (i > 0)
            opposed.count(x_at(end.rows[i], i - 1) * x_at(end.rows[i - 1], i) < 0 ||
                          is_near(x_at(end.rows[i], i - 1), x_at(end.rows[i - 1], i), noise));
    }
    if (near_diagonal.share() < 0.7) return false;
    const int differences = count_differences(end.rows, noise);
    if (4 * differences >= count && differences > 0) return true;
    return count > 1 &&
           (is_triangle(end.rows) || ((is_square(end) || !end.stencil.empty()) && opposed.share() > 0.7));
}

std::optional<Draft> read_operator(const End& end, const Surroundings& surroundings, double noise) {
    return OperatorReader(end, surroundings, noise).run();
}

std::optional<Draft> with_other_end(const Draft& draft, const End& model, const End& other) {
    const int m = exact::describe(draft.kind).derivative;
    // Which rows the model gave, and times what.
    const bool leans_back = draft.from_minus;
    const Row& last = exact::at(leans_back ? draft.minus_rows : draft.rows, length(model.rows) - 1);
    const int column = length(model.rows.back()) - 1;
    if (column >= length(last) || last[column].x == 0) return std::nullopt;
    const Rational scale = last[column].value() / model.rows.back()[column].value() * (m == 1 ? -1 : 1);
    Draft result = draft;
    const bool is_minus = draft.kind == Kind::upwind && !leans_back;
    Rows& rows = is_minus ? result.minus_rows : result.rows;
    rows = times(other.rows, scale);
    if (draft.form == Form::product) {
        rows = completed(std::move(rows), is_minus ? times(reversed(draft.interior), -1) : draft.interior, m,
                         other.cut || (other.stencil.empty() && is_square(other)), nullptr);
        const Row given = times(model.rows[0], m == 1 ? -scale : scale);
        const Row& used = (leans_back ? draft.minus_rows : draft.rows)[0];
        // Whatever was added to row 0 at one end, B/2 or the boundary derivative, is added at the other.
        rows[0].resize(std::max(rows[0].size(), m == 2 ? draft.boundary_derivative.size() : 1));
        for (int j = 0; j < (m == 2 ? length(draft.boundary_derivative) : 1); ++j)
            rows[0][j] = rows[0][j].plus(exact::at(used, j).value() - exact::at(given, j).value());
    }
    result.right = other.right;
    result.fit = fit_of(result);
    return result;
}

}  // namespace byparts::audit
