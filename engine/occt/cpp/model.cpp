// Makes bodies and combines them, carrying face tags along.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepSweep_Revol.hxx>
#include <BRep_Builder.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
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

std::vector<TopoDS_Edge> edges_of(const gp_Ax2 &axes, rust::Slice<const Corner> corners) {
  const bool is_curved = std::any_of(corners.begin(), corners.end(),
                                     [](const Corner &corner) { return corner.turn != 0; });
  if (corners.size() < 3 && !is_curved) {
    throw std::invalid_argument("a polygon needs three corners");
  }
  const auto point = [&](const std::array<double, 2> &at) {
    const gp_XYZ offset = axes.XDirection().XYZ() * at[0] + axes.YDirection().XYZ() * at[1];
    return gp_Pnt(axes.Location().XYZ() + offset);
  };
  std::vector<TopoDS_Vertex> vertices;
  for (const Corner &corner : corners) {
    vertices.push_back(BRepBuilderAPI_MakeVertex(point(corner.at)));
  }
  std::vector<TopoDS_Edge> edges;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const TopoDS_Vertex &from = vertices[i], &to = vertices[(i + 1) % vertices.size()];
    if (corners[i].turn == 0) {
      edges.push_back(BRepBuilderAPI_MakeEdge(from, to));
      continue;
    }
    const gp_Pnt centre = point(corners[i].centre);
    const gp_Vec radius(centre, point(corners[i].at));
    const gp_Dir normal = corners[i].turn > 0 ? axes.Direction() : axes.Direction().Reversed();
    const gp_Circ circle(gp_Ax2(centre, normal, gp_Dir(radius)), radius.Magnitude());
    edges.push_back(vertices.size() == 1 ? BRepBuilderAPI_MakeEdge(circle).Edge()
                                         : BRepBuilderAPI_MakeEdge(circle, from, to).Edge());
  }
  return edges;
}

TopoDS_Face face_of(const gp_Ax2 &axes, const std::vector<TopoDS_Edge> &edges) {
  BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (const TopoDS_Edge &edge : edges) {
    builder.Add(wire, edge);
  }
  wire.Closed(true);
  return BRepBuilderAPI_MakeFace(gp_Pln(gp_Ax3(axes)), wire, false);
}

std::unique_ptr<Body> extrude(const gp_Ax2 &axes, double height,
                              const std::vector<TopoDS_Edge> &edges, std::int32_t tag) {
  if (!(height > 0)) {
    throw std::invalid_argument("an extrusion needs a positive height");
  }
  const TopoDS_Face base = face_of(axes, edges);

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

TopTools_IndexedMapOfShape members(const TopoDS_Shape &shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  if (!shape.IsNull()) {
    TopExp::MapShapes(shape, type, found);
  }
  return found;
}

void silence() { Message::DefaultMessenger()->ChangePrinters().Clear(); }

std::unique_ptr<Operands> operands() { return std::make_unique<Operands>(); }

std::unique_ptr<Body> prism(const Extent &extent, rust::Slice<const Corner> corners,
                            std::int32_t first_tag) {
  const gp_Ax2 axes = axes_of(extent);
  return extrude(axes, extent.height, edges_of(axes, corners), first_tag);
}

std::unique_ptr<Body> revolution(const Extent &plane, rust::Slice<const Corner> corners,
                                 const Axis &axis, double angle, std::int32_t tag) {
  const gp_Ax2 axes = axes_of(plane);
  const std::vector<TopoDS_Edge> edges = edges_of(axes, corners);
  const gp_Ax1 about(gp_Pnt(xyz(axis.origin)), gp_Dir(xyz(axis.direction)));
  // BRepPrimAPI_MakeRevol's history leaves out the flat faces of a whole turn.
  BRepSweep_Revol sweep(face_of(axes, edges), about, angle, true);
  auto body = std::make_unique<Body>();
  body->shape = sweep.Shape();
  body->tags.Bind(sweep.FirstShape(), tag++);
  body->tags.Bind(sweep.LastShape(), tag++);
  for (const TopoDS_Edge &edge : edges) {
    // An edge on the axis makes no face.
    if (const TopoDS_Shape side = sweep.Shape(edge); !side.IsNull()) {
      body->tags.Bind(side, tag);
    }
    ++tag;
  }
  return body;
}

std::unique_ptr<Body> compound(std::unique_ptr<Operands> parts) {
  auto result = std::make_unique<Body>();
  BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const auto &part : parts->bodies) {
    const auto faces = members(part->shape, TopAbs_FACE);
    for (int i = 1; i <= faces.Extent(); ++i) {
      result->tags.Bind(faces(i), part->tags.Find(faces(i)));
    }
    if (!faces.IsEmpty()) {
      builder.Add(all, part->shape);
    }
  }
  result->shape = all;
  return result;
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
