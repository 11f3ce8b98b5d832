// Opens a local dataset, chooses its layers and hands over their features.
#include <algorithm>
#include <array>
#include <cstdint>
#include <set>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/gis/module/session.hpp>
#include <lockstep/geometry/formats/gis/module/systems.hpp>

namespace lockstep::detail {
namespace {

/// Formats that hold their own data. Missing on purpose are those that name other sources (VRT,
/// WFS, databases), run programs (GPSBabel) or write beside their input (VFK), and those with
/// readers of our own.
constexpr auto local_drivers = std::to_array<const char*>(
    {"ESRI Shapefile", "GPKG",   "SQLite",  "OpenFileGDB", "FlatGeobuf", "Parquet", "Arrow",
     "MapInfo File",   "GML",    "GeoRSS",  "JML",         "MapML",      "OSM",     "ESRIJSON",
     "GeoJSON",        "JSONFG", "DGN",     "CAD",         "OGR_GMT",    "MVT",     "MBTiles",
     "PMTiles",        "S57",    "SXF",     "SOSI",        "AVCE00",     "AVCBin",  "Geoconcept",
     "Idrisi",         "WAsP",   "Selafin", "PCIDSK",      "XLSX",       "XLS",     "ODS",
     nullptr});

using Feature = Owned<OGRFeatureH, OGR_F_Destroy>;

class DatasetReader {
 public:
  DatasetReader(const std::string& path, const GdalRequest& request, GdalSink& sink,
                Messages& messages)
      : wanted_(request.layer), name_field_(request.name_field), sink_(sink), messages_(messages) {
    // The @ says that only some drivers know the option. GML would write a file beside its input.
    const std::array<const char*, 2> options = {"@WRITE_GFS=NO", nullptr};
    dataset_.reset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, local_drivers.data(),
                              options.data(), nullptr));
    if (dataset_) {
      driver_ = GDALGetDriverShortName(GDALGetDatasetDriver(dataset_.get()));
      return;
    }
    if (!request.if_unopened.empty()) fail("{}", request.if_unopened);
    check();
    GDALDriverH other = GDALIdentifyDriverEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr);
    const char* name = other == nullptr ? "HTTP" : GDALGetDriverShortName(other);
    if (EQUAL(name, "HTTP") || CSLFindString(local_drivers.data(), name) >= 0) {
      sink_.refuse_format();
    }
    fail("GDAL's {} driver is not used: only local files that hold their own shapes are read",
         name);
  }

  void read() {
    if (OGRLayerH layer = choose_layer()) {
      sink_.layer(OGR_L_GetName(layer));
      is_workbook() ? read_sheet(layer) : read_layer(layer);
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

  /// OSM's layers come mixed in one stream, which overflows if they are asked one by one.
  [[nodiscard]] bool is_interleaved() const { return driver_ == "OSM"; }

  /// Calls `visit(layer, feature)` for each feature of an interleaved dataset.
  template <class Visit>
  void stream(const Visit& visit) {
    GDALDatasetResetReading(dataset_.get());
    OGRLayerH layer = nullptr;
    while (const Feature feature{
        GDALDatasetGetNextFeature(dataset_.get(), &layer, nullptr, nullptr, nullptr)}) {
      visit(layer, feature.get());
    }
  }

  /// Null if there is none with features.
  OGRLayerH choose_layer() {
    std::vector<OGRLayerH> layers;
    const int count = GDALDatasetGetLayerCount(dataset_.get());
    for (int i = 0; i < count; ++i) {
      OGRLayerH layer = GDALDatasetGetLayer(dataset_.get(), i);
      if (OGR_L_GetName(layer) == wanted_) return layer;
      if (is_workbook() || OGR_L_GetGeomType(layer) != wkbNone) layers.push_back(layer);
    }
    std::set<OGRLayerH> filled;
    if (is_interleaved()) stream([&](OGRLayerH layer, OGRFeatureH) { filled.insert(layer); });
    std::erase_if(layers, [&](OGRLayerH layer) {
      return is_interleaved() ? !filled.contains(layer)
                              : count > 1 && !Feature(OGR_L_GetNextFeature(layer));
    });
    check();
    std::vector<std::string> names(layers.size());
    std::ranges::transform(layers, names.begin(), OGR_L_GetName);
    const bool can_have_layers =
        count > 1 || GDALGetMetadataItem(GDALGetDatasetDriver(dataset_.get()),
                                         GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, nullptr) != nullptr;
    if (!wanted_.empty() && can_have_layers) fail("{}", no_such_layer(wanted_, names));
    if (layers.size() > 1) sink_.refuse_layers(listed(names));
    return layers.empty() ? nullptr : layers.front();
  }

  void declare_crs(OGRLayerH layer) {
    OGRSpatialReferenceH declared = OGR_L_GetSpatialRef(layer);
    if (declared == nullptr || OSRIsLocal(declared) != 0) return;
    const char* name = OSRGetName(declared);
    if (name != nullptr && STARTS_WITH_CI(name, "Undefined")) return;  // How GeoPackage says none.
    const Crs crs(OSRClone(declared));
    OSRDemoteTo2D(crs.get(), nullptr);
    sink_.crs(identify(crs.get()), OSRIsGeographic(crs.get()) != 0);
  }

  void read_layer(OGRLayerH layer) {
    declare_crs(layer);
    if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(layer)) > 1) {
      sink_.warn("of several geometry columns, the first is read");
    }
    if (is_interleaved()) {
      return stream([&](OGRLayerH its, OGRFeatureH feature) {
        if (its == layer) read_feature(feature);
      });
    }
    // GDAL takes the end of this format between two features for its proper end.
    const GIntBig promised = driver_ == "FlatGeobuf" ? OGR_L_GetFeatureCount(layer, FALSE) : 0;
    GIntBig count = 0;
    OGR_L_ResetReading(layer);
    for (; const Feature feature{OGR_L_GetNextFeature(layer)}; ++count) read_feature(feature.get());
    check();
    if (count < promised) fail("the file is cut off after {} of its {} features", count, promised);
  }

  void read_feature(OGRFeatureH feature) {
    check();
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    const GIntBig id = OGR_F_GetFID(feature);
    const auto number = static_cast<std::size_t>(std::max<GIntBig>(id, 0));
    std::string label = label_of(feature);
    // The table of features keeps 32 bits of a number.
    if (label.empty() && (number > UINT32_MAX || id < OGRNullFID))
      label = fmt::format("feature {}", id);
    if (geometry == nullptr) return sink_.feature(number, label, {});
    if (is_text(feature)) return sink_.warn("text is skipped");
    // Some formats give every vertex a height, if only 0.
    OGREnvelope3D box;
    OGR_G_GetEnvelope3D(geometry, &box);
    if (box.MinZ == 0 && box.MaxZ == 0) OGR_G_FlattenTo2D(geometry);
    if (driver_ == "MapInfo File" && sink_.curved_feature(number, label, lone_path(geometry)))
      return;
    wkb_.resize(OGR_G_WkbSizeEx(geometry));
    OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(wkb_.data()));
    sink_.feature(number, label, wkb_);
  }

  /// In a drawing, GDAL makes a point of each piece of text.
  [[nodiscard]] bool is_text(OGRFeatureH feature) const {
    if (driver_ != "MapInfo File" && driver_ != "DGN" && driver_ != "CAD") return false;
    const char* style = OGR_F_GetStyleString(feature);
    return style != nullptr && STARTS_WITH(style, "LABEL");
  }

  /// Empty unless the geometry is a line, or a polygon without holes.
  static std::vector<Point> lone_path(OGRGeometryH geometry) {
    if (OGR_G_GetGeometryType(geometry) == wkbPolygon && OGR_G_GetGeometryCount(geometry) == 1) {
      geometry = OGR_G_GetGeometryRef(geometry, 0);
    }
    if (OGR_G_GetGeometryType(geometry) != wkbLineString) return {};
    std::vector<Point> vertices(OGR_G_GetPointCount(geometry));
    for (int i = 0; Point & vertex : vertices)
      OGR_G_GetPoint(geometry, i++, &vertex.x, &vertex.y, nullptr);
    return vertices;
  }

  std::string label_of(OGRFeatureH feature) const {
    Naming naming{name_field_};
    for (int i = 0; i < OGR_F_GetFieldCount(feature); ++i) {
      std::string* slot = naming.slot_for(OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, i)));
      if (slot != nullptr) *slot = OGR_F_GetFieldAsString(feature, i);
    }
    return naming.label();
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
  std::string_view name_field_;
  GdalSink& sink_;
  Messages& messages_;
  Owned<GDALDatasetH, GDALClose> dataset_;
  std::string driver_;
  std::string wkb_;
};

}  // namespace

void read_dataset(const GdalRequest& request, GdalSink& sink) {
  run_offline([&](Messages& messages) {
    register_drivers(messages);
    std::optional<MemoryFile> memory;
    if (request.content) memory.emplace(request.path, *request.content);
    const std::string& path = memory ? memory->path() : request.path;
    if (const auto dataset = unpacked(path, sink))
      DatasetReader(*dataset, request, sink, messages).read();
  });
}

}  // namespace lockstep::detail
