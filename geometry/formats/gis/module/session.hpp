// What the parts of the module share.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include <lockstep/geometry/formats/gis/module/module.hpp>

namespace lockstep::detail {

template <auto release>
struct Release {
  template <class Object>
  void operator()(Object* handle) const {
    release(handle);
  }
};

/// Owns a handle of GDAL's C interface.
template <class Handle, auto release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release<release>>;

/// What GDAL has reported, in place of printing it.
struct Messages {
  std::string failure;  ///< The first.
  std::vector<std::string> warnings;
};

/// Runs `work` on a thread of its own, which cannot reach the network and whose settings leave the
/// rest of the program's use of GDAL alone.
void run_offline(const std::function<void(Messages&)>& work);

void read_dataset(const GdalRequest& request, GdalSink& sink);

}  // namespace lockstep::detail
