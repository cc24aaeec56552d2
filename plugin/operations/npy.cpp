#include "npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <cubica/error.hpp>
#include <filesystem>
#include <fstream>

namespace cubica::plugin {
namespace {

constexpr std::string_view magic = "\x93NUMPY";
constexpr char native_order = std::endian::native == std::endian::little ? '<' : '>';

std::string take(std::istream& file, std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(size)).gcount());
  return bytes;
}

template <class Number>
double decode(const char* bytes, bool swap) {
  std::array<char, sizeof(Number)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if (swap) std::ranges::reverse(copy);
  return static_cast<double>(std::bit_cast<Number>(copy));
}

struct Type {
  std::string_view name;
  double (*decode)(const char*, bool);
};

constexpr std::array<Type, 10> types{{{"f8", decode<double>},
                                      {"f4", decode<float>},
                                      {"i1", decode<std::int8_t>},
                                      {"i2", decode<std::int16_t>},
                                      {"i4", decode<std::int32_t>},
                                      {"i8", decode<std::int64_t>},
                                      {"u1", decode<std::uint8_t>},
                                      {"u2", decode<std::uint16_t>},
                                      {"u4", decode<std::uint32_t>},
                                      {"u8", decode<std::uint64_t>}}};

struct Header {
  Type type{};
  bool swap = false;
  bool fortran_order = false;
  std::vector<std::size_t> shape;
};

[[noreturn]] void refuse_header() {
  throw InputError("its header is damaged; save it again with numpy.save");
}

Header read_header(std::istream& file) {
  const std::string start = take(file, 8);
  if (start.size() < 8 || start[6] < 1 || start[6] > 3) refuse_header();
  const std::string digits = take(file, start[6] == 1 ? 2 : 4);
  std::size_t length = 0;
  for (std::size_t i = digits.size(); i-- > 0;) length = 256 * length + static_cast<unsigned char>(digits[i]);
  std::string text = take(file, std::min<std::size_t>(length, 1U << 20U));
  if (text.size() != length || !text.ends_with('\n')) refuse_header();
  std::erase(text, ' ');
  std::ranges::replace(text, '"', '\'');
  const auto value = [&](std::string_view key) {
    const std::size_t place = text.find("'" + std::string(key) + "':");
    if (place == std::string::npos) refuse_header();
    return std::string_view(text).substr(place + key.size() + 3);
  };

  Header header;
  const std::string_view type = value("descr");
  const bool simple = type.size() > 4 && type[0] == '\'' && type[4] == '\'' &&
                      std::string_view("<>|=").find(type[1]) != std::string_view::npos;
  const auto* found = std::ranges::find(types, simple ? type.substr(2, 2) : "", &Type::name);
  if (found == types.end())
    throw InputError("its type is not float64, float32 or an integer; convert it with .astype(float)");
  header.type = *found;
  header.swap = (type[1] == '<' || type[1] == '>') && type[1] != native_order;
  header.fortran_order = value("fortran_order").starts_with("True");
  if (!header.fortran_order && !value("fortran_order").starts_with("False")) refuse_header();
  std::string_view shape = value("shape");
  if (!shape.starts_with('(')) refuse_header();
  for (shape.remove_prefix(1); !shape.starts_with(')');) {
    const auto [stop, error] =
        std::from_chars(shape.data(), shape.data() + shape.size(), header.shape.emplace_back());
    if (error != std::errc() || header.shape.size() > 32) refuse_header();
    shape.remove_prefix(stop - shape.data());
    if (shape.starts_with('L')) shape.remove_prefix(1);  // From Python 2.
    if (shape.starts_with(',')) shape.remove_prefix(1);
  }
  return header;
}

std::string shape_text(const std::vector<std::size_t>& shape) {
  std::string text;
  for (const std::size_t size : shape) text += (text.empty() ? "" : ", ") + std::to_string(size);
  return "(" + text + (shape.size() == 1 ? ",)" : ")");
}

/// Where the entry at `index` in Fortran's order stands in C's.
std::size_t c_index(std::size_t index, const std::vector<std::size_t>& shape) {
  std::size_t result = 0;
  for (const std::size_t size : shape) {
    result = result * size + index % size;
    index /= size;
  }
  return result;
}

std::vector<double> read_array(const std::string& path, std::size_t columns) {
  std::ifstream file(path, std::ios::binary);
  const Header header = read_header(file);
  if (header.shape.empty() || header.shape.back() != columns) {
    throw InputError("its shape is " + shape_text(header.shape) + "; transpose or reshape it to (N, " +
                     std::to_string(columns) + ")");
  }
  const std::size_t width = header.type.name[1] - '0';
  const std::size_t bytes = std::filesystem::file_size(path) - static_cast<std::size_t>(file.tellg());
  auto needed = static_cast<double>(width);  // A double cannot wrap around.
  for (const std::size_t size : header.shape) needed *= static_cast<double>(size);
  if (needed != static_cast<double>(bytes)) {
    throw InputError("its " + std::to_string(bytes) + " bytes of data do not make the shape " +
                     shape_text(header.shape) + "; it is cut short or damaged, so save it again");
  }
  std::vector<double> numbers(bytes / width);
  for (std::size_t index = 0; index < numbers.size();) {
    const std::string block = take(file, 1U << 16U);
    if (block.empty() || block.size() % width != 0) throw InputError("it cannot be read to its end");
    for (std::size_t at = 0; at < block.size() && index < numbers.size(); at += width, ++index)
      numbers[header.fortran_order ? c_index(index, header.shape) : index] =
          header.type.decode(&block[at], header.swap);
  }
  const auto bad = std::ranges::find_if(numbers, [](double value) { return !std::isfinite(value); });
  if (bad != numbers.end()) {
    const std::size_t row = (bad - numbers.begin()) / columns;
    throw InputError("row " + std::to_string(row + 1) + " (index " + std::to_string(row) + ") has " +
                     (std::isnan(*bad) ? "NaN" : "an infinity") + "; give finite numbers");
  }
  return numbers;
}

}  // namespace

bool is_npy(const std::string& path) {
  // A look at a pipe would use up its first bytes.
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::ifstream file(path, std::ios::binary);
  return take(file, magic.size()) == magic;
}

std::vector<double> read_npy(const std::string& path, std::size_t columns) {
  try {
    return read_array(path, columns);
  } catch (const InputError& error) {
    throw InputError("the array '" + path + "': " + error.what());
  }
}

std::string npy_header(std::string_view type, const std::vector<std::size_t>& shape) {
  std::string text = "{'descr': '" + ((type.ends_with('1') ? '|' : native_order) + std::string(type)) +
                     "', 'fortran_order': " + (shape.size() > 1 ? "True" : "False") +
                     ", 'shape': " + shape_text(shape) + ", }";
  text.append(63 - (text.size() + 10) % 64, ' ') += '\n';
  return std::string(magic) + '\1' + '\0' + static_cast<char>(text.size() % 256) +
         static_cast<char>(text.size() / 256) + text;
}

}  // namespace cubica::plugin
