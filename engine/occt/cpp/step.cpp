// Reads and writes STEP. OpenCascade's translators work in millimetres.
#include "corbel-occt/src/ffi.rs.h"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <map>
#include <sstream>
#include <stdexcept>

namespace corbel {
namespace {

constexpr double MILLIMETRE = 0.001;

// By the shape that all occurrences of a product share.
using Names = std::map<const TopoDS_TShape *, std::string>;

Names names_in(const STEPControl_Reader &reader) {
  Names names;
  const auto process = reader.WS()->TransferReader()->TransientProcess();
  for (int i = 1; i <= process->NbMapped(); ++i) {
    const auto definition = Handle(StepBasic_ProductDefinition)::DownCast(process->Mapped(i));
    if (definition.IsNull() || definition->Formation().IsNull()) {
      continue;
    }
    const auto product = definition->Formation()->OfProduct();
    const TopoDS_Shape shape = TransferBRep::ShapeResult(process->MapItem(i));
    if (!product.IsNull() && !product->Name().IsNull() && !shape.IsNull()) {
      names.emplace(shape.TShape().get(), product->Name()->ToCString());
    }
  }
  return names;
}

bool is_assembly(const TopoDS_Shape &shape, const Names &names) {
  if (shape.ShapeType() == TopAbs_COMPOUND) {
    for (TopoDS_Iterator parts(shape); parts.More(); parts.Next()) {
      if (names.count(parts.Value().TShape().get()) || is_assembly(parts.Value(), names)) {
        return true;
      }
    }
  }
  return false;
}

// The part goes to metres, with its origin at the least corner of its box.
Product product_of(const TopoDS_Shape &part, const TopLoc_Location &location,
                   const std::string &name, bool is_solid) {
  Bnd_Box box;
  BRepBndLib::AddOptimal(part, box, false, false);
  gp_Trsf scale, shift;
  scale.SetScale(gp::Origin(), MILLIMETRE);
  shift.SetTranslation(box.CornerMin(), gp::Origin());
  Body body;
  body.shape = BRepBuilderAPI_Transform(part, scale * shift, true);
  ShapeFix_ShapeTolerance().LimitTolerance(body.shape, Precision::Confusion());

  Product product{rust::String::lossy(name), to_bytes(body), is_solid, {}};
  const gp_Trsf placement = location.Transformation() * shift.Inverted();
  for (int i = 0; i < 12; ++i) {
    product.placement[i] = placement.Value(i % 3 + 1, i / 3 + 1) * (i < 9 ? 1 : MILLIMETRE);
  }
  return product;
}

void collect(const TopoDS_Shape &shape, const Names &names, std::string name,
             rust::Vec<Product> &products) {
  if (const auto own = names.find(shape.TShape().get()); own != names.end()) {
    name = own->second;
  }
  if (is_assembly(shape, names)) {
    for (TopoDS_Iterator parts(shape); parts.More(); parts.Next()) {
      collect(parts.Value(), names, name, products);
    }
    return;
  }
  const TopoDS_Shape part = shape.Located(TopLoc_Location());
  BRep_Builder builder;
  TopoDS_Compound solids, sheets;
  builder.MakeCompound(solids);
  builder.MakeCompound(sheets);
  const auto volumes = members(part, TopAbs_SOLID), faces = members(part, TopAbs_FACE);
  for (int i = 1; i <= volumes.Extent(); ++i) {
    builder.Add(solids, volumes(i));
  }
  const auto enclosing = members(solids, TopAbs_FACE);
  for (int i = 1; i <= faces.Extent(); ++i) {
    if (!enclosing.Contains(faces(i))) {
      builder.Add(sheets, faces(i));
    }
  }
  if (!enclosing.IsEmpty()) {
    products.push_back(product_of(solids, shape.Location(), name, true));
  }
  if (enclosing.Extent() < faces.Extent()) {
    products.push_back(product_of(sheets, shape.Location(), name, false));
  }
}

} // namespace

rust::Vec<std::uint8_t> write_step(std::unique_ptr<Operands> products, rust::Str name_prefix) {
  STEPControl_Writer writer;
  Interface_Static::SetIVal("write.surfacecurve.mode", 0);
  // An element of several solids is one product.
  Interface_Static::SetIVal("write.step.assembly", 0);
  gp_Trsf scale;
  scale.SetScale(gp::Origin(), 1 / MILLIMETRE);
  const Handle(StepData_StepModel) model = writer.Model();
  int number = 0;
  for (const auto &body : products->bodies) {
    const int before = model->NbEntities();
    const TopoDS_Shape shape = BRepBuilderAPI_Transform(body->shape, scale, true);
    // The graph is not needed, and finding it each time would take quadratic time.
    if (writer.Transfer(shape, STEPControl_AsIs, false) != IFSelect_RetDone) {
      throw std::runtime_error("a shape cannot be expressed in STEP");
    }
    const std::string name = std::string(name_prefix) + std::to_string(number++);
    for (int i = before + 1; i <= model->NbEntities(); ++i) {
      if (const auto product = Handle(StepBasic_Product)::DownCast(model->Value(i))) {
        product->SetId(new TCollection_HAsciiString(name.c_str()));
        product->SetName(product->Id());
      }
    }
  }
  StepData_StepWriter text(model);
  text.SendModel(Handle(StepData_Protocol)::DownCast(writer.WS()->Protocol()));
  std::ostringstream stream;
  text.Print(stream);
  return bytes_of(stream.str());
}

rust::Vec<Product> read_step(rust::Slice<const std::uint8_t> text) {
  STEPControl_Reader reader;
  std::istringstream stream(std::string(text.begin(), text.end()));
  if (reader.ReadStream("", stream) != IFSelect_RetDone) {
    throw std::runtime_error("its syntax is wrong");
  }
  // The parser skips what it cannot read, which would lose faces without a word.
  const auto check = reader.Model()->GlobalCheck();
  if (check->HasFailed()) {
    throw std::runtime_error(check->CFail(1));
  }
  reader.TransferRoots();
  const Names names = names_in(reader);
  rust::Vec<Product> products;
  for (int i = 1; i <= reader.NbShapes(); ++i) {
    collect(reader.Shape(i), names, "", products);
  }
  return products;
}

} // namespace corbel
