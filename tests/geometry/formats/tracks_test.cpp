// KML, GPX, TopoJSON and encoded polylines, and the longitudes that they share.
#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

std::string placemark(std::string_view geometry) {
  return fmt::format("<kml><Placemark>{}</Placemark></kml>", geometry);
}

std::string kml_line(std::string_view coordinates) {
  return fmt::format("<LineString><coordinates>{}</coordinates></LineString>", coordinates);
}

bool warns(const Shape& shape, std::string_view text) {
  return std::ranges::any_of(shape.warnings,
                             [&](auto& each) { return each.find(text) != each.npos; });
}

TEST(Kml, ReadsEveryGeometry) {
  for (const std::string& geometry :
       {kml_line("1,2 3,4"), kml_line("\n1,2,0\n\t3,4,9\n"), kml_line("1, 2, 0 3, 4, 0"),
        kml_line("1,2,0,3,4,0"), kml_line("1,2, 3,4"),
        "<LookAt><longitude>9</longitude></LookAt><MultiGeometry>" + kml_line("1,2 3,4") +
            "</MultiGeometry>",
        std::string(
            "<gx:Track><gx:coord/><gx:coord>1 2 0</gx:coord><gx:coord>3 4</gx:coord></gx:Track>"),
        std::string(
            "<MultiTrack><Track><coord>1 2 0</coord><coord>3 4 0</coord></Track></MultiTrack>")}) {
    EXPECT_EQ(outline(placemark(geometry)), "1 2, 3 4") << geometry;
  }
  EXPECT_EQ(outline(placemark("<LinearRing><coordinates>1,1 2,1 2,2</coordinates></LinearRing>")),
            "1 1, 2 1, 2 2, 1 1");
  EXPECT_EQ(features(placemark(kml_line("1,2 3,4") + "<name><![CDATA[A & B]]></name>")), "A & B");
  expect_errors("in", {{placemark(kml_line("1,2 3")), ":1:29: expected ',' and a latitude"},
                       {placemark(kml_line("1,n/a")), "expected a latitude"},
                       {placemark(kml_line("1,95")), "within ±90"},
                       {"<kml><Placemark>", "the XML is refused"}});
}

TEST(Kml, TakesAFolderWithAllThatItContains) {
  const std::string text =
      "<kml><Document><Folder><name>roads</name><Placemark>" + kml_line("0,0 1,0") +
      "</Placemark><Folder><name>minor</name><Placemark>" + kml_line("0,5 1,5") +
      "</Placemark></Folder></Folder><Placemark>" + kml_line("0,9 1,9") +
      "</Placemark><NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Document></kml>";
  EXPECT_EQ(outline(text, "in", {.layer = "roads"}), "0 0, 1 0 | 0 5, 1 5");
  EXPECT_EQ(outline(text, "in", {.layer = "minor"}), "0 5, 1 5");
  EXPECT_TRUE(warns(parse_shape(text), "the network link to 'more.kml' is not followed"));
  expect_errors("in", {{text, "the layers are: in, minor, roads"}}, {.layer = "rails"});
}

TEST(Gpx, ReadsWaypointsRoutesAndTracks) {
  const std::string text =
      "<gpx><metadata><bounds minlat='0'/></metadata><wpt lat='2' lon='1'><name>Inn</name></wpt>"
      "<rte><rtept lat='4' lon='3'/><rtept lat='6' "
      "lon='5'><name>Gate</name></rtept></rte><trk><trkseg>"
      "<trkpt lat='0' lon='7'/><trkpt lat='0' lon='8'/></trkseg><trkseg><trkpt lat='0' lon='9'/>"
      "</trkseg><name>Walk</name></trk></gpx>";
  EXPECT_EQ(outline(text), "1 2, 1 2 | 3 4, 5 6 | 7 0, 8 0 | 9 0, 9 0");
  EXPECT_TRUE(warns(parse_shape("<gpx><rte><rtept lat='1' lon='1'><gpxx:rpt/></rtept></rte></gpx>"),
                    "Garmin"));
  EXPECT_EQ(features(text), "Inn|line 1|Walk|Walk");
  EXPECT_EQ(outline(text, "in", {.layer = "routes"}), "3 4, 5 6");
  EXPECT_EQ(outline(text, "in", {.layer = "route_points"}), "3 4, 3 4 | 5 6, 5 6");
  expect_errors(
      "in", {{"<gpx>\n<wpt lat='n/a' lon='1'/></gpx>", ":2:1: lat is 'n/a', which is not a number"},
             {"<gpx><wpt lat='1,5' lon='1'/></gpx>", "'1,5'"},
             {"<gpx><wpt lat='1'/></gpx>", "lon is missing"}});
}

TEST(Gpx, SkipsMissedFixesAndMindsTheTime) {
  const auto track = [](std::string_view middle) {
    return fmt::format(
        "<gpx><trk><trkseg><trkpt lat='47' lon='9'><time>2024-03-01T09:00:00Z</time></trkpt>{}"
        "<trkpt lat='47' lon='9.5'><time>2024-03-01T09:01:00Z</time></trkpt></trkseg></trk></gpx>",
        middle);
  };
  for (const char* missed : {"<trkpt lat='' lon=''/>", "<trkpt/>", "<trkpt lat='NaN' lon='NaN'/>",
                             "<trkpt lat='0' lon='0.0'/>"}) {
    EXPECT_EQ(outline(track(missed)), "9 47, 9.5 47") << missed;
    EXPECT_TRUE(warns(parse_shape(track(missed)), "missing")) << missed;
    EXPECT_EQ(outline(track(missed), "in", {.gaps = Gaps::split}), "9 47, 9 47 | 9.5 47, 9.5 47");
  }
  const std::string late =
      track("<trkpt lat='48' lon='9'><time>2024-03-01T09:02:00Z</time></trkpt>");
  EXPECT_TRUE(warns(parse_shape(late), "the time goes back"));
  EXPECT_EQ(outline(late, "in", {.rows = Rows::time}), "9 47, 9.5 47, 9 48");
}

