// A status line on standard error for long work. It appears only on a terminal.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace lockstep::tools {

class Progress {
 public:
  Progress();
  /// Erases the line.
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(const std::string& activity);
  /// Stays before the activities until the next count.
  void show_count(const std::string& count);

 private:
  void redraw_until_done();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::string activity_;
  std::string count_;
  bool done_ = false;
  std::thread drawer_;  // Keeps the seconds running during one long step or host phase.
};

}  // namespace lockstep::tools
