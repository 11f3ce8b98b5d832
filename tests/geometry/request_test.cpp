#include <gmock/gmock.h>

#include <lockstep/geometry/request.hpp>

namespace lockstep::requests {
namespace {

Answer asked(const char* name, const Fields& options, Form form) {
  const Question& question = question_named(name);
  Request request{.options = checked(question.options, options), .form = form};
  const std::vector<std::string> inputs = {"LINESTRING (0 0, 8 0)", "LINESTRING (0 0, 3 2, 8 0)"};
  read_inputs(question, inputs, request);
  return ask(question, request);
}

std::string refusal_of(const char* name, const Fields& options) {
  try {
    asked(name, options, Form::values);
  } catch (const InputError& error) {
    return error.diagnostic().code + ": " + error.what();
  }
  return "";
}

TEST(Requests, OneResultGivesValuesJsonAndText) {
  EXPECT_EQ(asked("frechet", {}, Form::values).result["to"].point(), (Point{3, 2}));
  EXPECT_EQ(json_of(asked("frechet", {{"within", 1}}, Form::json).result),
            R"({"within":false,"limit":1,"engine":"auto"})");
  EXPECT_EQ(asked("frechet", {}, Form::text).text,
            "Fréchet distance: 2\n  from (3, 0) on A\n  to   (3, 2) on B\nEngine: auto\n");
  EXPECT_EQ(asked("pairs", {}, Form::values).rows.at(0).distance, 2);
}

TEST(Requests, OptionsAreHeldToTheirTable) {
  EXPECT_EQ(refusal_of("match", {{"colour", 1}}), "bad_option: there is no option `colour`");
  EXPECT_EQ(refusal_of("frechet", {{"engine", "steam"}}),
            "bad_option: `engine`: 'steam' is not one of auto, parallel");
  for (const Field& option : Fields{
           {"budget", 0}, {"budget", -1}, {"budget", 1.5}, {"gap", "wide"}, {"directed", "yes"}}) {
    EXPECT_THAT(refusal_of("match", {option}),
                ::testing::StartsWith("bad_option: `" + option.name));
  }
}

TEST(Diagnostics, OptionsAreSpeltByTheFrontEndAndFactsStayText) {
  const Diagnostic said{"code",
                        "{what} is {size:.2f}",
                        {{"shape", "`a`"}, {"what", "{size} `b=c`"}, {"size", 0.5}, {"n", 3}},
                        "give `skip_rows={n}` or `crs=auto`"};
  EXPECT_EQ(said.worded(), "`a`: {size} `b=c` is 0.50; give skip_rows=3 or crs=\"auto\"");
  EXPECT_EQ(
      said.worded([](std::string_view option, std::string_view) { return std::string(option); }),
      "`a`: {size} `b=c` is 0.50; give skip_rows or crs");
}

}  // namespace
}  // namespace lockstep::requests
