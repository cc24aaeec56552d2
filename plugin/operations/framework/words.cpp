// From the words that a user types to values.
#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cubica/error.hpp>

#include "front_end.hpp"

namespace cubica::plugin {
namespace {

bool is_letter(char character) { return std::isalpha(static_cast<unsigned char>(character)) != 0; }

/// Counts insertions, deletions, changes and swaps of neighbours, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector distance(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) == b[j - 1];
  };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = distance[i][j];
      best = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min(
          {distance[i - 1][j] + 1, distance[i][j - 1] + 1, distance[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
        best = std::min(best, distance[i - 2][j - 2] + 1);
    }
  }
  return distance.back().back();
}

/// "from" for --from, -from or --from=VALUE; empty if the word starts with no dash.
std::string_view flag_name(std::string_view word) {
  if (!word.starts_with('-')) return {};
  word.remove_prefix(word.starts_with("--") ? 2 : 1);
  return word.substr(0, word.find('='));
}

const Option* find_flag(const Operation& operation, std::string_view word) {
  const std::string_view name = flag_name(word) == "o" ? "output" : flag_name(word);
  const auto found = std::ranges::find(operation.options, name, &Option::name);
  return found == operation.options.end() || found->positional ? nullptr : &*found;
}

const Option* free_position(const Operation& operation, const Arguments::Values& values) {
  const auto found = std::ranges::find_if(operation.options, [&](const Option& option) {
    return option.positional && (option.repeatable || !values.contains(option.name));
  });
  return found == operation.options.end() ? nullptr : &*found;
}

/// Tells a mistyped flag from a value such as -1, -xyz or -x^2+y.
bool looks_like_flag(std::string_view word, const Option* position) {
  const std::string_view name = flag_name(word);
  if (name.empty() || !is_letter(name[0])) return false;
  if (word.starts_with("--") || position == nullptr || position->kind != Kind::equation) return true;
  return std::ranges::all_of(name, is_letter) && name.find_first_not_of("xyzwstXYZWST") != std::string::npos;
}

[[noreturn]] void refuse_flag(const Operation& operation, std::string_view word) {
  std::vector<std::string> names;
  for (const Option& option : operation.options) {
    if (!option.positional) names.push_back(option.name);
  }
  const std::string guess = nearest(flag_name(word), names);
  throw InputError("unknown option " + in_quotes(word.substr(0, word.find('='))) +
                   (guess.empty() ? "; " + operation.name + " takes --" + joined(names, ", --")
                                  : "; did you mean --" + guess + "?"));
}

/// Takes the value of the flag at words[index], and moves past it if it is the next word.
std::string flag_value(const Operation& operation, const Option& flag, std::span<const std::string> words,
                       std::size_t& index) {
  const std::size_t equals = words[index].find('=');
  if (flag.kind == Kind::toggle) {
    if (equals != std::string::npos) throw InputError("--" + flag.name + " takes no value");
    return {};
  }
  if (equals != std::string::npos) return words[index].substr(equals + 1);
  // A value may start with a dash, and -x is an equation even where --x is a flag.
  const auto is_flag = [&](const std::string& word) {
    const Option* next = find_flag(operation, word);
    return next != nullptr && (word.starts_with("--") || next->name.size() > 1);
  };
  if (++index == words.size() || is_flag(words[index])) {
    throw InputError("--" + flag.name + " needs a value: --" + flag.name + " " + flag.placeholder);
  }
  return words[index];
}

}  // namespace

Arguments::Values parse_words(const Operation& operation, std::span<const std::string> words) {
  Arguments::Values values;
  bool flags_ended = false;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const Option* position = free_position(operation, values);
    const bool flagged = !flags_ended && looks_like_flag(word, position);
    const Option* flag = flags_ended ? nullptr : find_flag(operation, word);
    // Where an equation may stand, -x is one even if --x is a flag.
    if (!flagged && flag != nullptr && flag->name.size() == 1) flag = nullptr;
    if (flag != nullptr) {
      if (values.contains(flag->name) && !flag->repeatable) {
        throw InputError("--" + flag->name + " is given twice; give it once");
      }
      values[flag->name].push_back(flag_value(operation, *flag, words, index));
    } else if (!flags_ended && word == "--") {
      flags_ended = true;
    } else if (flagged) {
      refuse_flag(operation, word);
    } else if (position != nullptr) {
      values[position->name].push_back(word);
    } else {
      throw InputError("unexpected argument " + in_quotes(word) + "; a value with spaces needs quotes");
    }
  }
  return values;
}

bool asks_for_help(std::span<const std::string> words) {
  return std::any_of(words.begin(), std::ranges::find(words, "--"), [](const std::string& word) {
    return word == "--help" || word == "-help" || word == "-h";
  });
}

std::string nearest(std::string_view word, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_name = 40;
  if (word.size() > longest_name) return {};
  std::string best;
  std::size_t to_beat = word.size() / 3 + 2;
  for (const std::string& candidate : candidates) {
    const bool abbreviates = word.size() > 2 && candidate.find(word) != std::string::npos;
    const std::size_t distance = abbreviates ? 1 : edit_distance(word, candidate);
    if (distance < to_beat && distance < candidate.size()) {
      to_beat = distance;
      best = candidate;
    }
  }
  return best;
}

double parse_number(std::string_view text, std::string_view label) {
  constexpr std::string_view unicode_minus = "\u2212";
  std::string digits(text);
  digits.erase(0, digits.find_first_not_of(" \t"));
  digits.erase(digits.find_last_not_of(" \t") + 1);
  if (digits.starts_with(unicode_minus)) digits.replace(0, unicode_minus.size(), "-");
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
  double value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) {
    throw InputError(std::string(label) + ": expected a finite number such as 2.5 or -1e3, but got " +
                     in_quotes(text));
  }
  return value;
}

std::vector<double> parse_numbers(std::string_view text, std::size_t size, std::string_view label) {
  const std::vector<std::string_view> fields = split(text, ',');
  if (fields.size() != size) {
    throw InputError(std::string(label) + ": expected " + std::to_string(size) +
                     " numbers with commas between them, but got " + in_quotes(text));
  }
  std::vector<double> numbers;
  numbers.reserve(size);
  for (const std::string_view field : fields) numbers.push_back(parse_number(field, label));
  return numbers;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    fields.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  fields.push_back(text);
  return fields;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(&item == items.data() ? "" : separator).append(item);
  return text;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 120);
  // Cut between characters, not inside one.
  while (length > 0 && length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) {
    --length;
  }
  return "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

std::string format_number(double value, int digits) {
  std::array<char, 32> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value == 0 ? 0.0 : value,
                                     std::chars_format::general, std::min(digits, 17));
  return {buffer.data(), written.ptr};
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace cubica::plugin
