// The coefficient file. See docs/file-format.md.
#pragma once

#include "byparts/io/json.hpp"
#include "byparts/io/table_file.hpp"

namespace byparts::exact {

inline constexpr int current_format = 1;

Document document_from_json(const Json& root, const std::string& file_name, const ReadOptions& options);

/// Rejects a file whose "format" is missing or later than ours.
void require_known_format(const JsonReader& reader, const Json& root);

/// For a document without an interior stencil: the central one of an order.
void supply_central_stencil(Document& document, int order);

Json to_json(const Table& table);
Json to_json(const Pin& pin);

}  // namespace byparts::exact
