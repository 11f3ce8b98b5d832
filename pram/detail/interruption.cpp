#include <lockstep/pram/interruption.hpp>

#include <utility>

namespace lockstep {
namespace {

constinit thread_local const Interruption* heeded_here = nullptr;

}  // namespace

Interruption::Scope::Scope(const Interruption* heeded)
    : before_(std::exchange(heeded_here, heeded)) {}

Interruption::Scope::~Scope() { heeded_here = before_; }

const Interruption* Interruption::current() { return heeded_here; }

void poll_interruption() {
  if (heeded_here != nullptr) heeded_here->poll();
}

}  // namespace lockstep
