// The state of the recognition of one file.
#pragma once

#include "byparts/audit/names.hpp"
#include "byparts/audit/operators.hpp"
#include "byparts/audit/parts.hpp"
#include "byparts/audit/recognition.hpp"

namespace byparts::audit {

/// How many arrays on each side one is tried with, which keeps the time linear.
inline constexpr int neighbours = 150;

class Recogniser {
  public:
    Recogniser(const Harvest& harvest, const std::vector<Instruction>& instructions);

    // What the program assembles comes before the blocks that it is made of, the latest version first. Whole
    // tables come before faulty ones, so that nothing computed from a right table is taken for a wrong one.
    Recognition run();

  private:
    [[nodiscard]] int scope_of(int k) const { return all_[k].piece->scope; }
    [[nodiscard]] bool are_near(int a, int b) const;
    [[nodiscard]] bool share_function(int a, int b) const;
    [[nodiscard]] bool are_namesakes(int a, int b) const;

    [[nodiscard]] int instruction_for(const Candidate& candidate, bool ignoring) const;

    /// The share of an array's fractions, or else of its integers, that tables hold.
    [[nodiscard]] double coverage(int k) const;

    [[nodiscard]] bool is_open(int k) const;

    /// The other arrays: those of the same scope first, then those of the function, and then by distance.
    [[nodiscard]] std::vector<int> around(int k) const;

    [[nodiscard]] Surroundings surroundings(int k) const;
    void read(int k);

    /// One row such as (-1, 1) is a table only beside its norm or its stencil.
    [[nodiscard]] bool has_support(int k) const;

    /// The same numbers again, as for another direction.
    bool take_copy(int k);

    /// Whether the other end of its array holds too, or is another closure.
    [[nodiscard]] bool is_whole(int k) const;
    void take_operator(int k, bool whole);

    void take_other_end(int k, int table, const Draft& draft, const End& other);

    /// Whether most entries of two ends agree in size.
    static bool is_retyped(const End& model, const End& other, const Draft& draft);
    void use(int k, int table);

    void cover(const Draft& draft);
    void add_to(int table, Draft draft);

    /// A copy, the right end or the partner of a table that is known is a further draft of it.
    int add(const Draft& draft);

    [[nodiscard]] std::vector<int> tables_around(int k) const;

    /// A part that the table had only solved for or assumed takes its place; any other is a further draft.
    void adopt(int k, int table, Repetition repetition);
    void take_repetition(int k, bool equal);

    /// A norm that nothing uses, beside an operator that has none of its own, is meant for it.
    void take_misplaced_norm(int k);

    /// First the rules that hold beyond chance; then those with a typo; then those that only their
    /// namesakes in other branches, or their names, show to be rules.
    void take_rule(int k, int pass);

    [[nodiscard]] bool has_rule_namesake(int k) const;

    /// The best reading as a kind that is put together from parts: its left end, and its right one.
    [[nodiscard]] std::vector<Draft> assembled_ends(int k) const;
    void take_assembled(int k, std::vector<Draft> ends);
    void take_further_kinds();

    /// The one whole number in its scope that is named as the first plain node of a hybrid rule.
    [[nodiscard]] std::optional<Entry> offset_beside(int k) const;
    std::optional<Draft> irrational_rule_at(int k, bool faulty);
    void take_irrational_rules();

    /// What is called D and assembled from a table should be that table.
    void doubt_derived(int k);

    const Harvest& harvest_;
    const std::vector<Instruction>& instructions_;
    Recognition result_;
    std::vector<Candidate>& all_;
    std::vector<std::vector<int>> tables_at_;                 // for each array
    std::vector<std::pair<const Layout*, const End*>> ends_;  // that its reading is of
    std::set<int> lenders_;                                   // arrays that gave a norm
};

}  // namespace byparts::audit
