#include <lockstep/geometry/read_shape.hpp>

#include <algorithm>
#include <filesystem>
#include <new>
#include <utility>

#include <fmt/core.h>

#include <lockstep/geometry/formats/cad/dxf.hpp>
#include <lockstep/geometry/formats/common/bytes.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/dispatch/recognise.hpp>
#include <lockstep/geometry/formats/dispatch/unsettled.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/geometry/formats/gis/settle_crs.hpp>
#include <lockstep/geometry/formats/masks/masks.hpp>
#include <lockstep/geometry/formats/svg/svg.hpp>
#include <lockstep/geometry/formats/tables/arrays.hpp>
#include <lockstep/geometry/formats/tables/table.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>
#include <lockstep/geometry/formats/xml/readers.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace detail {
namespace {

bool has_gdal_driver(Format format) {
  return format == Format::dxf || format == Format::kml || format == Format::gpx;
}

/// Peels the wrappings off a file, and hands what is inside to a reader.
class Input {
 public:
  /// `path` is empty unless `content` is that of a regular file.
  Input(const std::string& name, std::string_view content, std::string path, ShapeBuilder& builder,
        LinkedFiles linked = {})
      : source_{name, content},
        path_(std::move(path)),
        extension_(extension_of(name)),
        builder_(builder),
        linked_(std::move(linked)) {}

  void read() {
    std::string forced = lower_case(builder_.options().format);
    const bool must_be_mask = forced == "mask";
    if (must_be_mask) forced.clear();
    std::optional<Format> format = format_named(forced);
    if (!forced.empty() && !format) {
      source_.fail(
          fmt::format("the format {} is unknown; give wkt, wkb, geojson, csv, svg, dxf, kml, gpx, "
                      "npy, polyline, polyline6, mask or gdal",
                      quote(forced)));
    }
    if (format && forced != "gdal") extension_ = forced;
    unwrap();
    if (!format || format == Format::gdal) refuse(refusal_of_other_format(source_.text));
    if ((must_be_mask || builder_.options().mask) && read_mask(format)) return;
    if (must_be_mask) source_.fail("a mask must be .npy, a grid of numbers, PNG, TIFF, BMP or GIF");
    if (is_lossless_image(source_.text)) {
      source_.fail(Diagnostic{"image", "this is an image", {}, "if it is a mask, give `mask`"});
    }
    if (!format) {
      format = recognise(source_.text, extension_);
    } else if (is_packed(*format)) {
      format = Format::gdal;
    } else if (format == Format::gdal) {
      format = own_reader_or_gdal();
    }
    if (format) return read_as(*format);

    replace(decode_legacy(source_));
    if (read_table(source_, builder_)) return;
    if (resembles_wkt(source_.text)) return read_wkt(source_, builder_);
    source_.fail(
        Diagnostic{"unknown_format",
                   "the format is not recognised: it has no known mark, and no row has two numbers",
                   {},
                   "name it with `format`, as for an encoded polyline"});
  }

 private:
  void refuse(const std::string& cause) const {
    if (!cause.empty()) source_.fail(cause);
  }

  /// Returns false for a format that holds no pixels.
  bool read_mask(std::optional<Format> format) {
    if (is_lossless_image(source_.text)) {
      add_mask(source_, image_pixels(source_), builder_);
      return true;
    }
    if (!format) format = recognise(source_.text, extension_);
    const bool is_list = trim(source_.text).starts_with('[') && !contains(source_.text, "{");
    if (format && format != Format::npy && format != Format::table && !is_list) return false;
    if (!format && resembles_wkt(source_.text)) return false;
    add_mask(source_,
             format == Format::npy ? npy_pixels(source_) : grid_pixels(source_, builder_.options()),
             builder_);
    return true;
  }

  /// A format may be asked for by its own name though it lies in a zip file, as in KMZ.
  [[nodiscard]] bool is_packed(Format format) const {
    return has_gdal_driver(format) && source_.text.starts_with("PK\3\4");
  }

  /// Programs ask for "gdal" to read DXF, KML, GPX and TopoJSON too.
  [[nodiscard]] Format own_reader_or_gdal() const {
    const Format format = recognise(source_.text, extension_).value_or(Format::gdal);
    const bool is_topojson = format == Format::geojson && contains(source_.text, "\"Topology\"");
    return has_gdal_driver(format) || is_topojson ? format : Format::gdal;
  }

  void unwrap() {
    replace(gunzip(source_));
    if (source_.text.starts_with("\x93NUMPY") || is_lossless_image(source_.text)) return;
    replace(decode_marked(source_));
    if (!is_binary(source_.text)) strip_margins();
    if (trim(source_.text).empty()) source_.fail("the shape is empty: there is no content");
  }

  /// Returns false if the file is GDAL's to read, together with those beside it.
  bool read_packed(const PackedFile& file) {
    const std::string name = fmt::format("{}, {}", source_.name, printable(file.name));
    const auto in_utf8 = [&](const std::string& path) -> std::optional<std::string> {
      const std::optional<std::string> content = file.beside(path);
      if (!content) return std::nullopt;
      Input linked(name, *content, "", builder_);
      linked.unwrap();
      linked.replace(decode_legacy(linked.source_));
      return std::string(linked.source_.text);
    };
    Input packed(name, file.content, "", builder_, in_utf8);
    packed.unwrap();
    const std::optional<Format> format = recognise(packed.source_.text, packed.extension_);
    if (!format || format == Format::gdal) {
      require_one_system_in_gml(packed.source_);
      return false;
    }
    packed.read_as(*format);
    return true;
  }

  void replace(std::optional<Bytes> content) {
    if (!content) return;
    storage_ = *std::move(content);
    source_.text = storage_.view();
    path_.clear();
  }

