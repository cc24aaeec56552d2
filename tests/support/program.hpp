// Runs the `cubica` program as a user would, in a scratch folder.
#pragma once
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace cubica::test {

struct Outcome {
  /// The exit status, or 128 plus the number of the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;

  /// Throws unless standard output is one JSON value and nothing else.
  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
};

///     Program cubica;
///     const Outcome outcome = cubica.run({"blend", ..., "-o", "a.step", "--json"});
///     read_shape(cubica.path("a.step"));
class Program {
 public:
  Program() {
    std::string pattern = std::filesystem::temp_directory_path() / "cubica-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
    root_ = pattern;
    std::filesystem::create_directory(path(""));
  }
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return root_ / "work" / name; }
  void write(const std::string& name, const std::string& text) const { std::ofstream(path(name)) << text; }
  [[nodiscard]] std::string read(const std::string& name) const { return contents(path(name)); }
  /// The names of everything in the scratch folder.
  [[nodiscard]] std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(path("")))
      names.insert(entry.path().filename());
    return names;
  }

  /// Standard output goes to `output_file` if one is given, and is then not collected.
  [[nodiscard]] Outcome run(std::vector<std::string> words, const std::string& output_file = "") const {
    words.insert(words.begin(), executable);
    const pid_t child = fork();
    if (child == 0) become_program(words, output_file.empty() ? (root_ / "out").string() : output_file);
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child) throw std::runtime_error("cannot run the program");
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            output_file.empty() ? contents(root_ / "out") : "", contents(root_ / "err")};
  }

  /// Runs the script in DRAW, with OCCT's modelling commands and ours loaded.
  [[nodiscard]] Outcome draw(const std::string& script) const {
    std::ofstream(root_ / "script.tcl") << "pload MODELING CUBICA\n" << script;
    return run({"draw", root_ / "script.tcl"});
  }

  std::string executable = CUBICA_PROGRAM;
  /// Variables to set for the program.
  std::map<std::string, std::string> environment;

 private:
  static std::string contents(const std::filesystem::path& file) {
    std::ifstream stream(file, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
  }

  [[noreturn]] void become_program(std::vector<std::string>& words, const std::string& output_file) const {
    constexpr int flags = O_WRONLY | O_CREAT | O_TRUNC;
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(open(output_file.c_str(), flags, 0600), STDOUT_FILENO);
    dup2(open((root_ / "err").c_str(), flags, 0600), STDERR_FILENO);
    for (const auto& [name, value] : environment) setenv(name.c_str(), value.c_str(), 1);
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
    if (chdir(path("").c_str()) == 0) execv(pointers[0], pointers.data());
    _exit(127);
  }

  std::filesystem::path root_;
};

}  // namespace cubica::test
