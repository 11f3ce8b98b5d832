// Times, gaps, placeholders and open rings in files that only list vertices.
#include <lockstep/geometry/shape_parts.hpp>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

/// The three times rise, and the last two rows are swapped.
std::string swapped_track(std::string_view names, std::array<std::string_view, 3> times) {
  return fmt::format("{},x,y\n{},0,1\n{},4,5\n{},2,3\n", names, times[0], times[2], times[1]);
}

TEST(Times, OrderATrackHoweverTheyAreWritten) {
  for (const std::string& track :
       {swapped_track("timestamp", {"2023-12-31T23:59:59Z", "2024-01-01T00:00:00.25Z",
                                    "2024-01-01T00:00:00.5Z"}),
        swapped_track(
            "seen", {"2024-10-27 02:50+02:00", "2024-10-27 02:10+01:00", "2024-10-26 20:20-0500"}),
        swapped_track("time", {"20240301T090000", "20240301T090010", "20240301T090020"}),
        swapped_track("day", {"2024/2/28", "2024/2/29", "2024/3/1"}),
        swapped_track("date,time", {"2024-03-01,09:00", "2024-03-02,08:00", "2024-03-03,07:00"}),
        swapped_track("date,time", {"2024-03-01,1800", "2024-03-02,0000", "2024-03-02,0600"}),
        swapped_track("date,time", {"20240301,18:00", "20240302,12:00", "20240302,13:00"}),
        swapped_track("date,hour", {"2024-03-01,6", "2024-03-01,12", "2024-03-01,18"}),
        swapped_track("year,month,day,time",
                      {"2024,2,29,12:00", "2024,3,1,06:00", "2024,3,2,05:00"}),
        swapped_track("year,month,day,hour,minute",
                      {"2024,2,29,12,0", "2024,3,1,6,5", "2024,3,1,6,30"}),
        swapped_track("time", {"07:00", "08:00", "21:00"}),
        swapped_track("time",
                      {"2020-10-25 02:40 CEST", "2020-10-25 02:10 CET", "2020-10-25 02:20 CET"}),
        swapped_track("clock", {"11:59:00 PM", "12:01:00 AM", "1:00:00 AM"}),
        swapped_track("t", {"9", "10", "10.5"})}) {
    EXPECT_EQ(outline(track), "0 1, 4 5, 2 3") << track;
    expect_warnings("in", {{track, "the time goes back in row 4"}});
    EXPECT_EQ(outline(track, "in", {.rows = Rows::time}), "0 1, 2 3, 4 5") << track;
  }
  const std::string iso =
      swapped_track("at", {"2024-03-01 09:00", "2024-03-01 09:01", "2024-03-01 09:02"});
  EXPECT_EQ(outline(iso, "in", {.columns = "seq,x,y"}), "0 1, 2 3, 4 5");
  EXPECT_EQ(outline(iso.substr(7), "in", {.rows = Rows::time}), "0 1, 2 3, 4 5");
  const std::string unclear =
      swapped_track("time", {"1/2/2024 9:00", "1/2/2024 9:01", "1/2/2024 9:02"});
  expect_warnings("in", {{unclear, "write dates as 2024-12-31"}});
  expect_errors(
      "in",
      {{unclear, ":2:1: rows are sorted by"}, {"t,x,y\n1,0,1\n,2,3\n", ":3:1: rows are sorted by"}},
      {.rows = Rows::time});
}

TEST(Times, CountOnlyWithinALine) {
  const std::string_view array = "[[2,0,1],[1,2,3]]";
  EXPECT_NE(
      parse_shape(array, "in", {.columns = "t,x,y"}).warnings.at(0).find("goes back in row 2"),
      std::string::npos);
  expect_errors("in", {{array, "not those of an array"}}, {.columns = "t,x,y", .rows = Rows::time});
  expect_warnings("in", {{"id,t,x,y\na,5,0,1\na,5,2,3\nb,1,4,5\nb,2,6,7\n", ""},
                         {"time,x,y\n23:59,0,1\n00:01,2,3\n", ""},
                         {"time,x,y\n31.1.2024 23:59,0,1\n1.2.2024 00:01,2,3\n", ""},
                         {"time,x,y\n01:00,0,1\n20:00,2,3\n", ""},
                         {"date,time,x,y\n2020-01-01,1800,0,1\n2020-01-02,0000,2,3\n", ""},
                         {"seq,t,x,y\n1,5,0,1\n2,4,2,3\n", ""}});
  EXPECT_EQ(outline("id,t,x,y\na,2,2,3\na,3,2,4\nb,1,4,5\nb,2,6,7\na,1,0,1\n", "in",
                    {.rows = Rows::time}),
            "0 1, 2 3, 2 4 | 4 5, 6 7");
}

TEST(NestedLists, HaveLatitudeFirstIfTheirKeySaysSo) {
  EXPECT_EQ(outline(R"({"latlng":{"data":[[50,10],[51,11]]}})"), "10 50, 11 51");
  EXPECT_EQ(outline(R"({"lat_lon":[[50,10],[51,11]]})", "in", {.columns = "x,y"}), "50 10, 51 11");
}

