// The simulated card: its size, its kernels and its counters. docs/architecture.md lists the
// environment variables that shape it.
#pragma once

#include <deque>
#include <optional>

#include "simulator/scheduler.hpp"

namespace spancover::simulator {

class Card {
 public:
  /// The one card. It is never destroyed, since static objects may still free its memory.
  static Card& get();

  [[nodiscard]] Memory& memory() { return memory_; }
  [[nodiscard]] int processor_count() const { return processor_count_; }
  [[nodiscard]] std::uint64_t junk() { return junk_(); }

  /// Whether the card is to show this defect, so that a test can see how the product copes.
  [[nodiscard]] bool has_defect(std::string_view name) const { return defect_ == name; }
  [[nodiscard]] bool has_outlived_timeout() const { return launches_ >= launches_to_timeout_; }

  /// Returns a handle for add_kernel().
  void** add_module(const void* fat_binary);
  void add_kernel(void** module, const void* stub, const char* name);

  void launch(const void* stub, Shape shape, void* const* arguments);

  /// The host waits for the card. It counts if a kernel was launched since the last time.
  void wait();

  void count_copy(bool is_to_host, std::size_t bytes) {
    (is_to_host ? bytes_to_host_ : bytes_to_device_) += bytes;
  }

  /// As with a real driver, a child of fork() cannot use a card that its parent has used.
  [[nodiscard]] bool belongs_to_this_process();

 private:
  struct Source {
    const void* fat_binary;
    std::optional<Module> module;
  };
  struct Entry {
    Source* source;
    std::string name;
    std::optional<Kernel> kernel;
    std::uint64_t work = 0;
  };

  Card();
  void write_report() const;

  Memory memory_;
  int processor_count_;
  std::string defect_;
  std::uint64_t launches_to_timeout_;
  std::mt19937_64 junk_;
  Scheduler scheduler_;
  std::deque<Source> sources_;
  std::map<const void*, Entry> entries_;
  bool is_busy_ = false;
  std::uint64_t launches_ = 0;
  std::uint64_t waits_ = 0;
  std::uint64_t critical_path_ = 0;
  std::uint64_t longest_task_ = 0;
  std::uint64_t bytes_to_host_ = 0;
  std::uint64_t bytes_to_device_ = 0;
  int process_ = 0;
  Mix mix_;
};

}  // namespace spancover::simulator
