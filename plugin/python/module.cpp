// The extension cubica._cubica. Only text, numbers and BREP bytes cross; the package beside it does the rest.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/brep.hpp>
#include <cubica/occt/classifier.hpp>

#include "front_end.hpp"
#include "owner.hpp"

namespace py = pybind11;

namespace cubica::plugin {
namespace {

/// BREP text with the name of its shape, or with a name for each member of its compound.
using Parcel = std::pair<std::string, std::vector<std::string>>;
using Curve = std::tuple<std::string, std::string, occt::Colour>;
using Label = std::pair<std::array<double, 3>, std::string>;

/// Runs `work` without the GIL, and raises whatever it throws as one of the package's errors.
template <class Work>
void released(const Work& work) {
  std::optional<Failure> failure;
  // Not gil_scoped_release: Python ends a daemon thread by unwinding it, which a destructor cannot survive.
  PyThreadState* thread = PyEval_SaveThread();
  try {
    work();
  } catch (...) {
    failure = current_failure();
  }
  PyEval_RestoreThread(thread);
  if (!failure) return;
  const py::object type =
      py::module_::import("cubica._errors").attr(failure->status == 2 ? "InputError" : "GeometryError");
  // A message may quote a file's name, which need not be UTF-8.
  PyErr_SetObject(type.ptr(), py::bytes(failure->message).attr("decode")("utf-8", "replace").ptr());
  throw py::error_already_set();
}

class PythonHost final : public Host {
 public:
  void print(std::string_view line) override { output_.append(line) += '\n'; }
  [[nodiscard]] bool keeps_shapes() const override { return true; }

  [[nodiscard]] TopoDS_Shape find_shape(const std::string& name) const override {
    const auto found = shapes_.find(name);
    return found == shapes_.end() ? TopoDS_Shape() : found->second;
  }

  void receive(const std::string& brep, const std::vector<std::string>& names) {
    const TopoDS_Shape shape = occt::from_brep(brep);
    if (names.size() == 1) {
      shapes_[names[0]] = shape;
      return;
    }
    TopoDS_Iterator members(shape);
    for (std::size_t i = 0; i < names.size() && members.More(); ++i, members.Next())
      shapes_[names[i]] = members.Value();
  }

  /// An option NAME-in gives the solid that has the edge or face of the option NAME.
  void rejoin_owners(const Arguments::Values& values) {
    for (const auto& [option, words] : values) {
      const auto owners = values.find(option + "-in");
      if (owners == values.end()) continue;
      const TopoDS_Shape part = find_shape(words.at(0));
      const TopoDS_Shape owner = find_shape(owners->second.at(0));
      if (!part.IsNull() && !owner.IsNull()) shapes_[words[0]] = twin_in(owner, part);
    }
  }

  [[nodiscard]] const std::string& output() const { return output_; }

