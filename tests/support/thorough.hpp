// Random tests are quick by default, and have their full size when CUBICA_THOROUGH is set.
#pragma once
#include <cstdlib>

namespace cubica::test {

inline bool is_thorough() { return std::getenv("CUBICA_THOROUGH") != nullptr; }

inline int sized(int quick, int full) { return is_thorough() ? full : quick; }

}  // namespace cubica::test
