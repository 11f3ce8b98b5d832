#include <lockstep/geometry/guards/random_key.hpp>

#include <algorithm>
#include <array>
#include <bit>

#include <boost/uuid/name_generator_sha1.hpp>

namespace lockstep::detail {
namespace {

using Digest = std::array<std::uint64_t, 2>;
constexpr std::size_t arity = 7;

/// A name-based UUID is 122 bits of the name's SHA-1 hash.
Digest digest_of(const Digest& salt, const void* bytes, std::size_t count) {
  const boost::uuids::name_generator_sha1 hash(std::bit_cast<boost::uuids::uuid>(salt));
  return std::bit_cast<Digest>(hash(bytes, count));
}

template <Machine M, Cell T>
Array<Digest> hash_level(M& machine, const Array<T>& below, Digest salt) {
  const std::size_t count = std::max<std::size_t>(divide_up(below.size(), arity), 1);
  return tabulate(machine, {"hashes", 256}, count, [=](auto& cpu, std::size_t i) {
    std::array<T, arity> children{};
    const std::size_t size = std::min(arity, below.size() - i * arity);
    for (std::size_t k = 0; k < size; ++k) children[k] = cpu.read(below, i * arity + k);
    cpu.charge(arity);
    return digest_of(salt, children.data(), size * sizeof(T));
  });
}

}  // namespace

template <Machine M>
RandomKey random_key(M& machine, const Array<Segment>& segments, std::uint64_t seed) {
  const Digest salt = {seed, segments.size()};
  Array<Digest> level = hash_level(machine, segments, salt);
  const proof::Sweep levels(machine,
                            {"the tree of hashes has at most ⌈log n⌉ / 2 more levels",
                             bounds::log_n, "each node has seven children"},
                            log2_up(segments.size()) / 2);
  while (level.size() > 1) {
    proof::turn(machine);
    level = hash_level(machine, level, salt);
  }
  const Digest root = machine.read(level, 0);
  return {root[0] ^ root[1]};
}

template RandomKey random_key(Native&, const Array<Segment>&, std::uint64_t);
template RandomKey random_key(Simulator&, const Array<Segment>&, std::uint64_t);

}  // namespace lockstep::detail
