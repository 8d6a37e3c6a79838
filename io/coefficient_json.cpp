#include "byparts/io/coefficient_json.hpp"

#include <set>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/matrix.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/stiffness.hpp"
#include "byparts/io/right_end.hpp"

namespace byparts::exact {
namespace {

constexpr int latest_format = 2;

/// A JSON object that knows which of its fields were read.
class Record {
  public:
    Record(const JsonReader& reader, const Json& object) : reader_(reader), object_(object) {}

    /// Null if the field is absent or null.
    const Json* take(std::string_view key) {
        const Json* value = object_.find(*used_.emplace(key).first);
        return value != nullptr && value->type == Json::Type::null ? nullptr : value;
    }

    const Json& need(std::string_view key) { return reader_.required(object_, *used_.emplace(key).first); }

    /// Calls visit(key, value) for each field that was not read.
    template <class Visit>
    void for_the_rest(const Visit& visit) const {
        for (std::size_t k = 0; k < object_.keys.size(); ++k) {
            if (!used_.contains(object_.keys[k]) && object_.items[k].type != Json::Type::null)
                visit(object_.keys[k], object_.items[k]);
        }
    }

    /// All of a claim counts, so it may hold nothing that is not understood.
    void allow_no_more(std::string_view name) const {
        for_the_rest([&](const std::string& key, const Json& value) {
            reader_.reject(value, fmt::format("{} does not belong in this \"{}\", and would go unchecked",
                                              excerpt(key), name));
        });
    }

  private:
    const JsonReader& reader_;
    const Json& object_;
    std::set<std::string> used_;
};

/// In lower case and without marks, so that "Boundary-Order" is known for what it means.
std::string bare_key(std::string_view key) {
    std::string bare = text::lower_case(key);
    std::erase_if(bare, [](char c) { return text::is_one_of(c, "_- "); });
    return bare;
}

bool names_coefficients(const std::string& key) {
    for (const Kind kind : all_kinds()) {
        for (const FieldDescription& field : describe(kind).fields) {
            if (!describe(kind).is_plain() || field.optional) continue;
            if (key == field.names.file || (!key.empty() && key == field.product_names.file)) return true;
        }
    }
    return false;
}

/// How many numbers a value holds; twice for each that is not whole.
int count_numbers(const Json& value) {
    const bool numeric = value.type != Json::Type::boolean &&
                         value.text.find_first_of("0123456789") != std::string::npos &&
                         value.text.find_first_not_of("0123456789+-./eE ") == std::string::npos;
    int count = numeric ? 1 : 0;
    if (numeric && (std::count(value.text.begin(), value.text.end(), '/') == 1 ||
                    printed_precision(value.text).value_or(Precision{}).digits > 4))
        count = 2;
    for (const Json& item : value.items) count += count_numbers(item);
    return count;
}

class CoefficientReader {
  public:
    CoefficientReader(const Json& root, const std::string& file_name, const ReadOptions& options)
        : root_(root),
          options_(options),
          file_name_(file_name),
          reader_(file_name),
          record_(reader_, root),
          table_(document_.table) {}

    Document read() {
        require_known_format(reader_, root_, latest_format);
        record_.take("format");
        record_.take("properties");
        table_.kind = record_.take("kind") == nullptr && options_.kind ? *options_.kind
                                                                       : read_kind(record_.need("kind"));
        if (const Json* name = record_.take("name")) table_.name = reader_.string(*name, "\"name\"");
        if (const Json* source = record_.take("source"))
            table_.source = reader_.string(*source, "\"source\"");
        read_claim(record_);
        for (const FieldDescription& field : describe(table_.kind).fields) read_field(field);
        if (table_.kind == Kind::impossibility) {
            read_impossibility();
        } else if (const Json* narrower = record_.take("narrower_impossible")) {
            Record proof(reader_, *narrower);
            table_.certificate =
                certificate(proof, {table_.kind, norm_shape(table_), table_.kind == Kind::rule, {}});
            proof.allow_no_more("narrower_impossible");
        }
        table_.norm_bound = read_bound(record_);
        read_further_claims();
        if (const Json* right = table_.kind == Kind::impossibility ? nullptr : record_.take("right"))
            read_right_end(*right);
        record_.for_the_rest([this](const std::string& key, const Json& value) { account_for(key, value); });
        return std::move(document_);
    }

