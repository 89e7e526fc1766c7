// Changes one body into another, carrying face tags along.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepAlgoAPI_Check.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace corbel {
namespace {

// Tags the faces among `heirs` that have no tag yet.
void bequeath(const TopTools_ListOfShape &heirs, std::int32_t tag, Body &result) {
  for (const TopoDS_Shape &heir : heirs) {
    if (heir.ShapeType() == TopAbs_FACE && !result.tags.IsBound(heir)) {
      result.tags.Bind(heir, tag);
    }
  }
}

void tag_the_rest(std::int32_t tag, Body &result) {
  const auto faces = members(result.shape, TopAbs_FACE);
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (!result.tags.IsBound(faces(i))) {
      result.tags.Bind(faces(i), tag);
    }
  }
}

// Fillets and offsets report success for results that are open or pass through themselves.
void require_sound(const TopoDS_Shape &shape) {
  const auto solids = members(shape, TopAbs_SOLID);
  bool is_sound = !solids.IsEmpty();
  // Solids may touch each other.
  for (int i = 1; i <= solids.Extent(); ++i) {
    is_sound = is_sound && volume_of(solids(i)) > 0 && BRepAlgoAPI_Check(solids(i), false).IsValid();
  }
  if (!is_sound) {
    throw std::runtime_error("the result would pass through itself");
  }
}

template <typename Maker>
std::unique_ptr<Body> blend_with(const Body &body, rust::Slice<const std::uint32_t> chosen,
                                 double size, std::int32_t tag) {
  const auto faces = members(body.shape, TopAbs_FACE), edges = members(body.shape, TopAbs_EDGE),
             vertices = members(body.shape, TopAbs_VERTEX);
  Maker maker(body.shape);
  for (const std::uint32_t number : chosen) {
    const TopoDS_Edge &edge = TopoDS::Edge(edges.FindKey(int(number) + 1));
    // An edge brings those that continue it smoothly.
    if (maker.Contour(edge) == 0) {
      maker.Add(size, edge);
    }
    if (maker.Contour(edge) == 0) {
      throw std::runtime_error("the faces at an edge meet smoothly already");
    }
  }
  maker.Build();
  if (!maker.IsDone()) {
    throw std::runtime_error("it does not fit on the faces beside an edge");
  }
  auto result = std::make_unique<Body>();
  result->shape = maker.Shape();
  require_sound(result->shape);
  for (int i = 1; i <= faces.Extent(); ++i) {
    bequeath(maker.Modified(faces(i)), body.tags.Find(faces(i)), *result);
    result->tags.Bind(faces(i), body.tags.Find(faces(i)));
  }
  const std::int32_t rest = tag++;
  for (const auto *origins : {&edges, &vertices}) {
    for (int i = 1; i <= origins->Extent(); ++i) {
      bequeath(maker.Generated(origins->FindKey(i)), tag++, *result);
    }
  }
  tag_the_rest(rest, *result);
  return result;
}

// Merges neighbouring faces that lie on one surface and whose tags belong together. The earliest
// gives its tag. It is only a help to what follows, so a failure leaves the body as it was.
template <typename Test> Body merged(const Body &body, Test belong_together) {
  const auto faces = members(body.shape, TopAbs_FACE);
  if (faces.IsEmpty()) {
    return body;
  }
  ShapeUpgrade_UnifySameDomain unifier(body.shape);
  TopTools_IndexedDataMapOfShapeListOfShape owners;
  TopExp::MapShapesAndAncestors(body.shape, TopAbs_EDGE, TopAbs_FACE, owners);
  for (int i = 1; i <= owners.Extent(); ++i) {
    if (!belong_together(body.tags.Find(owners(i).First()), body.tags.Find(owners(i).Last()))) {
      unifier.KeepShape(owners.FindKey(i));
    }
  }
  try {
    unifier.Build();
  } catch (const Standard_Failure &) {
    return body;
  }
  Body result{unifier.Shape(), {}};
  for (int i = 1; i <= faces.Extent(); ++i) {
    bequeath(unifier.History()->Modified(faces(i)), body.tags.Find(faces(i)), result);
    result.tags.Bind(faces(i), body.tags.Find(faces(i)));
  }
  const auto made = members(result.shape, TopAbs_FACE);
  for (int i = 1; i <= made.Extent(); ++i) {
    if (!result.tags.IsBound(made(i))) {
      return body;
    }
  }
  return BRepCheck_Analyzer(result.shape).IsValid() ? result : body;
}

// While a body is hollowed, each face has four tags, from four times its number on.
enum Role { OUTSIDE, INSIDE, RIM, OPEN, ROLES };
constexpr std::int32_t UNKNOWN = -1;

