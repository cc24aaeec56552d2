// The bridge to FLINT's C types. Include this after all other headers: FLINT 2 defines ulong as a macro.
#pragma once
#include <cubica/rational.hpp>

// clang-format off
#include <gmp.h>
#include <mpfr.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpq.h>
// clang-format on

namespace cubica::flint {

static_assert(sizeof(Rational) == sizeof(fmpq) && alignof(Rational) == alignof(fmpq));

inline fmpq* raw(Rational& value) { return reinterpret_cast<fmpq*>(&value); }
inline const fmpq* raw(const Rational& value) { return reinterpret_cast<const fmpq*>(&value); }

/// The numerator, which is the number itself where a Rational holds a whole one.
inline fmpz* top(Rational& value) { return fmpq_numref(raw(value)); }
inline const fmpz* top(const Rational& value) { return fmpq_numref(raw(value)); }

/// Owns one FLINT object, and converts to the pointer that FLINT's functions take.
template <class Struct, auto init, auto clear>
class Owner {
 public:
  template <class... Arguments>
  explicit Owner(Arguments... arguments) {
    init(&value_, arguments...);
  }
  Owner(const Owner&) = delete;
  Owner& operator=(const Owner&) = delete;
  ~Owner() { clear(&value_); }

  operator Struct*() { return &value_; }              // NOLINT(google-explicit-constructor)
  operator const Struct*() const { return &value_; }  // NOLINT(google-explicit-constructor)
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

}  // namespace cubica::flint
