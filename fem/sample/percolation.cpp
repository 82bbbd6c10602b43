#include "fem/sample/percolation.hpp"

#include "fem/numerics/constraints.hpp"
#include "fem/numerics/disjoint_sets.hpp"

namespace fem {

std::vector<std::array<bool, 3>> percolation(int pieces, const std::vector<Contact>& contacts) {
  DisjointSets clusters(pieces);
  for (const Contact& contact : contacts) {
    if (contact.other >= 0) clusters.union_set(contact.piece, contact.other);
  }
  std::vector<std::array<bool, 3>> crosses(pieces);
  for (int axis = 0; axis < 3; ++axis) {
    // A cluster carries heat unless a temperature that is constant on each piece fits its contacts.
    Constraints temperature(pieces);
    std::vector<double> wall(pieces);
    for (const auto& [piece, other, shift] : contacts) {
      const std::size_t cluster = clusters.find_set(piece);
      if (other >= 0) {
        if (!temperature.join(piece, other, shift[axis])) crosses[cluster][axis] = true;
      } else if (shift[axis] != 0) {
        if (wall[cluster] == -shift[axis]) crosses[cluster][axis] = true;
        wall[cluster] = shift[axis];
      }
    }
  }
  for (int piece = 0; piece < pieces; ++piece) crosses[piece] = crosses[clusters.find_set(piece)];
  return crosses;
}

}  // namespace fem
