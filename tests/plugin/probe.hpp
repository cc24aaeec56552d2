// The program with the operations of support/probe_operations.cpp added to its table.
#pragma once
#include <gmock/gmock.h>

#include "support/program.hpp"

namespace cubica::test {

class Probe : public ::testing::Test {
 protected:
  Probe() {
    // By name alone, because LD_PRELOAD cannot hold a path with spaces.
    const std::filesystem::path probe = CUBICA_PROBE;
    const char* others = std::getenv("LD_LIBRARY_PATH");
    program.environment = {{"LD_PRELOAD", probe.filename()},
                           {"LD_LIBRARY_PATH", probe.parent_path().string() +
                                                   (others != nullptr ? std::string(":") + others : "")}};
  }

  void expect_failure(const std::vector<std::string>& words, int status, const std::string& message) const {
    SCOPED_TRACE(::testing::PrintToString(words));
    const Outcome outcome = program.run(words);
    EXPECT_EQ(outcome.status, status);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, ::testing::HasSubstr(message));
  }

  Program program;
};

}  // namespace cubica::test
