// Public. Past any of these, a request or a file is refused at once with an InputError.
#pragma once

#include <cstddef>

namespace byparts::exact::limits {

// Files
inline constexpr std::size_t file_bytes = std::size_t{128} << 20U;
inline constexpr std::size_t text_bytes = std::size_t{32} << 20U;
inline constexpr std::size_t line_bytes = std::size_t{16} << 20U;  // of samples; their file has no limit
inline constexpr std::size_t values = 1'000'000;
inline constexpr int nesting = 64;
inline constexpr int digits = 50'000;
inline constexpr int exponent = 5'000;
inline constexpr std::size_t denominator_bits = 400'000;  // of the common denominator of one row

// Tables
inline constexpr int rule_order = 1'000;
inline constexpr int operator_order = 200;
inline constexpr int width = 4'000;        // weights of a rule or a diagonal norm
inline constexpr int operator_rows = 400;  // boundary rows
inline constexpr int full_norm_rows = 64;
inline constexpr int block_rows = 100;  // and the number of blocks, in a variable second derivative
inline constexpr int bound_grid = 801;  // nodes on which an operator norm is bounded

// Generation
inline constexpr int positive_order = 128;  // non-negative rules, minimax rules and diagonal norms
inline constexpr int complete_order = 48;
inline constexpr int complete_width = 200;
inline constexpr int hybrid_order = 128;
inline constexpr int singular_order = 48;
inline constexpr int singular_width = 200;
inline constexpr int singular_exponent = 50;
inline constexpr int proved_digits = 1'000;
inline constexpr int further_order = 16;  // of free nodes, and of the kinds other than a first derivative
inline constexpr int further_width = 48;
inline constexpr int free_node_width = 28;
inline constexpr int full_order = 16;
inline constexpr int full_width = 24;
inline constexpr int family_width = 56;          // with pins on Q, with a bound on the norm, or as a family
inline constexpr int weight_family_width = 400;  // rules and diagonal norms as a family

inline constexpr int assembled_nodes = 200'000;

// Studies
inline constexpr int line_intervals = 1 << 20;
inline constexpr int wave_intervals = 1'024;
inline constexpr int plane_intervals = 2'048;

}  // namespace byparts::exact::limits
