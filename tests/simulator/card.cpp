#include "simulator/card.hpp"

#include <unistd.h>

#include <fstream>
#include <utility>

#include "simulator/fault.hpp"

namespace spancover::simulator {
namespace {

std::string setting(const std::string& name, const char* otherwise) {
  const char* value = std::getenv(("SPANCOVER_SIMULATED_" + name).c_str());
  return value != nullptr ? value : otherwise;
}

std::uint64_t number(const std::string& name, const char* otherwise) {
  return static_cast<std::uint64_t>(std::stod(setting(name, otherwise)));
}

}  // namespace

Card::Card()
    : memory_{number("BYTES", "4e9")},
      processor_count_{static_cast<int>(number("SMS", "2"))},
      defect_{setting("DEFECT", "")},
      launches_to_timeout_{number("LAUNCHES", "50")},
      junk_{number("SEED", "1")},
      scheduler_{memory_, number("SEED", "1")} {
  std::atexit([] { get().write_report(); });
}

Card& Card::get() {
  static Card& card = *new Card;
  return card;
}

void** Card::add_module(const void* fat_binary) {
  return reinterpret_cast<void**>(&sources_.emplace_back(Source{fat_binary, {}}));
}

void Card::add_kernel(void** module, const void* stub, const char* name) {
  entries_[stub] = {reinterpret_cast<Source*>(module), name, {}};
}

void Card::launch(const void* stub, Shape shape, void* const* arguments) {
  Entry& entry = entries_.at(stub);
  try {
    if (!entry.source->module) entry.source->module.emplace(entry.source->fat_binary);
    if (!entry.kernel) entry.kernel = link(*entry.source->module, entry.name, memory_);
    const LaunchCost cost = scheduler_.launch(*entry.kernel, shape, arguments);
    entry.work += cost.work;
    mix_.add(cost.mix);
    critical_path_ += cost.busiest_warp;
    longest_task_ = std::max(longest_task_, cost.busiest_warp);
  } catch (const Fault& fault) {
    throw Fault{std::string{fault.what()} + "\n  in " + entry.name};
  }
  ++launches_;
  is_busy_ = true;
}

void Card::wait() { waits_ += std::exchange(is_busy_, false) ? 1 : 0; }

bool Card::belongs_to_this_process() {
  if (process_ == 0) process_ = getpid();
  return process_ == getpid();
}

void Card::write_report() const {
  const std::string path = setting("REPORT", "");
  if (path.empty()) return;
  std::ofstream out{path};
  std::uint64_t work = 0;
  out << "{\"kernels\": {";
  for (const auto& [stub, entry] : entries_) {
    if (entry.work > 0) out << (work > 0 ? ",\n\"" : "\n\"") << entry.name << "\": " << entry.work;
    work += entry.work;
  }
  out << "},\n\"launches\": " << launches_ << ", \"waits\": " << waits_ << ", \"work\": " << work
      << ", \"critical_path\": " << critical_path_ << ", \"longest_task\": " << longest_task_
      << ",\n\"loads\": " << mix_.loads << ", \"generic_accesses\": " << mix_.generic_accesses
      << ", \"shared_accesses\": " << mix_.shared_accesses << ", \"doubles\": " << mix_.doubles
      << ",\n\"bytes_to_host\": " << bytes_to_host_ << ", \"bytes_to_device\": " << bytes_to_device_
      << ",\n\"peak_bytes\": " << memory_.peak() << ", \"leaked_bytes\": " << memory_.used()
      << "}\n";
}

}  // namespace spancover::simulator
