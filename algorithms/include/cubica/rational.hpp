// Exact fractions of any size.
#pragma once
#include <array>
#include <compare>
#include <concepts>
#include <iosfwd>
#include <string>
#include <string_view>

namespace cubica {

/// A fraction in lowest terms. Small values take no heap memory.
class Rational {
 public:
  Rational() = default;
  template <std::integral Integer>
  Rational(Integer value) : Rational(static_cast<long>(value), 1) {}  // NOLINT(google-explicit-constructor)
  /// Throws InputError if the denominator is zero.
  Rational(long numerator, long denominator);
  Rational(const Rational& other);
  Rational(Rational&& other) noexcept { words_.swap(other.words_); }
  Rational& operator=(const Rational& other);
  Rational& operator=(Rational&& other) noexcept {
    words_.swap(other.words_);
    return *this;
  }
  ~Rational();

  /// The exact value of a double: 0.1 gives 3602879701896397/2^55. Throws InputError unless it is finite.
  [[nodiscard]] static Rational from_double(double value);
  /// Reads "-12" or "3/4". Throws InputError on anything else.
  [[nodiscard]] static Rational from_string(std::string_view text);

  /// The nearest double.
  [[nodiscard]] double to_double() const;
  /// "-12" or "3/4".
  [[nodiscard]] std::string to_string() const;
  [[nodiscard]] int sign() const;
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  /// The length in bits of the longer of numerator and denominator.
  [[nodiscard]] long bits() const;

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  /// Throws InputError if `other` is zero.
  Rational& operator/=(const Rational& other);

  friend Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
  friend Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
  friend Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
  friend Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }
  friend Rational operator-(const Rational& a) { return Rational() - a; }
  friend Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }
  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);
  friend std::ostream& operator<<(std::ostream& stream, const Rational& value);

 private:
  std::array<long, 2> words_{0, 1};  // The layout of FLINT's fmpq, whose header stays private.
};

}  // namespace cubica
