// What Rust sees of OpenCascade. It includes little, since generated code includes it too.
#pragma once

#include <Standard_Failure.hxx>
#include <Standard_Type.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Shape.hxx>

#include <array>
#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "rust/cxx.h"

namespace rust::behavior {

// cxx catches only std::exception by default. Standard_Failure is not one, and would abort.
template <typename Try, typename Fail>
static void trycatch(Try &&call, Fail &&fail) noexcept try {
  call();
} catch (const Standard_Failure &failure) {
  std::string message = failure.DynamicType()->Name();
  if (const char *detail = failure.GetMessageString(); detail && *detail) {
    message.append(": ").append(detail);
  }
  fail(message.c_str());
} catch (const std::exception &exception) {
  fail(exception.what());
} catch (...) {
  fail("an unknown exception");
}

} // namespace rust::behavior

namespace corbel {

struct Axis;
struct Corner;
struct Extent;
struct Facet;
struct Product;
struct Seam;
struct Survey;
enum class Operation : std::uint8_t;

// Any number of solids, with a tag on every face.
struct Body {
  TopoDS_Shape shape;
  TopTools_DataMapOfShapeInteger tags;
};

// The operands of a boolean, in order.
struct Operands {
  std::vector<std::unique_ptr<Body>> bodies;

  void push(std::unique_ptr<Body> body) { bodies.push_back(std::move(body)); }
};

void silence();
std::unique_ptr<Operands> operands();
std::unique_ptr<Body> prism(const Extent &extent, rust::Slice<const Corner> corners,
                            std::int32_t first_tag);
std::unique_ptr<Body> combine(Operation operation, std::unique_ptr<Operands> operands, double fuzz);
std::unique_ptr<Body> compound(std::unique_ptr<Operands> parts);
std::unique_ptr<Body> revolution(const Extent &plane, rust::Slice<const Corner> corners,
                                 const Axis &axis, double angle, std::int32_t first_tag);

rust::Vec<std::int32_t> tags(const Body &body);
void retag(Body &body, rust::Slice<const std::int32_t> tags);
std::unique_ptr<Body> transformed(const Body &body, const std::array<double, 12> &columns);
std::unique_ptr<Body> unified(std::unique_ptr<Body> body);
std::unique_ptr<Body> blend(std::unique_ptr<Body> body, rust::Slice<const std::uint32_t> edges,
                            double size, bool is_round, std::int32_t first_tag);
std::unique_ptr<Body> hollow(std::unique_ptr<Body> body, rust::Slice<const std::uint32_t> open,
                             double thickness, double fuzz, std::int32_t first_tag);

std::unique_ptr<Body> polyhedron(rust::Slice<const Facet> facets, bool is_solid, double fuzz);
rust::Vec<std::uint8_t> to_bytes(const Body &body);
std::unique_ptr<Body> from_bytes(rust::Slice<const std::uint8_t> bytes);

rust::Vec<std::uint8_t> write_step(std::unique_ptr<Operands> products, rust::Str name_prefix);
rust::Vec<Product> read_step(rust::Slice<const std::uint8_t> text);

Survey survey(const Body &body, double deflection, double angle, bool meshes_all);
rust::Vec<Seam> seams(const Body &body);

// The rest is shared between the C++ files only.

// A shape's faces, edges or vertices, in the order by which Rust numbers them.
TopTools_IndexedMapOfShape members(const TopoDS_Shape &shape, TopAbs_ShapeEnum type);
double volume_of(const TopoDS_Shape &shape);
rust::Vec<std::uint8_t> bytes_of(const std::string &text);

} // namespace corbel
