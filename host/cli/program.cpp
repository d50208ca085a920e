#include "cli/program.hpp"

#include <csignal>
#include <cstdio>
#include <spancover/error.hpp>

#include "cli/console.hpp"
#include "core/memory.hpp"
#include "core/task.hpp"

namespace spancover::cli {
namespace {

constexpr int bad_input = 2;
constexpr int out_of_resources = 3;

int run(const Arguments& arguments) {
  if (arguments.command == nullptr) return 0;
  return with_threads(arguments.options.threads, [&] { return arguments.command(arguments); });
}

int fail(int status, std::string_view message) {
  std::fprintf(stderr, "spancover: %s\n", one_line(with_flags(message)).c_str());
  return status;
}

}  // namespace

// Ctrl-C needs no handler: an output takes its place only once it is whole.
int run_program(int count, const char* const* words, Converter convert) {
  // A limit on file size then shows as a failed write, with a message.
  std::signal(SIGXFSZ, SIG_IGN);
  limit_idle_memory();
  std::string file;
  try {
    Arguments arguments = parse_arguments(count, words);
    arguments.reading.convert = std::move(convert);
    file = arguments.input.empty() ? "" : arguments.input + ": ";
    return run(arguments);
  } catch (const InputError& error) {
    return fail(bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(out_of_resources,
                file + "out of memory; raise --stretch, or use fewer points or threads");
  } catch (const std::exception& error) {
    return fail(out_of_resources, file + error.what());
  }
}

}  // namespace spancover::cli
