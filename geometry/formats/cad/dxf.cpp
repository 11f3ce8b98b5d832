// Walks a drawing as a CAD program shows it: through its blocks, and past what is hidden.
#include <lockstep/geometry/formats/cad/dxf.hpp>

#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/formats/cad/entities.hpp>
#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// In metres, by the value of $INSUNITS; 0 where there is none.
constexpr auto units = std::to_array<double>(
    {0,     0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1, 1e3, 2.54e-8, 2.54e-5, 0.9144,
     1e-10, 1e-9,   1e-6,   0.1,      10,   100,  0, 0,   0,       0,       1200.0 / 3937});

struct Layer {
  bool is_off = false;     ///< Hides its own entities.
  bool is_frozen = false;  ///< Also hides all that its inserts contain.
};

struct Block {
  Vector3 base;
  bool is_external = false;
  std::vector<Entity> entities;
  /// With its inserts expanded. Negative while they are being counted.
  double tags = 0;
  std::size_t height = 0;
};

class DxfReader {
 public:
  DxfReader(const Source& source, ShapeBuilder& builder)
      : source_(source),
        builder_(builder),
        wanted_(lower_case(builder.options().layer)),
        tags_(read_tags(source)),
        records_(Record(source, tags_).parts(0)) {}

  void read() {
    read_sections();
    count_tags(drawing_, 0);
    builder_.call_features("entity at line");
    const bool has_paper = draw_space(false);
    if (has_paper && builder_.size() == 0) {
      draw_space(true);
      if (builder_.size() > 0) builder_.warn("only paper space has shapes, so that is read");
    } else if (has_paper) {
      builder_.warn("paper space is skipped");
    }
    if (!hidden_layers_.empty()) {
      builder_.warn(Diagnostic{
          "hidden_layers",
          "these layers are frozen or off, and skipped unless `layer` names one: {layers}",
          {{"layers", listed(hidden_layers_)}}});
    }
    if (wanted_.empty()) return;
    if (!found_layer_)
      source_.fail(printable(no_such_layer(builder_.options().layer, used_layers_)));
    builder_.set_layer(builder_.options().layer);
  }

 private:
  void read_sections() {
    std::string_view section;
    Block* block = nullptr;
    for (auto record = records_.begin(); record != records_.end(); ++record) {
      const std::string_view type = record->type();
      if (type == "SECTION") {
        section = record->text(2);
        block = section == "ENTITIES" ? &drawing_ : nullptr;
        if (section == "HEADER") read_header(*record);
      } else if (type == "ENDSEC") {
        section = {};
        block = nullptr;
      } else if (type == "LAYER") {
        layers_[lower_case(record->text(2))] = {record->whole(62) < 0, record->flag(70, 1)};
      } else if (type == "SPATIAL_FILTER") {
        builder_.warn("the clipping of blocks is ignored: whole blocks are measured");
      } else if (type == "BLOCK" && section == "BLOCKS") {
        block = &(blocks_[lower_case(record->text(2))] = {record->point(10), record->flag(70, 4)});
      } else if (type == "ENDBLK" && section == "BLOCKS") {
        block = nullptr;
      } else if (block != nullptr) {
        const auto first = record;
        while (record + 1 != records_.end() && (record + 1)->type() == "VERTEX") ++record;
        block->entities.push_back({*first, std::span(first + 1, record + 1)});
      }
    }
    if (!section.empty()) {
      source_.fail(
          source_.text.data() + source_.text.size(),
          fmt::format("the drawing is cut off: its section {} has no end", quote(section)));
    }
  }

  void read_header(const Record& header) {
    for (const Record& variable : header.parts(9)) {
      if (variable.type() != "$INSUNITS") continue;
      const auto code = static_cast<std::size_t>(variable.whole(70));
      if (code < units.size() && units[code] > 0) builder_.set_unit(units[code]);
    }
  }

  Block* block_of(const Record& insert) {
    if (insert.type() != "INSERT") return nullptr;
    const auto block = blocks_.find(lower_case(insert.text(2)));
    return block == blocks_.end() ? nullptr : &block->second;
  }

  static std::array<long, 2> copies_of(const Record& insert) {
    return {std::max(insert.whole(70), 1L), std::max(insert.whole(71), 1L)};
  }