TEST(Gaps, BreakALineOrAreBridged) {
  const std::string_view parts = "0 1, 2 3 | 4 5, 6 7";
  const std::string_view whole = "0 1, 2 3, 4 5, 6 7";
  for (const auto& [table, usual] : std::initializer_list<Case>{
           {"x,y\n0,1\n2,3\nNaN,NaN\n4,5\n6,7\n", parts},
           {"NA NA\n0 1\n2 3\nNA NA\n4 5\n6 7\nNA NA\n", parts},
           {"id,x,y\na,0,1\na,2,3\na,nan,nan\na,4,5\na,6,7\na,nan,nan\n", parts},
           {"x,y,seq\n6,7,5\nNA,NA,3\n0,1,1\n2,3,2\n4,5,4\n", parts},
           {"0,1\n2,3\n-9999,-9999\n4,5\n6,7\n", parts},
           {"0 1 5\n2 3 5\n999.0 999.0 999.0\n4 5 5\n6 7 5\n999.0 999.0 999.0\n", parts},
           {"t,x,y\n1,0,1\n2,2,3\n3,NA,NA\n4,4,5\n5,6,7\n", whole},
           {"n,x,y\n1,0,1\n2,2,3\n3,,\n4,4,5\n5,6,7\n", whole},
           {"lon,lat\n0,1\n2,3\n\n4,5\n6,7\n", whole},
           {"x,y\r\r\n0,1\r\r\n2,3\r\r\n\r\r\n4,5\r\r\n6,7\r\r\n", whole},
           {"0 1\n2 3\n# Second part\n4 5\n6 7\n", whole}}) {
    EXPECT_EQ(outline(table), usual) << table;
    EXPECT_EQ(std::ranges::count_if(parse_shape(table).warnings,
                                    [](auto& text) { return text.find("gaps=") != text.npos; }),
              1)
        << table;
    EXPECT_EQ(outline(table, "in", {.gaps = Gaps::split}), parts) << table;
    EXPECT_EQ(outline(table, "in", {.gaps = Gaps::join}), whole) << table;
  }
  EXPECT_EQ(features("id,x,y\na,NA,NA\na,0,1\na,2,3\nNA,NA,NA\nb,4,5\nb,6,7\n"), "a|b");
  expect_warnings("in", {{"id,x,y\na,0,1\na,2,3\n\nb,4,5\nb,6,7\n", ""}});
}

TEST(Placeholders, AreDroppedOnlyWhereTheyStandOut) {
  const std::string_view track =
      "id,lon,lat\na,0,0\na,9,47\na,9.5,47\nb,9,48\nb,0,0\nb,0,0\nb,9.5,48\nc,9,47.5\nc,0,0\n";
  EXPECT_EQ(outline(track), "9 47, 9.5 47 | 9 48, 9.5 48 | 9 47.5, 9 47.5");
  EXPECT_EQ(features(track), "a|b|c");
  EXPECT_EQ(parse_shape(track, "in", {.gaps = Gaps::keep}).segments.size(), 6U);
  EXPECT_EQ(outline("lon,lat\n-1,-1\n0,0\n1,1\n"), "-1 -1, 0 0, 1 1");
  EXPECT_EQ(outline("SRID=4326;LINESTRING (9 47, 0 0, 9.5 47)"), "9 47, 0 0, 9.5 47");
  EXPECT_EQ(outline("LINESTRING (1 2, 3 4, 999 999)"), "1 2, 3 4, 999 999");
  expect_warnings(
      "in",
      {{"0,0\n999,0\n999,999\n0,999\n0,0\n", ""},
       {"500,900\n501,900\n0,0\n502,900\n503,900\n", "(0, 0) is read as a vertex"},
       {"0,9\n9,9\n999,999\n2000,9\n2009,2000\n999,999\n", "(999, 999) is read as a vertex"}});
}

TEST(OpenOutlines, AreClosedOnRequest) {
  const std::string_view table =
      "polygon_id,x,y\na,0,0\na,4,0\na,4,3\nb,7,7\nb,8,8\nc,1,1\nc,2,1\nc,2,2\nc,1,1\nd,5,5\nd,6,"
      "5\nd,6,6\n";
  const ReadOptions close{.close = true};
  EXPECT_EQ(outline(table, "in", close),
            "0 0, 4 0, 4 3, 0 0 | 7 7, 8 8 | 1 1, 2 1, 2 2, 1 1 | 5 5, 6 5, 6 6, 5 5");
  const Shape shape = parse_shape(table, "in", close);
  std::vector<std::size_t> sizes;
  for (const Feature& feature : features_of(shape)) sizes.push_back(feature.segments.size());
  EXPECT_EQ(sizes, (std::vector<std::size_t>{3, 1, 3, 3}));
  EXPECT_TRUE(shape.warnings.empty());
  EXPECT_EQ(outline("LINESTRING (0 0, 4 0, 4 3)", "in", close), "0 0, 4 0, 4 3, 0 0");
  EXPECT_EQ(outline("[[[[0,0]],[[4,0]],[[4,3]]],[[[7,7]],[[8,8]]]]", "in", close),
            "0 0, 4 0, 4 3, 0 0 | 7 7, 8 8");
  expect_warnings("in", {{table, "`close`"},
                         {"0 0\n4 0\n4 3\n0 3\n", "`close`"},
                         {"t,x,y\n1,0,0\n2,4,0\n3,4,3\n4,0,3\n", ""},
                         {"0 0\n4 0\n4 3\n8 3\n", ""},
                         {"LINESTRING (0 0, 4 0, 4 3, 0 3)", ""}});
}

}  // namespace
}  // namespace lockstep::testing
