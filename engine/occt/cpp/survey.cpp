// Measures and meshes a body.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>

#include <stdexcept>

namespace corbel {
namespace {

std::array<double, 3> triple(const gp_XYZ &v) { return {v.X(), v.Y(), v.Z()}; }

// Whether every face of the shape is flat and every edge straight.
bool is_faceted(const TopoDS_Shape &shape) {
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    if (BRepAdaptor_Surface(TopoDS::Face(faces.Current()), false).GetType() != GeomAbs_Plane) {
      return false;
    }
  }
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    if (BRepAdaptor_Curve(TopoDS::Edge(edges.Current())).GetType() != GeomAbs_Line) {
      return false;
    }
  }
  return true;
}

void add_outline(const TopoDS_Face &face, Patch &patch) {
  gp_Pnt point;
  gp_Vec normal;
  BRepGProp_Face(face).Normal(0, 0, point, normal);
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
    // The others are lines inside the face, where something touches it.
    if (edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED) {
      const auto first = std::uint32_t(patch.nodes.size());
      for (const auto &end : {TopExp::FirstVertex(edge, true), TopExp::LastVertex(edge, true)}) {
        patch.nodes.push_back({triple(BRep_Tool::Pnt(end).XYZ()), triple(normal.XYZ())});
      }
      patch.outline.push_back({{first, first + 1}});
    }
  }
}

void add_triangles(const TopoDS_Face &face, const Handle(Poly_Triangulation) &mesh,
                   const TopLoc_Location &location, Patch &patch) {
  const BRepGProp_Face surface(face);
  for (int i = 1; i <= mesh->NbNodes(); ++i) {
    gp_Pnt point;
    gp_Vec normal;
    surface.Normal(mesh->UVNode(i).X(), mesh->UVNode(i).Y(), point, normal);
    const gp_Pnt position = mesh->Node(i).Transformed(location.Transformation());
    patch.nodes.push_back({triple(position.XYZ()), triple(normal.XYZ())});
  }
  for (int i = 1; i <= mesh->NbTriangles(); ++i) {
    int a, b, c;
    mesh->Triangle(i).Get(a, b, c);
    if (face.Orientation() == TopAbs_REVERSED) {
      std::swap(b, c);
    }
    patch.triangles.push_back({{std::uint32_t(a - 1), std::uint32_t(b - 1), std::uint32_t(c - 1)}});
  }
}

Patch patch_of(const TopoDS_Face &face, std::int32_t tag) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(face, properties);
  Patch patch{tag, properties.Mass(), {}, {}, {}};

  TopLoc_Location location;
  if (const auto &mesh = BRep_Tool::Triangulation(face, location); !mesh.IsNull()) {
    add_triangles(face, mesh, location, patch);
  } else if (is_faceted(face)) {
    add_outline(face, patch);
  } else {
    throw std::runtime_error("a face could not be meshed");
  }
  return patch;
}

Conic conic_of(const BRepAdaptor_Curve &curve, const gp_Ax2 &axes, double major, double minor) {
  return {triple(axes.Location().XYZ()), triple(axes.XDirection().XYZ() * major),
          triple(axes.YDirection().XYZ() * minor), curve.FirstParameter(), curve.LastParameter()};
}

void add_conic(const TopoDS_Edge &edge, Survey &survey) {
  if (BRep_Tool::Degenerated(edge)) {
    return;
  }
  const BRepAdaptor_Curve curve(edge);
  if (curve.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = curve.Circle();
    survey.conics.push_back(conic_of(curve, circle.Position(), circle.Radius(), circle.Radius()));
  } else if (curve.GetType() == GeomAbs_Ellipse) {
    const gp_Elips ellipse = curve.Ellipse();
    survey.conics.push_back(
        conic_of(curve, ellipse.Position(), ellipse.MajorRadius(), ellipse.MinorRadius()));
  }
}

} // namespace

Survey survey(std::unique_ptr<Body> body, double deflection, double angle) {
  Survey result{};
  const TopoDS_Shape &shape = body->shape;
  if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More()) {
    return result;
  }
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  result.volume = properties.Mass();

  if (!is_faceted(shape)) {
    const BRepMesh_IncrementalMesh mesher(shape, deflection, false, angle, false);
  }
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face &face = TopoDS::Face(faces.Current());
    result.patches.push_back(patch_of(face, body->tags.Find(face)));
  }
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    add_conic(TopoDS::Edge(edges.Current()), result);
  }
  return result;
}

} // namespace corbel
