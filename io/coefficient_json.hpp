// The coefficient file. See docs/file-format.md.
#pragma once

#include "byparts/io/json.hpp"
#include "byparts/io/table_file.hpp"

namespace byparts::exact {

Document document_from_json(const Json& root, const std::string& file_name, const ReadOptions& options);

/// Rejects a file whose "format" is missing, or later than `latest`.
void require_known_format(const JsonReader& reader, const Json& root, int latest);

/// For a document without an interior stencil: the central one of an order.
void supply_central_stencil(Document& document, int order);

Json to_json(const Table& table);
Json to_json(const Pin& pin);

}  // namespace byparts::exact
