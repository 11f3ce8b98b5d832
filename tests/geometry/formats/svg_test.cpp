#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

using std::numbers::pi;

std::string svg(std::string_view body) {
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='5cm' viewBox='0 0 200 100' "
      "stroke='red'>{}</svg>",
      body);
}

void expect_drawings(std::initializer_list<Case> cases) {
  for (const auto& [body, expected] : cases) EXPECT_EQ(outline(svg(body)), expected) << body;
}

void expect_curve(const std::string& body, const std::function<Point(double)>& curve) {
  expect_within_tolerance(svg(body), curve);
}

TEST(Svg, ReadsStraightShapes) {
  expect_drawings({{"<path d='M1 2L3 4H5V6Z'/>", "1 2, 3 4, 5 4, 5 6, 1 2"},
                   {"<path d='m1,2 2,2h2v2zl1-1m1 1 .5.5M9 9'/>",
                    "1 2, 3 4, 5 4, 5 6, 1 2, 2 1 | 3 2, 3.5 2.5"},
                   {"<path d='M0 0 1e1 0L0 0zA0 1 0 0 0 3 4a1 1 0 010 0'/>", "0 0, 10 0, 0 0, 3 4"},
                   {"<line x1='1in' y1='50%' x2='3pt' y2='4px'/>", "96 50, 4 4"},
                   {"<polyline points=' 0,0 1,0\n1 1'/>", "0 0, 1 0, 1 1"},
                   {"<polygon points='0,0 1,0 1,1'/>", "0 0, 1 0, 1 1, 0 0"},
                   {"<rect x='1' width='2' height='3'/><rect width='0' height='1'/><circle r='0'/>",
                    "1 0, 3 0, 3 3, 1 3, 1 0"}});
}

TEST(Svg, CurvesStayWithinTheTolerance) {
  std::mt19937 random(1);
  const auto any = [&] { return std::uniform_real_distribution<double>(-10, 10)(random); };
  for (int round = 0; round < 12; ++round) {
    const Point a{any(), any()}, b{any(), any()}, c{any(), any()}, d{any(), any()};
    expect_curve(
        fmt::format("<path transform='matrix(2 0 1 1 0 0)' d='M{} {}C{} {} {} {} {} {}'/>", a.x,
                    a.y, b.x, b.y, c.x, c.y, d.x, d.y),
        [&](double t) {
          const double s = 1 - t;
          const double x = s * s * s * a.x + 3 * s * t * (s * b.x + t * c.x) + t * t * t * d.x;
          const double y = s * s * s * a.y + 3 * s * t * (s * b.y + t * c.y) + t * t * t * d.y;
          return Point{2 * x + y, y};
        });
    const double start = any(), sweep = 0.6 * any(), tilt = any();
    const auto ellipse = [&](double t) {
      const double x = 9 * std::cos(start + t * sweep), y = 4 * std::sin(start + t * sweep);
      return Point{a.x + x * std::cos(tilt) - y * std::sin(tilt),
                   a.y + x * std::sin(tilt) + y * std::cos(tilt)};
    };
    expect_curve(
        fmt::format("<path d='M{} {}A9 4 {} {:d}{:d}{} {}'/>", ellipse(0).x, ellipse(0).y,
                    tilt * 180 / pi, std::abs(sweep) > pi, sweep > 0, ellipse(1).x, ellipse(1).y),
        ellipse);
  }
  expect_curve("<path d='M0 0Q1 2 2 0t2 0'/>", [](double t) {
    return Point{4 * t, t < 0.5 ? 8 * t * (1 - 2 * t) : 8 * (t - 1) * (2 * t - 1)};
  });
  expect_curve("<path d='M5 0A1 1 0 0 1-5 0'/>", [](double t) {
    return Point{5 * std::cos(pi * t), 5 * std::sin(pi * t)};
  });
  for (const char* body :
       {"<ellipse cx='6' cy='2' rx='6' ry='2'/>", "<rect width='12' height='4' rx='9'/>",
        "<circle cx='3' cy='2' r='1' transform='translate(-12 -2) scale(6 2)'/>"}) {
    expect_curve(body, [](double t) {
      return Point{6 + 6 * std::cos(2 * pi * t), 2 + 2 * std::sin(2 * pi * t)};
    });
  }
  EXPECT_EQ(outline(svg("<path d='M0 0c1 2 3 2 4 0s3-2 4 0L9 0S9 1 8 2'/>")),
            outline(svg("<path d='M0 0C1 2 3 2 4 0 5-2 7-2 8 0L9 0C9 0 9 1 8 2'/>")));
}

