// Opens a local dataset, chooses its layers and hands over their features.
#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <mutex>
#include <set>
#include <stdexcept>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/gis/module/session.hpp>

namespace lockstep::detail {
namespace {

/// Formats that hold their own data. Missing on purpose are those that name other sources (VRT,
/// WFS, databases), run programs (GPSBabel) or write beside their input (VFK).
constexpr auto local_drivers = std::to_array<const char*>({"ESRI Shapefile",
                                                           "GPKG",
                                                           "SQLite",
                                                           "OpenFileGDB",
                                                           "FlatGeobuf",
                                                           "Parquet",
                                                           "Arrow",
                                                           "MapInfo File",
                                                           "LIBKML",
                                                           "KML",
                                                           "GPX",
                                                           "GML",
                                                           "GeoRSS",
                                                           "JML",
                                                           "MapML",
                                                           "OSM",
                                                           "TopoJSON",
                                                           "ESRIJSON",
                                                           "GeoJSON",
                                                           "JSONFG",
                                                           "DXF",
                                                           "DGN",
                                                           "CAD",
                                                           "OGR_GMT",
                                                           "MVT",
                                                           "MBTiles",
                                                           "PMTiles",
                                                           "S57",
                                                           "SXF",
                                                           "SOSI",
                                                           "AVCE00",
                                                           "AVCBin",
                                                           "Geoconcept",
                                                           "Idrisi",
                                                           "WAsP",
                                                           "Selafin",
                                                           "PCIDSK",
                                                           "XLSX",
                                                           "XLS",
                                                           "ODS",
                                                           nullptr});

using Feature = Owned<OGRFeatureH, OGR_F_Destroy>;

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> format, Values&&... values) {
  throw std::runtime_error(fmt::format(format, std::forward<Values>(values)...));
}

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  const std::string own = std::filesystem::path(path).extension();
  return std::any_of(extensions.begin(), extensions.end(),
                     [&](auto each) { return EQUAL(own.c_str(), each); });
}

