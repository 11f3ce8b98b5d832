#include <lockstep/geometry/request/run.hpp>

#include <algorithm>

#include <lockstep/geometry/guards/room.hpp>
#include <lockstep/geometry/request/areas.hpp>
#include <lockstep/geometry/request/masks.hpp>

namespace lockstep {
namespace detail {

void Answering::on_any(const Work& work, std::size_t processors) const {
  std::size_t n = 0;
  for (const Shape& shape : request.shapes) n += shape.segments.size();
  if (processors == 0) processors = std::max<std::size_t>(n, 1);  // Masks may be empty.
  if (request.run) return request.run(n, processors, work);
  Native machine(request.threads);
  work(&machine);
}

void Answering::show(std::string_view lines, Fields fields, const Fields& words) const {
  if (request.form != Form::text || lines.empty()) return;
  fields.insert(fields.end(), words.begin(), words.end());
  fields.insert(fields.end(), {{"A", a.name}, {"B", b.name}});
  answer_.text.append(filled(lines, fields, request.spelling)).append("\n");
}

void Answering::add(std::string_view lines, const Fields& members, const Fields& words) const {
  answer_.result.items.insert(answer_.result.items.end(), members.begin(), members.end());
  show(lines, members, words);
}

void Answering::add_object(const Field& object, std::string_view lines, const Fields& words) const {
  answer_.result.items.push_back(object);
  show(lines, object.items, words);
}

void Answering::note(const Diagnostic& note) const {
  answer_.notes.push_back(note);
  show("Note: {note}.", {{"note", note.worded(request.spelling)}}, {});
}

Field feature_field(const Answering& run, const char* key, const Shape& shape,
                    std::size_t segment) {
  if (run.request.form != Form::values) return {key, shape.feature_of(segment)};
  const FeatureTable& table = shape.features;
  std::size_t position = 0;
  for (std::size_t i = 1; i < table.entries() && table.first_segment(i) <= segment; ++i) {
    position += table.continues(i) ? 0 : 1;
  }
  return {key, position};
}

}  // namespace detail

namespace requests {

bool Answer::says_no() const {
  const auto is_no = [&](const char* name) { return result[name] && !result[name].is_true(); };
  return is_no("within") || is_no("share_reached");
}

const std::vector<Question>& questions() {
  using namespace detail;
  static const std::vector<Question> all = {
      hausdorff_question(), frechet_question(),     match_question(),
      deviation_question(), pairs_question(),       nearest_question(),
      voronoi_question(),   medial_axis_question(), first_last_question()};
  return all;
}

const Question& question_named(std::string_view name) {
  const auto found = std::ranges::find(questions(), name, &Question::name);
  if (found == questions().end()) throw InputError(fmt::format("there is no question '{}'", name));
  return *found;
}

Answer ask(const Question& question, const Request& request) {
  if (request.shapes.size() != question.inputs.size()) {
    throw InputError(fmt::format("{} takes {} shapes", question.name, question.inputs.size()));
  }
  Answer answer;
  try {
    if (!detail::answer_for_empty_mask(question, request, answer)) question.answer(request, answer);
  } catch (const detail::TooManyPieces& error) {
    throw InputError(
        Diagnostic{"too_tangled",
                   "{cause}",
                   {{"shape", request.shapes.at(error.set).name}, {"cause", error.what()}}});
  } catch (const InvalidRing& error) {
    const Shape& shape = request.shapes.at(error.set);
    throw detail::in_feature(error, shape, shape.feature_of(error.segment));
  }
  detail::describe_inputs({request, answer});
  return answer;
}

}  // namespace requests
}  // namespace lockstep
