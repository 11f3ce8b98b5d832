#include <exception>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/pram/interruption.hpp>

#include "binding.hpp"

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): in nanobind's macro.
  using namespace lockstep;
  using namespace lockstep::python;
  module.attr("version") = LOCKSTEP_VERSION;
  module.def("usual_threads", [] { return Native().threads(); });
  nb::class_<Interruption>(module, "Interruption")
      .def(nb::init<>())
      .def("request", &Interruption::request)
      .def("run", [](const Interruption& interruption, const nb::callable& work) {
        const Interruption::Scope heeding(&interruption);
        return work();
      });
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      const nb::object said = to_python(error.diagnostic());
      const nb::object refusal = nb::handle(PyExc_ValueError)(said["message"]);
      refusal.attr("code") = said["code"];
      refusal.attr("facts") = said["facts"];
      PyErr_SetObject(PyExc_ValueError, refusal.ptr());
    } catch (const NotEnoughMemory& error) {
      PyErr_SetString(PyExc_MemoryError, error.what());
    }
  });
  bind_shapes(module);
  bind_requests(module);
  bind_many(module);
}
