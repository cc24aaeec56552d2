#include <algorithm>
#include <map>
#include <set>

#include "cover/divide.hpp"

namespace cubica::cover {
namespace {

/// The loop around both, or none unless they make one disc.
Loop joined(const Graph& graph, const Loop& a, const Loop& b) {
  std::map<int, Use> leaving;
  for (const bool first : {true, false}) {
    for (const Use use : first ? a : b) {
      if (std::ranges::count(first ? b : a, use.reversed()) == 0 &&
          !leaving.emplace(graph.start(use), use).second)
        return {};
    }
  }
  if (leaving.empty()) return {};
  Loop loop{leaving.begin()->second};
  while (graph.end(loop.back()) != graph.start(loop[0])) loop.push_back(leaving.at(graph.end(loop.back())));
  return loop.size() == leaving.size() ? loop : Loop{};
}

double size_of(const Graph& graph, const Loop& loop) {
  double length = 0;
  for (const Use use : loop)
    length += norm(graph.vertices[graph.end(use)] - graph.vertices[graph.start(use)]);
  return length;
}

}  // namespace

void merge_faces(const Search& search, std::vector<Face>& faces, double lenience,
                 const std::function<void()>& tick) {
  const Graph& graph = search.graph;
  // By the size of the union, so that slivers go first.
  std::set<std::tuple<double, std::size_t, std::size_t>> pairs;
  std::map<std::pair<int, bool>, std::size_t> owners;
  const bool many = faces.size() > 30;
  const auto enlist = [&](std::size_t i) {
    // A net costs much to fit and to store, so approximate faces are joined only where they are many.
    if (faces[i].approximate && (faces[i].pinched || !many)) return;
    const Loop& loop = faces[i].loops[0];
    for (const Use use : loop) {
      owners[{use.edge, use.forward}] = i;
      const auto other = owners.find({use.edge, !use.forward});
      if (other == owners.end() || other->second == i) continue;
      pairs.emplace(size_of(graph, joined(graph, loop, faces[other->second].loops[0])), i, other->second);
    }
  };
  for (std::size_t i = 0; i < faces.size(); ++i) {
    faces[i].loops[0] = graph.current(faces[i].loops[0]);
    enlist(i);
  }
  while (!pairs.empty()) {
    const auto [size, i, j] = pairs.extract(pairs.begin()).value();
    if (size == 0 || faces[i].loops.empty() || faces[j].loops.empty()) continue;
    tick();
    const Loop loop = joined(graph, faces[i].loops[0], faces[j].loops[0]);
    auto face = faces[i].approximate || faces[j].approximate ? approximate_loop(search, loop, {}, true)
                                                             : cover_loop(search, loop, {}, lenience);
    if (!face) continue;
    faces[i].loops.clear();
    faces[j].loops.clear();
    faces.push_back(std::move(*face));
    enlist(faces.size() - 1);
  }
  std::erase_if(faces, [](const Face& face) { return face.loops.empty(); });
}

void merge_edges(Graph& graph, std::vector<Face>& faces) {
  std::map<int, std::set<int>> incident;
  for (Face& face : faces) {
    for (Loop& loop : face.loops) {
      loop = graph.current(loop);
      for (const Use use : loop) {
        for (const int vertex : {graph.start(use), graph.end(use)}) incident[vertex].insert(use.edge);
      }
    }
    if (face.pinched) incident[graph.start(face.loops[0][0])].insert(-1);
    if (face.pinched && face.approximate) {
      for (const int vertex : {graph.end(face.loops[0].front()), graph.start(face.loops[0].back())})
        incident[vertex].insert(-1);
    }
  }
  for (const auto& [vertex, edges] : incident) {
    if (edges.size() != 2 || *edges.begin() < 0) continue;
    const Use in{*edges.begin(), graph.edges[*edges.begin()].to == vertex};
    const Use out{*edges.rbegin(), graph.edges[*edges.rbegin()].from == vertex};
    Edge edge{graph.start(in),           graph.end(out), graph.points(in), graph.edges[in.edge].supports, {},
              graph.edges[in.edge].frame};
    const std::vector<Vec3> rest = graph.points(out);
    const Vec3 arriving = normalized(rest[0] - edge.points[edge.points.size() - 2]);
    if (edge.from == edge.to || edge.supports != graph.edges[out.edge].supports ||
        edge.frame != graph.edges[out.edge].frame || dot(arriving, normalized(rest[1] - rest[0])) < 0.98)
      continue;
    edge.points.insert(edge.points.end(), rest.begin() + 1, rest.end());
    const Use both = graph.add_edge(edge);
    for (const auto& [end, old] : {std::pair(edge.from, in.edge), std::pair(edge.to, out.edge)}) {
      incident[end].erase(old);
      incident[end].insert(both.edge);
    }
    for (Face& face : faces) {
      for (Loop& loop : face.loops) {
        std::erase_if(loop, [&](Use use) { return use.edge == out.edge; });
        std::ranges::replace(loop, in, both);
        std::ranges::replace(loop, in.reversed(), both.reversed());
      }
    }
  }
}

}  // namespace cubica::cover
