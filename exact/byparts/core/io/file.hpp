// Public. Another name for byparts/io/file.hpp.
#pragma once

#include "byparts/io/file.hpp"
