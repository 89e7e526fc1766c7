// What Rust sees of OpenCascade. It includes little, since generated code includes it too.
#pragma once

#include <Standard_Failure.hxx>
#include <Standard_Type.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS_Shape.hxx>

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

struct Corner;
struct Extent;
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
std::unique_ptr<Body> cylinder(const Extent &extent, double radius, std::int32_t first_tag);
std::unique_ptr<Body> combine(Operation operation, std::unique_ptr<Operands> operands, double fuzz);
Survey survey(std::unique_ptr<Body> body, double deflection, double angle);

} // namespace corbel
