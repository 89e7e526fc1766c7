// Makes bodies and combines them, carrying face tags along.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace corbel {
namespace {

gp_XYZ xyz(const std::array<double, 3> &v) { return {v[0], v[1], v[2]}; }

gp_Ax2 axes_of(const Extent &extent) {
  return {gp_Pnt(xyz(extent.origin)), gp_Dir(xyz(extent.z_axis)), gp_Dir(xyz(extent.x_axis))};
}

std::unique_ptr<Body> extrude(const gp_Ax2 &axes, double height,
                              const std::vector<TopoDS_Edge> &edges, std::int32_t tag) {
  if (!(height > 0)) {
    throw std::invalid_argument("an extrusion needs a positive height");
  }
  BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (const TopoDS_Edge &edge : edges) {
    builder.Add(wire, edge);
  }
  wire.Closed(true);
  const TopoDS_Face base = BRepBuilderAPI_MakeFace(gp_Pln(gp_Ax3(axes)), wire, false);

  // A copied top has nodes of its own, equal bit for bit to those of the sides it meets.
  const bool copy = true;
  BRepPrimAPI_MakePrism sweep(base, gp_Vec(axes.Direction()) * height, copy);
  auto body = std::make_unique<Body>();
  body->shape = sweep.Shape();
  body->tags.Bind(sweep.FirstShape(), tag++);
  body->tags.Bind(sweep.LastShape(), tag++);
  for (const TopoDS_Edge &edge : edges) {
    for (const TopoDS_Shape &side : sweep.Generated(edge)) {
      body->tags.Bind(side, tag);
    }
    ++tag;
  }
  return body;
}

bool is_empty(const std::unique_ptr<Body> &body) {
  return body->shape.IsNull() || !TopExp_Explorer(body->shape, TopAbs_FACE).More();
}

BOPAlgo_Operation native(Operation operation) {
  switch (operation) {
  case Operation::Union:
    return BOPAlgo_FUSE;
  case Operation::Difference:
    return BOPAlgo_CUT;
  case Operation::Intersection:
    return BOPAlgo_COMMON;
  }
  throw std::invalid_argument("unknown boolean operation");
}

// Passes the operand's tags to what became of its faces, unless an earlier operand got there first.
void inherit_tags(BRepAlgoAPI_BooleanOperation &history, const Body &operand, Body &result) {
  for (TopExp_Explorer faces(operand.shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Shape &face = faces.Current();
    if (history.IsDeleted(face)) {
      continue;
    }
    TopTools_ListOfShape heirs = history.Modified(face);
    if (heirs.IsEmpty()) {
      heirs.Append(face);
    }
    for (const TopoDS_Shape &heir : heirs) {
      if (!result.tags.IsBound(heir)) {
        result.tags.Bind(heir, operand.tags.Find(face));
      }
    }
  }
}

std::unique_ptr<Body> run_boolean(Operation operation,
                                  const std::vector<std::unique_ptr<Body>> &bodies, double fuzz) {
  TopTools_ListOfShape arguments, tools;
  for (const auto &body : bodies) {
    (arguments.IsEmpty() ? arguments : tools).Append(body->shape);
  }
  BRepAlgoAPI_BooleanOperation boolean;
  boolean.SetOperation(native(operation));
  boolean.SetArguments(arguments);
  boolean.SetTools(tools);
  boolean.SetFuzzyValue(fuzz);
  boolean.SetCheckInverted(false);
  boolean.Build();
  if (boolean.HasErrors()) {
    std::ostringstream errors;
    boolean.DumpErrors(errors);
    throw std::runtime_error(errors.str());
  }
  auto result = std::make_unique<Body>();
  result->shape = boolean.Shape();
  for (const auto &body : bodies) {
    inherit_tags(boolean, *body, *result);
  }
  return result;
}

} // namespace

void silence() { Message::DefaultMessenger()->ChangePrinters().Clear(); }

std::unique_ptr<Operands> operands() { return std::make_unique<Operands>(); }

std::unique_ptr<Body> prism(const Extent &extent, rust::Slice<const Corner> corners,
                            std::int32_t first_tag) {
  if (corners.size() < 3) {
    throw std::invalid_argument("a prism needs three corners");
  }
  const gp_Ax2 axes = axes_of(extent);
  std::vector<TopoDS_Vertex> vertices;
  for (const Corner &corner : corners) {
    const gp_XYZ offset = axes.XDirection().XYZ() * corner.x + axes.YDirection().XYZ() * corner.y;
    vertices.push_back(BRepBuilderAPI_MakeVertex(gp_Pnt(axes.Location().XYZ() + offset)));
  }
  std::vector<TopoDS_Edge> edges;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    edges.push_back(BRepBuilderAPI_MakeEdge(vertices[i], vertices[(i + 1) % vertices.size()]));
  }
  return extrude(axes, extent.height, edges, first_tag);
}

std::unique_ptr<Body> cylinder(const Extent &extent, double radius, std::int32_t first_tag) {
  if (!(radius > 0)) {
    throw std::invalid_argument("a cylinder needs a positive radius");
  }
  const gp_Ax2 axes = axes_of(extent);
  const TopoDS_Edge circle = BRepBuilderAPI_MakeEdge(gp_Circ(axes, radius));
  return extrude(axes, extent.height, {circle}, first_tag);
}

std::unique_ptr<Body> combine(Operation operation, std::unique_ptr<Operands> operands,
                              double fuzz) {
  // OpenCascade refuses some empty operands, so the answers for them are given here.
  auto &bodies = operands->bodies;
  if (bodies.empty() || (operation == Operation::Difference && is_empty(bodies.front())) ||
      (operation == Operation::Intersection &&
       std::any_of(bodies.begin(), bodies.end(), is_empty))) {
    return std::make_unique<Body>();
  }
  bodies.erase(std::remove_if(bodies.begin(), bodies.end(), is_empty), bodies.end());
  if (bodies.size() < 2) {
    return bodies.empty() ? std::make_unique<Body>() : std::move(bodies.front());
  }
  return run_boolean(operation, bodies, fuzz);
}

} // namespace corbel
