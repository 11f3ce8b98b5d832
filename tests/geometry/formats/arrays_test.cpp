#include <bit>
#include <numbers>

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
                 {npy("<i4", "1, 5", {1, 2, 3, 4, 5}), "columns="}});
}

TEST(Npy, TakesNanForBreaksAndPadding) {
  const double none = std::nan("");
  expect_outlines("in", {{npy("<f8", "5, 2", {0.0, 1.0, 2.0, 3.0, none, none, 4.0, 5.0, 6.0, 7.0}),
                          "0 1, 2 3 | 4 5, 6 7"},
                         {npy("<f8", "2, 2, 2", {0.0, 1.0, none, none, 4.0, 5.0, 6.0, 7.0}),
                          "0 1, 0 1 | 4 5, 6 7"}});
  expect_warnings("in", {{npy("<i4", "4, 2", {3, 1, 2, 3, 0, 0, 0, 0}), "padding"}});
}

/// 8 × 8 pixels, which repeat the given ones.
std::string image(std::string_view type, int channels, const std::string& pixels) {
  const std::size_t bytes = std::size_t{64} * channels * (type[2] - '0');
  return npy<char>(type, fmt::format("8, 8, {}", channels), {}) +
         repeat(pixels, bytes).substr(0, bytes);
}

TEST(Npy, RefusesMasksAndImages) {
  const std::string shares = npy("<f4", "", {0.25F, 0.75F, 0.5F, 0.5F});
  expect_errors("in", {{image("|u1", 2, "\0\1\1\0"s), "a mask or an image"},
                       {image("<i2", 2, "\0\0\xFF\0\0\0"s), "a mask or an image"},
                       {image("|u1", 3, "abcdefg"), "a mask or an image"},
                       {image("<f4", 2, shares.substr(shares.size() - 16)), "a mask or an image"},
                       {image("|u1", 1, "\0\1"s), "a mask or an image"},
                       {image("|u1", 8, "\0\1\2"s), "a mask or an image"},
                       {image("|b1", 2, "\0\1"s), "is a mask"},
                       {"0,0,1,1,0,0\n0,1,1,1,1,0\n", "a mask or an image"}});
  EXPECT_EQ(parse_shape(image("|u1", 2, "abcdefg")).segments.size(), 8U * 7);
}

TEST(JsonTable, FindsItsListUnderKeys) {
  expect_outlines(
      "in",
      {{R"({"shape":[{"lat":1,"lon":0},{"lat":3,"lon":2}]})", "0 1, 2 3"},
       {R"({"type":"ride","bbox":[0,1,2,3],"data":{"path":[[0,1],[2,3]]}})", "0 1, 2 3"},
       {R"([{"name":"a","points":[[0,1],[2,3]]},{"points":[[4,5],[6,7]]}])", "0 1, 2 3 | 4 5, 6 7"},
       {R"({"laps":[{"p":[{"x":0,"y":1},{"x":2,"y":3}]},{"p":[{"x":4,"y":5}]}]})",
        "0 1, 2 3 | 4 5, 4 5"},
       {"[[0,1],[2,3],[null,null],[4,5],[NaN,NaN]]", "0 1, 2 3 | 4 5, 4 5"},
       {R"([{"x":0,"y":1,"t":1},{"x":null,"y":null,"t":2},{"x":2,"y":3,"t":3}])", "0 1, 2 3"}});
  expect_errors("in",
                {{R"({"type":"LineStrng","coordinates":[[0,1],[2,3]]})", "not one of GeoJSON"}});
  EXPECT_NE(
      parse_shape(R"({"x":0,"y":1,"path":[[2,3]]})").warnings.at(0).find("'path' are skipped"),
      std::string::npos);
  const std::string_view two = R"({"plan":[[0,1]],"run":{"gps":[[2,3]]}})";
  EXPECT_EQ(outline(two, "in", {.layer = "run.gps"}), "2 3, 2 3");
  expect_errors("in", {{two, "`layer`: plan, run.gps"}, {R"({"box":[0,1,2,3]})", "not GeoJSON"}});
}

