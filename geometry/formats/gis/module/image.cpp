// The pixels of an image, each as one number.
#include <algorithm>
#include <array>

#include <cpl_string.h>
#include <gdal.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/pixels.hpp>
#include <lockstep/geometry/formats/gis/module/session.hpp>

namespace lockstep::detail {
namespace {

/// JPEG is missing on purpose: it blurs labels.
constexpr auto image_drivers = std::to_array<const char*>({"PNG", "GTiff", "BMP", "GIF", nullptr});

/// A grey is its level, another colour is 0xRRGGBB, and what is transparent is 0.
double label_of_pixel(const double* bands, int colours, bool has_alpha) {
  if (has_alpha && bands[colours] == 0) return 0;
  if (colours == 1 || (bands[0] == bands[1] && bands[1] == bands[2])) return bands[0];
  return (bands[0] * 256 + bands[1]) * 256 + bands[2];
}

/// The label of each index, or none if the indices are the labels. A palette of labels begins with
/// the black background; one that has black elsewhere was only made to save space.
std::vector<double> labels_of_palette(GDALColorTableH palette) {
  std::vector<double> labels(palette == nullptr ? 0 : GDALGetColorEntryCount(palette));
  for (int i = 0; double& label : labels) {
    const GDALColorEntry& entry = *GDALGetColorEntry(palette, i++);
    const std::array<double, 3> colour = {1.0 * entry.c1, 1.0 * entry.c2, 1.0 * entry.c3};
    label = label_of_pixel(colour.data(), 3, false);
  }
  if (std::ranges::count(labels, 0) == 0 || labels.front() == 0) labels.clear();
  return labels;
}

Pixels pixels_in(GDALDatasetH image, const Messages& messages) {
  const int bands = GDALGetRasterCount(image);
  const auto is_band = [&](int band, GDALColorInterp kind) {
    return band > 0 && GDALGetRasterColorInterpretation(GDALGetRasterBand(image, band)) == kind;
  };
  const bool has_alpha = is_band(bands, GCI_AlphaBand);
  const int colours = bands - (has_alpha ? 1 : 0);
  if (CSLCount(GDALGetMetadata(image, "SUBDATASETS")) > 0 ||
      (colours != 1 && (colours != 3 || !is_band(1, GCI_RedBand)))) {
    fail("a mask has two dimensions, but this image has several pages or channels; save one");
  }
  const int rows = GDALGetRasterYSize(image);
  const int columns = GDALGetRasterXSize(image);
  if (static_cast<double>(rows) * columns > max_pixels) fail("{}", pixels_refusal);
  const std::vector<double> labels =
      labels_of_palette(GDALGetRasterColorTable(GDALGetRasterBand(image, 1)));
  std::vector<double> values;
  std::vector<double> line(static_cast<std::size_t>(columns) * bands);
  constexpr int size = sizeof(double);
  for (int row = 0; row < rows; ++row) {
    if (GDALDatasetRasterIO(image, GF_Read, 0, row, columns, 1, line.data(), columns, 1,
                            GDT_Float64, bands, nullptr, bands * size, 0, size) != CE_None) {
      fail("the image is damaged: {}", messages.failure);
    }
    for (std::size_t i = 0; i < line.size(); i += bands) {
      const bool is_index = line[i] >= 0 && line[i] < static_cast<double>(labels.size());
      if (is_index) line[i] = labels[static_cast<std::size_t>(line[i])];
      values.push_back(label_of_pixel(&line[i], colours, has_alpha));
    }
  }
  return pixels_of(rows, columns, std::move(values));
}

}  // namespace

Pixels read_image(std::string_view content) {
  Pixels pixels;
  run_offline([&](Messages& messages) {
    register_drivers(messages);
    const MemoryFile file("image", content);
    const Owned<GDALDatasetH, GDALClose> image(
        GDALOpenEx(file.path().c_str(), GDAL_OF_RASTER, image_drivers.data(), nullptr, nullptr));
    if (!image) fail("the image is damaged");
    pixels = pixels_in(image.get(), messages);
  });
  return pixels;
}

}  // namespace lockstep::detail
