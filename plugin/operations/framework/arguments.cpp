#include <algorithm>
#include <charconv>
#include <chrono>
#include <cubica/error.hpp>
#include <cubica/threads.hpp>
#include <mutex>

#include "front_end.hpp"

namespace cubica::plugin {
namespace {

using Clock = std::chrono::steady_clock;
constexpr Clock::duration quiet_time = std::chrono::seconds(1);

/// Calls `read`, and starts any complaint about the input with `label`.
template <class Read>
auto labelled(const std::string& label, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(label + ": " + error.what());
  }
}

}  // namespace

struct Arguments::Channel {
  std::mutex mutex;
  Clock::time_point start = Clock::now();
  Clock::time_point next_progress = start + quiet_time;
  std::size_t next_line = 0;
  std::map<std::size_t, std::string> waiting_lines;
};

Arguments::Arguments(const Operation& operation, Values values, Host& host)
    : operation_(operation), values_(std::move(values)), host_(host), channel_(std::make_unique<Channel>()) {}

Arguments::~Arguments() = default;

const Option& Arguments::option(std::string_view name) const {
  const auto found = std::ranges::find(operation_.options, name, &Option::name);
  if (found == operation_.options.end()) {
    throw std::logic_error(operation_.name + " declares no option " + in_quotes(name));
  }
  return *found;
}

std::string Arguments::label(std::string_view name) const {
  const Option& declared = option(name);
  return declared.positional ? declared.placeholder : "--" + declared.name;
}

std::size_t Arguments::count(std::string_view name) const {
  const auto found = values_.find(option(name).name);
  return found == values_.end() ? 0 : found->second.size();
}

const std::string& Arguments::text(std::string_view name, std::size_t index) const {
  if (index < count(name)) return values_.find(name)->second[index];
  const Option& declared = option(name);
  if (!declared.fallback.empty()) return declared.fallback;
  throw InputError("missing " + label(name) + (declared.positional ? "" : " " + declared.placeholder) + ": " +
                   declared.help);
}

double Arguments::number(std::string_view name, std::size_t index) const {
  return parse_number(text(name, index), label(name));
}

double Arguments::positive(std::string_view name, std::size_t index) const {
  const double value = number(name, index);
  if (value > 0) return value;
  throw InputError(label(name) + ": expected a number above 0, but got " + in_quotes(text(name, index)));
}

int Arguments::integer(std::string_view name, int lowest, int highest) const {
  const double value = number(name);
  if (value == std::floor(value) && value >= lowest && value <= highest) return static_cast<int>(value);
  throw InputError(label(name) + ": expected a whole number from " + std::to_string(lowest) + " to " +
                   std::to_string(highest) + ", but got " + in_quotes(text(name)));
}

Option threads_option() {
  return {"threads", Kind::integer, "N", "how many threads to use; by default all cores"};
}

int Arguments::threads() const {
  return has("threads") ? integer("threads", 1, 1024) : static_cast<int>(core_count());
}

std::vector<double> Arguments::numbers(std::string_view name, std::size_t size) const {
  return parse_numbers(text(name), size, label(name));
}

std::size_t Arguments::choice(std::string_view name, const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, text(name));
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  throw InputError(label(name) + ": expected one of " + joined(choices, ", ") + ", but got " +
                   in_quotes(text(name)));
}

Equation Arguments::equation(std::string_view name, std::string_view variables) const {
  const std::string& source = text(name);
  return labelled(label(name), [&] {
    std::optional<Equation> surface =
        variables.starts_with("xyz") ? host_.find_equation(source) : std::nullopt;
    return surface ? std::move(*surface) : parse_equation(source, variables);
  });
}

TopoDS_Shape Arguments::load(const std::string& source) const {
  if (TopoDS_Shape variable = host_.find_shape(source); !variable.IsNull()) return variable;
  if (host_.keeps_shapes() && !std::filesystem::path(source).has_extension()) {
    throw InputError(in_quotes(source) + " is neither a shape, a surface nor a shape file");
  }
  return occt::read_shape(source, unit());
}

TopoDS_Shape Arguments::shape(std::string_view name, std::size_t index) const {
  return load(text(name, index));
}

Part Arguments::part(std::string_view name, std::size_t index) const {
  const std::string& source = text(name, index);
  // A shape file's name ends in its extension, so digits after the last colon can only be an ID.
  if (const std::size_t colon = source.rfind(':'); colon != std::string::npos) {
    int id = 0;
    const char* end = source.data() + source.size();
    const auto [stop, error] = std::from_chars(source.data() + colon + 1, end, id);
    if (stop == end) {
      if (error != std::errc())
        throw InputError(in_quotes(source) + " needs a small whole ID after its colon");
      return {load(source.substr(0, colon)), source.substr(0, colon), id};
    }
  }
  return {load(source), source, std::nullopt};
}

occt::Unit Arguments::unit() const {
  return labelled("--unit", [&] { return occt::parse_unit(text("unit")); });
}

std::vector<std::filesystem::path> Arguments::outputs() const {
  const auto found = values_.find("output");
  if (found == values_.end()) return {};
  return {found->second.begin(), found->second.end()};
}

bool Arguments::wants_shape() const {
  return (host_.keeps_shapes() && takes_result_name(operation_)) ||
         std::ranges::any_of(outputs(),
                             [&](const auto& file) { return own_extension(operation_, file).empty(); });
}

void Arguments::note(std::string_view text) const {
  const std::scoped_lock lock(channel_->mutex);
  host_.note(text);
}

void Arguments::progress(std::string_view what, std::size_t done, std::size_t total) const {
  const Clock::time_point now = Clock::now();
  const std::unique_lock lock(channel_->mutex, std::try_to_lock);
  if (!lock || now < channel_->next_progress) return;
  // The pauses grow with the run, so that an hour of work fills one screen.
  channel_->next_progress = now + std::max(quiet_time, (now - channel_->start) / 8);
  std::string line = std::string(what) + ": " + std::to_string(done);
  if (total > 0) line += " of " + std::to_string(total) + " (" + std::to_string(100 * done / total) + "%)";
  host_.note(line);
}

void Arguments::print(std::string_view line) const {
  const std::scoped_lock lock(channel_->mutex);
  host_.print(line);
}

void Arguments::print_in_order(std::size_t index, std::string line) const {
  const std::scoped_lock lock(channel_->mutex);
  channel_->waiting_lines.emplace(index, std::move(line));
  while (const auto ready = channel_->waiting_lines.extract(channel_->next_line)) {
    ++channel_->next_line;
    host_.print(ready.mapped());
  }
}

}  // namespace cubica::plugin
