// Stands in for libFuzzer in an ordinary build: runs a target on each file in the given folders.
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): that is a finding.
  int inputs = 0;
  for (int i = 1; i < argc; ++i) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(argv[i])) {
      if (!entry.is_regular_file()) continue;
      std::puts(entry.path().c_str());
      std::fflush(stdout);
      std::ifstream file(entry.path(), std::ios::binary);
      const std::vector<std::uint8_t> content(std::istreambuf_iterator<char>(file), {});
      LLVMFuzzerTestOneInput(content.data(), content.size());
      ++inputs;
    }
  }
  return inputs > 0 ? 0 : 1;
}
