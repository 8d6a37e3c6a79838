#include "byparts/io/coefficient_json.hpp"

#include <set>

#include "byparts/core/characters.hpp"
#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/operator.hpp"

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
        if (const Json* bound = record_.take("max_radius")) {
            Record claim(reader_, *bound);
            table_.norm_bound = {reader_.rational(claim.need("bound"), "\"bound\""),
                                 reader_.integer(claim.need("nodes"), "\"nodes\"")};
            claim.allow_no_more("max_radius");
        }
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
        if (field.field == Field::nodes) return;
        if (field.layout == FieldLayout::rows) return read_rows(field);
        const std::string_view key = field.names.file;
        // The file's own order says which stencil it leaves out, whatever order it is to be tested for.
        const std::optional<int> order = table_.order ? table_.order : options_.order;
        if (field.layout == FieldLayout::stencil && record_.take(key) == nullptr &&
            describe(table_.kind).central && order)
            return supply_central_stencil(document_, *order);
        const Json& value = record_.need(key);
        if (field.layout == FieldLayout::norm && !value.items.empty() &&
            value.items.front().type == Json::Type::array) {
            table_.full_norm = rows(value, key, field.field);
        } else {
            array_at<RationalVector>(table_, field.field) = list(value, key, field.field);
        }
    }

    void read_rows(const FieldDescription& field) {
        if (!field.derived && describe(table_.kind).stiffness.empty() &&
            root_.find(field.names.file) == nullptr) {
            table_.form = Form::product;
            if (root_.find(field.product_names.file) == nullptr)
                reader_.reject(root_, fmt::format(R"(the boundary rows are missing: give "{}" or "{}")",
                                                  field.names.file, field.product_names.file));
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
        Certificate result{std::move(problem), reader_.integer(record.need("width"), "\"width\"")};
        if (const Json* polynomials = record.take("row_polynomials")) {
            if (record.take("polynomial") != nullptr)
                reader_.reject(*polynomials, R"(give "polynomial" or "row_polynomials", not both)");
            result.row_polynomials = reader_.matrix(*polynomials, "row_polynomials");
            if (const Json* weights = record.take("norm_weights"))
                result.norm_weights = reader_.matrix(*weights, "norm_weights");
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
            "contractive ";
        if (const auto role = options_.roles.find(key);
            role != options_.roles.end() && role->second == "ignore") {
            document_.reading.push_back(fmt::format("line {}: {} is set aside", value.line, excerpt(key)));
        } else if (names_coefficients(key)) {
            reader_.reject(value, fmt::format("\"{}\" does not belong in this {}, and would go unchecked",
                                              key, to_string(table_.kind)));
        } else if (key == "singularity" || key == "two_sided") {
            reader_.reject(value,
                           fmt::format("\"{}\": rules for singular integrands are not supported", key));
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
    JsonReader reader_;
    Record record_;
    Document document_;
    Table& table_;
};

void write_proof(const Certificate& certificate, Json& json) {
    json.set("width", to_json(certificate.width));
    if (certificate.row_polynomials.empty()) {
        json.set("polynomial", to_json(certificate.polynomial));
        return;
    }
    json.set("row_polynomials", to_json(certificate.row_polynomials));
    if (!certificate.norm_weights.empty()) json.set("norm_weights", to_json(certificate.norm_weights));
}

void write_certificate(const Table& table, Json& json) {
    const Problem& problem = table.certificate->problem;
    Json object = Json::object();
    if (table.kind == Kind::impossibility) {
        object.set("kind", to_json(to_string(problem.kind)));
        if (problem.kind == Kind::rule) {
            object.set("nonnegative", to_json(problem.nonnegative));
        } else {
            object.set("norm", to_json(to_string(problem.shape)));
        }
    } else {
        write_proof(*table.certificate, object);
    }
    if (!problem.pins.empty()) object.set("pins", to_json(problem.pins));
    json.set(table.kind == Kind::impossibility ? "problem" : "narrower_impossible", std::move(object));
    if (table.kind == Kind::impossibility) write_proof(*table.certificate, json);
}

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

Json to_json(const Pin& pin) { return to_json(to_string(pin)); }

Json to_json(const Table& table) {
    const KindDescription& kind = describe(table.kind);
    const Form form = kind.stiffness.empty() ? table.form : Form::derivative;
    const auto is_left_out = [&](const FieldDescription& field) {
        return field.derived && rows_of(table, field.field).empty();
    };
    if (form != table.form || std::any_of(kind.fields.begin(), kind.fields.end(), is_left_out))
        return to_json(in_form(table, form));
    Json json = Json::object();
    json.set("format", to_json(kind.format)).set("kind", to_json(to_string(table.kind)));
    if (!table.name.empty()) json.set("name", to_json(table.name));
    if (!table.source.empty()) json.set("source", to_json(table.source));
    if (table.order) json.set("order", to_json(*table.order));
    if (table.boundary_order) json.set("boundary_order", to_json(*table.boundary_order));
    for_each_array(table, [&](Field field, const auto& values) {
        if (!values.empty()) json.set(field_name(table, field), to_json(values));
    });
    if (table.norm_bound) {
        json.set("max_radius", Json::object()
                                   .set("bound", to_json(table.norm_bound->bound))
                                   .set("nodes", to_json(table.norm_bound->nodes)));
    }
    if (table.certificate) write_certificate(table, json);
    return json;
}

}  // namespace byparts::exact
