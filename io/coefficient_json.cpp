#include "byparts/io/coefficient_json.hpp"

#include <set>

#include "byparts/core/fail.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/operator.hpp"

namespace byparts::exact {
namespace {

class CoefficientReader {
  public:
    CoefficientReader(const Json& root, const std::string& file_name) : root_(root), reader_(file_name) {}

    Document read(const ReadOptions& options) {
        require_known_format(reader_, root_);
        Table& table = document_.table;
        const Json* kind = take("kind");
        table.kind = kind == nullptr && options.kind ? *options.kind
                                                     : reader_.parsed(need("kind"), "\"kind\"", parse_kind);
        if (const Json* name = take("name")) table.name = reader_.string(*name, "\"name\"");
        if (const Json* source = take("source")) table.source = reader_.string(*source, "\"source\"");
        if (const Json* order = take("order")) table.order = reader_.integer(*order, "\"order\"");
        if (const Json* order = take("boundary_order"))
            table.boundary_order = reader_.integer(*order, "\"boundary_order\"");
        if (take("nodes") != nullptr) table.nodes = list("nodes", Field::nodes);
        if (table.kind == Kind::rule) table.weights = list("weights", Field::weights);
        if (table.kind == Kind::norm || is_operator(table.kind)) read_norm();
        if (is_operator(table.kind)) read_operator(options.order ? options.order : table.order);
        if (table.kind == Kind::impossibility) {
            read_impossibility();
        } else if (const Json* narrower = take("narrower_impossible")) {
            table.certificate =
                certificate(*narrower, {table.kind, norm_shape(table), table.kind == Kind::rule, {}});
        }
        if (const Json* bound = take("max_radius")) {
            table.norm_bound = {reader_.rational(reader_.required(*bound, "bound"), "\"bound\""),
                                reader_.integer(reader_.required(*bound, "nodes"), "\"nodes\"")};
        }
        account_for_the_rest();
        return std::move(document_);
    }

  private:
    const Json* take(const std::string& key) {
        used_.insert(key);
        const Json* value = root_.find(key);
        return value != nullptr && value->type == Json::Type::null ? nullptr : value;
    }

    const Json& need(const std::string& key) {
        used_.insert(key);
        return reader_.required(root_, key);
    }

    void remember(const Place& place, const Json& value) {
        constexpr std::size_t longest_worth_keeping = 400;
        document_.spellings[place] = {value.text.size() <= longest_worth_keeping ? value.text : "", "",
                                      value.line, printed_precision(value.text)};
    }

    RationalVector list(const std::string& key, Field field) {
        const Json& value = need(key);
        RationalVector values = reader_.vector(value, key);
        for (int i = 0; i < length(values); ++i) remember({field, i}, value.items[i]);
        return values;
    }

    RationalMatrix rows(const std::string& key, Field field) {
        const Json& value = need(key);
        RationalMatrix values = reader_.matrix(value, key);
        for (int i = 0; i < length(values); ++i) {
            for (int j = 0; j < length(values[i]); ++j) remember({field, i, j}, value.items[i].items[j]);
        }
        return values;
    }

    void read_norm() {
        const std::vector<Json>& items = reader_.list(need("norm"), "\"norm\"");
        if (!items.empty() && items.front().type == Json::Type::array) {
            document_.table.full_norm = rows("norm", Field::norm);
        } else {
            document_.table.diagonal_norm = list("norm", Field::norm);
        }
    }

    void read_operator(std::optional<int> order) {
        Table& table = document_.table;
        const std::string derivative = field_name(table, Field::rows);
        if (table.kind != Kind::second_derivative && root_.find(derivative) == nullptr)
            table.form = Form::product;
        const std::string key = field_name(table, Field::rows);
        if (root_.find(key) == nullptr && key != derivative) {
            reader_.reject(
                root_, fmt::format(R"(the boundary rows are missing: give "{}" or "{}")", derivative, key));
        }
        table.rows = rows(key, Field::rows);
        const std::string minus = field_name(table, Field::minus_rows);
        if (table.kind == Kind::upwind && take(minus) != nullptr) {
            table.minus_rows = rows(minus, Field::minus_rows);
            if (table.minus_rows.empty()) reader_.reject(need(minus), minus + " has no rows");
        }
        if (table.kind == Kind::second_derivative)
            table.boundary_derivative = list("boundary_derivative", Field::boundary_derivative);
        if (take("interior") == nullptr && table.kind != Kind::upwind && order) {
            supply_central_stencil(document_, *order);
        } else {
            table.interior = list("interior", Field::interior);
        }
    }

    void read_impossibility() {
        const Json& posed = need("problem");
        Problem problem;
        problem.kind = reader_.parsed(reader_.required(posed, "kind"), "\"kind\"", parse_kind);
        if (const Json* shape = posed.find("norm"))
            problem.shape = reader_.parsed(*shape, "\"norm\"", parse_norm_shape);
        if (const Json* sign = posed.find("nonnegative"))
            problem.nonnegative = reader_.boolean(*sign, "\"nonnegative\"");
        read_pins(posed, problem);
        used_.insert({"width", "polynomial", "row_polynomials", "norm_weights", "pins"});
        document_.table.certificate = certificate(root_, problem);
    }

