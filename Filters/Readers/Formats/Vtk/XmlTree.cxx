#include "XmlTree.h"

#include "Format.h"

#include <vtk_expat.h>

#include <filesystem>

namespace inclusion::reading {
namespace {

constexpr size_t DeepestElement = 200;

struct XmlBuilder {
  XML_Parser Parser = XML_ParserCreate(nullptr);
  XmlElement Document;
  std::vector<XmlElement*> Open{&this->Document};

  ~XmlBuilder() { XML_ParserFree(this->Parser); }

  static void Start(void* self, const char* name, const char** attributes) {
    auto& builder = *static_cast<XmlBuilder*>(self);
    XmlElement& element = builder.Open.back()->Children.emplace_back(XmlElement{name});
    for (; *attributes; attributes += 2)
      element.Attributes[attributes[0]] = attributes[1];
    builder.Open.push_back(&element);
    if (builder.Open.size() > DeepestElement)
      XML_StopParser(builder.Parser, XML_FALSE);
  }

  static void End(void* self, const char*) { static_cast<XmlBuilder*>(self)->Open.pop_back(); }
};

// The newest expat deprecates it for a call that older ones lack.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
auto LineOf(XML_Parser parser) {
  return XML_GetCurrentLineNumber(parser);
}
#pragma GCC diagnostic pop

} // namespace

std::string XmlElement::operator[](const std::string& attribute) const {
  const auto found = this->Attributes.find(attribute);
  return found == this->Attributes.end() ? "" : found->second;
}

XmlElement ReadXmlTree(const std::string& path) {
  std::string text = FileHead(path, std::min<size_t>(std::filesystem::file_size(path), 1 << 28));
  if (const size_t data = text.find("<AppendedData"); data != std::string::npos)
    text.replace(data, std::string::npos, "</VTKFile>");
  XmlBuilder builder;
  XML_SetUserData(builder.Parser, &builder);
  XML_SetElementHandler(builder.Parser, XmlBuilder::Start, XmlBuilder::End);
  if (XML_Parse(builder.Parser, text.data(), static_cast<int>(text.size()), XML_TRUE) !=
      XML_STATUS_OK)
    throw Damaged("its XML fails in line ", LineOf(builder.Parser), ": ",
                  XML_ErrorString(XML_GetErrorCode(builder.Parser)));
  return std::move(builder.Document.Children.front());
}

} // namespace inclusion::reading
