// Public. Another name for byparts/io/table_file.hpp.
#pragma once

#include "byparts/io/table_file.hpp"
