// The table of operations, and what surrounds every run of one.
#include <Standard_Failure.hxx>
#include <algorithm>
#include <cctype>
#include <cubica/error.hpp>
#include <fstream>
#include <iostream>
#include <sstream>

#include "front_end.hpp"

namespace cubica::plugin {
namespace {

std::map<std::string, Operation, std::less<>>& table() {
  static std::map<std::string, Operation, std::less<>> operations;
  return operations;
}

std::string output_help(const Operation& operation) {
  std::vector<std::string> extensions = operation.extensions;
  if (operation.makes != Makes::report) {
    extensions.insert(extensions.end(), {".step", ".iges", ".brep", ".stl", ".png"});
  }
  return "a file to write, by extension: " + joined(extensions, ", ") + "; may be repeated";
}

/// Refuses what can be known to be wrong before the work starts.
void check(const Operation& operation, const Arguments& arguments, const Host& host) {
  for (const Option& option : operation.options) {
    if (option.kind != Kind::number && option.kind != Kind::integer) continue;
    for (std::size_t i = 0; i < arguments.count(option.name); ++i)
      std::ignore = arguments.number(option.name, i);
  }
  std::ignore = arguments.unit();

  const std::vector<std::filesystem::path> files = arguments.outputs();
  if (files.empty() && operation.makes == Makes::shape && !host.keeps_shapes() && !arguments.has("json")) {
    throw InputError(
        "missing -o FILE: name a file such as -o part.step, or give --json for the report alone");
  }
  for (const std::filesystem::path& file : files) {
    if (!own_extension(operation, file).empty()) {
      std::ignore = occt::StagedFiles().stage(file);
    } else if (operation.makes != Makes::report) {
      occt::check_writable({file});
    } else {
      throw InputError("cannot write " + in_quotes(file.string()) + ": " + operation.name + " writes " +
                       joined(operation.extensions, ", "));
    }
  }
}

void stage_files(const Operation& operation, const Arguments& arguments, const Result& result,
                 occt::StagedFiles& staged) {
  for (const std::filesystem::path& file : arguments.outputs()) {
    const std::string extension = own_extension(operation, file);
    if (extension.empty()) {
      occt::stage_shape(staged, result.shape, {file}, result.write_options);
      continue;
    }
    std::ofstream stream(staged.stage(file), std::ios::binary);
    result.write(extension, stream);
    stream.close();
    if (!stream) throw InputError("cannot write " + in_quotes(file.string()) + ": the disk may be full");
  }
}

}  // namespace

Registration::Registration(Operation operation) {
  std::string name = operation.name;
  table().emplace(std::move(name), with_common_options(std::move(operation)));
}

const std::map<std::string, Operation, std::less<>>& operations() { return table(); }

Operation with_common_options(Operation operation) {
  std::vector<Option>& options = operation.options;
  if (operation.makes != Makes::report || !operation.extensions.empty()) {
    options.push_back(
        {.name = "output", .placeholder = "FILE", .help = output_help(operation), .repeatable = true});
  }
  options.push_back({"unit", Kind::text, "UNIT", "the unit of all lengths: mm, cm, m or inch", "mm"});
  options.push_back({"json", Kind::toggle, "", "give the report as JSON"});
  options.push_back({"help", Kind::toggle, "", "show this help"});
  return operation;
}

std::string own_extension(const Operation& operation, const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return std::ranges::count(operation.extensions, extension) > 0 ? extension : "";
}

void Host::note(std::string_view line) { std::cerr << line << '\n'; }

Result execute(const Operation& operation, Arguments::Values values, Host& host) {
  const Arguments arguments(operation, std::move(values), host);
  check(operation, arguments, host);
  Result result = operation.run(arguments);
  result.write_options.unit = arguments.unit();
  // The files appear last, so that a failure to print leaves none.
  occt::StagedFiles staged;
  stage_files(operation, arguments, result, staged);

  if (arguments.has("json")) {
    if (!result.report.is_null()) host.print(result.report.text());
  } else if (const std::string_view text = result.text; !text.empty()) {
    host.print(text.substr(0, text.size() - (text.ends_with('\n') ? 1 : 0)));
  }
  staged.commit();
  return result;
}

Failure current_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return {2, error.what()};
  } catch (const Error& error) {
    return {1, error.what()};
  } catch (const Standard_Failure& failure) {  // Ahead of std::exception, which it is from OCCT 8 on.
    std::ostringstream text;
    failure.Print(text);
    return {1, "Open CASCADE could not do this: " + text.str()};
  } catch (const std::filesystem::filesystem_error& error) {
    return {2, error.what()};
  } catch (const std::bad_alloc&) {
    return {1, "out of memory; try a smaller input"};
  } catch (const std::exception& error) {
    return {1, std::string("internal error: ") + error.what()};
  } catch (...) {
    return {1, "internal error of an unknown kind"};
  }
}

}  // namespace cubica::plugin
