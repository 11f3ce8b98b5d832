// WKT, WKB and GeoJSON, and the encodings that any text may have.
#include <cmath>
#include <random>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

using namespace std::string_view_literals;

TEST(Wkt, ReadsEveryLinearType) {
  expect_outlines(
      "in",
      {{"POINT (1 2)", "1 2, 1 2"},
       {"linestring(0 0,1 1,1 1,+2 -.5e1)", "0 0, 1 1, 1 1, 2 -5"},
       {"LinearRing (0 0, 1 0, 0 1, 0 0)", "0 0, 1 0, 0 1, 0 0"},
       {"POLYGON ((0 0, 4 0, 0 4, 0 0), (1 1, 2 1, 1 2, 1 1))",
        "0 0, 4 0, 0 4, 0 0 | 1 1, 2 1, 1 2, 1 1"},
       {"POLYGON ((0 0, 4 0, 0 4), (1 1, 2 1, 1 2))", "0 0, 4 0, 0 4, 0 0 | 1 1, 2 1, 1 2, 1 1"},
       {"MULTIPOINT (1 2, (3 4), EMPTY)", "1 2, 1 2 | 3 4, 3 4"},
       {"MULTILINESTRING (EMPTY, (0 0, 1 1), (2 2, 3 3))", "0 0, 1 1 | 2 2, 3 3"},
       {"MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), EMPTY)", "0 0, 1 0, 0 1, 0 0"},
       {"TIN Z (((0 0 1, 1 0 1, 0 1 1, 0 0 1)))", "0 0, 1 0, 0 1, 0 0"},
       {"GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION (POINT (1 2)))", "1 2, 1 2"},
       {"MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 1 0), (1 0, 0 1, 0 0))))",
        "0 0, 1 0, 0 1, 0 0"},
       {"LINESTRING ZM (0 1 2 NaN, 3 4 5 6) POINTM(7 8 9)", "0 1, 3 4 | 7 8, 7 8"},
       {"# two\rPOINT(1 2);\r\n-- more\nSRID=3857;POINT\n(\n3\t4 5\n)\n", "1 2, 1 2 | 3 4, 3 4"}});
}

