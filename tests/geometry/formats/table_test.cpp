#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

void expect_all(std::string_view expected, std::initializer_list<std::string_view> tables) {
  for (const std::string_view table : tables) {
    EXPECT_EQ(outline(table, "in.csv"), expected) << table;
    EXPECT_EQ(outline(table, "in"), expected) << table;
  }
}

TEST(Table, ReadsAPolylineHoweverItIsSaved) {
  expect_all("1.5 -2, 1300.25 4",
             {"1.5,-2\n1300.25,4",
              "x,y\r\n1.5,-2\r\n\r\n1300.25,4\r\n,\r\n",
              "Y \t X\r-2\t1.5\r4\t1.30025e3\r",
              "  1.5   -2\n1300.25\t4\n",
              "# x and y of a line\n# y x\n-2 1.5\n4 1300.25\n",
              "x;y\n1,5;-2\n1300,25;4\n",
              "1,5;−2\n1.300,25;4\n",
              "1,5\t-2\n1 300,25\t4\n",
              "1,5 -2,0\n1300,25 4,0\n",
              "x,y\n\"1,5\",-2\n\"1300,25\",4\n",
              "\"x\", \"y\"\n\"1.5\", \"-2\"\n\"1,300.25\", \"4\"\n",
              "sep=;\nx;y;\n1.5;-2;\n1300.25;4;\n",
              ("Survey of 2024, part 2\n\nExported,2024,12\nEasting (m),Northing "
               "(m)\nm,m\n1.5,-2\n1300.25,4\n"),
              "x,y\n-,-\n1.5,-2\n1300.25,4\n",
              "x,y,note\n1.5,-2,\1\n1300.25,4,\n",
              "Coast\n1.5,-2\n1300.25,4\n",
              "a,b\n1.5,-2\n1300.25,4\n",
              "note,POINT_Y,POINT_X\n\"two\nlines, \"\"quoted\"\"\",-2,1.5\n5\" pipe,4,1300.25\n",
              "note,x,y\n\"stray,1.5,-2\n\"stray,1300.25,4\n",
              "\"\",\"x\",\"y\"\n\"1\",1.5,-2\n\"2\",1300.25,4\n",
              "point_id,x,y,z\n1,1.5,-2,9\n2,1300.25,4,9\nTotal,1301.75,2,18\n",
              "1.5 -2 7.5\n1300.25 4 8.5\n",
              "| x | y |\n|---|---|\n| 1.5 | -2 |\n| 1300.25 | 4 |\n"});
}

TEST(Table, BreaksPolylines) {
  expect_all("0 1, 2 3 | 4 5, 6 7",
             {"id,x,y\na,0,1\na,2,3\nb,4,5\nb,6,7\n", "x,y,Line No\n0,1,1\n2,3,\n4,5,2\n6,7,\n",
              "a,0,1\na,2,3\nb,4,5\nb,6,7\n",
              "id,x,y,by\nsum,0,1,me\nsum,2,3,me\nmean,4,5,me\nmean,6,7,me\n",
              "0,1,a\n2,3,a\n4,5,b\n6,7,b\n", "1 0 1\n1 2 3\n2 4 5\n2 6 7\n",
              "id,x,y\n#1,0,1\n#1,2,3\n#2,4,5\n#2,6,7\n",
              "fid,shape_id,x,y\n1,a,0,1\n2,a,2,3\n3,b,4,5\n4,b,6,7\n",
              "id,part,x,y\n1,1,0,1\n1,1,2,3\n1,2,4,5\n1,2,6,7\n",
              "name,x,y\na,0,1\na,2,3\nb,4,5\nb,6,7\n",
              "# GMT\n> first, 1 2\n0\t1\n2\t3\n>\n4\t5\n6\t7\n"});
}

