#include "states.hpp"

#include <bit>
#include <charconv>
#include <cstdint>
#include <ostream>

#include "npy.hpp"

namespace cubica::plugin {
namespace {

void append(std::string& text, double value, char after) {
  std::array<char, 32> buffer;
  text.append(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr) += after;
}

template <class Range>
void write_bytes(std::ostream& file, const Range& values) {
  const auto bytes = std::as_bytes(std::span(values));
  file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

void write_csv(const States& states, std::ostream& file) {
  std::string text = states.solids.empty() ? "x,y,z,state\n" : "x,y,z,state,solid\n";
  for (std::size_t i = 0; i < states.sides.size(); ++i) {
    const Vec3 point = states.point(i);
    for (int axis = 0; axis < 3; ++axis) append(text, point[axis], ',');
    text += name_of(states.sides[i]);
    if (!states.solids.empty()) text.append(",") += std::to_string(states.solids[i]);
    text += '\n';
    if (text.size() > 1U << 16U) {
      file << text;
      text.clear();
    }
  }
  file << text;
}

void write_npy(const States& states, std::ostream& file) {
  std::vector<std::size_t> shape{states.sides.size()};
  if (states.grid) shape.assign(states.grid->size.begin(), states.grid->size.end());
  if (states.solids.empty()) {
    file << npy_header("i1", shape);
    return write_bytes(file, states.sides);
  }
  shape.push_back(2);
  file << npy_header("i4", shape);
  std::vector<int> sides(states.sides.size());
  for (std::size_t i = 0; i < sides.size(); ++i) sides[i] = static_cast<int>(states.sides[i]);
  write_bytes(file, sides);
  write_bytes(file, states.solids);
}

/// Three numbers each, as both VTK formats take them.
struct Image {
  std::string origin;
  std::string spacing;
  std::string size;
  std::string extent;

  explicit Image(const Grid& grid) {
    for (int axis = 0; axis < 3; ++axis) {
      const std::size_t steps = grid.size[axis] - 1;
      append(origin, grid.coordinate(axis, 0), ' ');
      append(spacing, steps > 0 ? (grid.high[axis] - grid.low[axis]) / static_cast<double>(steps) : 1, ' ');
      size += std::to_string(steps + 1) + " ";
      extent += "0 " + std::to_string(steps) + " ";
    }
    for (std::string* text : {&origin, &spacing, &size, &extent}) text->pop_back();
  }
};

void write_vti(const States& states, std::ostream& file) {
  const Image image(*states.grid);
  const std::uint64_t count = states.sides.size();
  file << "<?xml version=\"1.0\"?>\n"
       << R"(<VTKFile type="ImageData" version="1.0" header_type="UInt64" byte_order=")"
       << (std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian") << "\">\n"
       << "<ImageData WholeExtent=\"" << image.extent << "\" Origin=\"" << image.origin << "\" Spacing=\""
       << image.spacing << "\">\n<Piece Extent=\"" << image.extent << "\">\n<PointData Scalars=\"state\">\n"
       << R"(<DataArray type="Int8" Name="state" format="appended" offset="0"/>)" << '\n';
  if (!states.solids.empty()) {
    file << R"(<DataArray type="Int32" Name="solid" format="appended" offset=")"
         << std::to_string(sizeof(count) + count) << "\"/>\n";
  }
  file << "</PointData>\n</Piece>\n</ImageData>\n<AppendedData encoding=\"raw\">\n_";
  write_bytes(file, std::array{count});
  write_bytes(file, states.sides);
  if (!states.solids.empty()) {
    write_bytes(file, std::array<std::uint64_t, 1>{sizeof(int) * count});
    write_bytes(file, states.solids);
  }
  file << "\n</AppendedData>\n</VTKFile>\n";
}

void write_vtk(const States& states, std::ostream& file) {
  const Image image(*states.grid);
  const std::string count = std::to_string(states.sides.size());
  file << "# vtk DataFile Version 3.0\nstate: -1 in, 0 on, 1 out\nASCII\nDATASET "
          "STRUCTURED_POINTS\nDIMENSIONS "
       << image.size << "\nORIGIN " << image.origin << "\nSPACING " << image.spacing << "\nPOINT_DATA "
       << count << "\nSCALARS state short 1\nLOOKUP_TABLE default\n";
  for (const Side side : states.sides)
    file << (side == Side::inside ? "-1\n" : side == Side::on ? "0\n" : "1\n");
  if (!states.solids.empty()) file << "FIELD more 1\nsolid 1 " << count << " int\n";
  for (const int solid : states.solids) file << std::to_string(solid) << '\n';
}

}  // namespace

double Grid::coordinate(int axis, std::size_t index) const {
  const auto steps = static_cast<double>(size[axis] - 1);
  return std::lerp(low[axis], high[axis], steps > 0 ? static_cast<double>(index) / steps : 0.5);
}

Vec3 States::point(std::size_t index) const {
  if (!grid) return {xyz[3 * index], xyz[3 * index + 1], xyz[3 * index + 2]};
  const std::size_t row = index / grid->size[0];
  return {grid->coordinate(0, index % grid->size[0]), grid->coordinate(1, row % grid->size[1]),
          grid->coordinate(2, row / grid->size[1])};
}

void write_states(const States& states, std::string_view extension, std::ostream& file) {
  if (extension == ".csv") return write_csv(states, file);
  if (extension == ".npy") return write_npy(states, file);
  return extension == ".vti" ? write_vti(states, file) : write_vtk(states, file);
}

}  // namespace cubica::plugin
