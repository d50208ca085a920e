#include "cli/program.hpp"

int main(int count, char** words) { return spancover::cli::run_program(count, words); }