TEST(Table, JoinsVerticesInTheOrderThatAColumnGives) {
  expect_all("0 1, 2 3, 4 5 | 6 7, 8 9",
             {"shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nA,1,0,1\nA,5,4,10\nA,3,2,2\nB,"
              "9,8,2\nB,7,6,1\n",
              "id,x,y,vertex_index\na,4,5,2\nb,6,7,0\na,0,1,0\nb,8,9,1\na,2,3,1\n",
              "vertex_index,vertex_part,x,y\n0,0,0,1\n1,0,2,3\n2,0,4,5\n3,1,6,7\n4,1,8,9\n",
              "x,y,order\n2,3,2\n0,1,1\n4,5,3\n>\n6,7,1\n8,9,2\n"});
  EXPECT_EQ(outline("x,y,seq\n0,1,1\n2,3,2\n4,5,1\n"), "0 1, 2 3, 4 5");
  EXPECT_EQ(outline("id,x,y,seq\na,0,1,1\nb,2,3,1\na,4,5,1\n"), "0 1, 0 1 | 4 5, 4 5 | 2 3, 2 3");
  EXPECT_EQ(outline("x,y,seq\n0,1,2\n2,3,1\n", "in", {.columns = "x,y,-"}), "0 1, 2 3");
  EXPECT_EQ(features("x,y,seq\n0,1,3\n2,3,1\n4,5,2\n"), "row 3|row 4");
  expect_warnings("in.csv", {{"x,y,seq\n0,1,1\n2,3,5\n", ""},
                             {"x,y,seq\n0,1,2\n2,3,1\n", "in the order of column 3"},
                             {"x,y,seq\n0,1,1\n2,3,2\n4,5,1\n", "repeats or lacks"},
                             {"x,y,seq\n0,1,1\n2,3,\n", "repeats or lacks"}});
}

TEST(Table, KeepsRowsWithAnIdOfTheirOwnApart) {
  expect_all("0 1, 0 1 | 2 3, 2 3 | 4 5, 4 5",
             {"stop_id,x,y,zone_id\nA,0,1,\nB,2,3,\nC,4,5,\n",
              "stop_id,x,y,zone_id\nA,0,1,7\nB,2,3,7\nC,4,5,7\n",
              "id,x,y,level_id\n1,0,1,7\n2,2,3,\n3,4,5,8\n",
              "stop_id,stop_name,x,y\nA,Quay,0,1\nB,Quay,2,3\nC,Mill,4,5\n"});
  EXPECT_EQ(outline("x,y\n0,1\n2,3\n", "in", {.rows = Rows::points}), "0 1, 0 1 | 2 3, 2 3");
  EXPECT_EQ(outline("x,y,zone_id\n0,1,\n2,3,\n"), "0 1, 2 3");
  expect_warnings("in.csv", {{"id,trip_id,x,y\n1,a,0,1\n2,a,2,3\n", "by the column 'trip_id'"},
                             {"zone_id,x,y\na,0,1\na,2,3\n", "rows=\"points\""}});
}

TEST(Table, JoinsTracksWhoseRowsAlternateAndSplitsExportsOfVertices) {
  expect_all("0 1, 2 3 | 4 5, 6 7",
             {"id,x,y\na,0,1\nb,4,5\na,2,3\nb,6,7\n",
              "fid,vehicle_id,x,y\n1,a,0,1\n2,b,4,5\n3,a,2,3\n4,b,6,7\n",
              "vertex_index,vertex_part,x,y\n0,0,0,1\n1,0,2,3\n0,0,4,5\n1,0,6,7\n",
              "vertex_index,x,y\n0,0,1\n1,2,3\n0,4,5\n1,6,7\n",
              "\"\",X,Y,L1\n1,0,1,1\n2,2,3,1\n3,4,5,2\n4,6,7,2\n",
              "X,Y,L1,L2\n0,1,1,1\n2,3,1,1\n4,5,1,2\n6,7,1,2\n"});
  const std::string_view log = "id,x,y\na,0,1\nb,4,5\na,2,3\nb,6,7\n";
  EXPECT_EQ(parse_shape(log, "in", {.rows = Rows::runs}).segments.size(), 4U);
  expect_warnings("in.csv",
                  {{log, "rows=\"runs\""},
                   {"id,x,y\na,0,1\na,0,2\nb,1,1\nb,1,2\na,2,1\na,2,2\n", "row 6 recurs"}});
}

