#include "json.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>
#include <vector>

namespace cubica::plugin {
namespace {

TEST(Json, KeepsOrderAndNests) {
  Json report{{"z", true},
              {"a", Json::array({2, "b", nullptr})},
              {"inner", {{"point", Vec3{1, 0.5, -2}}}},
              {"none", std::optional<int>()},
              {"rows", std::vector<std::vector<int>>{{1}, {}}}};
  report.add("empty", Json::object()).add("list", Json().push_back(std::size_t{7}));
  EXPECT_EQ(report.text(), R"({"z": true, "a": [2, "b", null], "inner": {"point": [1, 0.5, -2]}, )"
                           R"("none": null, "rows": [[1], []], "empty": {}, "list": [7]})");
  EXPECT_THROW(report.push_back(1), std::logic_error);
}

TEST(Json, DoublesComeBackBitForBit) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 5000; ++i) {
    const auto value = std::bit_cast<double>(random());
    const auto parsed = nlohmann::json::parse(Json(value).text());
    EXPECT_TRUE(std::isfinite(value) ? parsed.get<double>() == value : parsed.is_null());
  }
  EXPECT_TRUE(Json(std::numeric_limits<double>::infinity()).is_null());
}

TEST(Json, TextStaysText) {
  const std::string text = std::string("\"\\\n\t\x7f x\u00b2 \u2212 \U0001F600") + '\0';
  EXPECT_EQ(nlohmann::json::parse(Json(text).text()), text);
  EXPECT_EQ(Json("a\xC0\x80").text(), R"("a\ufffd\ufffd")");
}

TEST(Json, AnyBytesGiveValidJson) {
  std::mt19937 random(2);
  for (int i = 0; i < 20000; ++i) {
    std::string bytes(random() % 6, ' ');
    for (char& byte : bytes) byte = static_cast<char>(random() | (i % 2 == 0 ? 0x80U : 0U));
    ASSERT_TRUE(nlohmann::json::accept(Json(bytes).text())) << i;
  }
}

}  // namespace
}  // namespace cubica::plugin