  /// Sizes the expanded drawing without expanding it, so a bomb is refused at once.
  void count_tags(Block& block, std::size_t depth) {
    double tags = 1;
    block.tags = -1;
    for (const Entity& entity : block.entities) {
      tags += static_cast<double>(entity.record.size());
      for (const Record& vertex : entity.vertices) tags += static_cast<double>(vertex.size());
      Block* inner = block_of(entity.record);
      if (inner == nullptr) continue;
      if (inner->tags < 0) entity.record.fail("this block contains itself");
      if (inner->tags == 0 && depth < max_nesting) count_tags(*inner, depth + 1);
      block.height = std::max(block.height, inner->height + 1);
      if (depth + block.height > max_nesting) entity.record.fail(nesting_refusal);
      const auto [columns, rows] = copies_of(entity.record);
      tags += inner->tags * static_cast<double>(columns * rows);
      if (tags > static_cast<double>(tags_.size() + max_copied_tags)) {
        entity.record.fail(
            fmt::format("the blocks expand beyond the limit of {} tags", max_copied_tags));
      }
    }
    block.tags = tags;
  }

  /// Returns whether the other space has entities.
  bool draw_space(bool is_paper) {
    bool has_others = false;
    Locator locator(source_.text);
    for (const Entity& entity : drawing_.entities) {
      if (is_one_of(entity.record.type(), "viewport seqend")) continue;
      if (entity.record.flag(67, 1) != is_paper) {
        has_others = true;
        continue;
      }
      const std::size_t first = builder_.size();
      draw(entity, {}, "0");
      if (builder_.size() == first) continue;
      builder_.add_feature(first, locator.place_of(entity.record.type().data()).line);
    }
    return has_others;
  }

  /// In a block, the layer 0 stands for that of the insert.
  void draw(const Entity& entity, const Placement& placement, std::string_view outer_layer) {
    const Record& record = entity.record;
    if (record.type() == "SEQEND") return;
    const std::string_view own = record.text(8);
    const std::string_view name = own.empty() || own == "0" ? outer_layer : own;
    const std::string key = lower_case(name);
    const bool is_named = key == wanted_;
    const bool is_insert = record.type() == "INSERT";
    found_layer_ |= is_named;
    used_layers_.insert(name);
    if (!is_insert && !is_named && !wanted_.empty()) return;
    if (const auto layer = layers_.find(key);
        layer != layers_.end() && !is_named &&
        (layer->second.is_frozen || (layer->second.is_off && !is_insert))) {
      hidden_layers_.insert(name);
    } else if (record.flag(60, 1)) {
      builder_.warn("invisible entities are skipped");
    } else if (is_insert) {
      draw_insert(record, placement, name);
    } else if (!draw_entity(entity, placement, builder_)) {
      warn_of_type(record.type());
    }
  }

  void draw_insert(const Record& insert, const Placement& placement, std::string_view layer) {
    const Block* block = block_of(insert);
    if (block == nullptr || (block->is_external && block->entities.empty())) {
      return builder_.warn(
          fmt::format("the block {} is not in this file, and is skipped", quote(insert.text(2))));
    }
    const double angle = insert.number(50) * std::numbers::pi / 180;
    const Placement turned = placement * Placement::plane_of(insert) *
                             Placement{.x = {std::cos(angle), std::sin(angle)},
                                       .y = {-std::sin(angle), std::cos(angle)},
                                       .origin = insert.point(10)};
    const Placement scaled =
        Placement{{insert.number(41, 1)}, {0, insert.number(42, 1)}, {0, 0, insert.number(43, 1)}} *
        Placement{.origin = -1 * block->base};
    const auto [columns, rows] = copies_of(insert);
    const Vector3 spacing{insert.number(44), insert.number(45)};
    for (long row = 0; row < rows && !block->entities.empty(); ++row) {
      for (long column = 0; column < columns; ++column) {
        const Placement copy = turned *
                               Placement{.origin = {static_cast<double>(column) * spacing.x,
                                                    static_cast<double>(row) * spacing.y}} *
                               scaled;
        for (const Entity& entity : block->entities) draw(entity, copy, layer);
      }
    }
  }

  void warn_of_type(std::string_view type) {
    if (!skipped_types_.insert(type).second) return;
    if (is_one_of(type, "text mtext attrib attdef")) return builder_.warn("text is skipped");
    builder_.warn(is_one_of(type, "dimension arc_dimension leader mleader multileader tolerance")
                      ? "dimensions and leaders are skipped"
                      : fmt::format("entities of the type {} are skipped", quote(type)));
  }

  const Source& source_;
  ShapeBuilder& builder_;
  const std::string wanted_;  ///< Names ignore letter case, so they are compared in lower case.
  const std::vector<Tag> tags_;
  const std::vector<Record> records_;
  std::map<std::string, Layer> layers_;
  std::map<std::string, Block> blocks_;
  Block drawing_;
  std::set<std::string_view> used_layers_;
  std::set<std::string_view> hidden_layers_;
  std::set<std::string_view> skipped_types_;
  bool found_layer_ = false;
};

}  // namespace

void read_dxf(const Source& source, ShapeBuilder& builder) { DxfReader(source, builder).read(); }

}  // namespace lockstep::detail
