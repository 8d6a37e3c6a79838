// The three ways to an operator or norm. Each searches over widths unless the request has one.
#pragma once

#include "byparts/generator/operators/closure_system.hpp"

namespace byparts::exact {

/// A diagonal norm without pins on Q: exchange, then the closed form.
Outcome derive_diagonal(const Posed& posed, const OperatorRequest& request);

/// Any norm and pins: the whole linear system.
Outcome derive_general(const Posed& posed, const OperatorRequest& request);

/// With a bound on the operator norm, or the objective radius.
Outcome derive_jointly(const Posed& posed, const OperatorRequest& request);

/// Whether the problem is one for derive_diagonal.
bool has_closed_form(const Posed& posed);

/// The narrowest width that holds the pins, and past which rows read only evenly spaced nodes.
/// Throws InputError if the request has a narrower one.
int least_operator_width(const Posed& posed);

/// The widest ClosureSystem for this shape. Throws InputError if `width` is more.
int closure_width_limit(const Posed& posed, int width);

}  // namespace byparts::exact
