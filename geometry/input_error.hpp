#pragma once

#include <memory>
#include <stdexcept>

namespace lockstep {

namespace requests {
struct Diagnostic;
}

/// Input that cannot be measured. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  explicit InputError(const requests::Diagnostic& diagnostic);

  /// See diagnostic.hpp. An error that was made of a text alone has the code "bad_input".
  [[nodiscard]] requests::Diagnostic diagnostic() const;

 private:
  std::shared_ptr<const requests::Diagnostic> diagnostic_;
};

}  // namespace lockstep
