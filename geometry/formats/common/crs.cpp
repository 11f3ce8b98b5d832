#include <lockstep/geometry/formats/common/crs.hpp>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// The ranges of codes in which the EPSG Dataset v11.022 (IOGP) has geographic systems, also under
/// a vertical one, and no projected ones. They serve where PROJ's database is not at hand.
constexpr std::initializer_list<std::pair<int, int>> geographic_codes = {
    {3819, 3824},   {3888, 3889},   {3906, 3906},   {4001, 4025},   {4027, 4036},   {4040, 4047},
    {4052, 4055},   {4074, 4081},   {4120, 4216},   {4218, 4388},   {4463, 4466},   {4469, 4470},
    {4472, 4472},   {4475, 4483},   {4490, 4490},   {4555, 4558},   {4600, 4646},   {4657, 4765},
    {4801, 4811},   {4813, 4821},   {4823, 4824},   {4883, 5013},   {5132, 5132},   {5228, 5233},
    {5245, 5246},   {5251, 5252},   {5263, 5264},   {5323, 5324},   {5340, 5342},   {5353, 5354},
    {5359, 5360},   {5364, 5365},   {5370, 5381},   {5392, 5393},   {5451, 5451},   {5464, 5464},
    {5467, 5467},   {5488, 5489},   {5498, 5500},   {5524, 5527},   {5545, 5546},   {5560, 5561},
    {5592, 5593},   {5628, 5628},   {5681, 5681},   {5830, 5830},   {5885, 5886},   {5942, 5942},
    {6134, 6135},   {6144, 6144},   {6207, 6207},   {6310, 6311},   {6318, 6325},   {6349, 6349},
    {6364, 6365},   {6649, 6649},   {6667, 6668},   {6696, 6700},   {6705, 6706},   {6782, 6783},
    {6881, 6883},   {6892, 6892},   {6894, 6894},   {6917, 6917},   {6979, 6983},   {6986, 6990},
    {7034, 7042},   {7072, 7073},   {7084, 7088},   {7133, 7139},   {7372, 7373},   {7400, 7400},
    {7404, 7404},   {7406, 7406},   {7408, 7410},   {7414, 7414},   {7423, 7423},   {7657, 7686},
    {7797, 7798},   {7816, 7816},   {7843, 7844},   {7880, 7881},   {7885, 7886},   {7900, 7931},
    {8042, 8043},   {8085, 8086},   {8231, 8255},   {8349, 8351},   {8360, 8360},   {8399, 8431},
    {8449, 8449},   {8542, 8545},   {8684, 8685},   {8694, 8699},   {8817, 8818},   {8860, 8902},
    {8906, 8907},   {8916, 8949},   {8972, 9019},   {9053, 9140},   {9147, 9148},   {9152, 9153},
    {9183, 9184},   {9248, 9248},   {9251, 9251},   {9253, 9253},   {9267, 9267},   {9286, 9294},
    {9299, 9299},   {9308, 9309},   {9332, 9333},   {9364, 9364},   {9372, 9372},   {9379, 9384},
    {9403, 9403},   {9422, 9453},   {9462, 9470},   {9474, 9475},   {9500, 9547},   {9656, 9657},
    {9695, 9696},   {9701, 9707},   {9723, 9739},   {9754, 9758},   {9763, 9763},   {9776, 9785},
    {9866, 9866},   {9871, 9871},   {9883, 9893},   {9907, 9907},   {9924, 9924},   {9939, 9939},
    {9948, 9950},   {9964, 9964},   {9969, 9969},   {9974, 9974},   {9989, 9990},   {10156, 10158},
    {10175, 10178}, {10185, 10185}, {10191, 10191}, {10196, 10196}, {10204, 10204}, {10209, 10209},
    {10214, 10214}, {10219, 10219}, {10224, 10224}, {10229, 10229}, {10237, 10237}, {10245, 10245},
    {10249, 10249}, {10252, 10252}, {10256, 10256}, {10260, 10260}, {10265, 10265}, {10268, 10268},
    {10272, 10272}, {10277, 10277}, {10283, 10284}, {10293, 10305}, {10307, 10312}, {10318, 10328},
    {10345, 10414}, {10468, 10468}, {10474, 10475}, {10486, 10488}, {10507, 10507}, {10545, 10571},
    {10605, 10606}, {10623, 10623}, {10628, 10628}, {10651, 10659}, {10670, 10673}, {10679, 10686},
    {20001, 20001}, {20033, 20041}, {20043, 20046}};

}  // namespace

