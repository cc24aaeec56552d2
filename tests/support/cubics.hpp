// Cubic surfaces for the tests and the benchmark of their lines.
#pragma once
#include <cubica/polynomial.hpp>
#include <fstream>
#include <string>

#include "support/random.hpp"

namespace cubica::test {

/// A form with whole coefficients from -reach to reach.
inline ExactPolynomial random_cubic(Random& random, int reach) {
  std::vector<ExactPolynomial::Term> terms;
  for (int x = 0; x <= 3; ++x) {
    for (int y = 0; x + y <= 3; ++y) {
      for (int z = 0; x + y + z <= 3; ++z)
        terms.push_back({{x, y, z, 3 - x - y - z}, random.integer(-reach, reach)});
    }
  }
  return ExactPolynomial(std::move(terms));
}

inline constexpr const char* public_cubics_file =
    CUBICA_SHARED_DIR "/real/cubics/ElsenhansJahnelDatabase.txt";

/// The equations of Elsenhans and Jahnel's list, or none where it is absent.
inline std::vector<std::string> public_cubics() {
  std::ifstream file(public_cubics_file);
  std::vector<std::string> equations;
  for (std::string line; std::getline(file, line);) {
    if (line.find('^') != std::string::npos) equations.push_back(line.substr(0, line.find_first_of(",]")));
  }
  return equations;
}

}  // namespace cubica::test