  private:
    /// "First Derivative" and "UPWIND" can mean only one thing.
    [[nodiscard]] Kind read_kind(const Json& value) const {
        const std::string bare = bare_key(reader_.string(value, "\"kind\""));
        for (const Kind kind : all_kinds()) {
            if (bare == bare_key(describe(kind).name)) return kind;
        }
        return reader_.parsed(value, "\"kind\"", parse_kind);
    }

    [[nodiscard]] std::optional<NormBound> read_bound(Record& record) const {
        const Json* bound = record.take("max_radius");
        if (bound == nullptr) return std::nullopt;
        Record claim(reader_, *bound);
        NormBound result{reader_.rational(claim.need("bound"), "\"bound\""),
                         reader_.integer(claim.need("nodes"), "\"nodes\"")};
        claim.allow_no_more("max_radius");
        return result;
    }

    void read_further_claims() {
        const KindDescription& kind = describe(table_.kind);
        FurtherClaims& claims = table_.further;
        if (kind.dual == DualGrid::halved) {
            for (const auto& [key, field] : {std::pair("boundary_order_f2c", Field::rows),
                                             std::pair("boundary_order_c2f", Field::dual_rows)}) {
                if (const Json* order = record_.take(key))
                    claims.boundary_orders[field] = reader_.integer(*order, key);
            }
            if (const Json* claim = record_.take("contractive"))
                claims.contractive = reader_.boolean(*claim, "\"contractive\"");
        }
        if (table_.kind == Kind::rule) {
            if (const Json* exponent = record_.take("singularity")) {
                Json name = *exponent;
                if (name.type == Json::Type::number) name.type = Json::Type::string;
                claims.singularity = reader_.parsed(name, "\"singularity\"", parse_singularity);
            }
            if (const Json* claim = record_.take("two_sided"))
                claims.two_sided = reader_.boolean(*claim, "\"two_sided\"");
        }
        if (kind.derivative != 2) return;
        if (const Json* order = record_.take("boundary_derivative_order"))
            claims.boundary_derivative_order = reader_.integer(*order, "\"boundary_derivative_order\"");
        if (const Json* amount = record_.take("borrowing"))
            claims.borrowing = reader_.rational(*amount, "\"borrowing\"");
        if (const Json* first = record_.take("compatible_with")) read_compatible(*first);
    }

    /// A table inside this one is read as a file of its own, and says the same of what it does not use.
    Document read_nested(const Json& whole, std::string_view name, const ReadOptions& options) {
        Document nested = CoefficientReader(whole, file_name_, options).read();
        for (const std::string& line : nested.reading)
            document_.reading.push_back(fmt::format("in \"{}\", {}", name, line));
        document_.unchecked.insert(document_.unchecked.end(), nested.unchecked.begin(),
                                   nested.unchecked.end());
        document_.nested.insert(document_.nested.end(), nested.nested.begin(), nested.nested.end());
        return nested;
    }