TEST(Svg, TheToleranceFollowsTheSize) {
  EXPECT_EQ(parse_shape(svg("<circle r='12'/>")).tolerance, 1e-4);
  EXPECT_EQ(parse_shape(svg("<circle r='12000'/>")).tolerance, 0.1);
  EXPECT_EQ(parse_shape(svg("<line/>")).tolerance, std::nullopt);
  expect_errors("in", {{svg("<circle r='1'/>"), "give a larger `tolerance`"}},
                {.tolerance = 1e-30});
  expect_errors("in", {{svg("<circle r='1'/>"), "more than 0"}}, {.tolerance = 0});
}

TEST(Svg, AppliesTransformsAndCopies) {
  expect_drawings(
      {{"<g transform='translate(10)'><g transform='scale(2,3), rotate(90)'><line x2='1'/></g></g>",
        "10 0, 10 3"},
       {"<line x2='1' transform='rotate(-90 1 1)'/>", "0 2, 0 1"},
       {"<line x2='1' transform='scale(9)' style='transform: translateY(2px) rotate(.5turn)'/>",
        "0 2, -1 2"},
       {"<line x2='1' transform='scale(2)' transform-origin='center'/>", "-100 -50, -98 -50"},
       {"<use xlink:href='#b' x='1' transform='scale(2)'/>"
        "<defs><line id='a' x2='1'/><use id='b' href='#a' y='5'/></defs>",
        "2 10, 4 10"},
       {"<symbol id='s' viewBox='1 1 1 1'><line x1='1' y1='1' x2='2' y2='2'/></symbol>"
        "<use href='#s' width='4' height='2'/>",
        "1 0, 3 2"},
       {"<svg x='1' width='4' height='2' viewBox='0 0 1 1' preserveAspectRatio='none'>"
        "<line x2='100%' y2='1'/></svg>",
        "1 0, 5 2"}});
  const Point sheared =
      parse_shape(svg("<line y2='1' transform='skewY(45)skewX(45)'/>")).segments[0].to;
  EXPECT_NEAR(sheared.x, 1, 1e-15);
  EXPECT_NEAR(sheared.y, 2, 1e-15);
}

TEST(Svg, MeasuresOnlyWhatIsDrawn) {
  for (const char* hidden :
       {"<defs><line/></defs><symbol><line/></symbol>",
        "<clipPath><line/></clipPath><x:y><line/></x:y>",
        "<g display='none'><line display='inline'/></g>",
        "<line style='fill:red; DISPLAY : none'/>",
        "<g visibility='hidden'><line/></g>",
        "<g opacity='0'><line opacity='1'/></g>",
        "<path fill='none' stroke='none' d='M0 0h24v24H0z'/>",
        "<line stroke='none' x2='9'/><path stroke='none' d='M0 0L3 1 6 2zM5 5C6 6 7 7 8 8'/>",
        "<circle r='1' fill='none' stroke-width='0'/>",
        "<circle r='1' fill='none' style='stroke-width:0px'/>",
        "<g stroke='none'><circle r='1' fill='rgba(1, 2, 3, 0)'/><circle r='1' fill='#1230'/></g>",
        "<g stroke='#11223300' fill='hsl(0 0% 0% / 0%)'><circle r='1'/></g>",
        "<g stroke='currentColor' fill='none'><circle r='1' color='transparent'/></g>",
        "<line transform='scale(0)'/><g transform='matrix(1 2 2 4 0 0)'><line x2='1'/></g>",
        "<svg width='0'><line/></svg><svg viewBox='0 0 0 1'><line/></svg>",
        "<svg width='5' height='5'><line x1='5' x2='9' y1='1'/><circle cx='9' r='2'/></svg>",
        "<style><![CDATA[/* { */ .a,.b{display:none} ]]></style><line class='c b'/>",
        "<style>.a{display:none}</style><line class='a' display='inline'/>",
        "<style>#a{display:none}.b{display:inline}</style><line id='a' class='b'/>",
        "<style>.a{display:none!important}</style><line class='a' style='display:inline'/>",
        "<style>svg g > line{display:none}</style><g><line/></g>"}) {
    EXPECT_EQ(outline(svg(std::string(hidden) + "<line x1='1' x2='2'/>")), "1 0, 2 0") << hidden;
  }
  expect_drawings(
      {{"<g visibility='hidden'><line x2='1' visibility='visible'/></g>", "0 0, 1 0"},
       {"<style>.a{stroke:red}</style><g class='a' fill='none' stroke='none'><line "
        "x2='1'/></g><line x1='1' "
        "x2='2'/>",
        "0 0, 1 0, 2 0"},
       {"<switch><foreignObject requiredExtensions='x'/><line x2='1'/><line x2='2'/></switch>",
        "0 0, 1 0"}});
}