std::string labelme(std::string_view type, std::string_view points) {
  return fmt::format(
      R"({{"shapes":[{{"label":"leaf","points":{},"shape_type":{}}}],"imageData":null}})", points,
      type);
}

TEST(Annotations, AreReadFromLabelme) {
  const std::string_view three = "[[0,0],[4,0],[4,3]]";
  expect_outlines("in", {{labelme(R"("polygon")", three), "0 0, 4 0, 4 3, 0 0"},
                         {labelme("null", three), "0 0, 4 0, 4 3, 0 0"},
                         {labelme(R"("linestrip")", three), "0 0, 4 0, 4 3"},
                         {labelme(R"("point")", "[[1,2]]"), "1 2, 1 2"},
                         {labelme(R"("rectangle")", "[[1,2],[3,4]]"), "1 2, 3 2, 3 4, 1 4, 1 2"}});
  expect_within_tolerance(labelme(R"("circle")", "[[1,2],[4,6]]"), [](double t) {
    const double angle = 2 * std::numbers::pi * t;
    return Point{1 + 5 * std::cos(angle), 2 + 5 * std::sin(angle)};
  });
  EXPECT_EQ(features(labelme(R"("line")", "[[1,2],[3,4]]")), "leaf");
  expect_warnings("in", {{labelme(R"("polygon")", three), ""}});
  expect_errors("in", {{labelme(R"("mask")", "[[1,2],[3,4]]"), ":1:12: labelme's shape 'mask'"}});
}

TEST(Annotations, AreReadFromCocoImageByImage) {
  const std::string_view coco = R"({"annotations":[
      {"segmentation":[[0,0,4,0,4,3],[7,7,8,7,8,8]],"bbox":[0,0,8,8],"image_id":1,"id":5},
      {"image_id":2,"segmentation":[],"bbox":[1,2,3,4]},
      {"image_id":3,"segmentation":{"counts":[1,2],"size":[1,3]},"bbox":[1,0,2,1]}],
      "images":[{"id":1,"file_name":"a.png"},{"file_name":"b.png","id":2}]})";
  EXPECT_EQ(outline(coco, "in", {.layer = "a.png"}), "0 0, 4 0, 4 3, 0 0 | 7 7, 8 7, 8 8, 7 7");
  EXPECT_EQ(outline(coco, "in", {.layer = "2"}), "1 2, 4 2, 4 6, 1 6, 1 2");
  EXPECT_EQ(outline(R"([{"image_id":1,"segmentation":[[0,0,4,0,4,3]]}])"), "0 0, 4 0, 4 3, 0 0");
  expect_errors("in", {{coco, "run-length masks"}}, {.layer = "3"});
  expect_errors("in",
                {{coco, "`layer`: a.png, b.png, 3"},
                 {R"([{"image_id":1,"segmentation":[[0,0,4]]}])", ":1:32: this list of x and y"}});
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
                       {"[[0,1],[2,null]]", ":1:8: its cell 2 is not a number"},
                       {"[[0,1,,4,0,]]", ":1:7: expected a value"},
                       {"[[0,1],[[2,3]]]", "both positions and lists"},
                       {R"([{"x":0,"y":1},{"x":2}])", ":1:16: this object's 'y'"},
                       {"[[1,2,3,4,5]]", "columns="}});
}

TEST(OtherFormats, AreNamedWithAWayToConvertThem) {
  expect_errors("in", {{"<?xml version='1.0'?><TrainingCenterDatabase/>", "a TCX file"},
                       {"\x0E\x20\1\2\0\0\0\0.FIT\0\0"s, "gpsbabel -i garmin_fit"},
                       {"$GPGGA,123519,4807.038,N,01131.000,E\n", "NMEA"},
                       {"AutoCAD Binary DXF\r\n\x1A\0"s, "ASCII DXF"},
                       {"%PDF-1.4\n1 0 obj\n", "pdftocairo"},
                       {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s, "this is an image"}});
}

}  // namespace
}  // namespace lockstep::testing
