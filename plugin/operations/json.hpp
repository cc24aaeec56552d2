// JSON for reports. A value is only ever written, so it is kept as its own text.
#pragma once
#include <concepts>
#include <cstddef>
#include <cubica/vec3.hpp>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>

namespace cubica::plugin {

///     Json report{{"type", "F3"}, {"degree", Json::array({2, 2})}, {"centre", Vec3{0, 0, 1}}};
///     report.add("volume", 12.5);
///
/// Braces make an object, whose members keep their order. A range, such as a std::vector, makes an array.
class Json {
 public:
  struct Member;

  // NOLINTBEGIN(google-explicit-constructor)
  Json() = default;
  Json(std::nullptr_t) {}
  Json(std::nullopt_t) {}
  /// A template, so that pointers do not turn into `true`.
  template <std::same_as<bool> Bool>
  Json(Bool value) : text_(value ? "true" : "false") {}
  template <std::integral Integer>
  requires(!std::same_as<Integer, bool>) Json(Integer value) : text_(std::to_string(value)) {}
  /// The shortest text that reads back as the same double; null unless it is finite.
  Json(double value);
  /// Bytes that are not UTF-8 become U+FFFD.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(const Vec3& vector);
  Json(std::initializer_list<Member> members);
  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <std::ranges::input_range Range>
  requires(!std::convertible_to<const Range&, std::string_view>) Json(const Range& values) : Json(array()) {
    for (const auto& value : values) push_back(Json(value));
  }
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] static Json array(std::initializer_list<Json> values = {});
  [[nodiscard]] static Json object();

  /// Appends to an array, or adds a new key to an object. A null value becomes one first.
  Json& push_back(const Json& value);
  Json& add(std::string_view key, const Json& value);

  [[nodiscard]] bool is_null() const { return text_ == "null"; }
  /// The value on one line.
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void reopen(std::string_view brackets);

  std::string text_ = "null";
};

struct Json::Member {
  std::string_view key;
  Json value;
};

}  // namespace cubica::plugin
