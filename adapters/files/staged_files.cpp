#include <cerrno>
#include <cubica/error.hpp>
#include <fstream>
#include <random>

#include "files/formats.hpp"

namespace cubica::occt {
namespace {
namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& target, const std::string& cause) {
  throw InputError("cannot write '" + to_text(target) + "': " + cause);
}

std::string system_cause() { return std::generic_category().message(errno != 0 ? errno : EIO); }

fs::path unused_name_beside(const fs::path& target) {
  std::random_device random;
  const std::string name = ".cubica-" + std::to_string(random()) + "-" + std::to_string(random());
  return target.parent_path() / name;
}

/// Renaming onto a link would replace the link, not the file that the user means.
fs::path follow_link(const fs::path& path) {
  std::error_code error;
  if (!fs::is_symlink(path, error)) return path;
  const fs::path resolved = fs::canonical(path, error);
  return error ? path : resolved;
}

}  // namespace

StagedFiles::~StagedFiles() {
  std::error_code ignored;
  for (const Entry& entry : entries_) fs::remove(entry.temporary, ignored);
}

fs::path StagedFiles::stage(const fs::path& target) {
  std::error_code error;
  const fs::file_status status = fs::status(target, error);
  if (!fs::status_known(status)) refuse(target, error.message());
  if (fs::is_directory(status) || !target.has_filename()) refuse(target, "it is a folder; give a file name");
  if (fs::exists(status) && !fs::is_regular_file(status)) refuse(target, "it is not a regular file");
  if (target.has_parent_path() && !fs::is_directory(target.parent_path(), error))
    refuse(target, "the folder '" + to_text(target.parent_path()) + "' does not exist");
  if (fs::exists(status) && !std::ofstream(target, std::ios::app)) refuse(target, system_cause());

  const fs::path destination = follow_link(target);
  fs::path temporary = unused_name_beside(destination).replace_extension(target.extension());
  if (!std::ofstream(temporary)) refuse(target, system_cause());
  entries_.push_back({temporary, destination});
  if (fs::exists(status)) fs::permissions(temporary, status.permissions(), error);
  return temporary;
}

void StagedFiles::write(const fs::path& target, std::string_view bytes) {
  std::ofstream stream(stage(target), std::ios::binary);
  stream << bytes;
  stream.close();
  if (!stream) refuse(target, system_cause());
}

void StagedFiles::commit() {
  std::vector<fs::path> backups;  // One for each file moved; empty where the target is new.
  std::error_code error;
  std::error_code ignored;
  for (const Entry& entry : entries_) {
    fs::path backup;
    if (fs::is_regular_file(entry.target, ignored)) {
      backup = unused_name_beside(entry.target);
      fs::create_hard_link(entry.target, backup, error);
      if (error) fs::copy_file(entry.target, backup, error);
    }
    if (!error) fs::rename(entry.temporary, entry.target, error);
    if (error) {
      fs::remove(backup, ignored);
      for (std::size_t i = backups.size(); i-- > 0;) {
        if (backups[i].empty()) {
          fs::remove(entries_[i].target, ignored);
        } else {
          fs::rename(backups[i], entries_[i].target, ignored);
        }
      }
      refuse(entry.target, error.message());
    }
    backups.push_back(backup);
  }
  for (const fs::path& backup : backups) fs::remove(backup, ignored);
  entries_.clear();
}

}  // namespace cubica::occt
