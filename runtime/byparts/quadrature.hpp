// Public. The whole runtime, but for the optional eigen.hpp. See docs/runtime.md.
#pragma once

#include "byparts/curvilinear.hpp"
#include "byparts/divergence.hpp"
#include "byparts/estimate.hpp"
#include "byparts/integrate.hpp"
#include "byparts/mapped.hpp"
#include "byparts/operators.hpp"
#include "byparts/penalty.hpp"
#include "byparts/running.hpp"
#include "byparts/singular.hpp"
#include "byparts/variable.hpp"