TEST(Table, TakesSignsFromHemispheres) {
  expect_all("-3.5 40, 3.5 -41", {"LATITUDE,N/S,LONGITUDE,E/W\n40,N,3.5,W\n41,S,3.5,E\n",
                                  "lat,lon,lat_dir,lon_dir\n40,3.5,n,w\n-41,3.5,s,e\n",
                                  "NS,EW,lat,lon\nNorth,West,40,3.5\nSouth,East,41,3.5\n"});
  EXPECT_EQ(outline("40,N,3.5,W\n41,S,3.5,E\n", "in", {.columns = "lat,-,lon,-"}),
            "-3.5 40, 3.5 -41");
  EXPECT_EQ(outline("lon,lat,size\n1,2,S\n3,4,S\n"), "1 2, 3 4");
  expect_errors("in", {{"lat,ns,lon,ew\n4807.038,N,1131.0,E\n", "degrees and minutes"},
                       {"lat,ns,lon,ew\n-4,N,1,E\n", "'N' is not the hemisphere of -4"}});
}

TEST(Table, TellsVerticesFromWhatStandsAroundThem) {
  expect_all("110.5 20, 120 20, 130 25",
             {"0,1\n110.5,20\n120,20\n130,25\n", ",0,1\n0,110.5,20\n1,120,20\n2,130,25\n",
              "110.5 20\n120 20\n130 25\n\nDrawn in 1998 for a glider\n12 more words\n",
              "x,y\n110.5,20\n120,20\n130,25\nSource: survey\n",
              "x y\n110.5 20\n120 20 kink\n130 25 # the tail\n"});
  EXPECT_EQ(outline("0,1\n0.1,0.99\n0.2,0.98\n"), "0 1, 0.1 0.99, 0.2 0.98");
  EXPECT_EQ(outline("0,1\n1,1\n2,1\n", "in", {.skip_rows = 1}), "1 1, 2 1");
  EXPECT_EQ(outline("0,1\n90,1\n91,1\n", "in", {.skip_rows = 0}), "0 1, 90 1, 91 1");
  EXPECT_EQ(outline("FOIL\n3. 2.\n\n0 0\n.5 .1\n1 0\n\n0 0\n1 -.1\n"),
            "0 0, 0.5 0.1, 1 0 | 0 0, 1 -0.1");
  EXPECT_EQ(outline("L001\n3 2\n41 72\n42 72\n999.999 999.999\n"), "41 72, 42 72");
  EXPECT_EQ(outline("L001\n2 3\n41 72 9\n40 72 6\n"), "41 72, 40 72");
  EXPECT_EQ(outline("2 2\n3 3\n4 4\n5 5\n6 6\n"), "2 2, 3 3, 4 4, 5 5, 6 6");
  for (const std::string rows : {"40,116,0,150,39800.25,2008-12-18,06:00:00\n",
                                 "40,116,0,1,3.5,a,b\n40,116,0,1,3.5,a,b\n"}) {
    EXPECT_EQ(outline("Track\nWGS 84\nReserved 3\n0,2,255,Walk,0,0,2,255\n0\n" + rows, "in.plt",
                      {.columns = "lat,lon"}),
              "116 40, 116 40");
  }
  expect_errors("in", {{"x,y\n1,2\nno fix,none\n3,4\n", ":3:1:"}});
  expect_warnings("in.csv", {{"1 2 3 4\n5 6 7 8\n", "a segment in each row"},
                             {"0,1\n1,1\n2,1\n", "skip_rows=1"},
                             {"1 2\n3 4\nThe end\n", "skipped as a remark"}});
}

