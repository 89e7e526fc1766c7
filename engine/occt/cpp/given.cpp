// Bodies whose geometry is given: as triangles, or as stored bytes.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BinTools.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace corbel {
namespace {

// Null for a sliver, whose neighbours sewing joins directly.
TopoDS_Face face_of(const Facet &facet, double fuzz) {
  const auto &v = facet.corners;
  const gp_Pnt a(v[0], v[1], v[2]), b(v[3], v[4], v[5]), c(v[6], v[7], v[8]);
  const gp_Vec normal = gp_Vec(a, b).Crossed(gp_Vec(a, c));
  if (normal.Magnitude() <= fuzz * std::max({a.Distance(b), b.Distance(c), c.Distance(a)})) {
    return {};
  }
  const TopoDS_Wire outline = BRepBuilderAPI_MakePolygon(a, b, c, true);
  return BRepBuilderAPI_MakeFace(gp_Pln(a, gp_Dir(normal)), outline, false);
}

// What the shells that face outward enclose, less the cavities that the others do.
std::unique_ptr<Body> fill(const Body &surface, double fuzz) {
  auto matter = operands(), all = operands();
  std::vector<std::unique_ptr<Body>> cavities;
  const auto shells = members(surface.shape, TopAbs_SHELL);
  for (int i = 1; i <= shells.Extent(); ++i) {
    if (!BRep_Tool::IsClosed(shells(i))) {
      throw std::runtime_error("the triangles do not join into a closed surface");
    }
    const bool is_cavity = volume_of(shells(i)) < 0;
    BRep_Builder builder;
    TopoDS_Solid solid;
    builder.MakeSolid(solid);
    builder.Add(solid, is_cavity ? shells(i).Reversed() : shells(i));
    auto body = unified(std::make_unique<Body>(Body{solid, surface.tags}));
    (is_cavity ? cavities : matter->bodies).push_back(std::move(body));
  }
  all->push(combine(Operation::Union, std::move(matter), fuzz));
  for (auto &cavity : cavities) {
    all->push(std::move(cavity));
  }
  return combine(Operation::Difference, std::move(all), fuzz);
}

} // namespace

rust::Vec<std::uint8_t> bytes_of(const std::string &text) {
  rust::Vec<std::uint8_t> bytes;
  bytes.reserve(text.size());
  std::copy(text.begin(), text.end(), std::back_inserter(bytes));
  return bytes;
}

std::unique_ptr<Body> polyhedron(rust::Slice<const Facet> facets, bool is_solid, double fuzz) {
  BRepBuilderAPI_Sewing sewing(2 * fuzz);
  std::vector<std::pair<TopoDS_Face, std::int32_t>> faces;
  for (const Facet &facet : facets) {
    if (const TopoDS_Face face = face_of(facet, fuzz); !face.IsNull()) {
      sewing.Add(face);
      faces.emplace_back(face, facet.tag);
    }
  }
  auto body = std::make_unique<Body>();
  if (faces.empty()) {
    return body;
  }
  sewing.Perform();
  body->shape = sewing.SewedShape();
  for (const auto &[face, tag] : faces) {
    if (const TopoDS_Shape &sewn = sewing.Modified(face); !sewn.IsNull()) {
      body->tags.Bind(sewn, tag);
    }
  }
  return is_solid ? fill(*body, fuzz) : std::move(body);
}

rust::Vec<std::uint8_t> to_bytes(const Body &body) {
  std::ostringstream stream;
  BinTools::Write(body.shape, stream, false, false, BinTools_FormatVersion_VERSION_1);
  return bytes_of(stream.str());
}

std::unique_ptr<Body> from_bytes(rust::Slice<const std::uint8_t> bytes) {
  std::istringstream stream(std::string(bytes.begin(), bytes.end()));
  auto body = std::make_unique<Body>();
  BinTools::Read(body->shape, stream);
  const auto faces = members(body->shape, TopAbs_FACE);
  if (faces.IsEmpty()) {
    throw std::runtime_error("the stored shape cannot be read");
  }
  for (int i = 1; i <= faces.Extent(); ++i) {
    body->tags.Bind(faces(i), i - 1);
  }
  return body;
}

} // namespace corbel