    /// It may be a whole table, the fields that are its own, or the rows of D alone.
    void read_compatible(const Json& value) {
        if (value.type != Json::Type::object && value.type != Json::Type::array)
            reader_.reject(value,
                           R"("compatible_with" holds a first derivative: its "interior", and "D" or "Q")");
        Json whole = value.type == Json::Type::array ? Json::object().set("D", value) : value;
        whole.line = value.line;
        for (const char* key : {"format", "norm", "nodes"}) {
            if (whole.find(key) == nullptr && root_.find(key) != nullptr) whole.set(key, *root_.find(key));
        }
        ReadOptions options{.kind = Kind::first_derivative, .order = table_.order};
        options.roles = options_.roles;
        const Document first = read_nested(whole, "compatible_with", options);
        const Table& d = first.table;
        if (d.kind != Kind::first_derivative || !d.right.empty())
            reader_.reject(
                value,
                R"("compatible_with" holds one end of a first derivative; its right end belongs in "right")");
        const int size = std::max({d.norm_size(), table_.norm_size(), length(d.nodes), length(table_.nodes)});
        for (int i = 0; i < size; ++i) {
            for (int j = 0; j < size; ++j) {
                if (d.norm_entry(i, j) != table_.norm_entry(i, j))
                    reader_.reject(
                        value,
                        fmt::format(R"("compatible_with" must have the same norm, but H[{}][{}] differs)", i,
                                    j));
            }
        }
        if (d.first_nodes(size) != table_.first_nodes(size))
            reader_.reject(value, R"("compatible_with" must have the same nodes)");
        if (d.norm_bound || d.certificate) document_.nested.push_back(first);
        table_.compatible_rows = d.rows;
        for (int i = length(d.rows); i < d.norm_size(); ++i)
            table_.compatible_rows.push_back(half_line_row({}, d.interior, i));
        table_.compatible_interior = d.interior;
        if (d.form != table_.form) table_.forms[Field::compatible_rows] = d.form;
        if (d.order) table_.further.orders[Field::compatible_rows] = *d.order;
        if (d.boundary_order) table_.further.boundary_orders[Field::compatible_rows] = *d.boundary_order;
        for (const auto& [place, spelling] : first.spellings) {
            if (place.field == Field::rows || place.field == Field::interior)
                document_.spellings[{
                    place.field == Field::rows ? Field::compatible_rows : Field::compatible_interior,
                    place.row, place.column}] = spelling;
        }
    }

    void read_right_end(const Json& value) {
        if (value.type != Json::Type::object)
            reader_.reject(value, R"("right" holds the fields of the right end, written as a left end)");
        if (value.find("right") != nullptr)
            reader_.reject(value, R"("right" cannot have a "right" of its own)");
        Document right =
            read_nested(completed_right_end(root_, value, table_.kind, document_.reading), "right", options_);
        table_.right = {std::move(right.table)};
        document_.right_spellings = std::move(right.spellings);
    }

    /// The orders and nodes stand at the top, or in a problem.
    void read_claim(Record& record) {
        const auto settle = [&](auto& known, const auto& given, const Json& value, std::string_view key) {
            if (known != std::decay_t<decltype(known)>() && known != given)
                reader_.reject(value, fmt::format("\"{}\" is given twice, with different values", key));
            known = given;
        };
        if (const Json* order = record.take("order"))
            settle(table_.order, reader_.integer(*order, "\"order\""), *order, "order");
        if (const Json* order = record.take("boundary_order"))
            settle(table_.boundary_order, reader_.integer(*order, "\"boundary_order\""), *order,
                   "boundary_order");
        if (const Json* nodes = record.take("nodes"))
            settle(table_.nodes, list(*nodes, "nodes", Field::nodes), *nodes, "nodes");
    }

    void remember(const Place& place, const Json& value) {
        constexpr std::size_t longest_worth_keeping = 400;
        const bool decimal =
            value.text.find('.') != std::string::npos && value.text.find('/') == std::string::npos;
        document_.spellings[place] = {value.text.size() <= longest_worth_keeping ? value.text : "",
                                      "",
                                      value.line,
                                      printed_precision(value.text),
                                      1,
                                      false,
                                      decimal};
    }

    RationalVector list(const Json& value, std::string_view key, Field field) {
        RationalVector values = reader_.vector(value, key);
        for (int i = 0; i < length(values); ++i) remember({field, i}, value.items[i]);
        return values;
    }

    RationalMatrix rows(const Json& value, std::string_view key, Field field) {
        RationalMatrix values = reader_.matrix(value, key);
        for (int i = 0; i < length(values); ++i) {
            for (int j = 0; j < length(values[i]); ++j) remember({field, i, j}, value.items[i].items[j]);
        }
        return values;
    }

