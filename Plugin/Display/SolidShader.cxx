// One display draws all parts, and reads how from the point array PartDrawing. That travels as the
// tangents: the one free vertex attribute that a display can choose in every version of ParaView.
#include "SolidShader.h"

#include "Drawing.h"
#include "Error.h"

namespace inclusion {
namespace {

// An envelope shows only the side that faces the median, and so never covers it.
constexpr const char* ChooseFragments = R"(
  int drawing = int(boxplotDrawingVSOutput.x + 0.5);
  if (MedianOnly && boxplotDrawingVSOutput.z > 0.5) discard;
  if (drawing == InnerSide && gl_FrontFacing) discard;
  if (drawing == OuterSide && !gl_FrontFacing) discard;
  gl_FragDepth = max(0.0, mix(gl_FragCoord.z, 1.0, boxplotDrawingVSOutput.y));
)";

// VTK declares no normal for lines, so the macro catches it if there is one.
constexpr const char* BeforeNormal = R"(
  vec3 boxplotNormal = vec3(0.0, 0.0, 1.0);
#define normalize(v) (boxplotNormal = normalize(v))
)";

constexpr const char* AfterNormal = R"(
#undef normalize
  bool rim = abs(boxplotNormal.z) < min(0.4, 1.8 * fwidth(boxplotNormal.z));
)";

// All outliers share their stripes, so that many hide no more than one.
constexpr const char* Paint = R"(
  if (drawing != Lit)
    gl_FragData[0].rgb = (ambientColor + diffuseColor) / max(0.001, ambientIntensity + diffuseIntensity);
  if (drawing >= Hatched) {
    float across = gl_FragCoord.x + (drawing == HatchedOnTop ? -gl_FragCoord.y : gl_FragCoord.y);
    bool stripe = mod(across + 0.5, drawing == HatchedOnTop ? 16.0 : 10.0) < 2.5;
    if (drawing == HatchedOnTop ? stripe || rim : drawing == HatchedAndOutlined && rim)
      gl_FragDepth = 0.001 * gl_FragCoord.z;
    else if (!stripe && !rim)
      discard;
  }
)";

std::string Replacement(const char* stage, const char* tag, const std::string& before,
                        const std::string& after) {
  std::string code;
  for (const char letter : Text(before, "//VTK::", tag, "\n", after, "\n"))
    code += letter == '\n' ? "\\n" : std::string(1, letter);
  return Text(R"({"type": ")", stage, R"(", "original": "//VTK::)", tag, R"(", "replacement": ")",
              code, "\"}");
}

} // namespace

std::string SolidShader(bool medianOnly) {
  const std::string constants =
      Text("const int Lit = ", Lit, ", InnerSide = ", InnerSide, ", OuterSide = ", OuterSide,
           ", Hatched = ", Hatched, ", HatchedOnTop = ", HatchedOnTop,
           ", HatchedAndOutlined = ", HatchedAndOutlined,
           ";\nconst bool MedianOnly = ", medianOnly ? "true" : "false", ";\n");
  const std::string all[] = {
      Replacement("vertex", "Color::Dec", "",
                  "in vec3 tangentMC; flat out vec3 boxplotDrawingVSOutput;"),
      Replacement("vertex", "Color::Impl", "", "boxplotDrawingVSOutput = tangentMC;"),
      Replacement("geometry", "Color::Dec", "",
                  "flat in vec3 boxplotDrawingVSOutput[]; flat out vec3 boxplotDrawingGSOutput;"),
      Replacement("geometry", "Color::Impl", "",
                  "boxplotDrawingGSOutput = boxplotDrawingVSOutput[0];"),
      Replacement("fragment", "Color::Dec", "", constants + "flat in vec3 boxplotDrawingVSOutput;"),
      Replacement("fragment", "Depth::Impl", "", ChooseFragments),
      Replacement("fragment", "Normal::Impl", BeforeNormal, AfterNormal),
      Replacement("fragment", "Light::Impl", "", Paint)};
  return "[" + Listed(all) + "]";
}

bool IsSolidShader(const std::string& replacements) {
  return replacements.find("boxplotDrawing") != std::string::npos;
}

} // namespace inclusion
