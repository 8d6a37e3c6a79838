// What the two halves of the module share.
#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "byparts/integration/methods.hpp"
#include "byparts/linear.hpp"

namespace byparts::python {

namespace py = pybind11;

/// Bytes that stand for files, by name.
using Files = std::map<std::string, std::string>;

/// A verified table, ready for arrays.
struct Prepared {
    integration::Method method;
    std::vector<std::string> notes;
    /// For spacing 1, by whether it is the partner and whether it is periodic. Each is built on first use.
    std::array<std::array<std::optional<Operator<double>>, 2>, 2> operators;
};

/// Runs `work` on a thread of its own, without the interpreter's lock. After Ctrl-C it returns at once, and
/// the work ends at its next report of progress; so it must own all that it uses.
void run_interruptibly(Files files, std::function<void()> work);

void bind_commands(py::module_& module);
void bind_arrays(py::module_& module);

}  // namespace byparts::python
