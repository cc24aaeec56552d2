// The owner of one of Arb's complex balls. Include this after all other headers.
#pragma once
#include <array>
#include <complex>
#include <string>

#include "flint/flint.hpp"

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif

namespace cubica::flint {

using Magnitude = Owner<mag_struct, mag_init, mag_clear>;

/// Zero at first. Classes derived from it choose the arithmetic.
class Acb {
 public:
  Acb() { acb_init(&value_); }
  Acb(const Acb& other) : Acb() { acb_set(&value_, &other.value_); }
  Acb(Acb&& other) noexcept : Acb() { acb_swap(&value_, &other.value_); }
  Acb& operator=(const Acb& other) {
    if (this != &other) acb_set(&value_, &other.value_);
    return *this;
  }
  Acb& operator=(Acb&& other) noexcept {
    acb_swap(&value_, &other.value_);
    return *this;
  }
  ~Acb() { acb_clear(&value_); }

  [[nodiscard]] std::complex<double> rounded() const {
    return {arf_get_d(re(), ARF_RND_NEAR), arf_get_d(im(), ARF_RND_NEAR)};
  }
  /// The real and imaginary part.
  [[nodiscard]] std::array<std::string, 2> decimals(int digits) const {
    return {decimal(acb_realref(&value_), digits), decimal(acb_imagref(&value_), digits)};
  }

 protected:
  /// The midpoint.
  arf_struct* re() { return arb_midref(acb_realref(&value_)); }
  arf_struct* im() { return arb_midref(acb_imagref(&value_)); }
  [[nodiscard]] const arf_struct* re() const { return arb_midref(acb_realref(&value_)); }
  [[nodiscard]] const arf_struct* im() const { return arb_midref(acb_imagref(&value_)); }

  acb_struct value_;

 private:
  static std::string decimal(const arb_struct* x, int digits) {
    if (arb_is_zero(x) != 0) return "0";
    if (arb_is_one(x) != 0) return "1";
    char* text = arb_get_str(x, digits, ARB_STR_NO_RADIUS);
    std::string result = text;
    flint_free(text);
    return result;
  }
};

}  // namespace cubica::flint
