// The exceptions that Cubica throws. Each message names the cause and what would work.
#pragma once
#include <stdexcept>

namespace cubica {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is malformed, unreadable or past a stated limit. The command line exits with 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The input is well formed, but the geometry has no answer. The command line exits with 1.
class GeometryError : public Error {
 public:
  using Error::Error;
};

}  // namespace cubica
