// Zip files that merely pack a dataset.
#include <lockstep/geometry/formats/gis/module/session.hpp>

#include <algorithm>
#include <filesystem>
#include <set>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>

namespace lockstep::detail {
namespace {

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  const std::string own = std::filesystem::path(path).extension();
  return std::any_of(extensions.begin(), extensions.end(),
                     [&](auto each) { return EQUAL(own.c_str(), each); });
}

bool is_zip(const std::string& path) {
  const Owned<VSILFILE*, VSIFCloseL> file(VSIFOpenL(path.c_str(), "rb"));
  std::string start(4, 0);
  return file && VSIFReadL(start.data(), start.size(), 1, file.get()) == 1 && start == "PK\x03\x04";
}

std::size_t size_of(const std::string& file) {
  VSIStatBufL status{};
  return VSIStatL(file.c_str(), &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
}

std::string content_of(const std::string& path) {
  const Owned<VSILFILE*, VSIFCloseL> file(VSIFOpenL(path.c_str(), "rb"));
  std::string content(size_of(path), 0);
  if (!file || VSIFReadL(content.data(), 1, content.size(), file.get()) != content.size()) {
    fail("the archive is damaged");
  }
  return content;
}

std::vector<std::string> members_of(const std::string& path, const std::string& root) {
  const Owned<char**, CSLDestroy> listing(
      VSIReadDirRecursive(root.substr(0, root.size() - 1).c_str()));
  const std::size_t compressed = size_of(path);
  std::size_t expanded = 0;
  std::vector<std::string> members;
  for (char** member = listing.get(); member != nullptr && *member != nullptr; ++member) {
    expanded += std::min(size_of(root + *member), max_bytes + 1);
    if (expands_too_much(compressed, expanded)) fail("{}", expansion_refusal);
    if (!STARTS_WITH(*member, "__MACOSX")) members.emplace_back(*member);
  }
  return members;
}

/// Unless it is a workbook, or of another kind that GDAL opens as a whole.
void refuse_without_dataset(const std::vector<std::string>& members) {
  const auto has = [&](std::string_view end) {
    return std::ranges::any_of(members,
                               [&](const std::string& name) { return name.ends_with(end); });
  };
  if (members.empty() || has("[Content_Types].xml") || has("content.xml")) return;
  if (has("stops.txt") || has("shapes.txt")) {
    fail(
        "this is a GTFS archive, which Lockstep does not read as a whole; unzip it and name "
        "shapes.txt or stops.txt");
  }
  fail("this {} holds no GIS dataset; unzip it and name one of: {}",
       has(".npy") ? "NumPy archive" : "zip archive", listed(members));
}

}  // namespace

std::optional<std::string> unpacked(const std::string& path, GdalSink& sink) {
  if (!is_zip(path)) return path;
  const std::string root = "/vsizip/{" + path + "}/";
  const std::vector<std::string> members = members_of(path, root);
  std::set<std::string> datasets;
  for (const std::string& member : members) {
    if (has_extension(member, {".shp", ".gdbtable"}))
      datasets.insert(std::filesystem::path(member).parent_path());
    if (has_extension(member, {".gpkg", ".kml", ".gpx", ".gml", ".dxf", ".tab", ".mif", ".fgb",
                               ".geojson", ".topojson", ".osm"})) {
      datasets.insert(member);
    }
  }
  if (datasets.empty()) {
    refuse_without_dataset(members);
    return path;
  }
  // A KMZ file shows its first KML file, which may link to the others.
  const auto kml =
      std::ranges::find_if(members, [](auto& name) { return has_extension(name, {".kml"}); });
  const bool is_kmz = kml != members.end() && has_extension(path, {".kmz"});
  if (datasets.contains("doc.kml") || is_kmz)
    datasets = {datasets.contains("doc.kml") ? "doc.kml" : *kml};
  if (datasets.size() > 1)
    fail("the archive holds {} datasets; unpack it and name one", datasets.size());
  const std::filesystem::path chosen = *datasets.begin();
  if (has_extension(chosen, {".kml", ".gpx", ".gml", ".dxf", ".geojson", ".topojson"})) {
    const auto beside = [&](const std::string& link) {
      const std::string name = (chosen.parent_path() / link).lexically_normal();
      const bool is_there = std::ranges::count(members, name) > 0 && has_extension(name, {".kml"});
      return is_there ? std::optional(content_of(root + name)) : std::nullopt;
    };
    if (sink.packed_file({chosen, content_of(root + chosen.native()), beside})) return std::nullopt;
  }
  return chosen.empty() ? root.substr(0, root.size() - 1) : root + chosen.native();
}

}  // namespace lockstep::detail
