#include <bit>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

using namespace std::string_literals;

template <class Number>
std::string npy(std::string_view type, std::string_view shape, std::initializer_list<Number> values,
                std::string_view by_columns = "False") {
  const auto header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type,
                                  by_columns, shape);
  std::string bytes = "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header;
  for (const Number value : values) {
    auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(value);
    if ((type[0] == '>') != (std::endian::native == std::endian::big)) std::ranges::reverse(raw);
    bytes.append(raw.begin(), raw.end());
  }
  return bytes;
}

TEST(Npy, ReadsEveryLayoutOfNumbers) {
  expect_outlines(
      "in",
      {{npy("<f8", "3, 2", {1.5, 2.0, 3.0, 4.0, 5.0, -6.0}), "1.5 2, 3 4, 5 -6"},
       {npy(">f4", "3, 2", {1.5F, 3.0F, 5.0F, 2.0F, 4.0F, -6.0F}, "True"), "1.5 2, 3 4, 5 -6"},
       {npy("<i4", "3, 1, 2", {1, 2, 3, 4, 5, -6}), "1 2, 3 4, 5 -6"},
       {npy<std::uint8_t>("|u1", "2, 3", {200, 2, 0, 3, 4, 0}), "200 2, 3 4"},
       {npy("<i4", "2, 2, 2", {0, 1, 2, 3, 4, 5, 6, 7}), "0 1, 2 3 | 4 5, 6 7"},
       {npy("<i4", "2, 2, 2", {0, 4, 2, 6, 1, 5, 3, 7}, "True"), "0 1, 2 3 | 4 5, 6 7"},
       {npy("<i4", "2, 4", {0, 1, 2, 3, 4, 5, 6, 7}), "0 1, 2 3 | 4 5, 6 7"},
       {npy("<i4", "2, 5", {0, 1, 2, 3, 4, 9, 9, 9, 9, 8}), "0 9, 1 9, 2 9, 3 9, 4 8"},
       {npy("<i4", "2,", {1, 2}), "1 2, 1 2"}});
  EXPECT_EQ(outline(npy("<i4", "3, 3", {7, 1, 0, 7, 3, 2, 8, 5, 4}), "in", {.columns = "id,y,x"}),
            "0 1, 2 3 | 4 5, 4 5");
  EXPECT_EQ(features(npy("<i4", "3, 2", {1, 2, 3, 4, 5, 6})), "row 1|row 2");
  expect_errors("in",
                {{npy("<f8", "2, 2", {1.0, 2.0, 3.0}), "cut off"},
                 {npy("<f8", "99999999999999999999, 2", {1.0}), "cut off"},
                 {npy("<f8", "1, 2", {1.0, 2.0, 3.0}), "more bytes"},
                 {npy<double>("<f8", "0, 2", {}), "empty"},
                 {npy("<f8", "2, 2", {1.0, 2.0, 3.0, std::nan("")}), "row 2: expected a finite"},
                 {npy("|O", "1, 2", {1.0, 2.0}), "astype(float)"},
                 {npy("<i4", "1, 5", {1, 2, 3, 4, 5}), "`columns`"}});
}

TEST(JsonTable, ReadsListsOfPositionsAndOfObjects) {
  expect_outlines(
      "in",
      {{"// A line\n[[0, 1], [2, 3.5]]", "0 1, 2 3.5"},
       {"[[[0,1],[2,3]], [[4,5],[6,7]]]", "0 1, 2 3 | 4 5, 6 7"},
       {R"([[0,1,"12:00"],[2,3,null]])", "0 1, 2 3"},
       {R"([{"lat":1,"lng":0,"t":"a\"b"},{"lng":"2.125","more":[],"lat":3}])", "0 1, 2.125 3"},
       {"{\"x\":0,\"y\":1}\n{\"x\":2,\"y\":3}", "0 1, 2 3"},
       {R"([[{"x":0,"y":1},{"x":2,"y":3}],[{"x":4,"y":5}]])", "0 1, 2 3 | 4 5, 4 5"},
       {R"([{"id":"a","type":"inn","x":0,"y":1},{"id":"b","x":2,"y":3}])", "0 1, 0 1 | 2 3, 2 3"},
       {R"([{"x":9,"y":9,"type":"Point","coordinates":[1,2]}])", "1 2, 1 2"}});
  EXPECT_TRUE(parse_shape(R"([{"latitude":1,"longitude":0}])").geographic);
  EXPECT_EQ(outline("[[50.5, 8.5]]", "in", {.columns = "lat,lon"}), "8.5 50.5, 8.5 50.5");
  expect_warnings("in", {{"[[50.5, 8.5]]", "columns=\"lat,lon\""},
                         {"[[0,1,2,3]]", "segment"},
                         {"[[[0,1]],[[2,3]]]", "is a point"}});
  expect_errors("in", {{"[[0,1],\n[2]]", ":2:1: this row has 1 numbers"},
                       {"[[0,1],[2,null]]", ":1:11: expected a finite"},
                       {"[[0,1,,4,0,]]", ":1:7: expected a value"},
                       {"[[0,1],[[2,3]]]", "both positions and lists"},
                       {R"([{"x":0,"y":1},{"x":2}])", ":1:16: this object's 'y'"},
                       {"[[1,2,3,4,5]]", "`columns`"}});
}

TEST(OtherFormats, AreNamedWithAWayToConvertThem) {
  expect_errors("in", {{"<?xml version='1.0'?><TrainingCenterDatabase/>", "a TCX file"},
                       {"\x0E\x20\1\2\0\0\0\0.FIT\0\0"s, "gpsbabel -i garmin_fit"},
                       {"$GPGGA,123519,4807.038,N,01131.000,E\n", "NMEA"},
                       {"AutoCAD Binary DXF\r\n\x1A\0"s, "ASCII DXF"},
                       {"%PDF-1.4\n1 0 obj\n", "pdftocairo"},
                       {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s, "a PNG image"}});
}

}  // namespace
}  // namespace lockstep::testing