std::unique_ptr<Body> hollow_solid(const Body &body, const TopoDS_Shape &solid, double thickness,
                                   double fuzz) {
  const auto faces = members(solid, TopAbs_FACE);
  const auto is_open = [&](int i) { return body.tags.Find(faces(i)) % ROLES == OPEN; };
  TopTools_ListOfShape removed;
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (is_open(i)) {
      removed.Append(faces(i));
    }
  }
  if (removed.Extent() == faces.Extent()) {
    throw std::runtime_error("no face would be left");
  }
  const double before = volume_of(solid);
  BRepOffsetAPI_MakeThickSolid maker;
  maker.MakeThickSolidByJoin(solid, removed, -thickness, fuzz, BRepOffset_Skin, false, false,
                             GeomAbs_Intersection);
  const char *const too_thick = "the walls would leave no room inside";
  if (!maker.IsDone() || maker.Shape().IsNull()) {
    throw std::runtime_error(too_thick);
  }
  auto result = std::make_unique<Body>();
  result->shape = maker.Shape();
  for (int i = 1; i <= faces.Extent(); ++i) {
    const std::int32_t tag = body.tags.Find(faces(i));
    if (is_open(i)) {
      bequeath(maker.Modified(faces(i)), tag - OPEN + RIM, *result);
    } else {
      bequeath(maker.Generated(faces(i)), tag + INSIDE, *result);
    }
  }
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (!is_open(i)) {
      bequeath(maker.Modified(faces(i)), body.tags.Find(faces(i)), *result);
      result->tags.Bind(faces(i), body.tags.Find(faces(i)));
    }
  }
  tag_the_rest(UNKNOWN, *result);
  if (removed.IsEmpty()) {
    // With nothing open, what comes back is the cavity.
    require_sound(result->shape);
    auto pair = operands();
    pair->push(std::make_unique<Body>(Body{solid, body.tags}));
    pair->push(std::move(result));
    result = combine(Operation::Difference, std::move(pair), fuzz);
  }
  require_sound(result->shape);
  if (!(volume_of(result->shape) < before * (1 - 1e-9))) {
    throw std::runtime_error(too_thick);
  }
  return result;
}

} // namespace

rust::Vec<std::int32_t> tags(const Body &body) {
  const auto faces = members(body.shape, TopAbs_FACE);
  rust::Vec<std::int32_t> result;
  for (int i = 1; i <= faces.Extent(); ++i) {
    result.push_back(body.tags.Find(faces(i)));
  }
  return result;
}

void retag(Body &body, rust::Slice<const std::int32_t> tags) {
  const auto faces = members(body.shape, TopAbs_FACE);
  body.tags.Clear();
  for (int i = 1; i <= faces.Extent(); ++i) {
    body.tags.Bind(faces(i), tags.at(i - 1));
  }
}

std::unique_ptr<Body> transformed(const Body &body, const std::array<double, 12> &m) {
  auto result = std::make_unique<Body>();
  const auto faces = members(body.shape, TopAbs_FACE);
  if (faces.IsEmpty()) {
    return result;
  }
  gp_Trsf motion;
  motion.SetValues(m[0], m[3], m[6], m[9], m[1], m[4], m[7], m[10], m[2], m[5], m[8], m[11]);
  BRepBuilderAPI_Transform copy(body.shape, motion, true);
  result->shape = copy.Shape();
  for (int i = 1; i <= faces.Extent(); ++i) {
    result->tags.Bind(copy.ModifiedShape(faces(i)), body.tags.Find(faces(i)));
  }
  return result;
}

std::unique_ptr<Body> unified(std::unique_ptr<Body> body) {
  return std::make_unique<Body>(merged(*body, std::equal_to<>()));
}

std::unique_ptr<Body> blend(std::unique_ptr<Body> body, rust::Slice<const std::uint32_t> edges,
                            double size, bool is_round, std::int32_t first_tag) {
  return is_round ? blend_with<BRepFilletAPI_MakeFillet>(*body, edges, size, first_tag)
                  : blend_with<BRepFilletAPI_MakeChamfer>(*body, edges, size, first_tag);
}

std::unique_ptr<Body> hollow(std::unique_ptr<Body> body, rust::Slice<const std::uint32_t> open,
                             double thickness, double fuzz, std::int32_t first_tag) {
  const rust::Vec<std::int32_t> own_tags = tags(*body);
  const auto faces = members(body->shape, TopAbs_FACE);
  for (int i = 0; i < faces.Extent(); ++i) {
    const bool is_open = std::find(open.begin(), open.end(), std::uint32_t(i)) != open.end();
    body->tags.Bind(faces(i + 1), ROLES * i + (is_open ? OPEN : OUTSIDE));
  }
  // Offsetting fails between faces in one plane, which unions leave.
  const Body simple = merged(*body, [](int a, int b) { return a % ROLES == b % ROLES; });
  const auto solids = members(simple.shape, TopAbs_SOLID);
  auto parts = operands();
  for (int i = 1; i <= solids.Extent(); ++i) {
    parts->push(hollow_solid(simple, solids(i), thickness, fuzz));
  }
  auto result = compound(std::move(parts));
  if (members(simple.shape, TopAbs_FACE).Extent() < faces.Extent()) {
    // This divides the outside into its own faces again.
    auto pair = operands();
    pair->push(std::move(body));
    pair->push(std::move(result));
    result = combine(Operation::Intersection, std::move(pair), fuzz);
    require_sound(result->shape);
  }
  rust::Vec<std::int32_t> final_tags = tags(*result);
  for (std::int32_t &tag : final_tags) {
    const std::int32_t face = tag / ROLES, role = tag % ROLES;
    tag = tag == UNKNOWN    ? first_tag
          : role == OUTSIDE ? own_tags.at(face)
                            : first_tag + 2 * face + (role == INSIDE ? 1 : 2);
  }
  retag(*result, {final_tags.data(), final_tags.size()});
  return result;
}

} // namespace corbel