TEST(Wkt, NamesThePlaceAndTheCause) {
  expect_errors(
      "in", {{"", "empty"},
             {"LINESTRING EMPTY", "empty"},
             {"LINESTRNG (0 0, 1 1)", ":1:1: expected a WKT geometry type"},
             {"POINT (1 2)\r\nLINESTRING (0 0, 1 x)", ":2:20: expected a number, but found 'x'"},
             {"POINT (1 2)\rPOINT (1 nan)", ":2:10: expected a finite number"},
             {"POINT (1e999 0)", ":1:8: expected a finite number"},
             {"POINT (1e301 0)", ":1:8: expected a finite number"},
             {"POINT (1 2, 3 4)", ":1:11: expected ')'"},
             {"POINT (1,5 2,5)", ":1:9: expected 2 numbers"},
             {"POINT (1.5.2 3)", "'1.5.2'"},
             {"POINT Z (1 2)", "expected 3 numbers"},
             {"LINESTRING (0 0, 1 1", ":1:21: expected ',' or ')', but the text ends"},
             {"LINESTRING (0 0, 1 1,)", ":1:22: expected a number"},
             {"LINESTRING (0 0, 1 1 2 2)", "after 2 numbers"},
             {"LINESTRING (0 0 1 1, 2 2)", "expected 4 numbers"},
             {"LINESTRING (0 0 1 1)", "comma"},
             {"MULTILINESTRING ((0 0, 1 1, (2 2, 3 3))", ":1:29: expected a number"},
             {"POLYGON (0 0, 1 1)", ":1:10: expected '('"},
             {"POINT (1 2))", ":1:12:"},
             {"CIRCULARSTRING (0 0, 1 1)", "odd number"},
             {"SRID=4326;POINT(1 2) SRID=3857;POINT(1 2)", "mixes two reference systems"},
             {repeat("GEOMETRYCOLLECTION(", 100'000), "nesting exceeds"}});
}

TEST(Wkt, WarnsOfWhatItChanges) {
  expect_warnings("in", {{"POINT Z (1 2 3)", "Z values"},
                         {"POINT (1 2 3)", "Z values"},
                         {"POINT M (1 2 3)", ""},
                         {"POLYGON ((0 0, 1 0, 0 1))", "was closed"},
                         {"POLYGON ((0 0, 1 0, 0 1, 0.0 0))", ""},
                         {"srid=4326;POINT (1 2)", "degrees"},
                         {"SRID=7844;POINT (1 2)", "degrees"},
                         {"SRID=4087;POINT (1 2)", ""},
                         {"SRID=0;POINT (1 2)", ""}});
  EXPECT_EQ(features("POINT (1 2)\r\n\r\nLINESTRING (0 0,\n1 1, 2 2)\nPOINT EMPTY\nPOINT (1 2)"),
            "line 1|line 3|line 3|line 6");
}

TEST(Wkt, LargeTextIsTheSameOnAnyNumberOfThreads) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> coordinate(-180, 180);
  std::vector<Segment> expected;
  std::string text = "MULTILINESTRING (";
  for (const int segments : {1, 30'000, 2, 900, 1, 1, 20'000}) {
    Point from{coordinate(random), coordinate(random)};
    text += fmt::format("({} {}", from.x, from.y);
    for (int i = 0; i < segments; ++i) {
      const Point to{coordinate(random), coordinate(random)};
      text += fmt::format(",\n{} {}", to.x, to.y);
      expected.push_back({from, to});
      from = to;
    }
    text += "),";
  }
  text.back() = ')';
  std::string damaged = text;
  damaged[text.find('\n', 400'000) + 1] = 'a';
  damaged[text.find('\n', 1'500'000) + 1] = 'b';
  for (const std::size_t threads : {1, 2, 5}) {
    EXPECT_TRUE(parse_shape(text, "in", {.threads = threads}).segments == expected);
    expect_errors("in", {{damaged, ":1: expected a number, but found 'a"}}, {.threads = threads});
  }
}

TEST(Wkt, ArcsStayWithinTheTolerance) {
  // Each lies on the circle of radius 5 around the origin; the figure is its length over 5.
  const double pi = std::acos(-1);
  for (const auto& [text, angle] : {std::pair{"CIRCULARSTRING (5 0, 3 4, -5 0)", pi},
                                    {"CIRCULARSTRING (5 0, 4 -3, 0 5)", 1.5 * pi},
                                    {"CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0))", 2 * pi}}) {
    const Shape shape = parse_shape(text, "in", {.tolerance = 1e-3});
    double length = 0;
    for (const auto& [from, to] : shape.segments) {
      EXPECT_NEAR(std::hypot(to.x, to.y), 5, 1e-12);
      EXPECT_NEAR(std::hypot(from.x + to.x, from.y + to.y) / 2, 5, 1e-3);
      length += std::hypot(to.x - from.x, to.y - from.y);
    }
    EXPECT_NEAR(length, 5 * angle, 0.01) << text;
    EXPECT_EQ(shape.tolerance, 1e-3);
  }
  EXPECT_EQ(outline("CIRCULARSTRING (0 0, 1 1, 3 3)"), "0 0, 1 1, 3 3");
}

const std::string one = "000000000000F03F";
const std::string two = "0000000000000040";
const std::string nan = "000000000000F87F";

TEST(Wkb, ReadsEachDialect) {
  const std::string point = "0101000000" + one + two;
  expect_outlines("in",
                  {{point, "1 2, 1 2"},
                   {"\\x" + point + "\r\n0x0101000000" + two + one + "\n", "1 2, 1 2 | 2 1, 2 1"},
                   {"00000000013ff00000000000004000000000000000", "1 2, 1 2"},
                   {"01B90B0000" + one + two + one + nan, "1 2, 1 2"},
                   {"01020000A0110F000002000000" + one + one + one + two + two + two, "1 1, 2 2"},
                   {"010700000002000000" + point + "0101000000" + nan + nan, "1 2, 1 2"},
                   {"\1\1\0\0\0\0\0\0\0\0\0\xF0\x3F\0\0\0\0\0\0\0\x40"sv, "1 2, 1 2"}});
  EXPECT_EQ(parse_shape("0101000020110F0000" + one + two).crs, "EPSG:3857");
  expect_warnings(
      "in", {{"01E9030000" + one + two + one, "Z values"}, {"01D1070000" + one + two + one, ""}});
}

TEST(Wkb, NamesThePlaceAndTheCause) {
  expect_errors("in.wkb", {{"0101000000" + one, ":1:27: the WKB ends too soon"},
                           {"0101000000" + one + two + "0", "hex digit"},
                           {"0101000000" + one + two + "00", "more data"},
                           {"0101000000" + one + nan, ":1:11: expected a finite number"},
                           {"0102000000FFFFFFFF" + one, "4294967295 items"},
                           {"\1\x63\0\0\0"sv, "byte 1: 99 is not a WKB geometry type"},
                           {repeat("010700000001000000", 100'000), "nesting exceeds"}});
}

TEST(GeoJson, ReadsEveryKindOfObject) {
  expect_outlines(
      "in",
      {{R"({"type":"Point","coordinates":[1,2,3]})", "1 2, 1 2"},
       {R"({"coordinates":[[1,2],[3,4]],"type":"MultiPoint"})", "1 2, 1 2 | 3 4, 3 4"},
       {R"({"type":"LineString","bbox":[0,0,1,1],"coordinates":[[1e0 , 2],[3,4]]})", "1 2, 3 4"},
       {R"({"type":"MultiLineString","coordinates":[[],[[1,2],[3,4]]]})", "1 2, 3 4"},
       {R"({"type":"MultiPolygon","coordinates":[[[[0,0],[1,0],[0,1]]]]})", "0 0, 1 0, 0 1, 0 0"},
       {R"({"features":[{"type":"Feature","geometry":null},
            {"properties":{"type":"]}\"","geometry":{"type":"Point","coordinates":[9,9]}},
             "geometry":{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[]},
             {"type":"Point","coordinates":[1,2]}]},"type":"Feature"}],"type":"FeatureCollection"})",
        "1 2, 1 2"},
       {"\x1E{\"type\":\"Point\",\"coordinates\":[1,2]}\n{\"type\":\"Point\",\"coordinates\":[3,4]"
        "}",
        "1 2, 1 2 | 3 4, 3 4"},
       {R"([{"type":"Point","coordinates":[1,2]}])", "1 2, 1 2"}});
}

TEST(GeoJson, NamesFeatures) {
  const auto feature = [](std::string_view members) {
    return fmt::format(
        R"({{"type":"Feature","geometry":{{"type":"Point","coordinates":[1,2]}}{}}})", members);
  };
  EXPECT_EQ(features(feature("") + feature(R"(,"id":7)") + feature(R"(,"id":"a\u001b")") +
                     feature(R"(,"properties":{"NAME":"K\u00f6ln","id":3})") +
                     feature(R"(,"properties":null)")),
            "feature 1|id 7|a |Köln (id 3)|feature 5");
}

TEST(GeoJson, IsInDegreesUnlessItSaysOrShowsOtherwise) {
  const auto point = [](int y, std::string_view crs) {
    return parse_shape(fmt::format(R"({{"type":"Point","coordinates":[1,{}],"crs":{}}})", y, crs));
  };
  const Shape degrees = point(2, "null");
  const Shape metres =
      point(2, R"({"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}})");
  EXPECT_TRUE(degrees.geographic);
  EXPECT_EQ(metres.crs, "EPSG:3857");
  EXPECT_EQ(point(200, "null").crs, "");
  EXPECT_EQ(point(2, R"({"type":"link","properties":{"href":"a.prj"}})").crs, "");
  EXPECT_THROW(require_same_crs(degrees, metres), InputError);
  EXPECT_NO_THROW(require_same_crs(
      degrees, point(2, R"({"properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}})")));
  expect_errors("in", {{"POINT (1 2)", "`input_crs`"}}, {.crs = "EPSG:3857"});
  EXPECT_TRUE(
      outline("POINT (1 2)", "in", {.crs = "mercator"}).starts_with("`crs`: 'mercator' is not"));
  EXPECT_THROW(require_same_crs(point(200, "null"), degrees), InputError);
  EXPECT_NO_THROW(require_same_crs(degrees, parse_shape("POINT (359 -90)")));
}

TEST(GeoJson, NamesThePlaceAndTheCause) {
  expect_errors(
      "in", {{R"({"type":"FeatureCollection","features":[]})", "empty"},
             {R"({"coordinates":[1,2]})", R"(:1:1: this object has no "type")"},
             {R"({"type":"Circle"})", ":1:9: the \"type\" 'Circle'"},
             {R"({"type":"Point"})", R"(has no "coordinates")"},
             {R"({"type":"Point","coordinates":[1,2],"coordinates":[3,4]})", "twice"},
             {"{\"type\":\"Point\",\n\"coordinates\":[1,null]}", ":2:18: expected a finite number"},
             {R"({"type":"Point","coordinates":[1,1e999]})", "expected a finite number"},
             {R"({"type":"Point","coordinates":[1]})", "this one has 1"},
             {R"({"type":"Point","coordinates":[1 2]})", "malformed"},
             {R"({"type":"Point","coordinates":[1,2,]})", ":1:36:"},
             {R"({"type":"Point","coordinates":[1,2})", ":1:35: expected ']'"},
             {R"({"type":"Point","coordinates":[1,2])", "the text ends"},
             {R"({"type":"Polygon","coordinates":[[1,2],[3,4]]})", "expected a position"},
             {"{\"type\":\"Point,\n\"coordinates\":[1,2]}", ":1:9: this string is not closed"},
             {"{\"a\":" + repeat("[", 100'000), "nesting exceeds"}});
}

std::string widen(std::string_view text, std::string_view before, std::string_view after) {
  std::string wide;
  for (const char c : text) wide.append(before).append(1, c).append(after);
  return wide;
}

TEST(Encodings, DoNotChangeTheShape) {
  for (const std::string text :
       {"LINESTRING (1 2,\n3 4)", "x,y\n1,2\n3,4\n",
        R"({"type":"LineString","coordinates":[[1,2],[3,4]]})",
        "<?xml version='1.0' encoding='UTF-16'?>\n<svg><path d='M1 2 3 4'/></svg>"}) {
    for (const std::string& content :
         {"\xEF\xBB\xBF" + text, "\xFF\xFE" + widen(text, "", "\0"sv),
          "\xFE\xFF" + widen(text, "\0"sv, ""), widen(text, "", "\0"sv), widen(text, "\0"sv, ""),
          std::string("\xFF\xFE\0\0"sv) + widen(text, "", "\0\0\0"sv), "\r\n" + text + "\r\n\x1A",
          "```text\n" + text + "\n```\n"}) {
      EXPECT_EQ(outline(content), "1 2, 3 4") << content;
    }
  }
}

TEST(Encodings, NamesBecomeUtf8) {
  EXPECT_EQ(outline("{\"type\":\"Point\",\"id\":\"\x95\\z\",\"coordinates\":[1,2]}"), "1 2, 1 2");
  EXPECT_EQ(features("id;x;y\nK\xF6ln \x80;1;2\n"), "Köln €");
  EXPECT_EQ(features("{\"type\":\"Point\",\"id\":\"K\xF6ln\",\"coordinates\":[1,2]}"), "Köln");
  EXPECT_EQ(
      features("<?xml version='1.0' encoding='windows-1251'?><svg><line id='\xC4\xEE\xED'/></svg>"),
      "Дон");
}

TEST(Formats, TheOptionOverridesContentAndExtension) {
  EXPECT_EQ(outline("POINT (1 2)", "in.json"), "1 2, 1 2");
  EXPECT_EQ(outline("1 2", "in.svg", {.format = "CSV"}), "1 2, 1 2");
  expect_errors("in", {{"1 2", "expected a WKT geometry type"}}, {.format = "wkt"});
  expect_errors("in", {{"1 2", "'doc' is unknown"}}, {.format = "doc"});
  expect_errors("in", {{"Dear reader", "not recognised"}});
}

}  // namespace
}  // namespace lockstep::testing
