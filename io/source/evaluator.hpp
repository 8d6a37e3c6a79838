// Partial evaluation. What cannot be known is a free name or an unknown value, never an error.
#pragma once

#include <set>
#include <span>
#include <unordered_map>

#include "byparts/io/source/builtins.hpp"
#include "byparts/io/source/formulas.hpp"
#include "byparts/io/source/responses.hpp"
#include "byparts/io/source/syntax.hpp"

namespace byparts::exact::source {

class Evaluator {
  public:
    /// `fractions` are the positions of what may be coefficients, which earn steps for their function.
    Evaluator(std::string_view text, Harvest& harvest, std::vector<int> fractions);
    void run(const Node& file);

    /// Gives a free name a value, wherever it occurs.
    void suppose(Supposition supposition) { supposed_ = std::move(supposition); }

    /// How often the entries of each free list went into those of a matrix.
    [[nodiscard]] const std::map<std::string, int>& coefficients() const { return coefficients_; }

    /// Gives a site to each number that evaluation did not reach, so that it is accounted for.
    void note_unread(const std::vector<Token>& tokens);

  private:
    using Is = Node::Is;
    enum class Flow { onward, next_round, out_of_loop, out_of_function };

    struct Variable {
        Value value;
        int position = 0;
    };

    /// What a function, a branch or a round of a loop has assigned. It hides the layers under it.
    struct Layer {
        std::map<std::string, Variable, std::less<>> variables;
        int scope = 0;
    };

    /// A variable with its subscripts.
    struct Access {
        std::string name;
        std::vector<const Node*> subscripts;
    };

    /// The places that one subscript selects, from 0.
    struct Selection {
        std::vector<int> places;
        bool is_single = false;
    };

    /// The values that are assumed for the subjects of tests. An empty one equals nothing.
    using World = std::map<std::string, const Node*>;

    // scopes.cpp
    void run_unit(const Node& unit);
    void open_layer(bool is_scope, const std::string& guard = "");
    Layer close_layer();
    [[nodiscard]] const Value* lookup(std::string_view name) const;
    [[nodiscard]] bool is_held(const Value& value) const;
    void bind(const std::string& name, Value value);
    void record(const std::string& name, const Variable& variable, int scope);
    void forget(const Layer& layer);
    void note_matrix();

    // statements.cpp
    Flow execute(const Node& statement);
    Flow execute_within_budget(const Node& statement);
    Flow branch(const Node& node);
    Flow try_each_arm(const Node& node, std::size_t first);
    void assume(const Node& condition, World& world);
    Flow loop(const Node& node);
    Flow run_rounds(const Node& node, const Value& through);
    void declare(const Node& node);
    void spread_data(const Node& target, const Array& values, int& next);
    void assign(const Node& target, Value value);

    // literals.cpp
    Value literal(const Node& node);
    Value written(Span span, Site site);
    Value merged(Value result, const Number& first, const Number& second, Span span, bool divides);

    // calls.cpp
    Value called(const Node& node);
    Value constructed(const Node& node, const Call& call);
    Value call_function(const Node& function, const std::vector<Value>& arguments);
    bool fill_by_call(const Node& call, const std::string& owner);

    // expressions.cpp
    Value evaluate(const Node& node);
    Value prefixed(const Node& node);
    Value chained(const Node& node);
    Value compared(const Node& left, const Node& right);
    std::optional<bool> decide(const Node& condition);
    Value listed(const Node& node);
    Value stacked(const Node& node);
    Value comprehended(const Node& node);
    Value ranged(const Node& node);
    Value named(const Node& node);
    [[nodiscard]] std::string name_of(const Node& node) const;
    [[nodiscard]] std::string subject_of(const Node& node) const;
    Value operate(std::string_view operation, Value left, Value right);
    void note_anonymous(const Value& value, const std::string& name);

    // subscripts.cpp
    [[nodiscard]] Access access_of(const Node& node) const;
    std::optional<Selection> select(const Node& subscript, int extent, int low);
    std::optional<std::array<Selection, 2>> select_all(const Array& array,
                                                       const std::vector<const Node*>& subscripts);
    Value subscripted(const Node& node);
    Value read(const Array& array, const std::vector<const Node*>& subscripts);
    void store(Access access, const Value& value);
    void remove(const Access& access);
    Array& writable(const std::string& name);
    std::vector<Subscript> symbolic(const std::vector<const Node*>& subscripts);
    Value reference(std::string_view name, const std::vector<const Node*>& subscripts);

    std::string_view text_;
    Harvest& harvest_;
    Language language_;
    int base_;
    std::vector<int> fractions_;
    Budget budget_;
    std::int64_t evaluations_ = 0;
    std::vector<Layer> layers_;
    std::unordered_map<std::uint64_t, int> site_at_;
    std::unordered_map<std::string_view, const Node*> functions_;
    std::set<std::pair<const Array*, int>> recorded_;
    std::vector<bool> recorded_sites_;
    std::set<Monomial> grid_sizes_;  // free names that size an array
    int position_ = 0;               // of the statement
    std::optional<int> last_index_;  // what "end" means

    Supposition supposed_;
    std::map<std::string, int> coefficients_;
    std::pair<std::string, int> last_free_list_{"", -1};  // and the position of its statement

    // Of the function being read:
    std::map<std::string, int> free_lists_;  // how often an entry of each was taken
    std::vector<const Node*> inner_units_;
    Formulas formulas_;
    std::vector<Guard> guards_;
    World world_;
    std::vector<World> worlds_;  // in which a branch holds coefficients
    bool in_world_ = false;
    int calls_ = 0;  // how deep in calls; nothing is recorded there
    int loops_ = 0;
    bool wants_rounds_ = false;  // a loop that was not run stores numbers
    bool reads_table_ = false;   // the statement takes an entry of a known array by such a counter
    Value result_;
};

}  // namespace byparts::exact::source