TEST(Table, ReadsWhatDataFramesAndLoggersWrite) {
  expect_all("0 1, 2 3 | 4 5, 6 7",
             {",x,y\n0,0,1\n0,2,3\n1,4,5\n1,6,7\n", ",,x,y\n0,0,0,1\n0,1,2,3\n1,0,4,5\n1,1,6,7\n",
              "X,Y,fid,vertex_ind,vertex_par\n0,1,1,0,0\n2,3,1,1,0\n4,5,1,2,1\n6,7,1,3,1\n",
              "\"X\" \"Y\" \"L1\"\n\"1\" 0 1 1\n\"2\" 2 3 1\n\"3\" 4 5 2\n\"4\" 6 7 2\n",
              "OBJECTID,ORIG_FID,POINT_X,POINT_Y\n1,0,0,1\n2,0,2,3\n3,1,4,5\n4,1,6,7\n",
              "MMSI,LAT,LON,VesselName\n7,1,0,A\n8,5,4,B\n7,3,2,A\n8,7,6,B\n",
              ("OziExplorer Track Point File Version 2.1\nWGS 84\nAltitude is in Feet\nReserved 3\n"
               "0,2,255,Walk,0,0,2,8421376\n4\n1,0,1,9,1.5,,\n3,2,0,9,1.5,,\n5,4,1,9,1.5,,\n7,6,0,"
               "9,1.5,,\n")});
  expect_all("-3.5 40.5, 3.5 -41.5",
             {"LATITUDE N/S,LONGITUDE E/W\n40.5N,003.5W\n41.5S,003.5E\n",
              "n,location-long,location-lat\n1,-3.5,40.5\n2,,\n3,3.5,-41.5\n"});
  expect_warnings("in.csv", {{"x,y\n0,0\n,\n2,2\n", "do not break"},
                             {",x,y\n0,0,1\n1,2,3\n0,4,5\n", "all rows form one polyline"},
                             {",x,y\n0,0,1\n1,2,3\n", ""}});
}

TEST(Table, TakesOnlyAMarkForABreak) {
  expect_all(
      "0 1, 2 3 | 4 5, 6 7",
      {"class,id,x,y\n<5,1,0,1\n<5,1,2,3\n>5,2,4,5\n>5,2,6,7\n", ">5,0,1\n>5,2,3\n>9,4,5\n>9,6,7\n",
       "age id x y\n>5 1 0 1\n>5 1 2 3\n>5 2 4 5\n>5 2 6 7\n",
       "age,wkt\n> 5,\"LINESTRING (0 1, 2 3)\"\n>9,\"LINESTRING (4 5, 6 7)\"\n",
       ">a,8,9\n0,1\n2,3\n>b,8,9\n4,5\n6,7\n", "> 8 9\n0 1 5\n2 3 5\n> 8 9\n4 5 5\n6 7 5\n"});
}

TEST(Table, GroupsTheEventsOfALogByWhatMoves) {
  expect_all("0 1, 2 3 | 4 5, 6 7",
             {"event-id,x,y,individual-local-identifier\n1,0,1,A\n2,2,3,A\n3,4,5,B\n4,6,7,B\n",
              "event_id,t,x,y,vessel_name\n1,1,0,1,A\n2,2,2,3,A\n3,1,4,5,B\n4,2,6,7,B\n",
              "id,time,x,y,animal\n1,5,0,1,A\n2,5,4,5,B\n3,6,2,3,A\n4,6,6,7,B\n"});
  EXPECT_EQ(outline("event_id,t,x,y,street,zone_id\n1,1,0,1,A,7\n2,2,2,3,A,7\n"),
            "0 1, 0 1 | 2 3, 2 3");
  expect_warnings("in", {{"latitudeE7,longitudeE7\n470000000,90000000\n", "cannot be degrees"}});
}

