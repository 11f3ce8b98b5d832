// Runs the built command as a user would, in a folder of its own.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include <gtest/gtest.h>

namespace lockstep::testing {

struct CommandResult {
  int status;
  std::string out;
  std::string err;
};

class CommandTest : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = std::filesystem::temp_directory_path() / "lockstep-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  void write_file(const std::string& name, const std::string& content) const {
    std::ofstream(folder / name, std::ios::binary) << content;
  }

  [[nodiscard]] std::string read_file(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(folder / name, std::ios::binary).rdbuf();
    return content.str();
  }

  /// `arguments` are read by a shell.
  [[nodiscard]] CommandResult lockstep(const std::string& arguments) const {
    const std::string line = "cd '" + folder.string() + "' && '" LOCKSTEP_COMMAND "' " + arguments +
                             " >.stdout 2>.stderr";
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(".stdout"),
            read_file(".stderr")};
  }

  std::filesystem::path folder;
};

}  // namespace lockstep::testing