 private:
  std::map<std::string, TopoDS_Shape> shapes_;
  std::string output_;
};

std::string table() {
  constexpr std::array kinds{"toggle", "number", "integer", "text", "equation", "shape"};
  Json list = Json::array();
  for (const auto& [name, operation] : operations()) {
    Json options = Json::array();
    for (const Option& option : operation.options) {
      options.push_back({{"name", option.name},
                         {"kind", kinds.at(static_cast<std::size_t>(option.kind))},
                         {"placeholder", option.placeholder},
                         {"help", option.help},
                         {"fallback", option.fallback},
                         {"positional", option.positional},
                         {"repeatable", option.repeatable}});
    }
    list.push_back({{"name", name},
                    {"summary", operation.summary},
                    {"details", operation.details},
                    {"makes_shape", takes_result_name(operation)},
                    {"options", options}});
  }
  return list.text();
}

TopoDS_Shape compound_of(const std::vector<occt::NamedShape>& curves) {
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const occt::NamedShape& curve : curves) builder.Add(all, curve.shape);
  return all;
}

/// Whether the shape adds nothing to the curves, so that a file should hold the curves alone.
bool is_only_curves(const Result& result) {
  if (result.shape.IsNull()) return true;
  if (result.shape.ShapeType() != TopAbs_COMPOUND) return false;
  const TopoDS_Iterator members(result.shape);
  const std::vector<occt::NamedShape>& curves = result.write_options.curves;
  return !members.More() || (!curves.empty() && members.Value().IsSame(curves[0].shape));
}

py::tuple run(const std::string& name, Arguments::Values values, const std::vector<Parcel>& parcels) {
  PythonHost host;
  Result result;
  std::string brep;
  std::vector<std::string> curve_breps;
  released([&] {
    const Operation& operation = operations().at(name);
    for (const Parcel& parcel : parcels) host.receive(parcel.first, parcel.second);
    host.rejoin_owners(values);
    result = execute(operation, std::move(values), host);
    if (!takes_result_name(operation)) return;
    brep = occt::to_brep(result.shape.IsNull() ? compound_of(result.write_options.curves) : result.shape);
    for (const occt::NamedShape& curve : result.write_options.curves)
      curve_breps.push_back(occt::to_brep(curve.shape));
  });
  py::list curves;
  for (std::size_t i = 0; i < curve_breps.size(); ++i) {
    const occt::NamedShape& curve = result.write_options.curves[i];
    curves.append(py::make_tuple(py::bytes(curve_breps[i]), curve.name, curve.colour));
  }
  std::vector<Label> labels;
  for (const occt::Label& label : result.write_options.labels)
    labels.push_back({{label.position.X(), label.position.Y(), label.position.Z()}, label.text});
  return py::make_tuple(host.output(), py::bytes(brep), is_only_curves(result), curves, labels);
}

py::bytes read_file(const std::string& file, const std::string& unit) {
  std::string brep;
  released([&] { brep = occt::to_brep(occt::read_shape(file, occt::parse_unit(unit))); });
  return {brep};
}

void save(const std::string& file, const std::optional<std::string>& brep, const std::vector<Curve>& curves,
          const std::vector<Label>& labels, const std::string& unit) {
  released([&] {
    occt::WriteOptions options{.unit = occt::parse_unit(unit)};
    for (const auto& [text, name, colour] : curves)
      options.curves.push_back({occt::from_brep(text), name, colour});
    for (const auto& [at, text] : labels) options.labels.push_back({{at[0], at[1], at[2]}, text});
    occt::write_shape(brep ? occt::from_brep(*brep) : TopoDS_Shape(), {file}, options);
  });
}

occt::Classifier make_classifier(const std::string& brep, std::size_t memory_cap) {
  occt::Classifier classifier;
  released([&] { classifier.Load(occt::from_brep(brep), {.memory_cap = memory_cap}); });
  return classifier;
}

/// Both buffers are flat, and are used in place.
void classify_buffer(const occt::Classifier& classifier, const py::buffer& points, const py::buffer& states,
                     double tolerance, int threads) {
  static_assert(sizeof(Side) == 1);
  const py::buffer_info xyz = points.request();
  const py::buffer_info sides = states.request(true);
  const auto is_flat = [](const py::buffer_info& buffer, std::string_view format) {
    return buffer.ndim == 1 && buffer.format == format &&
           (buffer.size == 0 || buffer.strides[0] == buffer.itemsize);
  };
  if (!is_flat(xyz, "d") || !is_flat(sides, "b") || xyz.size != 3 * sides.size)
    throw py::value_error("expected three float64 for each int8, in flat buffers");
  const auto count = static_cast<std::size_t>(sides.size);
  released([&] {
    classifier.classify({static_cast<const double*>(xyz.ptr), 3 * count},
                        {static_cast<Side*>(sides.ptr), count}, {.tolerance = tolerance, .threads = threads});
  });
}

}  // namespace
}  // namespace cubica::plugin

PYBIND11_MODULE(_cubica, extension) {
  using namespace cubica::plugin;
  extension.attr("version") = CUBICA_VERSION;
  extension.attr("default_tolerance") = cubica::default_tolerance;
  extension.def("table", &table).def("run", &run).def("read", &read_file).def("save", &save);
  py::class_<cubica::occt::Classifier>(extension, "Classifier", py::module_local())
      .def(py::init(&make_classifier))
      .def("classify", &classify_buffer);
}
