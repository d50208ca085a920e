#include "core/cpu_quota.hpp"

#include <unistd.h>

#include <fstream>
#include <map>

#include "support/catch.hpp"

namespace spancover::test {
namespace {

/// `groups` is the text of /proc/self/cgroup, and `files` lie under /sys/fs/cgroup.
int quota_with(const std::string& groups, const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("quota-" + std::to_string(getpid()));
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream{root / name} << text << '\n';
  };
  write("proc/self/cgroup", groups);
  for (const auto& [name, text] : files) write("sys/fs/cgroup/" + name, text);
  const int cores = cpu_quota(root);
  std::filesystem::remove_all(root);
  return cores;
}

}  // namespace

TEST_CASE("the CPU quota of control groups, in both versions") {
  constexpr int none = std::numeric_limits<int>::max();
  CHECK(quota_with("0::/", {{"cpu.max", "200000 100000"}}) == 2);
  CHECK(quota_with("0::/", {{"cpu.max", "250000 100000"}}) == 3);
  CHECK(quota_with("0::/", {{"cpu.max", "1000 100000"}}) == 1);
  CHECK(quota_with("0::/", {{"cpu.max", "max 100000"}}) == none);
  CHECK(quota_with("", {}) == none);
  CHECK(quota_with("0::/pods/a:b", {{"pods/cpu.max", "400000 100000"},
                                    {"pods/a:b/cpu.max", "800000 100000"},
                                    {"pods/other/cpu.max", "100000 100000"}}) == 4);

  // Docker shows the host's name for the group, and mounts that group at the top.
  const std::string old_groups = "5:cpuset:/other\n4:cpu,cpuacct:/docker/f00\n0::/";
  const auto old_quota = [&](const std::string& folder, const std::string& time) {
    return quota_with(old_groups, {{folder + "/cpu.cfs_quota_us", time},
                                   {folder + "/cpu.cfs_period_us", "50000"}});
  };
  CHECK(old_quota("cpu", "150000") == 3);
  CHECK(old_quota("cpu/docker/f00", "150000") == 3);
  CHECK(old_quota("cpu/other", "150000") == none);
  CHECK(old_quota("cpu", "-1") == none);
}

}  // namespace spancover::test
