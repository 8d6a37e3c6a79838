// Public. The whole exact library. See docs/library.md.
#pragma once

#include "byparts/core/error.hpp"
#include "byparts/core/limits.hpp"
#include "byparts/core/measures.hpp"
#include "byparts/core/operator.hpp"
#include "byparts/core/progress.hpp"
#include "byparts/core/rational.hpp"
#include "byparts/core/table.hpp"
#include "byparts/generator/emit/emit.hpp"
#include "byparts/generator/emit/family_listing.hpp"
#include "byparts/generator/family.hpp"
#include "byparts/generator/recipe.hpp"
#include "byparts/generator/request.hpp"
#include "byparts/io/file.hpp"
#include "byparts/io/table_file.hpp"
#include "byparts/verifier/report.hpp"
#include "byparts/verifier/verify.hpp"