TEST(Svg, KeepsWhatIsFaintOrThin) {
  for (const char* paint :
       {"stroke='rgba(0,0,0,.01)'", "stroke='rgb(0,0,0)'", "stroke='#000'", "stroke='#00000001'",
        "stroke-width='1e-9'", "stroke='url(a/0)'", "transform='scale(1e-200) scale(1e200)'"}) {
    const std::string body =
        fmt::format("<line x1='5' x2='6'/><line fill='none' {} x2='1'/>", paint);
    EXPECT_EQ(parse_shape(svg(body)).segments.size(), 2U) << paint;
  }
}

TEST(Svg, CutsOutlinesToNestedViewports) {
  const Shape cut = parse_shape(
      svg("<svg x='1' width='4' height='9'><line x1='-3' x2='9' y1='2' y2='2'/></svg>"));
  ASSERT_EQ(cut.segments.size(), 1U);
  EXPECT_NEAR(cut.segments[0].from.x, 1, 1e-9);
  EXPECT_NEAR(cut.segments[0].to.x, 5, 1e-9);
  expect_drawings({{"<svg width='4' overflow='visible'><line x2='9'/></svg>", "0 0, 9 0"},
                   {"<svg width='4' height='4'><rect width='4' height='4'/></svg>",
                    "0 0, 4 0, 4 4, 0 4, 0 0"}});
  expect_curve(
      "<svg width='50' height='50' transform='scale(1 2)'><circle cx='-2' cy='9' r='4'/></svg>",
      [](double t) {
        const double angle = (2 * t - 1) * pi / 3;
        return Point{4 * std::cos(angle) - 2, 18 + 8 * std::sin(angle)};
      });
  // Both ends of this parabola lie outside.
  expect_curve(
      "<symbol id='s'><path d='M0-3Q4 5 8-3'/></symbol><use href='#s' width='9' height='9'/>",
      [](double t) {
        return Point{2 + 4 * t, 4 * t * (1 - t)};
      });
  expect_errors("in",
                {{svg(repeat("<svg>", 17) + "<line/>" + repeat("</svg>", 17)), "limit of 16"}});
}

TEST(Svg, StatesItsUnitIfTheRootHasALength) {
  const auto unit = [](std::string_view size) {
    return parse_shape(fmt::format("<svg {}><line/></svg>", size)).unit_in_metres.value_or(0);
  };
  EXPECT_NEAR(unit("width='210mm' height='297mm' viewBox='0 0 210 297'"), 1e-3, 1e-15);
  EXPECT_NEAR(unit("height='2in' viewBox='0 0 9 4'"), 0.0127, 1e-15);
  EXPECT_NEAR(unit("width='2in' height='2in'"), 0.0254 / 96, 1e-15);
  EXPECT_NEAR(unit("width='96' viewBox='0 0 1 1'"), 0.0254, 1e-15);
  EXPECT_EQ(unit("width='100%' viewBox='0 0 24 24'"), 0);
  EXPECT_NEAR(parse_shape(svg("<line x2='200'/>"), "in", {.unit = "cm"}).segments[0].to.x, 5,
              1e-14);
}

TEST(Svg, IsStretchedWhenItIsConverted) {
  const std::string_view text =
      "<svg width='1in' height='2in' viewBox='0 0 1 1' preserveAspectRatio='none'>"
      "<line stroke='red' x2='1' y2='1'/></svg>";
  const Point end = parse_shape(text, "in", {.unit = "mm"}).segments[0].to;
  EXPECT_NEAR(end.x, 25.4, 1e-12);
  EXPECT_NEAR(end.y, 50.8, 1e-12);
  expect_warnings("in", {{text, "stretches y by 2"}});
}

TEST(Svg, TakesGeometryFromCss) {
  expect_outlines(
      "in",
      {{svg("<style>rect{x:1px;width:2px} .a{height:3px}</style><rect class='a' y='1' width='9'/>"),
        "1 1, 3 1, 3 4, 1 4, 1 1"},
       {svg("<path d='M0 0H9' style='d:path(\"M1 2 L3 4\")'/><path d='M0 0H9' style='d:none'/>"),
        "1 2, 3 4"},
       {svg("<style>*{x:5px}</style><defs><line id='a' x2='1'/></defs><use href='#a'/>"),
        "0 0, 1 0"}});
  EXPECT_EQ(outline(svg("<circle r='1' style='r:4px;cx:2px'/>")),
            outline(svg("<circle r='4' cx='2'/>")));
  expect_warnings(
      "in", {{svg("<line stroke='red' x2='1' style='rotate:9deg'/>"), "CSS property rotate"}});
}

