// Measures and meshes a body.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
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

bool has_splines(const TopoDS_Shape &shape) {
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    if (BRepAdaptor_Surface(TopoDS::Face(faces.Current()), false).GetType() > GeomAbs_Torus) {
      return true;
    }
  }
  return false;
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

// For each edge, where the first face to be meshed has its nodes.
using EdgeNodes =
    NCollection_DataMap<TopoDS_Shape, std::vector<std::array<double, 3>>, TopTools_ShapeMapHasher>;

// Each face is meshed in its own frame, so two may round the nodes that they share differently.
void align_edges(const TopoDS_Face &face, const Handle(Poly_Triangulation) &mesh,
                 const TopLoc_Location &location, EdgeNodes &known, Patch &patch) {
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
    const auto &polygon = BRep_Tool::PolygonOnTriangulation(edge, mesh, location);
    if (polygon.IsNull()) {
      continue;
    }
    const auto position = [&](int i) -> auto & {
      return patch.nodes.at(polygon->Node(i + 1) - 1).position;
    };
    const auto corner = [](const TopoDS_Vertex &it) { return triple(BRep_Tool::Pnt(it).XYZ()); };
    const int count = polygon->NbNodes();
    if (!known.IsBound(edge)) {
      std::vector<std::array<double, 3>> nodes(count, corner(TopExp::FirstVertex(edge)));
      for (int i = 1; i < count && !BRep_Tool::Degenerated(edge); ++i) {
        nodes[i] = position(i);
      }
      nodes.back() = corner(TopExp::LastVertex(edge));
      known.Bind(edge, nodes);
    }
    if (const auto &nodes = known.Find(edge); int(nodes.size()) == count) {
      for (int i = 0; i < count; ++i) {
        position(i) = nodes[i];
      }
    }
  }
}

Patch patch_of(const TopoDS_Face &face, std::int32_t tag, EdgeNodes &known) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(face, properties);
  Patch patch{tag, properties.Mass(), {}, {}, {}};

  TopLoc_Location location;
  if (const auto &mesh = BRep_Tool::Triangulation(face, location); !mesh.IsNull()) {
    add_triangles(face, mesh, location, patch);
    align_edges(face, mesh, location, known, patch);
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

double volume_of(const TopoDS_Shape &shape) {
  GProp_GProps properties;
  // The quicker integration is exact enough for all but splines, where it can be 0.1% out.
  if (has_splines(shape)) {
    BRepGProp::VolumeProperties(shape, properties, 1e-8);
  } else {
    BRepGProp::VolumeProperties(shape, properties);
  }
  return properties.Mass();
}

Survey survey(const Body &body, double deflection, double angle, bool meshes_all) {
  Survey result{};
  const TopoDS_Shape &shape = body.shape;
  const auto faces = members(shape, TopAbs_FACE);
  if (faces.IsEmpty()) {
    return result;
  }
  result.volume = volume_of(shape);

  if (meshes_all || !is_faceted(shape)) {
    const BRepMesh_IncrementalMesh mesher(shape, deflection, false, angle, false);
  }
  EdgeNodes known;
  for (int i = 1; i <= faces.Extent(); ++i) {
    result.patches.push_back(patch_of(TopoDS::Face(faces(i)), body.tags.Find(faces(i)), known));
  }
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    add_conic(TopoDS::Edge(edges.Current()), result);
  }
  BRepTools::Clean(shape);
  return result;
}

rust::Vec<Seam> seams(const Body &body) {
  const auto faces = members(body.shape, TopAbs_FACE), edges = members(body.shape, TopAbs_EDGE),
             vertices = members(body.shape, TopAbs_VERTEX);
  TopTools_IndexedDataMapOfShapeListOfShape owners;
  if (!faces.IsEmpty()) {
    TopExp::MapShapesAndAncestors(body.shape, TopAbs_EDGE, TopAbs_FACE, owners);
  }
  rust::Vec<Seam> result;
  for (int i = 1; i <= edges.Extent(); ++i) {
    const TopoDS_Edge &edge = TopoDS::Edge(edges(i));
    const TopTools_ListOfShape &sides = owners.FindFromKey(edge);
    const TopoDS_Vertex from = TopExp::FirstVertex(edge), to = TopExp::LastVertex(edge);
    const auto number = [](const auto &all, const TopoDS_Shape &it) {
      return std::uint32_t(all.FindIndex(it) - 1);
    };
    result.push_back({{number(faces, sides.First()), number(faces, sides.Last())},
                      {number(vertices, from), number(vertices, to)},
                      triple(BRep_Tool::Pnt(from).XYZ()),
                      triple(BRep_Tool::Pnt(to).XYZ())});
  }
  return result;
}

} // namespace corbel