  /// Removes a byte-order mark, the end mark of DOS, and the fence of text copied from Markdown.
  void strip_margins() {
    std::string_view& text = source_.text;
    while (take(text, "\xEF\xBB\xBF")) {
    }
    while (text.ends_with('\x1A')) text.remove_suffix(1);
    std::string_view fenced = trim(text);
    if (!take(fenced, "```") || !fenced.ends_with("```")) return;
    fenced.remove_suffix(3);
    take_line(fenced);
    text = fenced;
    path_.clear();
  }

  void read_as(Format format) {
    const bool has_names = format != Format::wkt && format != Format::wkb &&
                           format != Format::npy && format != Format::gdal;
    if (has_names) replace(decode_legacy(source_));
    switch (format) {
      case Format::wkt:
        return read_wkt(source_, builder_);
      case Format::wkb:
        return is_binary(source_.text) ? read_wkb(source_, builder_)
                                       : read_hex_wkb(source_, builder_);
      case Format::geojson:
        if (is_json_table(source_.text)) return read_json_table(source_, builder_);
        return read_geojson(source_, builder_, [this] { return read_other_json(); });
      case Format::table:
        if (read_table(source_, builder_)) return;
        source_.fail(Diagnostic{
            "empty", "the shape is empty: no row of the table has two numbers or a geometry"});
      case Format::svg:
        return read_svg(source_, builder_);
      case Format::dxf:
        return read_dxf(source_, builder_);
      case Format::kml:
        return read_kml(source_, builder_, linked_);
      case Format::gpx:
        return read_gpx(source_, builder_);
      case Format::npy:
        return read_npy(source_, builder_);
      case Format::polyline:
      case Format::polyline6:
        return read_encoded_polylines(source_, format == Format::polyline ? 5 : 6, builder_);
      case Format::gdal:
        return hand_to_gdal();
    }
  }

  bool read_other_json() {
    if (!contains(source_.text, "\"esriGeometry")) {
      return read_annotations(source_, builder_) || read_nested_json_table(source_, builder_);
    }
    hand_to_gdal();
    return true;
  }

  void hand_to_gdal() {
    std::string_view& text = source_.text;
    if (!is_binary(text) && trim(text).starts_with('<')) {
      replace(decode_legacy(source_));
      // A declaration may name an encoding that the text no longer has.
      if (trim(text).starts_with("<?xml")) text.remove_prefix(text.find('>') + 1);
      text = trim(text);
      require_one_system_in_gml(source_);
      if (root_element(text) == "osm" &&
          (contains(text, "action='delete'") || contains(text, "action=\"delete\""))) {
        builder_.warn(
            "what the editor marked as deleted is still measured; purge it and save again");
      }
    }
    if (text.starts_with("SQLite format 3") && extension_.empty()) extension_ = "gpkg";
    read_with_gdal(source_, path_, extension_, refusal_if_gdal_fails(text), builder_,
                   [this](const PackedFile& file) { return read_packed(file); });
  }

  Source source_;
  Bytes storage_;
  std::string path_;  ///< Empty once the text is no longer that of the file.
  std::string extension_;
  ShapeBuilder& builder_;
  LinkedFiles linked_;
};

bool is_dataset_folder(const std::filesystem::path& folder) {
  std::error_code ignored;
  const std::filesystem::directory_iterator files(folder, ignored);
  return std::any_of(begin(files), end(files), [](const auto& file) {
    return is_one_of(extension_of(file.path().native()), "shp gdbtable");
  });
}

template <class Read>
Shape build(const std::string& name, const ReadOptions& options, const Read& read) {
  check_crs_options(options);
  try {
    ShapeBuilder builder(name, options);
    read(builder);
    return std::move(builder).finish();
  } catch (const std::bad_alloc&) {
    throw InputError(name + ": there is not enough memory to read this");
  }
}

}  // namespace

Shape parse_unsettled(std::string_view content, const std::string& name,
                      const ReadOptions& options) {
  return build(name, options,
               [&](ShapeBuilder& builder) { Input(name, content, "", builder).read(); });
}

Shape read_unsettled(const std::string& path, const ReadOptions& options) {
  const std::string name = path == "-" ? "standard input" : path;
  return build(name, options, [&](ShapeBuilder& builder) {
    const Source source{name, {}};
    std::error_code ignored;
    const auto status =
        path == "-" ? std::filesystem::file_status() : std::filesystem::status(path, ignored);
    if (path.starts_with("/vsi") || (!exists(status) && contains(path, "://"))) {
      source.fail("only local files are read, and not URLs or GDAL's virtual paths");
    }
    if (is_directory(status)) {
      if (!is_dataset_folder(path)) source.fail("this is a folder, not a file");
      return read_with_gdal(source, path, "", "", builder, [](const PackedFile&) { return false; });
    }
    const Bytes content = Bytes::of_file(path, name);
    Input(name, content.view(), is_regular_file(status) ? path : "", builder).read();
  });
}

}  // namespace detail

Shape parse_shape(std::string_view content, const std::string& name, const ReadOptions& options) {
  const detail::FloatModeScope standard_mode;
  Shape shape = detail::parse_unsettled(content, name, options);
  detail::apply_input_crs(shape, options);
  detail::apply_crs({&shape, 1}, options.crs);
  return shape;
}

Shape read_shape(const std::string& path, const ReadOptions& options) {
  const detail::FloatModeScope standard_mode;
  Shape shape = detail::read_unsettled(path, options);
  detail::apply_input_crs(shape, options);
  detail::apply_crs({&shape, 1}, options.crs);
  return shape;
}

}  // namespace lockstep
