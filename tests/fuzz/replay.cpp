// Runs each file of the corpus, each of its prefixes, and a change of one bit in each of its bytes,
// through its parser. Files named good* must be accepted, and the rest refused.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "targets.hpp"

int main(int count, char** words) {
  if (count != 2) return 2;
  int files = 0;
  int wrong = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator{words[1]}) {
    if (entry.is_directory()) continue;
    const std::string target = entry.path().parent_path().filename();
    std::ifstream in{entry.path(), std::ios::binary};
    const std::string bytes{std::istreambuf_iterator<char>{in}, {}};
    ++files;
    if (run_fuzz_target(target, bytes) != entry.path().filename().string().starts_with("good")) {
      std::cout << "wrong verdict on " << entry.path() << '\n';
      ++wrong;
    }
    for (std::size_t place = 0; place < bytes.size(); ++place) {
      run_fuzz_target(target, bytes.substr(0, place));
      std::string changed = bytes;
      changed[place] = static_cast<char>(changed[place] ^ (1 << place % 8));
      run_fuzz_target(target, changed);
    }
  }
  std::cout << files << " files, " << wrong << " wrong\n";
  return files > 0 && wrong == 0 ? 0 : 1;
}
