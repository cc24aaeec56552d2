// The peer of python_benchmark.py. Prints the CPU seconds of building a classifier and making the batch call
// on one thread, and how many points are outside.
#include <algorithm>
#include <ctime>
#include <cubica/occt/classifier.hpp>
#include <cubica/occt/files.hpp>
#include <fstream>
#include <iostream>

int main(int count, char** words) {
  if (count != 3) {
    std::cerr << "usage: python_peer PART RAW_DOUBLES\n";
    return 2;
  }
  const TopoDS_Shape shape = cubica::occt::read_shape(words[1]);
  std::vector<double> xyz(std::filesystem::file_size(words[2]) / sizeof(double));
  std::ifstream(words[2], std::ios::binary)
      .read(reinterpret_cast<char*>(xyz.data()), static_cast<std::streamsize>(xyz.size() * sizeof(double)));

  const std::clock_t start = std::clock();
  std::vector<cubica::Side> sides(xyz.size() / 3);
  cubica::occt::Classifier(shape).classify(xyz, sides, {.threads = 1});
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::cout << seconds << ' ' << std::ranges::count(sides, cubica::Side::outside) << '\n';
}
