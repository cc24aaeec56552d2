#include "patch_file.hpp"

#include <algorithm>
#include <cubica/error.hpp>
#include <nlohmann/json.hpp>
#include <ostream>
#include <set>

#include "operation.hpp"
#include "text_file.hpp"

namespace cubica::plugin {
namespace {

using Value = nlohmann::json;

constexpr const char* format_name = "cubica-patches";
constexpr int version = 1;
constexpr std::size_t max_bytes = 100'000'000;

std::string name_of(const TetraPatch::Index& index) {
  std::string name;
  for (const int power : index) name += static_cast<char>('0' + power);
  return name;
}

/// Finds bad syntax, deep nesting and repeated keys, which the parser would settle silently.
class Screen : public nlohmann::json_sax<Value> {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override {
    if (keys_.size() == 2) ++patch_;
    return open();
  }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    keys_.pop_back();
    return true;
  }
  bool key(string_t& name) override {
    if (keys_.back().insert(name).second) return true;
    throw InputError((keys_.size() > 2 ? "patch " + std::to_string(patch_) + ": " : "") + in_quotes(name) +
                     " is given twice");
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Value::exception& error) override {
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    throw InputError("it is not valid JSON: " + std::string(cause.substr(cause.find(' ') + 1, 200)));
  }

 private:
  bool open() {
    if (keys_.size() == 32) throw InputError("brackets are nested more than 32 deep");
    keys_.emplace_back();
    return true;
  }

  std::vector<std::set<std::string>> keys_;
  std::size_t patch_ = 0;
};

const Value& field(const Value& object, const std::string& name) {
  const auto found = object.find(name);
  if (found == object.end()) throw InputError("\"" + name + "\" is missing");
  return *found;
}

double whole_field(const Value& object, const std::string& name) {
  const Value& value = field(object, name);
  const double number = value.is_number() ? value.get<double>() : 0;
  if (number < 1 || number != std::floor(number))
    throw InputError("\"" + name + "\" must be a whole number from 1 up, without quotes");
  return number;
}

TetraPatch::Corners read_corners(const Value& list) {
  if (!list.is_array() || list.size() != 4) throw InputError("\"corners\" must be a list of four points");
  TetraPatch::Corners corners;
  for (int k = 0; k < 4; ++k) {
    const Value& point = list[k];
    if (!point.is_array() || point.size() != 3 ||
        !std::all_of(point.begin(), point.end(), [](const Value& entry) { return entry.is_number(); }))
      throw InputError("point " + std::to_string(k + 1) + " of \"corners\" must be three numbers, [x, y, z]");
    for (int axis = 0; axis < 3; ++axis) corners[k][axis] = point[axis].get<double>();
  }
  return corners;
}

TetraPatch read_patch(const Value& entry) {
  if (!entry.is_object()) throw InputError(R"(it must be an object with "corners", "degree" and "weights")");
  const int degree = static_cast<int>(std::min(whole_field(entry, "degree"), 1000.0));
  TetraPatch patch(read_corners(field(entry, "corners")), degree);
  const std::vector<TetraPatch::Index> indices = TetraPatch::indices(degree);
  const Value& weights = field(entry, "weights");
  if (!weights.is_object())
    throw InputError(R"("weights" must be an object, such as {")" + name_of(indices[0]) + "\": -1}");
  for (auto weight = weights.begin(); weight != weights.end(); ++weight) {
    const auto index = std::ranges::find(indices, weight.key(), name_of);
    if (index == indices.end()) {
      throw InputError("the name of weight " + in_quotes(weight.key()) +
                       " must be four digits that add up to the degree, " + std::to_string(degree));
    }
    if (!weight->is_number() || std::abs(weight->get<double>()) > 1e100) {
      throw InputError("weight " + in_quotes(weight.key()) +
                       " must be a number of size up to 1e100, without quotes");
    }
    patch[*index] = weight->get<double>();
  }
  return patch;
}

std::vector<TetraPatch> parse_patches(const std::string& text) {
  if (text.size() > max_bytes) throw InputError("it is larger than 100 MB; split it");
  Screen screen;
  Value::sax_parse(text, &screen, Value::input_format_t::json, true, true);
  const Value root = Value::parse(text, nullptr, false, true);
  if (!root.contains("format") || root["format"] != format_name)
    throw InputError(std::string(R"(it is not a file of patches, which has "format": ")") + format_name +
                     '"');
  if (const double given = whole_field(root, "version"); given > version) {
    throw InputError("it has version " + format_number(given) + ", and this Cubica reads up to version " +
                     std::to_string(version) + "; use a newer Cubica");
  }
  const Value& list = field(root, "patches");
  if (!list.is_array() || list.empty()) throw InputError("\"patches\" must be a list of at least one patch");
  std::vector<TetraPatch> patches;
  for (const Value& entry : list) {
    try {
      patches.push_back(read_patch(entry));
    } catch (const InputError& error) {
      throw InputError("patch " + std::to_string(patches.size() + 1) + ": " + error.what());
    }
  }
  return patches;
}

}  // namespace

void write_patches(std::ostream& file, std::span<const TetraPatch> patches) {
  file << R"({"format": ")" << format_name << R"(", "version": )" << version << R"(, "patches": [)";
  const char* separator = "\n";
  for (const TetraPatch& patch : patches) {
    Json weights;
    for (const TetraPatch::Index& index : TetraPatch::indices(patch.degree()))
      weights.add(name_of(index), patch[index]);
    file << separator << R"(  {"corners": )" << Json(patch.corners()).text() << R"(, "degree": )"
         << patch.degree() << ",\n   \"weights\": " << weights.text() << '}';
    separator = ",\n";
  }
  file << "\n]}\n";
}

std::vector<TetraPatch> read_patches(const std::string& path) {
  const std::string text = read_text_file(path);
  try {
    return parse_patches(text);
  } catch (const InputError& error) {
    throw InputError("cannot read '" + path + "': " + error.what());
  }
}

}  // namespace cubica::plugin