std::string crs_code(std::string_view name) {
  std::string lower = lower_case(trim(name));
  // The horizontal part comes first: "crs,crs:EPSG::1,crs:EPSG::2", "?1=…&2=…" or "EPSG:1+2".
  if (const std::size_t first = lower.find(",crs:"); first != std::string::npos)
    lower.erase(0, first + 1);
  for (const std::string_view next : {",crs:", "&2=", "&amp;2=", "+"}) {
    lower.resize(std::min(lower.find(next), lower.size()));
  }
  if (lower.ends_with("crs84") || lower.ends_with("crs84h")) return "EPSG:4326";
  const std::size_t last_other = lower.find_last_not_of("0123456789");
  const std::string number = lower.substr(last_other + 1);
  if (number.empty() || number.size() > 9) return {};
  if (last_other != std::string::npos) {
    if (!contains(":/#", lower.substr(last_other, 1))) return {};
    if (contains(lower, "esri")) return "ESRI:" + number;
    if (!contains(lower, "epsg")) return {};
  }
  if (number == "4979") return "EPSG:4326";  // The same with heights.
  if (number == "900913") return "EPSG:3857";
  // PostGIS and many files give ESRI's numbers as EPSG's, which has no systems in this range.
  const int value = std::stoi(number);
  return (value > 37000 && value < 110000 ? "ESRI:" : "EPSG:") + number;
}

bool is_geographic(std::string_view code) {
  if (!take(code, "epsg:")) {
    const double number = take(code, "esri:") ? to_number(code).value_or(0) : 0;
    return number < 38000 ? number > 0 : number >= 104000 && number < 105000;
  }
  const double number = to_number(code).value_or(0);
  return std::any_of(geographic_codes.begin(), geographic_codes.end(), [&](const auto& range) {
    return range.first <= number && number <= range.second;
  });
}

bool is_on_modern_ellipsoid(std::string_view code) {
  return is_one_of(
      code,
      "epsg:4326 epsg:4167 epsg:4171 epsg:4258 epsg:4269 epsg:4283 epsg:4490 epsg:4612 "
      "epsg:4617 epsg:4619 epsg:4674 epsg:6318 epsg:6668 epsg:7844");
}

bool is_in_grads(std::string_view code_or_wkt) {
  return contains(code_or_wkt, "\"grad\"") || contains(code_or_wkt, "\"Grad\"") ||
         is_one_of(
             code_or_wkt,
             "epsg:4305 epsg:4807 epsg:4810 epsg:4811 epsg:4812 epsg:4816 epsg:4819 epsg:4821 "
             "epsg:4901 epsg:4902 epsg:7400 esri:104025 esri:104026 esri:104139 esri:104140");
}

std::string crs_name(const std::string& crs) {
  const std::size_t begin = crs.find('"');
  if (begin == std::string::npos) return crs;
  return printable(crs.substr(begin, crs.find('"', begin + 1) + 1 - begin));
}

bool fits_degrees(const Shape& shape) {
  const double turn = is_in_grads(shape.crs) ? 400 : 360;
  const auto fits = [=](Point p) {
    return std::abs(p.x) <= turn && std::abs(p.y) <= turn / 4 + 0.001;
  };
  return std::all_of(shape.segments.begin(), shape.segments.end(),
                     [&](const Segment& s) { return fits(s.from) && fits(s.to); });
}

}  // namespace lockstep::detail