    void read_field(const FieldDescription& field) {
        if (field.field == Field::nodes || field.field == Field::compatible_rows ||
            field.field == Field::compatible_interior)
            return;
        if (field.layout == FieldLayout::rows) return read_rows(field);
        const std::string_view key = field.names.file;
        if (field.optional && record_.take(key) == nullptr) return;
        // The file's own order says which stencil it leaves out, whatever order it is to be tested for.
        const std::optional<int> order = table_.order ? table_.order : options_.order;
        if (field.layout == FieldLayout::stencil && record_.take(key) == nullptr &&
            describe(table_.kind).central && order)
            return supply_central_stencil(document_, *order);
        const Json& value = record_.need(key);
        if (field.layout == FieldLayout::blocks) return read_blocks(value);
        const bool is_square = field.layout == FieldLayout::norm && !value.items.empty() &&
                               value.items.front().type == Json::Type::array;
        if (is_square || field.layout == FieldLayout::block ||
            field.layout == FieldLayout::boundary_stencils) {
            array_at<RationalMatrix>(table_, field.field) = rows(value, key, field.field);
        } else {
            array_at<RationalVector>(table_, field.field) = list(value, key, field.field);
        }
        if (field.optional && rows_of(table_, field.field).empty())
            reader_.reject(value, fmt::format("\"{}\" has no entries", key));
    }

    void read_blocks(const Json& value) {
        for (const Json& block : reader_.list(value, "\"M\"")) {
            const int k = length(table_.blocks);
            const RationalMatrix square = reader_.matrix(block, fmt::format("M[{}]", k));
            if (std::max(length(square), column_count(square)) > limits::block_rows)
                reader_.reject(block,
                               fmt::format("M[{}] is past the limit of {} rows", k, limits::block_rows));
            for (int i = 0; i < length(square); ++i) {
                for (int j = 0; j < length(square[i]); ++j)
                    remember({Field::blocks, k, shell_index(i, j)}, block.items[i].items[j]);
            }
            table_.blocks.push_back(packed_block(square.empty() ? zero_matrix(1, 1) : square));
        }
    }

    void read_rows(const FieldDescription& field) {
        if (describe(table_.kind).has_product_form() && !field.derived) {
            const Form form = root_.find(field.names.file) == nullptr ? Form::product : Form::derivative;
            if (form == Form::product && root_.find(field.product_names.file) == nullptr)
                reader_.reject(root_, fmt::format(R"(the boundary rows are missing: give "{}" or "{}")",
                                                  field.names.file, field.product_names.file));
            if (field.field == Field::rows) table_.form = form;
            if (form != table_.form) table_.forms[field.field] = form;
        }
        const std::string key = field_name(table_, field.field);
        if (field.derived && record_.take(key) == nullptr) return;
        array_at<RationalMatrix>(table_, field.field) = rows(record_.need(key), key, field.field);
        if (field.derived && array_at<RationalMatrix>(table_, field.field).empty())
            reader_.reject(record_.need(key), key + " has no rows");
    }

    void read_impossibility() {
        Record posed(reader_, record_.need("problem"));
        Problem problem;
        problem.kind = read_kind(posed.need("kind"));
        read_claim(posed);
        const bool has_norm = describe(problem.kind).has(Field::norm);
        if (const Json* shape = has_norm ? posed.take("norm") : nullptr)
            problem.shape = reader_.parsed(*shape, "\"norm\"", parse_norm_shape);
        if (const Json* sign = posed.take("nonnegative"))
            problem.nonnegative = reader_.boolean(*sign, "\"nonnegative\"");
        read_pins(posed, problem);
        problem.norm_bound = read_bound(posed);
        table_.certificate = certificate(record_, problem);
        if (const Json* width = posed.take("width");
            width != nullptr && reader_.integer(*width, "\"width\"") != table_.certificate->width)
            reader_.reject(*width, R"("width" is given twice, with different values)");
        posed.allow_no_more("problem");
    }