TEST(Table, TakesNamesThatLookAlikeForOne) {
  expect_all("0 1, 2 3, 4 5 | 6 7, 8 9",
             {"name,x,y\nA B,0,1\nA\u00A0B,2,3\nA B\u202F,4,5\nC,6,7\nC\u200B,8,9\n",
              "id,x,y\nK\u00F6ln,0,1\nKo\u0308ln,2,3\nK\u00F6ln,4,5\nKoln,6,7\nKoln,8,9\n",
              "id,x,y\n\uD55C,0,1\nb,6,7\n\u1112\u1161\u11AB,2,3\nb,8,9\n\uD55C,4,5\n"});
  EXPECT_EQ(parse_shape("k,wkt\nKo\u0308ln\u00A01,POINT (1 2)\n", "in", {.name_field = "k"})
                .feature_of(0),
            "K\u00F6ln 1");
}

TEST(Table, ReadsPoses) {
  expect_all("0 1, 2 3",
             {"# timestamp tx ty tz qx qy qz qw\n1.1 0 1 5 0 0 0 1\n1.2 2 3 5 0.5 0.5 0.5 0.5\n",
              "stamp,tx,ty,tz,qx,qy,qz,qw\n1,0,1,5,0,0,0,1\n2,2,3,5,0,0,0,1\n"});
  expect_errors("in", {{"1 2 3 4 5 6 7 8\n", "which of the 8 numbers"}});
}

TEST(Table, SkipsOnlyUnitsSilently) {
  expect_warnings("in.csv", {{"x,y\nO,O\n5,0\n10,0\n", "row 2 is skipped"},
                             {"x,y\nm,m\nO,O\n5,0\n", "row 3 is skipped"},
                             {"id,wkt\na,nothing\nb,POINT (1 2)\n", "row 2 is skipped"},
                             {"x,y\n[m],(ft)\n5,0\n", ""}});
  EXPECT_EQ(parse_shape("x,y\nO,O\n5,0\n", "in", {.columns = "y,x"}).warnings.size(), 1U);
}

TEST(Table, ReadsSegmentsAndGeometries) {
  expect_all("0 1, 2 3 | 4 5, 6 7",
             {"0,1,2,3\n4,5,6,7\n", "x1,y1,x2,y2\n0,1,2,3\n4,5,6,7\n",
              "x0 x1 y0 y1\n0 2 1 3\n4 6 5 7\n", "endY;endX;startY;startX\n3;2;1;0\n7;6;5;4\n",
              "x,y,xend,yend\n0,1,2,3\n4,5,6,7\n", "1,0,1,2,3\n2,4,5,6,7\n",
              "WKT,name\n\"LINESTRING (0 1,2 3)\",a\n,b\n\"LINESTRING (4 5,\n6 7)\",c\n",
              "id,kind,shape\n1,Point,LINESTRING (0 1, 2 3)\n2,Point (x),LINESTRING (4 5, 6 7)\n",
              "LINESTRING (0 1, 2 3)\ta\nLINESTRING (4 5, 6 7)\tb\n",
              "\"MULTILINESTRING ((0 1, 2 3), (4 5, 6 7))\"\n",
              (" id | st_asewkt\n----+------\n  1 | SRID=3857;LINESTRING(0 1,2 3)\n  2 | "
               "SRID=3857;LINESTRING(4 5,6 7)\n(2 rows)\n")});
  expect_outlines("in.wkb",
                  {{"id,geom\n1,0101000000000000000000F03F0000000000000040\n", "1 2, 1 2"}});
}