/// Lends bytes to GDAL as a file.
class MemoryFile {
 public:
  MemoryFile(const std::string& name, std::string_view content)
      : folder_(fmt::format("/vsimem/lockstep-{}", fmt::ptr(this))), path_(folder_ + "/" + name) {
    auto* bytes = reinterpret_cast<GByte*>(const_cast<char*>(content.data()));  // Opened read-only.
    VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), bytes, content.size(), FALSE));
  }
  MemoryFile(const MemoryFile&) = delete;
  ~MemoryFile() { VSIRmdirRecursive(folder_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string folder_;
  std::string path_;
};

/// What to open in place of a zip file that merely packs a dataset. Refuses a bomb.
std::string look_into_zip(const std::string& path) {
  const std::string root = "/vsizip/{" + path + "}";
  const Owned<char**, CSLDestroy> members(VSIReadDirRecursive(root.c_str()));
  VSIStatBufL status{};
  const auto size_of = [&](const std::string& file) {
    return VSIStatL(file.c_str(), &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
  };
  const std::size_t compressed = size_of(path);
  std::size_t expanded = 0;
  std::set<std::string> datasets;
  for (char** member = members.get(); member != nullptr && *member != nullptr; ++member) {
    const std::filesystem::path file = root + "/" + *member;
    expanded += std::min(size_of(file), max_bytes + 1);
    if (expands_too_much(compressed, expanded)) fail("{}", expansion_refusal);
    if (STARTS_WITH(*member, "__MACOSX")) continue;
    if (has_extension(file, {".shp", ".gdbtable"})) datasets.insert(file.parent_path());
    if (has_extension(
            file, {".gpkg", ".kml", ".gpx", ".gml", ".dxf", ".tab", ".mif", ".fgb", ".geojson"})) {
      datasets.insert(file);
    }
  }
  if (datasets.empty() || has_extension(path, {".kmz"})) return path;
  if (datasets.size() > 1) {
    fail("the archive holds {} datasets; unpack it and name one", datasets.size());
  }
  return *datasets.begin();
}

bool is_zip(const std::string& path) {
  const Owned<VSILFILE*, VSIFCloseL> file(VSIFOpenL(path.c_str(), "rb"));
  std::string start(4, 0);
  return file && VSIFReadL(start.data(), start.size(), 1, file.get()) == 1 && start == "PK\x03\x04";
}

/// A code if the system has one, so that files from different programs compare as equal.
std::string identify(OGRSpatialReferenceH crs) {
  const auto code_of = [](OGRSpatialReferenceH system) {
    const char* authority = OSRGetAuthorityName(system, nullptr);
    const char* code = OSRGetAuthorityCode(system, nullptr);
    if (authority == nullptr || code == nullptr) return std::string();
    if (EQUAL(code, "CRS84")) return std::string("EPSG:4326");
    return EQUAL(authority, "EPSG") || EQUAL(authority, "ESRI")
               ? fmt::format("{}:{}", authority, code)
               : "";
  };
  if (std::string code = code_of(crs); !code.empty()) return code;
  char* wkt = nullptr;
  const std::array<const char*, 2> options = {"FORMAT=WKT2", nullptr};
  OSRExportToWktEx(crs, &wkt, options.data());
  const Owned<char*, VSIFree> owned(wkt);
  return wkt == nullptr ? "" : wkt;
}

class DatasetReader {
 public:
  DatasetReader(const std::string& path, std::string layer, GdalSink& sink, Messages& messages)
      : wanted_(std::move(layer)), sink_(sink), messages_(messages) {
    // The @ says that only some drivers know the option. GML would write a file beside its input.
    const std::array<const char*, 2> options = {"@WRITE_GFS=NO", nullptr};
    dataset_.reset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, local_drivers.data(),
                              options.data(), nullptr));
    if (dataset_) {
      driver_ = GDALGetDriverShortName(GDALGetDatasetDriver(dataset_.get()));
      return;
    }
    check();
    GDALDriverH other = GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr);
    const char* name = other == nullptr ? "HTTP" : GDALGetDriverShortName(other);
    if (EQUAL(name, "HTTP") || CSLFindString(local_drivers.data(), name) >= 0) {
      fail(
          "the file is damaged, or in no known format of shapes; if it is text, name its format "
          "with --format");
    }
    fail("GDAL's {} driver is not used: only local files that hold their own shapes are read",
         name);
  }

  void read() {
    const std::vector<OGRLayerH> layers = choose_layers();
    if (layers.size() == 1 && driver_ != "DXF") sink_.layer(OGR_L_GetName(layers.front()));
    for (OGRLayerH layer : layers) {
      if (is_workbook()) {
        read_sheet(layer);
      } else {
        read_layer(layer, layers.size() > 1);
      }
    }
    check();
    for (const std::string& warning : messages_.warnings) sink_.warn("GDAL: " + warning);
  }

 private:
  /// GDAL carries on after a damaged feature, which would leave part of the shape out.
  void check() const {
    if (!messages_.failure.empty()) fail("GDAL: {}", messages_.failure);
  }

  [[nodiscard]] bool is_workbook() const {
    return driver_ == "XLSX" || driver_ == "XLS" || driver_ == "ODS";
  }

  std::vector<OGRLayerH> choose_layers() {
    std::vector<OGRLayerH> layers;
    std::vector<std::string> names;
    const int count = GDALDatasetGetLayerCount(dataset_.get());
    for (int i = 0; i < count; ++i) {
      OGRLayerH layer = GDALDatasetGetLayer(dataset_.get(), i);
      const std::string name = OGR_L_GetName(layer);
      if (name == wanted_ && driver_ != "DXF") return {layer};
      // These repeat the lines' vertices.
      if (driver_ == "GPX" && name.ends_with("_points")) continue;
      if (!is_workbook() && OGR_L_GetGeomType(layer) == wkbNone) continue;
      if (count > 1 && !Feature(OGR_L_GetNextFeature(layer))) continue;
      layers.push_back(layer);
      names.push_back(name);
    }
    check();
    const bool can_have_layers =
        count > 1 || GDALGetMetadataItem(GDALGetDatasetDriver(dataset_.get()),
                                         GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, nullptr) != nullptr;
    if (!wanted_.empty() && can_have_layers && driver_ != "DXF") {
      fail("there is no layer '{}'; the layers are: {}", wanted_, fmt::join(names, ", "));
    }
    if (layers.size() <= 1) return layers;
    // The layers of these formats are the folders, or the kinds of feature, of one drawing.
    if (driver_ != "GPX" && !driver_.ends_with("KML")) {
      fail("choose one of these layers with --layer: {}", fmt::join(names, ", "));
    }
    sink_.warn(fmt::format("these layers are read together, unless --layer names one: {}",
                           fmt::join(names, ", ")));
    return layers;
  }

  void declare_crs(OGRLayerH layer) {
    OGRSpatialReferenceH declared = OGR_L_GetSpatialRef(layer);
    if (declared == nullptr || OSRIsLocal(declared) != 0) return;
    const char* name = OSRGetName(declared);
    if (name != nullptr && STARTS_WITH_CI(name, "Undefined")) return;  // How GeoPackage says none.
    const Owned<OGRSpatialReferenceH, OSRRelease> crs(OSRClone(declared));
    OSRDemoteTo2D(crs.get(), nullptr);
    sink_.crs(identify(crs.get()), OSRIsGeographic(crs.get()) != 0);
  }

  void read_layer(OGRLayerH layer, bool is_one_of_several) {
    declare_crs(layer);
    if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(layer)) > 1) {
      sink_.warn("of several geometry columns, the first is read");
    }
    std::string wkb;
    OGR_L_ResetReading(layer);
    while (const Feature feature{OGR_L_GetNextFeature(layer)}) {
      check();
      OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
      if (geometry == nullptr || (driver_ == "DXF" && !is_wanted_entity(feature.get()))) continue;
      // Some formats give every vertex a height, if only 0.
      OGREnvelope3D box;
      OGR_G_GetEnvelope3D(geometry, &box);
      if (box.MinZ == 0 && box.MaxZ == 0) OGR_G_FlattenTo2D(geometry);
      wkb.resize(OGR_G_WkbSizeEx(geometry));
      OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()));
      const auto number =
          static_cast<std::size_t>(std::max<GIntBig>(OGR_F_GetFID(feature.get()), 0));
      std::string label = label_of(feature.get());
      // The table of features keeps 32 bits of a number.
      if (label.empty() && (is_one_of_several || number > UINT32_MAX)) {
        label = fmt::format("feature {} of {}", number, OGR_L_GetName(layer));
      }
      sink_.feature(number, label, wkb);
    }
    if (driver_ == "DXF") conclude_drawing();
  }

  static std::string label_of(OGRFeatureH feature) {
    Naming naming;
    for (int i = 0; i < OGR_F_GetFieldCount(feature); ++i) {
      std::string* slot = naming.slot_for(OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, i)));
      if (slot != nullptr) *slot = OGR_F_GetFieldAsString(feature, i);
    }
    return naming.label();
  }

  /// GDAL shows a DXF drawing as one layer, in which each piece of text is a point.
  bool is_wanted_entity(OGRFeatureH entity) {
    const auto field = [&](const char* name) {
      return std::string(OGR_F_GetFieldAsString(entity, OGR_F_GetFieldIndex(entity, name)));
    };
    const std::string layer = field("Layer");
    drawing_layers_.insert(layer);
    if (!wanted_.empty() && layer != wanted_) return false;
    const char* style = OGR_F_GetStyleString(entity);
    if (style != nullptr && STARTS_WITH(style, "LABEL")) {
      sink_.warn("text is skipped");
      return false;
    }
    const std::string classes = field("SubClasses");
    for (const char* curve : {"Circle", "Ellipse", "Spline"}) {
      if (classes.find(curve) == std::string::npos) continue;
      sink_.warn("GDAL flattens the curves of DXF, and does not keep to --tolerance");
    }
    return true;
  }

  void conclude_drawing() {
    if (wanted_.empty()) return;
    if (drawing_layers_.contains(wanted_)) return sink_.layer(wanted_);
    fail("there is no layer '{}'; the layers are: {}", wanted_, fmt::join(drawing_layers_, ", "));
  }

  void read_sheet(OGRLayerH sheet) {
    std::string text;
    OGR_L_ResetReading(sheet);
    while (const Feature row{OGR_L_GetNextFeature(sheet)}) {
      for (int i = 0; i < OGR_F_GetFieldCount(row.get()); ++i) {
        const bool is_real = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(row.get(), i)) == OFTReal &&
                             OGR_F_IsFieldSetAndNotNull(row.get(), i) != 0;
        std::string cell = is_real ? fmt::format("{}", OGR_F_GetFieldAsDouble(row.get(), i))
                                   : OGR_F_GetFieldAsString(row.get(), i);
        std::replace(cell.begin(), cell.end(), '"', '\'');
        text.append(i == 0 ? "\"" : "\t\"").append(cell).append("\"");
      }
      text += '\n';
    }
    check();
    sink_.table(text);
  }

  std::string wanted_;
  GdalSink& sink_;
  Messages& messages_;
  Owned<GDALDatasetH, GDALClose> dataset_;
  std::string driver_;
  std::set<std::string> drawing_layers_;
};

}  // namespace

void read_dataset(const GdalRequest& request, GdalSink& sink) {
  run_offline([&](Messages& messages) {
    static std::once_flag registered;
    std::call_once(registered, GDALAllRegister);
    messages = {};  // A plug-in that fails to load is no fault of the file.
    std::optional<MemoryFile> memory;
    if (request.content) memory.emplace(request.path, *request.content);
    const std::string& path = memory ? memory->path() : request.path;
    DatasetReader(is_zip(path) ? look_into_zip(path) : path, request.layer, sink, messages).read();
  });
}

}  // namespace lockstep::detail
