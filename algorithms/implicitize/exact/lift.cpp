#include "flint/mpoly.hpp"

// clang-format off
#include "implicitize/exact/lift.hpp"
// clang-format on

namespace cubica::modular {
namespace {

/// A residue that fits by chance leaves this many bits of the modulus unused once in 2^spare_bits times.
constexpr long spare_bits = 32;

using flint::top;

std::optional<Rational> small_fraction(const Rational& residue, const Rational& modulus) {
  Rational fraction;
  if (fmpq_reconstruct_fmpz(flint::raw(fraction), top(residue), top(modulus)) == 0) return std::nullopt;
  return fraction;
}

}  // namespace

bool Lift::add(Word prime, Image image) {
  if (!images_.empty() && (image.degree != images_[0].degree || image.first != images_[0].first ||
                           image.full_degree != full_degree()))
    return false;
  const Field field(prime);
  std::minstd_rand weights(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): each prime needs the same ones.
  Word sum = 0;
  for (const Word value : image.coefficients) sum = field.add(sum, field.multiply(value, 1 + weights() % 64));
  const Word step =
      field.multiply(field.subtract(sum, field.residue(probe_)), field.inverse(field.residue(modulus_)));
  fmpz_addmul_ui(top(probe_), top(modulus_), step);
  fmpz_mul_ui(top(modulus_), top(modulus_), prime);
  primes_.push_back(prime);
  images_.push_back(std::move(image));
  return true;
}

std::optional<ExactPolynomial> Lift::polynomial() const {
  const long room = modulus_.bits() - spare_bits;
  const auto probe = small_fraction(probe_, modulus_);
  if (!probe || probe->numerator().bits() + probe->denominator().bits() > room) return std::nullopt;

  flint::Owner<fmpz_comb_struct, fmpz_comb_init, fmpz_comb_clear> comb(primes_.data(),
                                                                       static_cast<slong>(size()));
  flint::Owner<fmpz_comb_temp_struct, fmpz_comb_temp_init, fmpz_comb_temp_clear> scratch(comb.operator->());
  Rational denominator = probe->denominator();
  std::vector<ExactPolynomial::Term> terms;
  Words residues(size());
  for (const Exponents& e : monomials(images_[0].degree)) {
    for (std::size_t k = 0; k < size(); ++k) residues[k] = images_[k].coefficients[terms.size()];
    Rational residue;
    fmpz_multi_CRT_ui(top(residue), residues.data(), comb, scratch, 0);
    Rational value = residue * denominator;
    fmpz_smod(top(value), top(value), top(modulus_));
    if (value.bits() > room) {  // The probe lost a factor of the common denominator.
      const auto fraction = small_fraction(residue, modulus_);
      if (!fraction) return std::nullopt;
      const Rational lost = (*fraction * denominator).denominator();
      denominator *= lost;
      if (denominator.bits() > room) return std::nullopt;
      for (auto& term : terms) term.coefficient *= lost;
      value = *fraction * denominator;
    }
    terms.push_back({{e[0], e[1], e[2], 0}, std::move(value)});
  }
  const ExactPolynomial result(std::move(terms));
  return primitive_part(result.terms().front().coefficient.sign() < 0 ? -result : result);
}

}  // namespace cubica::modular