TEST(Table, RefusesWhatItCouldMisread) {
  expect_errors("in.csv",
                {{"x,y\n", "empty"},
                 {"x,y\n1,2\n3,n/a\n",
                  ":3:3: expected a finite number within ±1e300 in column 2, but found 'n/a'"},
                 {"x,y\n1,NaN\n3,4\n", ":2:3:"},
                 {"x,y\nNA,2\n3,4\n", ":2:1:"},
                 {"x,y\n#DIV/0!,2\n3,4\n", ":2:1:"},
                 {"x,y\n1,\n3,4\n", "it is empty"},
                 {"1,\n3,4\n5,6\n", ":1:3:"},
                 {"１,2\n3,4\n5,6\n", ":1:1:"},
                 {"x,y\n1,Köln\u00A0\n", "'Köln\\xC2\\xA0'"},
                 {"about 1,2\n3,4\n5,6\n", ":1:1:"},
                 {"1,2\n3,4\n5,6,7,8\n", ":3:5: this row has 4 cells"},
                 {"x,y\n1,5,2,5\n", "do its numbers contain commas?"},
                 {"x;y\n1,5;2\n2.5;3\n", ":3:1: expected a number with a decimal comma"},
                 {"x,y\n\"1,300\",2\n", "decimal_mark="},
                 {"id,x\n1,2\n1,3\n", "the header 'id,x' has neither"},
                 {"x1,y1,x2\n1,2,3\n", "has neither"},
                 {"1,5,6\n2,7,8\n3,9,9\n", "columns="},
                 {"wkt\n\"LINESTRNG (0 0, 1 1)\"\n\"POINT (1 2)\"\n", ":2:2: expected a WKT"},
                 {"id,wkt\n1,\"POINT (1 2)\"\n2,\"LINESTRING (0 0, 1\"\n", ":3:22:"},
                 {"1,2" + repeat(",", 30'000), "limit of 20000 cells"}});
}

TEST(Table, OptionsSettleWhatIsAmbiguous) {
  EXPECT_EQ(outline("1,5,6\n2,7,8\n", "in", {.columns = "-,y,x"}), "6 5, 8 7");
  EXPECT_EQ(outline("x,y\n5,6\n7,8\n", "in", {.columns = "y,x"}), "6 5, 8 7");
  EXPECT_EQ(outline("\"1,300\",2", "in", {.decimal_mark = DecimalMark::point}), "1300 2, 1300 2");
  EXPECT_EQ(outline("\"1,300\",2", "in", {.decimal_mark = DecimalMark::comma}), "1.3 2, 1.3 2");
}

TEST(Table, WarnsOfEachGuess) {
  expect_warnings("in.csv",
                  {{"Title\nx,y\n1,2\n\n3,4\n\n5,6\n", ""},
                   {"1,300;2\n", ""},
                   {"1.300,2\n", ""},
                   {"1.300;2\n", "decimal_mark=\"comma\""},
                   {"1,2 3,4\n", "not as x,y"},
                   {"x,y,elevation\n1,2,3\n", "Z values"},
                   {"lat,lon\n1,2\n", "degrees"},
                   {"x,y,lon,lat\n1,2,3,4\n", "'x' and 'y' are read"},
                   {"id,x,y\n1,1,2\n2,3,4\n", "each is a point; to join them, give `columns`"},
                   {"river,x,y\na,1,2\nb,3,4\n", "'river'"},
                   {"a,b\n1,2\n", "read as x,y"},
                   {"Survey 2024 03\n1 2\n3 4\n", "row 1 is skipped"},
                   {"1 2\n\n3 4\n", "do not break"},
                   {"id,wkt\n1,\n2,POINT (1 2)\n", "without a geometry"}});
}

TEST(Table, NamesFeatures) {
  EXPECT_EQ(features("Title\nx1,y1,x2,y2\n0,1,2,3\n\n4,5,6,7\n"), "row 3|row 5");
  EXPECT_EQ(features("0,1\n2,3\n4,5\n"), "row 1|row 2");
  EXPECT_EQ(features("id,x,y\nDon,0,1\nDon,2,3\nDon,2,4\n7,4,5\n"), "Don|Don|id 7");
  EXPECT_EQ(features("> Don\n0 1\n2 3\n>\n4 5\n"), "Don|row 5");
  EXPECT_EQ(features("name,wkt\n\"The \"\"Don\"\"\",POINT (1 2)\n"), "The \"Don\"");
}

}  // namespace
}  // namespace lockstep::testing
