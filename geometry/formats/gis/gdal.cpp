#include <lockstep/geometry/formats/gis/gdal.hpp>

#include <dlfcn.h>

#include <atomic>
#include <filesystem>
#include <stdexcept>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/bytes.hpp>
#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/mapinfo_arcs.hpp>
#include <lockstep/geometry/formats/tables/table.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

constexpr std::string_view projecting = "projecting";

std::atomic<const GdalModule*> loaded_module = nullptr;

/// The module lies at the same place relative to the command in the build tree and when installed.
/// Other programs find it by its name, in the run path that the CMake target gives them.
const GdalModule& load_module(const Source& source, std::string_view purpose) {
  std::error_code ignored;
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() /
      LOCKSTEP_MODULE_FOLDER / LOCKSTEP_GDAL_MODULE;
  const bool is_beside = beside.is_absolute() && std::filesystem::exists(beside, ignored);
  // It stays loaded, so loading it again only looks it up.
  void* library = dlopen(is_beside ? beside.c_str() : LOCKSTEP_GDAL_MODULE, RTLD_LAZY | RTLD_LOCAL);
  const void* symbol = library == nullptr ? nullptr : dlsym(library, gdal_module_symbol);
  if (symbol != nullptr) return *(loaded_module = static_cast<const GdalModule*>(symbol));
  source.fail(Diagnostic{
      "needs_gdal",
      "{purpose} needs GDAL",
      {{"purpose", purpose}, {"cause", dlerror()}},
      std::string(purpose == projecting
                      ? "without it, `crs=auto` takes inputs that share one system of longitude "
                        "and latitude; or else "
                      : "") +
          "install it (on Debian, libgdal-dev), then configure and build Lockstep again "
          "({cause})"});
}

/// Puts the source's name before the cause of a failure.
template <class Work>
auto with_module(const Source& source, std::string_view purpose, const Work& work) {
  try {
    return work(load_module(source, purpose));
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    source.fail(printable(error.what()));
  }
}

class Receiver final : public GdalSink {
 public:
  using ReadPacked = std::function<bool(const PackedFile&)>;

  Receiver(std::string_view name, ShapeBuilder& builder, const ReadPacked& read_packed)
      : name_(name), builder_(builder), read_packed_(read_packed) {}

  void feature(std::size_t number, std::string_view label, std::string_view wkb) override {
    begin_feature(builder_.size(), number, label);
    if (wkb.empty()) return;
    read_wkb_part({fmt::format("{}, feature {}", name_, number), wkb}, builder_);
  }

  bool curved_feature(std::size_t number, std::string_view label,
                      std::span<const Point> vertices) override {
    const std::size_t first = builder_.size();
    if (!add_with_arcs(vertices, builder_)) return false;
    begin_feature(first, number, label);
    return true;
  }

  bool packed_file(const PackedFile& file) override { return read_packed_(file); }

  void table(std::string_view text) override {
    const Source source{name_, text};
    if (!read_table(source, builder_)) source.fail("no rows of the sheet look like coordinates");
  }

  void layer(std::string_view name) override { builder_.set_layer(name); }
  void crs(const std::string& crs, bool geographic) override {
    builder_.declare_crs(crs, geographic);
  }
  void warn(std::string_view text) override { builder_.warn(text); }
  void refuse_layers(std::string_view names) override {
    Source{name_, {}}.fail(layer_needed(names));
  }
  void refuse_format() override {
    Source{name_, {}}.fail(Diagnostic{"unknown_format",
                                      "the file is damaged, or in no known format of shapes",
                                      {},
                                      "if it is text, name its format with `format`"});
  }

 private:
  void begin_feature(std::size_t first, std::size_t number, std::string_view label) {
    const std::optional<Bytes> decoded = decode_legacy({name_, label});
    builder_.add_feature(first, number, decoded ? decoded->view() : label);
  }

  std::string_view name_;
  ShapeBuilder& builder_;
  const ReadPacked& read_packed_;
};

}  // namespace

void read_with_gdal(const Source& source, const std::string& path, std::string_view extension,
                    const std::string& if_unopened, ShapeBuilder& builder,
                    const Receiver::ReadPacked& read_packed) {
  GdalRequest request{.layer = builder.options().layer,
                      .if_unopened = if_unopened,
                      .name_field = std::string(builder.naming().field)};
  if (path.empty()) {
    request.path = fmt::format("input.{}", extension);
    request.content = source.text;
  } else {
    // GDAL would take a relative path such as "PG:x" for the address of a database.
    request.path = std::filesystem::absolute(path);
  }
  Receiver receiver(source.name, builder, read_packed);
  with_module(source, "this is in none of Lockstep's own formats, so it",
              [&](const GdalModule& gdal) { gdal.read(request, receiver); });
}

Pixels image_pixels(const Source& source) {
  try {
    return with_module(source, "",
                       [&](const GdalModule& gdal) { return gdal.read_image(source.text); });
  } catch (const InputError& error) {
    if (error.diagnostic().code != "needs_gdal") throw;
    source.fail(
        Diagnostic{"image_needs_gdal",
                   "this build lacks GDAL, and so reads no images",
                   {},
                   "convert it in Python with: numpy.save('out.npy', PIL.Image.open(FILE))"});
  }
}

void require_map_crs(std::string_view option, const std::string& code) {
  const GdalModule& gdal = load_module({code, {}}, projecting);
  try {
    gdal.facts_of(code);
  } catch (const std::runtime_error& error) {
    throw InputError(Diagnostic{"bad_option",
                                "`{option}`: {cause}",
                                {{"option", option}, {"cause", printable(error.what())}}});
  }
}

std::string unit_if_known(const std::string& crs) {
  const GdalModule* gdal = loaded_module;
  try {
    return gdal == nullptr ? "" : printable(gdal->facts_of(crs).unit);
  } catch (const std::runtime_error&) {
    return "";
  }
}

Projected project_vertices(Shape& shape, const std::string& target) {
  return with_module({shape.name, {}}, projecting, [&](const GdalModule& gdal) {
    return gdal.project(shape.segments, shape.crs, target);
  });
}

Distortion distortion_at(const Shape& shape) {
  return with_module({shape.name, {}}, "checking the scale", [&](const GdalModule& gdal) {
    return gdal.distortion_at(shape.segments, shape.crs);
  });
}

double shift_error(const Shape& shape, const std::string& target) {
  return with_module({shape.name, {}}, projecting, [&](const GdalModule& gdal) {
    return gdal.shift_error(shape.segments, shape.crs, target);
  });
}

SystemFacts facts_of(const Shape& shape) {
  return with_module({shape.name, {}}, projecting,
                     [&](const GdalModule& gdal) { return gdal.facts_of(shape.crs); });
}

std::optional<SystemFacts> facts_if_known(const std::string& crs) {
  try {
    return facts_of(Shape{.crs = crs});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool is_same_crs(const Shape& a, const Shape& b) {
  return with_module({a.name, {}}, "comparing reference systems",
                     [&](const GdalModule& gdal) { return gdal.is_same_crs(a.crs, b.crs); });
}

}  // namespace lockstep::detail