TEST(Svg, ReadsWhatEditorsWrite) {
  expect_outlines("in",
                  {{"<?xml version='1.0'?><!-- <a> --><!DOCTYPE svg PUBLIC '-//W3C//DTD SVG "
                    "1.1//EN' 'svg11.dtd' "
                    "[<!ENTITY off 'display:none'>]><svg width='100%'><line style='&off;'/><line "
                    "x2='1'/></svg>",
                    "0 0, 1 0"},
                   {"<ns0:svg xmlns:ns0='http://www.w3.org/2000/svg'><ns0:line x2='1'/></ns0:svg>",
                    "0 0, 1 0"}});
}

TEST(Svg, WarnsOfWhatItSkips) {
  expect_warnings(
      "in",
      {{svg("<title>a</title><line/>"), ""},
       {svg("<text>a</text><text>b</text><line/>"), "<text> is skipped"},
       {svg("<image href='a.png'/><line/>"), "<image> is skipped"},
       {svg("<use href='other.svg#a'/><line/>"), "not in this file"},
       {svg("<line clip-path='url(#a)'/>"), "clipping"},
       {svg("<line style='marker-end:url(#a)'/>"), "markers"},
       {svg("<line stroke='none'/>"), "all are measured"},
       {svg("<path stroke='none' d='M2 2h20v20H2'/>"), "a filled path is open"},
       {svg("<path d='M2 2h20v20H2'/><path stroke='none' d='m.1 .1h.2v.7h-.2v-.7'/>"), ""},
       {svg("<svg width='1'><line x2='2'/></svg>"), "cut to the viewports"},
       {svg("<line style='stroke:var(--a)'/>"), "CSS variables"},
       {svg("<style>[a]{fill:none}</style><line/>"), "selector '[a]' is not applied"},
       {svg("<style>@media screen{.a{opacity:0}}@font-face{src:x}</style><line/>"),
        "'@media screen'"},
       {svg("<line stroke='none'/><line/>"), "neither fill nor stroke"},
       {svg("<style>line:hover{display:none}</style><line/>"), "'line:hover' is not applied"}});
}

TEST(Svg, NamesFeatures) {
  const std::string drawing =
      svg("<line id='a'/><circle id='b' r='1'/><use id='c' href='#a'/>\n<g id='d'><line/></g>");
  const Shape shape = parse_shape(drawing);
  const std::size_t last = shape.segments.size() - 1;
  EXPECT_EQ(shape.feature_of(0), "a");
  EXPECT_EQ(shape.feature_of(1), "b");
  EXPECT_EQ(shape.feature_of(last - 2), "b");
  EXPECT_EQ(shape.feature_of(last - 1), "c");
  EXPECT_EQ(shape.feature_of(last), "line at 2:11 in d");
}

TEST(Svg, NamesThePlaceAndTheCause) {
  std::string copies = "<line id='n0'/>";
  std::string entities = "<!ENTITY e0 'M0 0h1'>";
  for (int i = 1; i < 20; ++i) {
    copies +=
        fmt::format("<g id='n{}'>{}</g>", i, repeat(fmt::format("<use href='#n{}'/>", i - 1), 10));
    entities += fmt::format("<!ENTITY e{} '{}'>", i, repeat(fmt::format("&e{};", i - 1), 10));
  }
  expect_errors(
      "in.svg",
      {{svg("<text>a</text>"), "the shape is empty; <text> is skipped"},
       {svg("\n <path d='M0 0L1'/>"), ":2:2: <path>, character 7 of d: expected a number"},
       {svg("<path d='L1 1'/>"), "expected the command M"},
       {svg("<path d='M0 0z1 1'/>"), "expected a path command"},
       {svg("<path d='M0 0A1 1 0 2 0 1 1'/>"), "expected the flag"},
       {svg("<path d='M0 0H1e999'/>"), "finite"},
       {svg("<line x2='1e300' transform='scale(1e300)'/>"), "finite"},
       {svg("<line transform='spin(1)'/>"), "character 1 of transform"},
       {svg("<circle r='-1'/>"), "not negative"},
       {svg("<circle r='1em'/>"), "expected the unit"},
       {svg("<g>\n</a>"), ":2:3: the XML is refused: mismatched tag"},
       {"<html/>", "the root element is 'html'"},
       {svg("<g id='a'><use href='#a'/></g>"), "<use> of itself"},
       {svg(copies), "<use> expands beyond"},
       {"<!DOCTYPE svg [" + entities + "]>" + svg("<path d='&e19;'/>"), "amplification"},
       {"<!DOCTYPE svg [<!ATTLIST g a CDATA '" + repeat("a", 100'000) + "'>]>" +
            svg(repeat("<g/>", 2000)),
        "expands beyond"},
       {svg(repeat("<g>", 100'000)), "nesting exceeds"}});
}

}  // namespace
}  // namespace lockstep::testing
