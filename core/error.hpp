// Public. The one exception that the exact library throws on purpose.
#pragma once

#include <stdexcept>

namespace byparts::exact {

/// Bad input, or input past a limit. The message names the cause and the place.
/// A mathematical "no" is never an exception: it is a result.
class InputError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

}  // namespace byparts::exact
