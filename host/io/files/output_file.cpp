#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "io/files/file.hpp"

namespace spancover::io {
namespace {

namespace fs = std::filesystem;

constexpr mode_t usual_mode = 0666;

std::string last_error() { return std::generic_category().message(errno); }

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return path == "-" || fs::is_other(fs::status(path, ignored));
}

fs::path temporary_name(const fs::path& target) {
  static std::atomic<int> counter{0};
  return target.parent_path() / fmt::format(".spancover-{}-{}.tmp", getpid(), counter++);
}

std::string link_to(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

}  // namespace

OutputFile::OutputFile(const fs::path& path) : path_{path} {
  if (is_stream(path)) {
    descriptor_ = path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    open_temporary();
  }
  if (descriptor_ < 0) {
    throw InputError{fmt::format("{}: cannot be written: {}; choose another output", path.string(),
                                 last_error())};
  }
}

void OutputFile::open_temporary() {
  std::error_code error;
  target_ = fs::weakly_canonical(fs::absolute(path_, error), error);
  struct stat old{};
  const bool exists = !error && stat(target_.c_str(), &old) == 0;
  if (error || (exists && S_ISDIR(old.st_mode))) {
    errno = error ? error.value() : EISDIR;
    return;
  }
  if (exists && access(target_.c_str(), W_OK) != 0) return;
#ifdef O_TMPFILE
  descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, usual_mode);
  if (descriptor_ >= 0 && access(link_to(descriptor_).c_str(), F_OK) != 0) {
    close(descriptor_);
    descriptor_ = -1;
  }
#endif
  if (descriptor_ < 0) {
    temporary_ = temporary_name(target_);
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, usual_mode);
  }
  if (descriptor_ >= 0 && exists) fchmod(descriptor_, old.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() < buffer_size) return buffer_.append(bytes);
  flush();
  write_through(bytes);
}

void OutputFile::flush() {
  write_through({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    check(written >= 0 || errno == EINTR);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  flush();
  if (target_.empty()) return;
  check(fsync(descriptor_) == 0 || errno == EINVAL);
  if (temporary_.empty()) {
    const fs::path name = temporary_name(target_);
    check(linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, name.c_str(),
                 AT_SYMLINK_FOLLOW) == 0);
    temporary_ = name;
  }
  check(rename(temporary_.c_str(), target_.c_str()) == 0);
  temporary_.clear();
}

void OutputFile::check(bool succeeded) const {
  if (succeeded) return;
  throw ResourceError{fmt::format("{}: writing failed: {}; free some space or write elsewhere",
                                  path_ == "-" ? "standard output" : path_.string(), last_error())};
}

void require_writable(const fs::path& path) {
  if (!is_stream(path)) const OutputFile trial{path};
}

}  // namespace spancover::io