    void read_pins(const Json& object, Problem& problem) const {
        if (const Json* pins = object.find("pins")) {
            for (const Json& pin : reader_.list(*pins, "\"pins\""))
                problem.pins.push_back(reader_.parsed(pin, "a pin", parse_pin));
        }
    }

    [[nodiscard]] Certificate certificate(const Json& object, Problem problem) const {
        read_pins(object, problem);
        Certificate result;
        result.problem = std::move(problem);
        result.width = reader_.integer(reader_.required(object, "width"), "\"width\"");
        if (const Json* polynomials = object.find("row_polynomials")) {
            if (object.find("polynomial") != nullptr)
                reader_.reject(object, R"(give "polynomial" or "row_polynomials", not both)");
            result.row_polynomials = reader_.matrix(*polynomials, "row_polynomials");
            if (const Json* weights = object.find("norm_weights"))
                result.norm_weights = reader_.matrix(*weights, "norm_weights");
        } else {
            result.polynomial = reader_.vector(reader_.required(object, "polynomial"), "polynomial");
        }
        return result;
    }

    /// Coefficients that were not read would be certified unseen, so they are an error. Other fields get a
    /// note.
    void account_for_the_rest() {
        const std::set<std::string> coefficients{
            "weights", "norm", "interior",           "D", "Q", "D_plus", "D_minus", "Q_plus",
            "Q_minus", "D2",   "boundary_derivative"};
        for (std::size_t k = 0; k < root_.keys.size(); ++k) {
            const std::string& key = root_.keys[k];
            if (used_.contains(key) || root_.items[k].type == Json::Type::null) continue;
            if (coefficients.contains(key)) {
                reader_.reject(root_.items[k],
                               fmt::format("\"{}\" does not belong in this {}, and would go unchecked", key,
                                           to_string(document_.table.kind)));
            }
            document_.reading.push_back(
                fmt::format("line {}: the unknown field {} was not used", root_.items[k].line, excerpt(key)));
        }
    }

    const Json& root_;
    JsonReader reader_;
    Document document_;
    std::set<std::string> used_{"format", "properties"};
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

void require_known_format(const JsonReader& reader, const Json& root) {
    const Json& format = reader.required(root, "format");
    const int version = reader.integer(format, "\"format\"");
    if (version != current_format) {
        reader.reject(format, fmt::format("this is format {}, but this byparts reads format {}{}", version,
                                          current_format,
                                          version > current_format ? "; a later release wrote it" : ""));
    }
}

void supply_central_stencil(Document& document, int order) {
    if (order < 2 || order % 2 != 0 || order > limits::operator_order) {
        fail(
            "there is no interior stencil, and a central one has an even order from 2 to the limit of {}, "
            "not {}",
            limits::operator_order, order);
    }
    document.table.interior = central_stencil(order, document.table.kind == Kind::second_derivative ? 2 : 1);
    document.reading.push_back(
        fmt::format("the interior stencil is not given: the central one of order {}", order));
}

Document document_from_json(const Json& root, const std::string& file_name, const ReadOptions& options) {
    return CoefficientReader(root, file_name).read(options);
}

Json to_json(const Pin& pin) { return to_json(to_string(pin)); }

Json to_json(const Table& table) {
    if (table.kind == Kind::second_derivative && table.form == Form::product)
        return to_json(in_form(table, Form::derivative));
    Json json = Json::object();
    json.set("format", to_json(current_format)).set("kind", to_json(to_string(table.kind)));
    if (!table.name.empty()) json.set("name", to_json(table.name));
    if (!table.source.empty()) json.set("source", to_json(table.source));
    if (table.order) json.set("order", to_json(*table.order));
    if (table.boundary_order) json.set("boundary_order", to_json(*table.boundary_order));
    const auto write = [&](Field field, const auto& values) {
        if (!values.empty()) json.set(field_name(table, field), to_json(values));
    };
    write(Field::nodes, table.nodes);
    write(Field::weights, table.weights);
    write(Field::norm, table.diagonal_norm);
    write(Field::norm, table.full_norm);
    write(Field::interior, table.interior);
    write(Field::rows, table.rows);
    const bool implied_minus = table.kind == Kind::upwind && table.minus_rows.empty();
    write(Field::minus_rows, implied_minus ? in_form(table, table.form).minus_rows : table.minus_rows);
    write(Field::boundary_derivative, table.boundary_derivative);
    if (table.norm_bound) {
        json.set("max_radius", Json::object()
                                   .set("bound", to_json(table.norm_bound->bound))
                                   .set("nodes", to_json(table.norm_bound->nodes)));
    }
    if (table.certificate) write_certificate(table, json);
    return json;
}

}  // namespace byparts::exact