std::string topology(std::string_view objects, std::string_view more = "") {
  return fmt::format(
      R"({{"objects":{{{}}},"arcs":[[[0,0],[2,0]],[[0,5],[1,1]]],{}"type":"Topology"}})", objects,
      more);
}

TEST(TopoJson, ReadsNestedCollectionsAndChecksItsArcs) {
  const std::string nested = R"("a":{"type":"GeometryCollection","geometries":[{"type":null},
      {"type":"Polygon","arcs":[[0,-1]],"id":"x"},{"type":"GeometryCollection","geometries":[
      {"arcs":[1],"type":"LineString"},{"type":"Point","coordinates":[3,3]}]}]})";
  EXPECT_EQ(outline(topology(nested)), "0 0, 2 0, 0 0 | 0 5, 1 1 | 3 3, 3 3");
  EXPECT_EQ(features(topology(nested)), "x|x|feature 2|feature 3");
  EXPECT_EQ(outline(topology(nested, R"("transform":{"scale":[2,1],"translate":[10,0]},)")),
            "10 0, 14 0, 10 0 | 10 5, 12 6 | 16 3, 16 3");
  const std::string two = topology(nested + R"(,"b":{"type":"LineString","arcs":[-2.0]})");
  EXPECT_EQ(outline(two, "in", {.layer = "b"}), "1 1, 0 5");
  expect_errors("in",
                {{two, "`layer`: a, TopoJSON"},
                 {topology(R"("a":{"type":"LineString","arcs":[2]})"), ":1:46: there is no arc 2"},
                 {topology(R"("a":{"type":"LineString","arcs":[-3]})"), "no arc 2"},
                 {topology(R"("a":{"type":"LineString","arcs":[0.5]})"), "the number of an arc"}});
}

TEST(TopoJson, GivesASharedArcToEachGeometryUpToALimit) {
  EXPECT_EQ(features(topology(R"("a":{"type":"GeometryCollection","geometries":[
      {"type":"LineString","arcs":[0],"id":"x"},{"type":"LineString","arcs":[-1],"id":"y"}]})")),
            "x|y");
  const std::string bomb = R"({"type":"Topology","objects":{"a":{"type":"LineString","arcs":[0)" +
                           repeat(",0", 9999) + R"(]}},"arcs":[[[0,0])" + repeat(",[1,1]", 9999) +
                           "]]}";
  expect_errors("in", {{bomb, "shared arcs expand beyond"}});
}

TEST(EncodedPolyline, ReadsOneALine) {
  const ReadOptions five{.format = "polyline"};
  EXPECT_EQ(outline("_p~iF~ps|U_ulLnnqC\n\n\"\\\\?\"", "in", five),
            "-120.2 38.5, -120.95 40.7 | 0 -0.00015, 0 -0.00015");
  EXPECT_EQ(outline("_p~iF~ps|U", "in", {.format = "polyline6"}), "-12.02 3.85, -12.02 3.85");
  expect_errors("in",
                {{"_p~iF~ps|", ":1:10: the polyline is cut off"},
                 {"_p~iF 1", "a character from"},
                 {"_izlhA~rlgdF", "format=\"polyline6\""},
                 {"~~~~~~~~~", "too long"}},
                five);
}

TEST(Longitudes, AreCutAtTheEdgeOfTheMap) {
  expect_outlines("in", {{"SRID=4326;LINESTRING (179 0, -179 2, -178 2)",
                          "179 0, 180 1 | -180 1, -179 2, -178 2"},
                         {"SRID=4326;LINESTRING (1 0, 359 2)", "1 0, 0 1 | 360 1, 359 2"},
                         {"SRID=4326;LINESTRING (-180 0, 180 0)", "-180 0, 180 0"},
                         {"LINESTRING (179 0, -179 2)", "179 0, -179 2"}});
  EXPECT_EQ(features("id,lon,lat\na,179,0\na,-179,0\nb,0,0\n"), "a|a|b");
  EXPECT_TRUE(
      warns(parse_shape("SRID=4326;LINESTRING (-100 0, 100 0)"), "not crossing the antimeridian"));
  EXPECT_TRUE(warns(parse_shape("SRID=4807;POINT (0 95)"), "in grads"));
}

TEST(CompoundSystems, CountByTheirHorizontalPart) {
  for (const char* name :
       {"urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837", "EPSG:25832+7837",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/"
        "EPSG/0/25832&2=http://www.opengis.net/def/crs/EPSG/0/7837"}) {
    const auto text =
        fmt::format(R"({{"type":"Point","coordinates":[1,2],"crs":{{"name":"{}"}}}})", name);
    EXPECT_EQ(parse_shape(text).crs, "EPSG:25832");
  }
}

}  // namespace
}  // namespace lockstep::testing