    void read_pins(Record& record, Problem& problem) const {
        if (const Json* pins = record.take("pins")) {
            for (const Json& pin : reader_.list(*pins, "\"pins\""))
                problem.pins.push_back(reader_.parsed(pin, "a pin", parse_pin));
        }
    }

    [[nodiscard]] Certificate certificate(Record& record, Problem problem) const {
        read_pins(record, problem);
        if (&record != &record_) problem.norm_bound = read_bound(record);
        Certificate result{std::move(problem), reader_.integer(record.need("width"), "\"width\"")};
        if (const Json* polynomials = record.take("row_polynomials")) {
            if (record.take("polynomial") != nullptr)
                reader_.reject(*polynomials, R"(give "polynomial" or "row_polynomials", not both)");
            result.row_polynomials = reader_.matrix(*polynomials, "row_polynomials");
            if (const Json* weights = record.take("norm_weights"))
                result.norm_weights = reader_.matrix(*weights, "norm_weights");
            if (const Json* vectors = record.take("bound_vectors")) {
                result.bound_vectors = reader_.matrix(*vectors, "bound_vectors");
                result.bound_weights = reader_.matrix(record.need("bound_weights"), "bound_weights");
            }
        } else {
            result.polynomial = reader_.vector(record.need("polynomial"), "polynomial");
        }
        return result;
    }

    /// The coefficients of another kind are an error. Other numbers, and what looks like a claim, keep the
    /// table from passing. The rest gets a note.
    void account_for(const std::string& key, const Json& value) {
        constexpr std::string_view claims =
            " order boundaryorder quadratureorder errorconstant leastnodes nodes offset open width pins "
            "nonnegative problem polynomial "
            "rowpolynomials normweights narrowerimpossible maxradius right compatiblewith borrowing "
            "singularity twosided contractive boundaryorderf2c boundaryorderc2f dualnodes dualboundary "
            "dualnorm finenorm ";
        if (const auto role = options_.roles.find(key);
            role != options_.roles.end() && role->second == "ignore") {
            document_.reading.push_back(fmt::format("line {}: {} is set aside", value.line, excerpt(key)));
        } else if (names_coefficients(key)) {
            reader_.reject(value, fmt::format("\"{}\" does not belong in this {}, and would go unchecked",
                                              key, to_string(table_.kind)));
        } else if (key == "width" && value.text == std::to_string(table_.width())) {
            return;
        } else if (text::is_listed(bare_key(key), claims) || bare_key(key).ends_with("order") ||
                   count_numbers(value) > 1) {
            document_.unchecked.push_back({value.line, key, "is no field of this kind of table"});
        } else {
            document_.reading.push_back(
                fmt::format("line {}: the unknown field {} was not used", value.line, excerpt(key)));
        }
    }

    const Json& root_;
    const ReadOptions& options_;
    std::string file_name_;
    JsonReader reader_;
    Record record_;
    Document document_;
    Table& table_;
};

}  // namespace

void require_known_format(const JsonReader& reader, const Json& root, int latest) {
    const Json& format = reader.required(root, "format");
    const int version = reader.integer(format, "\"format\"");
    if (version < 1 || version > latest) {
        reader.reject(format, fmt::format("this is format {}, but this byparts reads format {}{}", version,
                                          latest > 1 ? fmt::format("1 to {}", latest) : "1",
                                          version > latest ? "; a later release wrote it" : ""));
    }
}

void supply_central_stencil(Document& document, int order) {
    if (order < 2 || order % 2 != 0 || order > limits::operator_order) {
        fail(
            "there is no interior stencil, and a central one has an even order from 2 to the limit of {}, "
            "not {}",
            limits::operator_order, order);
    }
    document.table.interior = central_stencil(order, describe(document.table.kind).derivative);
    document.reading.push_back(
        fmt::format("the interior stencil is not given: the central one of order {}", order));
}

Document document_from_json(const Json& root, const std::string& file_name, const ReadOptions& options) {
    return CoefficientReader(root, file_name, options).read();
}

}  // namespace byparts::exact
